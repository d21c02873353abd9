//! Tells, in constant memory, whether rows of vertices are the neighbor lists of a graph.

use crate::read::text::Line;
use crate::{Batch, VertexId};

/// Rows seen so far, the first of which would be the neighbors of the first vertex.
#[derive(Default)]
pub(super) struct Adjacency {
    rows: u32,
    entries: u64,
    /// The hashes of the pairs that point up, less those of the pairs that point down.
    imbalance: u64,
    has_loop: bool,
}

impl Adjacency {
    /// For the rows of a part that has so many `rows` before it.
    pub fn from_row(rows: u32) -> Self {
        Self { rows, ..Self::default() }
    }

    /// What it has seen, for [`of_parts`](Self::of_parts).
    pub fn words(&self) -> [u64; 3] {
        [self.entries, self.imbalance, self.has_loop.into()]
    }

    /// What all parts have seen together.
    pub fn of_parts(parts: &[Vec<u64>]) -> Self {
        let sum = |at| {
            parts.iter().flat_map(|words| words.get(at)).fold(0, |a: u64, &b| a.wrapping_add(b))
        };
        Self { rows: 0, entries: sum(0), imbalance: sum(1), has_loop: sum(2) > 0 }
    }

    pub fn push(&mut self, neighbors: &[VertexId]) {
        let vertex = self.rows;
        for &VertexId(neighbor) in neighbors {
            let pair = u64::from(vertex.min(neighbor)) << 32 | u64::from(vertex.max(neighbor));
            let product = u128::from(pair ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
            let hash = (product >> 64) as u64 ^ product as u64;
            let signed = if vertex < neighbor { hash } else { hash.wrapping_neg() };
            self.imbalance = self.imbalance.wrapping_add(signed);
            self.has_loop |= vertex == neighbor;
        }
        self.rows += 1;
        self.entries += neighbors.len() as u64;
    }

    /// Pushes each row of `batch`. After a loop, only their number and their entries matter.
    pub fn push_all(&mut self, batch: &Batch) {
        if !self.has_loop {
            return batch.iter().for_each(|row| self.push(row.vertices));
        }
        self.rows += batch.len() as u32;
        self.entries += batch.pins().len() as u64;
    }

    /// Whether more rows could still make a graph of `edges` edges. A loop says nothing against it,
    /// since the rows after a vertex without neighbors may have moved up.
    pub fn could_have(&self, edges: u32) -> bool {
        self.entries <= 2 * u64::from(edges)
    }

    /// The number of edges, if each is listed from both of its ends.
    pub fn edges(&self) -> Option<u64> {
        (self.imbalance == 0 && !self.has_loop).then_some(self.entries / 2)
    }
}

/// Whether the lines of `text`, as pairs of a neighbor and a weight, make a graph of `edges` edges.
pub(super) fn resembles_weighted_metis(text: &[u8], edges: u32) -> bool {
    let lines = text.split(|&byte| byte == b'\n').map(|text| Line { number: 0, text });
    let mut graph = Adjacency::default();
    for line in lines.filter(|line| line.has_words()) {
        let neighbors: Result<Vec<_>, _> =
            line.words().step_by(2).map(|word| word.vertex(u32::MAX)).collect();
        let Ok(neighbors) = neighbors else { return false };
        graph.push(&neighbors);
    }
    edges > 0 && graph.edges() == Some(edges.into())
}
