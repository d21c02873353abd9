//! A stream of random choices.

use hgmis_hypergraph::VertexId;

use crate::runtime::random::{Draws, Purpose};

pub(crate) struct Dice {
    draws: Draws,
    rolled: u32,
}

impl Dice {
    pub fn new(draws: Draws) -> Self {
        Self { draws, rolled: 0 }
    }

    /// A number below `bound`, which is below 2³². Zero if `bound` is.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        self.rolled = self.rolled.wrapping_add(1);
        (((self.draws.bits(VertexId(self.rolled)) >> 32) * bound as u64) >> 32) as usize
    }

    /// Another stream, which this one seeds.
    pub fn fork(&mut self) -> Self {
        self.rolled = self.rolled.wrapping_add(1);
        Self::new(Draws::new(self.draws.bits(VertexId(self.rolled)), Purpose::Search, 0))
    }

    #[inline]
    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    /// All `items` in order, from a random one on and round to it again.
    #[inline]
    pub fn rotate<'a, T: Copy>(&mut self, items: &'a [T]) -> impl Iterator<Item = T> + use<'a, T> {
        let (before, after) = items.split_at(self.below(items.len()));
        after.iter().chain(before).copied()
    }
}
