//! What can go wrong.

use hgmis_hypergraph::{ReadError, VertexId, Vertices, printable};

/// Why a call failed. Vertices and hyperedges count from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number names no vertex of the hypergraph.
    #[error("vertex {vertex} is beyond the hypergraph's {vertices} vertices, which count from 0")]
    #[non_exhaustive]
    UnknownVertex {
        /// The number.
        vertex: u32,
        /// How many vertices there are.
        vertices: u32,
    },
    /// A checked set is not independent.
    #[error("hyperedge {hyperedge} holds {members} of the set, over its threshold of {threshold}")]
    #[non_exhaustive]
    OverThreshold {
        /// The first hyperedge that shows it, in the order of adding.
        hyperedge: u64,
        /// How many of its vertices the set holds.
        members: u32,
        /// How many it may hold.
        threshold: u32,
    },
    /// A checked set is independent, but not maximal.
    #[error("vertex {vertex} could join the set")]
    #[non_exhaustive]
    CouldJoin {
        /// The first vertex that could join.
        vertex: u32,
    },
    /// A setting of the solver is out of range.
    #[error("{0}")]
    Setting(String),
    /// The hypergraph is over a limit, or needs more memory or threads than there are.
    #[error("{0}")]
    TooLarge(String),
    /// A bug in hgmis stopped the job.
    #[error("{0}")]
    Internal(String),
    /// A file cannot be read as it is meant. The message names the place, and how to mend it.
    #[error("{0}")]
    Input(String),
    /// No vertex of the hypergraph has this name.
    #[error("the input has no vertex \"{}\"{}", printable(name), printable(hint))]
    #[non_exhaustive]
    UnknownName {
        /// The name.
        name: String,
        /// The end of the message: the nearest name, or how the vertices count.
        hint: String,
    },
    /// A [`Candidate`](crate::Candidate) or a [`Schedule`](crate::Schedule) fails its check, or a
    /// checked set goes against the included or excluded vertices or the limit on its size.
    #[error("{0}")]
    Rejected(String),
    /// The watcher has stopped the job.
    #[error("the job was stopped")]
    Stopped,
}

impl Error {
    /// The one of `vertices` that has this `name`.
    pub(crate) fn unless_found(vertices: &Vertices, name: &str) -> Result<VertexId, Self> {
        let unknown = || Self::UnknownName { name: name.into(), hint: vertices.hint(name) };
        vertices.find(name).ok_or_else(unknown)
    }

    /// Whether the caller's input or settings are at fault, and not a checked set or the run.
    pub fn is_usage(&self) -> bool {
        !matches!(
            self,
            Self::OverThreshold { .. }
                | Self::CouldJoin { .. }
                | Self::Rejected(_)
                | Self::Stopped
                | Self::Internal(_)
        )
    }
}

#[doc(hidden)]
impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::Input(error.to_string())
    }
}

#[doc(hidden)]
impl From<hgmis_algorithms::Error> for Error {
    fn from(error: hgmis_algorithms::Error) -> Self {
        use hgmis_algorithms::Error::{Interrupted, Options, TooLarge};
        match error {
            Options(cause) => Self::Setting(cause),
            TooLarge(cause) => Self::TooLarge(cause),
            Interrupted(_) => Self::Stopped,
            error => Self::Internal(error.to_string()),
        }
    }
}
