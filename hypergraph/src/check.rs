//! The sequential checker.

use crate::{Choices, Hypergraph, VertexId, VertexSet};

/// Why a set is no generalized maximal independent set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Violation {
    /// The set is not independent.
    #[error("hyperedge {} has {members} members, over its threshold of {threshold}", hyperedge + 1)]
    OverThreshold {
        /// The first such hyperedge, counted from zero.
        hyperedge: u64,
        /// How many of its vertices the set holds.
        members: u32,
        /// How many it may hold.
        threshold: u32,
    },
    /// The set is independent but not maximal: this is the first vertex that could join.
    #[error("vertex {} could join the set", .0.0 + 1)]
    CouldJoin(VertexId),
    /// The set lacks this included vertex.
    #[error("vertex {} is included, but not in the set", .0.0 + 1)]
    Missing(VertexId),
    /// The set holds this excluded vertex.
    #[error("vertex {} is excluded, but in the set", .0.0 + 1)]
    Unwanted(VertexId),
    /// The set is larger than the user allows.
    #[error("the set has {members} vertices, and may have at most {at_most}")]
    TooMany {
        /// How many vertices it has.
        members: u32,
        /// How many it may have.
        at_most: u32,
    },
}

/// Checks that `set` is within every threshold and the user's choices, and that no other vertex
/// could join it.
pub fn check(hypergraph: &Hypergraph, set: &VertexSet) -> Result<(), Violation> {
    let Choices { included, excluded, at_most, .. } = &hypergraph.vertices.choices;
    included.iter().find(|&v| !set.contains(v)).map(Violation::Missing).map_or(Ok(()), Err)?;
    excluded.iter().find(|&v| set.contains(v)).map(Violation::Unwanted).map_or(Ok(()), Err)?;
    let mut could_join = VertexSet::new(hypergraph.vertices.count).complement();
    set.iter().chain(excluded.iter()).for_each(|v| could_join.remove(v));
    for (edge, hyperedge) in hypergraph.hyperedges().zip(0..) {
        let members = edge.vertices.iter().filter(|&&v| set.contains(v)).count() as u32;
        if members > edge.threshold {
            return Err(Violation::OverThreshold { hyperedge, members, threshold: edge.threshold });
        }
        if members == edge.threshold {
            edge.vertices.iter().for_each(|&v| could_join.remove(v));
        }
    }
    let members = set.len() as u32;
    match *at_most {
        Some(at_most) if members > at_most => Err(Violation::TooMany { members, at_most }),
        Some(at_most) if members == at_most => Ok(()),
        _ => could_join.iter().next().map(Violation::CouldJoin).map_or(Ok(()), Err),
    }
}
