//! Why a vertex is in a set or not.

use std::fmt;

use hgmis_hypergraph::{VertexId, VertexSet, printable};

use crate::report::words;
use crate::{Error, Hypergraph};

/// Why a vertex is in a set or not. It displays as the lines that `hgmis explain` prints.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The vertex's name.
    pub vertex: String,
    /// The reason.
    pub reason: Reason,
}

/// What decides a vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It is in the set.
    Member,
    /// These hyperedges of it have no room.
    Full(Vec<Full>),
    /// Nothing keeps it out, so the set is not maximal.
    CouldJoin,
}

/// A hyperedge with no room.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Full {
    /// Its name.
    pub hyperedge: String,
    /// How many vertices it has.
    pub size: usize,
    /// How many of them it allows.
    pub threshold: u32,
    /// The names of those that fill it.
    pub members: Vec<String>,
}

impl Hypergraph {
    /// Says why the vertex of this [`name`](Self::name) is in a `set` from anywhere, or not.
    ///
    /// # Errors
    /// [`Error::UnknownName`] or [`Error::UnknownVertex`].
    pub fn explain(
        &self,
        set: impl IntoIterator<Item = u32>,
        name: &str,
    ) -> Result<Explanation, Error> {
        Explanation::of(self, &self.set_of(set)?, name)
    }
}

impl Explanation {
    pub(crate) fn of(hypergraph: &Hypergraph, set: &VertexSet, name: &str) -> Result<Self, Error> {
        let vertex = VertexId(hypergraph.find(name)?);
        let reason = match full_hyperedges(hypergraph, set, vertex) {
            _ if set.contains(vertex) => Reason::Member,
            full if full.is_empty() => Reason::CouldJoin,
            full => Reason::Full(full),
        };
        Ok(Self { vertex: name.into(), reason })
    }
}

fn full_hyperedges(hypergraph: &Hypergraph, set: &VertexSet, vertex: VertexId) -> Vec<Full> {
    let numbered = hypergraph.model.hyperedges().zip(0..);
    numbered
        .filter(|(found, _)| found.vertices.binary_search(&vertex).is_ok())
        .map(|(found, hyperedge)| Full {
            hyperedge: hypergraph.hyperedge_name(hyperedge).into(),
            size: found.vertices.len(),
            threshold: found.threshold,
            members: hypergraph.names_in(set, found.vertices),
        })
        .filter(|full| full.members.len() >= full.threshold as usize)
        .collect()
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = printable(&self.vertex);
        match &self.reason {
            Reason::Member => write!(f, "{name} is in the set."),
            Reason::CouldJoin => write!(
                f,
                "nothing keeps {name} out: none of its hyperedges is full, so the set is not maximal"
            ),
            Reason::Full(full) => {
                let (count, verb) = (full.len(), if full.len() == 1 { "is" } else { "are" });
                write!(f, "{name} is left out because {count} of its hyperedges {verb} full:")?;
                full.iter().try_for_each(|full| write!(f, "\n  {full}"))
            }
        }
    }
}

impl fmt::Display for Full {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { hyperedge, size, threshold, members } = self;
        write!(f, "hyperedge {} allows {threshold} of {size}", printable(hyperedge))?;
        if !members.is_empty() {
            write!(f, ", and the set has {}", words::list(members))?;
        }
        Ok(())
    }
}
