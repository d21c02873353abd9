//! Pins that come in any order, grouped into hyperedges.

use super::context::REPEATED_PIN;
use super::{Context, Fault};
use crate::{Batch, Hypergraph, VertexId};

/// Each pin's hyperedge in the high half of a word and its vertex in the low, so words sort fast.
#[derive(Default)]
pub(super) struct Pins(Vec<u64>);

impl Pins {
    #[inline]
    pub fn push(
        &mut self,
        hyperedge: u32,
        vertex: u32,
        context: &mut Context,
    ) -> Result<(), Fault> {
        context.memory.spend(24)?;
        self.0.push(u64::from(hyperedge) << 32 | u64::from(vertex));
        Ok(())
    }

    /// Replaces each vertex `v` by `numbers[v]`.
    pub fn renumber(&mut self, numbers: &[u32]) {
        for pin in &mut self.0 {
            *pin = *pin >> 32 << 32 | u64::from(numbers[*pin as u32 as usize]);
        }
    }

    /// The first `hyperedges` hyperedges. `threshold` takes a hyperedge and its size.
    pub fn group(
        mut self,
        hyperedges: u32,
        threshold: impl Fn(u32, u32) -> u32,
        context: &mut Context,
    ) -> Result<Vec<Batch>, Fault> {
        context.memory.spend_on(hyperedges.into(), 16, "hyperedges")?;
        if !self.0.is_sorted_by_key(|pin| pin >> 32) {
            self.0.sort_unstable();
        }
        let mut rest = &self.0[..];
        let (mut grouped, mut row) = (Hypergraph::default(), Vec::new());
        for hyperedge in 0..hyperedges {
            let size = rest.iter().take_while(|&pin| pin >> 32 == u64::from(hyperedge)).count();
            row.clear();
            row.extend(rest[..size].iter().map(|&pin| VertexId(pin as u32)));
            rest = &rest[size..];
            sort_distinct(&mut row, context);
            grouped.push(&row, threshold(hyperedge, row.len() as u32));
        }
        Ok(grouped.batches)
    }
}

/// Sorts the `vertices` of a hyperedge, and drops each repeat with a warning.
#[inline]
pub(super) fn sort_distinct(vertices: &mut Vec<VertexId>, context: &mut Context) {
    let size = vertices.len();
    vertices.sort_unstable();
    vertices.dedup();
    (vertices.len()..size).for_each(|_| context.warn(None, REPEATED_PIN));
}
