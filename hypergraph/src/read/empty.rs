//! Hyperedges without a vertex, which limit nothing, and which no cover can hit.

use serde::{Deserialize, Serialize};

use crate::Batch;

/// The most of them that are remembered.
const REMEMBERED: usize = 10;

/// The empty hyperedges of an input.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct EmptyHyperedges {
    /// How many there are.
    pub count: u64,
    /// The first few, counted from zero.
    pub first: Vec<u64>,
}

impl EmptyHyperedges {
    /// Takes in those of a `later` run that has so many hyperedges `before` it.
    pub(super) fn add(&mut self, later: Self, before: u64) {
        self.count = self.count.saturating_add(later.count);
        self.first.extend(later.first.iter().map(|hyperedge| hyperedge.saturating_add(before)));
        self.first.truncate(REMEMBERED);
    }

    /// Takes in a `batch` that has so many hyperedges `before` it.
    pub(super) fn note(&mut self, batch: &Batch, before: u64) {
        // This loop is vectorized, and mostly the only one.
        let ends = batch.ends();
        let any =
            ends.windows(2).fold(ends.first() == Some(&0), |any, row| any | (row[0] == row[1]));
        if !any {
            return;
        }
        for (hyperedge, _) in (before..).zip(batch.iter()).filter(|(_, e)| e.vertices.is_empty()) {
            self.count += 1;
            if self.first.len() < REMEMBERED {
                self.first.push(hyperedge);
            }
        }
    }
}
