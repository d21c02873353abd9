//! A run of hyperedges in compressed rows: the unit that is parsed, uploaded, stored and dealt.

use std::ops::Range;

use crate::VertexId;

/// One hyperedge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hyperedge<'a> {
    /// Its vertices, ascending and distinct.
    pub vertices: &'a [VertexId],
    /// The most of them that the set may hold.
    pub threshold: u32,
}

/// Consecutive hyperedges with their thresholds.
///
/// Producers start a new batch once this one [is full](Self::is_full). A hyperedge is never split,
/// so one large hyperedge makes one large batch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Batch {
    ends: Vec<u32>,
    pins: Vec<VertexId>,
    thresholds: Vec<u32>,
}

/// Why columns from outside are no [`Batch`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MalformedBatch {
    /// The columns describe different numbers of hyperedges or pins.
    #[error("the hyperedges' sizes, pins and thresholds do not add up")]
    Shape,
    /// A hyperedge is unsorted or repeats a vertex.
    #[error("a hyperedge's vertices are not ascending and distinct")]
    Order,
    /// A pin names a vertex that the hypergraph does not have.
    #[error("vertex {0} is beyond the hypergraph's {1} vertices, which count from 0")]
    UnknownVertex(u32, u32),
}

impl Batch {
    /// The pins or hyperedges at which a batch is full.
    pub const FULL: usize = 1 << 17;

    /// A batch from its columns, checked against a hypergraph of `vertices` vertices.
    ///
    /// Hyperedge `i` holds `pins[ends[i - 1]..ends[i]]`.
    pub fn from_columns(
        ends: Vec<u32>,
        pins: Vec<VertexId>,
        thresholds: Vec<u32>,
        vertices: u32,
    ) -> Result<Self, MalformedBatch> {
        let pin_count = ends.last().map_or(0, |&end| end as usize);
        if ends.len() != thresholds.len() || pin_count != pins.len() || !ends.is_sorted() {
            return Err(MalformedBatch::Shape);
        }
        if let Some(largest) = pins.iter().map(|pin| pin.0).max().filter(|&v| v >= vertices) {
            return Err(MalformedBatch::UnknownVertex(largest, vertices));
        }
        let batch = Self { ends, pins, thresholds };
        if !batch.iter().all(|hyperedge| hyperedge.vertices.is_sorted_by(|a, b| a < b)) {
            return Err(MalformedBatch::Order);
        }
        Ok(batch)
    }

    /// A batch from columns that a reader has checked as it went.
    pub(crate) fn from_checked(ends: Vec<u32>, pins: Vec<VertexId>, thresholds: Vec<u32>) -> Self {
        Self { ends, pins, thresholds }
    }

    /// Appends a hyperedge whose `vertices` are ascending and distinct.
    pub fn push(&mut self, vertices: &[VertexId], threshold: u32) {
        debug_assert!(vertices.is_sorted_by(|a, b| a < b));
        self.pins.extend_from_slice(vertices);
        self.ends.push(self.pins.len() as u32);
        self.thresholds.push(threshold);
    }

    /// The number of hyperedges.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no hyperedges.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Whether a producer should start a new batch.
    pub fn is_full(&self) -> bool {
        self.pins.len().max(self.len()) >= Self::FULL
    }

    /// Where each hyperedge ends in [`pins`](Self::pins).
    pub fn ends(&self) -> &[u32] {
        &self.ends
    }

    /// The vertices of all hyperedges, one hyperedge after another.
    pub fn pins(&self) -> &[VertexId] {
        &self.pins
    }

    /// Each hyperedge's threshold.
    pub fn thresholds(&self) -> &[u32] {
        &self.thresholds
    }

    /// Replaces each threshold by what `threshold` says of its hyperedge, in order.
    pub fn set_thresholds(&mut self, threshold: impl FnMut(Hyperedge) -> u32) {
        self.thresholds = self.iter().map(threshold).collect();
    }

    /// The hyperedges in order.
    pub fn iter(&self) -> impl Iterator<Item = Hyperedge<'_>> {
        let mut start = 0;
        self.ends.iter().zip(&self.thresholds).map(move |(&end, &threshold)| {
            let vertices = &self.pins[start..end as usize];
            start = end as usize;
            Hyperedge { vertices, threshold }
        })
    }

    /// A copy of the hyperedges in `range`.
    pub fn slice(&self, range: Range<usize>) -> Self {
        let start_of = |hyperedge: usize| hyperedge.checked_sub(1).map_or(0, |i| self.ends[i]);
        let (start, end) = (start_of(range.start), start_of(range.end));
        Self {
            ends: self.ends[range.clone()].iter().map(|end| end - start).collect(),
            pins: self.pins[start as usize..end as usize].to_vec(),
            thresholds: self.thresholds[range].to_vec(),
        }
    }
}
