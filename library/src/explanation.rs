//! Why a vertex is in a set or not, or in no earlier wave.

use std::fmt;

use hgmis_hypergraph::{VertexId, VertexSet, printable};

use crate::report::words;
use crate::{Error, Hypergraph};

/// The earlier waves that an explanation displays.
const MOST_WAVES: usize = 100;

/// Why a vertex is where it is. It displays as the lines that `hgmis explain` prints.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The vertex's name.
    pub vertex: String,
    /// The reason.
    pub reason: Reason,
    /// Whether the set was given by the vertices that it leaves out.
    pub complement: bool,
}

/// What decides a vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It is in the set.
    Member,
    /// It is in the set, as the user has included it.
    Included,
    /// The user has excluded it.
    Excluded,
    /// These hyperedges of it have no room.
    Full(Vec<Full>),
    /// Nothing keeps it out, so the set is not maximal.
    CouldJoin,
    /// It has a wave.
    #[non_exhaustive]
    Wave {
        /// That wave, counted from one.
        wave: u32,
        /// Each earlier wave, with a hyperedge of the vertex that is full in it if there is one.
        earlier: Vec<(u32, Option<Full>)>,
    },
    /// It needs no wave, as the user has included it.
    Down,
    /// It has no wave. These hyperedges of it have no room in any: if none, it should have one.
    NoWave(Vec<Full>),
}

/// A hyperedge with no room.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Full {
    /// Its name. `None` stands for the limit on all vertices, `--at-most`.
    pub hyperedge: Option<String>,
    /// How many vertices it has.
    pub size: usize,
    /// How many of them it allows.
    pub threshold: u32,
    /// The names of those that fill it.
    pub members: Vec<String>,
}

/// A hyperedge, or the limit on all vertices.
pub(crate) struct Limit<'a> {
    hyperedge: Option<u64>,
    pub vertices: &'a [VertexId],
    pub threshold: u32,
}

impl Limit<'_> {
    /// Its vertices that are in `set`.
    pub fn among(&self, set: &VertexSet) -> Vec<VertexId> {
        self.vertices.iter().copied().filter(|&vertex| set.contains(vertex)).collect()
    }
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
        self.explain_set(&self.set_of(set)?, name)
    }

    pub(crate) fn explain_set(&self, set: &VertexSet, name: &str) -> Result<Explanation, Error> {
        let (vertex, choices) = (VertexId(self.find(name)?), &self.model.vertices.choices);
        let reason = match set.contains(vertex) {
            true if choices.included.contains(vertex) => Reason::Included,
            true => Reason::Member,
            false if choices.excluded.contains(vertex) => Reason::Excluded,
            false => match self.full_at(vertex, set) {
                full if full.is_empty() => Reason::CouldJoin,
                full => Reason::Full(full),
            },
        };
        Ok(Explanation { vertex: name.into(), reason, complement: false })
    }

    /// Calls `visit` with each limit on `vertex`.
    pub(crate) fn visit_limits(&self, vertex: VertexId, mut visit: impl FnMut(Limit)) {
        for (found, hyperedge) in self.model.hyperedges().zip(0..) {
            if found.vertices.binary_search(&vertex).is_ok() {
                let (vertices, threshold) = (found.vertices, found.threshold);
                visit(Limit { hyperedge: Some(hyperedge), vertices, threshold });
            }
        }
        if let Some(threshold) = self.model.vertices.choices.at_most {
            let vertices: Vec<_> = (0..self.vertex_count()).map(VertexId).collect();
            visit(Limit { hyperedge: None, vertices: &vertices, threshold });
        }
    }

    /// The limits on `vertex` that `set` fills.
    pub(crate) fn full_at(&self, vertex: VertexId, set: &VertexSet) -> Vec<Full> {
        let mut full = Vec::new();
        self.visit_limits(vertex, |limit| {
            let members = limit.among(set);
            if members.len() >= limit.threshold as usize {
                full.push(self.full(&limit, &members));
            }
        });
        full
    }

    pub(crate) fn full(&self, limit: &Limit, members: &[VertexId]) -> Full {
        Full {
            hyperedge: limit.hyperedge.map(|hyperedge| self.hyperedge_name(hyperedge).into()),
            size: limit.vertices.len(),
            threshold: limit.threshold,
            members: self.names(members.iter().copied()),
        }
    }
}

impl Explanation {
    /// Whether it shows that the set or the schedule has left the vertex out for no reason.
    pub fn finds_fault(&self) -> bool {
        self.reason == Reason::CouldJoin || self.reason == Reason::NoWave(Vec::new())
    }

    fn write_reason(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = printable(&self.vertex);
        let lines = |f: &mut fmt::Formatter, full: &[Full], filler| {
            full.iter().try_for_each(|full| write!(f, "\n  {}", full.describe(filler)))
        };
        match &self.reason {
            Reason::Member => write!(f, "{name} is in the set."),
            Reason::Included => write!(f, "{name} is in the set, since it is included."),
            Reason::Excluded => write!(f, "{name} is left out because it is excluded."),
            Reason::Down => write!(f, "{name} is included: it has no wave, and takes room in all."),
            Reason::CouldJoin => write!(
                f,
                "nothing keeps {name} out: none of its hyperedges is full, so the set is not maximal"
            ),
            Reason::Full(full) => {
                match full.iter().filter(|full| full.hyperedge.is_some()).count() {
                    0 => write!(f, "{name} is left out because the set is full:"),
                    1 => write!(f, "{name} is left out because 1 of its hyperedges is full:"),
                    count => {
                        write!(f, "{name} is left out because {count} of its hyperedges are full:")
                    }
                }?;
                lines(f, full, "the set has")
            }
            Reason::NoWave(full) if full.is_empty() => {
                write!(
                    f,
                    "{name} has no wave, though one could hold it: the schedule is not complete"
                )
            }
            Reason::NoWave(full) => {
                write!(f, "{name} has no wave, because none has room for it:")?;
                lines(f, full, "the included vertices are")
            }
            Reason::Wave { wave, earlier } if earlier.is_empty() => {
                write!(f, "{name} is in wave {wave}, the first.")
            }
            Reason::Wave { wave, earlier } => {
                write!(f, "{name} is in wave {wave}. Before that:")?;
                for (wave, full) in earlier.iter().take(MOST_WAVES) {
                    match full {
                        Some(full) => {
                            write!(f, "\n  wave {wave}: {}", full.describe("the wave has"))
                        }
                        None => write!(f, "\n  wave {wave} has room for it"),
                    }?;
                }
                match earlier.len().saturating_sub(MOST_WAVES) {
                    0 => Ok(()),
                    more => write!(
                        f,
                        "\n  and {}",
                        words::count(more as u64, "more wave", "more waves")
                    ),
                }
            }
        }
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_reason(f)?;
        if !self.complement {
            return Ok(());
        }
        let is_member = matches!(self.reason, Reason::Member | Reason::Included);
        let (name, is) = (printable(&self.vertex), if is_member { "is not" } else { "is" });
        write!(f, "\nThe set is the complement of the listed vertices, and {name} {is} listed.")
    }
}

impl Full {
    /// One line, in which `filler` leads up to the members.
    fn describe(&self, filler: &str) -> String {
        let Self { size, threshold, members, .. } = self;
        let limit = words::limit(self.hyperedge.as_deref());
        match members.is_empty() {
            true => format!("{limit} allows {threshold} of {size}"),
            false => format!(
                "{limit} allows {threshold} of {size}, and {filler} {}",
                words::list(members)
            ),
        }
    }
}
