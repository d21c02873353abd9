//! A set of vertices.

use fixedbitset::FixedBitSet;

use crate::VertexId;

/// A subset of a hypergraph's vertices, one bit each.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct VertexSet(FixedBitSet);

impl VertexSet {
    /// The empty subset of `vertices` vertices.
    pub fn new(vertices: u32) -> Self {
        Self(FixedBitSet::with_capacity(vertices as usize))
    }

    /// The subset of `vertices` vertices that holds vertex `v` where bit `v % 8` of byte `v / 8` is
    /// set, or `None` if the bitmap has another length than that takes.
    pub fn from_bitmap(vertices: u32, bitmap: &[u8]) -> Option<Self> {
        let blocks = bitmap
            .chunks(size_of::<usize>())
            .map(|bytes| bytes.iter().rev().fold(0, |block, &byte| block << 8 | usize::from(byte)));
        (bitmap.len() == vertices.div_ceil(8) as usize)
            .then(|| Self(FixedBitSet::with_capacity_and_blocks(vertices as usize, blocks)))
    }

    /// Adds `vertex`, and says whether it was new. The set grows as far as that takes.
    pub fn insert(&mut self, vertex: VertexId) -> bool {
        self.0.grow(vertex.index() + 1);
        !self.0.put(vertex.index())
    }

    /// Removes `vertex`.
    pub fn remove(&mut self, vertex: VertexId) {
        if self.contains(vertex) {
            self.0.remove(vertex.index());
        }
    }

    /// Whether the set holds `vertex`.
    #[inline]
    pub fn contains(&self, vertex: VertexId) -> bool {
        self.0.contains(vertex.index())
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = VertexId> {
        self.0.ones().map(|index| VertexId(index as u32))
    }

    /// The vertices that this set leaves out.
    pub fn complement(&self) -> Self {
        let mut bits = self.0.clone();
        bits.toggle_range(..);
        Self(bits)
    }
}
