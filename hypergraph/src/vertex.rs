//! The number of a vertex.

use bytemuck::{Pod, Zeroable};

/// The most vertices that a hypergraph may have.
pub const MAX_VERTICES: u32 = i32::MAX as u32;

/// A vertex, counted from zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct VertexId(pub u32);

impl VertexId {
    /// The vertex's place in an array over all vertices.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
