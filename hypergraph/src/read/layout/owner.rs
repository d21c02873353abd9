//! What a row of `groups` or `matrix` stands for: a hyperedge, or under `--transpose` a vertex.

use super::thousands::check_thousands;
use crate::Hypergraph;
use crate::read::container::Row;
use crate::read::context::THRESHOLDS_ARE_LOST;
use crate::read::named::{HyperedgeTicket, Recorder};
use crate::read::{Context, Fault};

/// The columns that describe a row as a whole.
pub(super) struct Owner {
    pub threshold: Option<usize>,
    pub weight: Option<usize>,
    is_vertex: bool,
    delimiter: Option<char>,
}

/// A row that has been taken down.
pub(super) enum Owned<'a> {
    Hyperedge(HyperedgeTicket),
    Vertex(&'a str),
    /// A row that fails `--where`, whose members are vertices all the same.
    Failed,
    /// The same, where the row is the vertex.
    FailedVertex,
}

impl Owner {
    pub fn new(
        [threshold, weight]: [Option<usize>; 2],
        delimiter: Option<char>,
        context: &Context,
    ) -> Result<Self, Fault> {
        let is_vertex = context.options.transpose;
        if is_vertex && threshold.is_some() && context.options.threshold.is_none() {
            return Err(Fault::new(THRESHOLDS_ARE_LOST));
        }
        if !is_vertex && weight.is_some() && context.options.weighted {
            return Err(Fault::new(
                "--weighted needs vertex weights, but the weight column is the hyperedges'. If rows \
                 are what is chosen, pass --transpose",
            ));
        }
        Ok(Self { threshold, weight, is_vertex, delimiter })
    }

    /// Takes down `row`, which is called `name`. Only a hyperedge can do without one.
    pub fn add<'a>(
        &self,
        name: Option<&'a str>,
        row: &Row,
        passes: bool,
        recorder: &mut Recorder,
    ) -> Result<Owned<'a>, Fault> {
        if name == Some("") {
            return Err(Fault::new("the row has no name"));
        }
        let hyperedge = match name {
            Some(name) if self.is_vertex => {
                let vertex = recorder.vertex(name)?;
                recorder.weigh_vertex(vertex, row.optional(self.weight));
                return Ok(if passes { Owned::Vertex(name) } else { Owned::FailedVertex });
            }
            _ if !passes => return Ok(Owned::Failed),
            Some(name) => recorder.hyperedge(name)?,
            None => recorder.unnamed_hyperedge(),
        };
        check_thousands(row.optional(self.threshold), self.delimiter)?;
        recorder.set_threshold(hyperedge, row.optional(self.threshold), row.optional(self.weight));
        Ok(Owned::Hyperedge(hyperedge))
    }

    /// How many distinct rows `hypergraph` was made of.
    pub fn count_in(&self, hypergraph: &Hypergraph) -> u64 {
        if self.is_vertex { hypergraph.vertices.count.into() } else { hypergraph.hyperedge_count() }
    }

    /// Takes down what a row may have for a member, whether any has it or not.
    pub fn add_member(&self, member: &str, recorder: &mut Recorder) -> Result<(), Fault> {
        if self.is_vertex {
            recorder.hyperedge(member).map(drop)
        } else {
            recorder.vertex(member).map(drop)
        }
    }
}

impl Owned<'_> {
    #[inline]
    pub fn pin(&self, member: &str, recorder: &mut Recorder) -> Result<(), Fault> {
        match *self {
            Self::Hyperedge(hyperedge) => recorder.pin(hyperedge, member).map(drop),
            Self::Vertex(name) => {
                let hyperedge = recorder.hyperedge(member)?;
                recorder.pin(hyperedge, name).map(drop)
            }
            Self::Failed => recorder.vertex(member).map(drop),
            Self::FailedVertex => recorder.hyperedge(member).map(drop),
        }
    }
}
