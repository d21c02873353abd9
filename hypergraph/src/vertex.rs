//! Vertices: their numbers, and what the input says about them.

use std::borrow::Cow;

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

/// The vertices of a hypergraph.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vertices {
    /// How many there are, at most [`MAX_VERTICES`].
    pub count: u32,
    /// Each vertex's name. Without names, a vertex goes by its number counted from one.
    pub names: Option<Vec<String>>,
    /// Each vertex's weight, in units of 10^-`weight_decimals`. The sum is below 2⁶³.
    pub weights: Option<Vec<u64>>,
    /// The decimal places of the weights, which are integers so that their sums are exact.
    pub weight_decimals: u32,
}

impl Vertices {
    /// `count` vertices with neither names nor weights.
    pub fn numbered(count: u32) -> Self {
        Self { count, ..Self::default() }
    }

    /// What the input calls `vertex`.
    pub fn name(&self, vertex: VertexId) -> Cow<'_, str> {
        match self.names.as_ref().and_then(|names| names.get(vertex.index())) {
            Some(name) => Cow::Borrowed(name),
            None => Cow::Owned((u64::from(vertex.0) + 1).to_string()),
        }
    }

    /// The vertex that the input calls `name`.
    pub fn find(&self, name: &str) -> Option<VertexId> {
        let index = match &self.names {
            Some(names) => names.iter().position(|known| known == name)? as u32,
            None => name.parse::<u32>().ok()?.checked_sub(1)?,
        };
        (index < self.count).then_some(VertexId(index))
    }
}
