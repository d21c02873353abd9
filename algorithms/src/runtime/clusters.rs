//! The clusters and their colors, within which residual hypergraphs and polls work.

use crate::Placement;
use crate::runtime::flat::{Bits, Table};
use crate::runtime::shard::{Held, Owned};

/// One shard's part of a decomposition.
pub(crate) struct Decomposition {
    pub placements: Table<Owned, Placement>,
    /// The owned vertices of each color. Every color has a vertex on some shard.
    pub colors: Vec<Bits<Owned>>,
    /// For each color, some hyperedges, among which are all that have a vertex of it.
    pub hyperedges: Vec<Bits<Held>>,
    pub slots: u64,
}

impl Decomposition {
    /// The clusters whose center the shard owns.
    pub fn clusters(&self, first_owned: u32) -> u64 {
        let centers = (first_owned..).zip(self.placements.values());
        centers.filter(|(vertex, placement)| placement.center.0 == *vertex).count() as u64
    }
}
