//! What the user has settled before any solving.

use crate::{VertexId, VertexSet};

/// The user's rules for a set beside the thresholds, and where to begin.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Choices {
    /// These are in the set. In a schedule they are in no wave, and use up room in all.
    pub included: VertexSet,
    /// These are in no set and no wave. None of them is included.
    pub excluded: VertexSet,
    /// An earlier set, of which to keep as much as fits.
    pub start: VertexSet,
    /// The most vertices of a set, or of a wave, with the included ones.
    pub at_most: Option<u32>,
}

impl Choices {
    /// Whether `vertex` is neither included nor excluded.
    #[inline]
    pub(crate) fn is_free(&self, vertex: VertexId) -> bool {
        !self.included.contains(vertex) && !self.excluded.contains(vertex)
    }
}
