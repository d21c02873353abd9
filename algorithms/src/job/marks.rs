//! The vertices that the user has singled out, on their way to the shards that own them.

use hgmis_hypergraph::{Choices, VertexId, VertexSet};

use crate::{Error, Job};

/// Some of a job's [`Choices`], as lists of vertices in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Marks {
    /// Vertices that are in the set.
    pub included: Vec<u32>,
    /// Vertices that are not.
    pub excluded: Vec<u32>,
    /// Vertices of the set to begin with.
    pub start: Vec<u32>,
}

impl Marks {
    /// All that `choices` single out.
    pub fn of(choices: &Choices) -> Self {
        let list = |set: &VertexSet| set.iter().map(|vertex| vertex.0).collect();
        let Choices { included, excluded, start, .. } = choices;
        Self { included: list(included), excluded: list(excluded), start: list(start) }
    }

    /// Whether it names no vertex.
    pub fn is_empty(&self) -> bool {
        self.included.is_empty() && self.excluded.is_empty() && self.start.is_empty()
    }

    /// Adds `more`.
    pub fn extend(&mut self, more: Self) {
        self.included.extend(more.included);
        self.excluded.extend(more.excluded);
        self.start.extend(more.start);
    }

    /// For each shard of `job`, the marks of the vertices that it owns.
    pub fn deal(&self, job: &Job) -> Result<Vec<Self>, Error> {
        let mut dealt = vec![Self::default(); job.shards as usize];
        let mut deal = |vertices: &[u32], list: fn(&mut Self) -> &mut Vec<u32>| {
            for &vertex in vertices {
                let owner = dealt.get_mut(job.owner(VertexId(vertex)).index());
                list(owner.ok_or(Error::Malformed("marks"))?).push(vertex);
            }
            Ok(())
        };
        deal(&self.included, |marks| &mut marks.included)?;
        deal(&self.excluded, |marks| &mut marks.excluded)?;
        deal(&self.start, |marks| &mut marks.start)?;
        Ok(dealt)
    }
}
