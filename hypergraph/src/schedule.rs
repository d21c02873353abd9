//! A schedule, which gives each vertex a wave, and its sequential checker.

use crate::{Choices, Hypergraph, VertexId, VertexSet, Vertices};

/// Each vertex's wave, beside its hypergraph's vertices.
#[derive(Clone, Copy, Debug)]
pub struct Schedule<'a> {
    /// One for each vertex, counted from one. Zero is none.
    pub waves: &'a [u32],
    /// The vertices, with the user's choices.
    pub vertices: &'a Vertices,
}

/// Why a schedule is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// A wave and the included vertices together overfill a hyperedge.
    OverThreshold {
        /// The first such hyperedge, counted from zero.
        hyperedge: u64,
        /// Its first such wave.
        wave: u32,
    },
    /// This wave and the included vertices together are more than the user allows.
    TooMany(u32),
    /// This vertex has no wave, though it would fit one of its own.
    Missing(VertexId),
    /// This vertex has a wave, though it is included or excluded.
    Unwanted(VertexId),
}

impl Schedule<'_> {
    /// The vertices that are neither included nor excluded, each with its wave.
    pub fn rows(&self) -> impl Iterator<Item = (VertexId, u32)> {
        let all = (0..).map(VertexId).zip(self.waves.iter().copied());
        all.filter(|&(vertex, _)| self.vertices.choices.is_free(vertex))
    }

    /// Those of them that have no wave.
    pub fn unscheduled(&self) -> impl Iterator<Item = VertexId> {
        self.rows().filter(|&(_, wave)| wave == 0).map(|(vertex, _)| vertex)
    }

    /// The waves that have vertices, in their order, each with those.
    pub fn lists(&self) -> Vec<(u32, Vec<VertexId>)> {
        let mut rows: Vec<_> = self.rows().filter(|&(_, wave)| wave > 0).collect();
        rows.sort_by_key(|&(_, wave)| wave);
        let list = |run: &[(VertexId, u32)]| (run[0].1, run.iter().map(|row| row.0).collect());
        rows.chunk_by(|a, b| a.1 == b.1).map(list).collect()
    }

    /// Checks that every wave is within every threshold of `hypergraph` beside the included
    /// vertices, and that every vertex has a wave unless the user or a threshold rules that out.
    pub fn check(&self, hypergraph: &Hypergraph) -> Result<(), Flaw> {
        let Choices { included, excluded, at_most, .. } = &self.vertices.choices;
        let wave = |vertex: VertexId| self.waves[vertex.index()];
        let unwanted = included.iter().chain(excluded.iter()).find(|&vertex| wave(vertex) > 0);
        unwanted.map(Flaw::Unwanted).map_or(Ok(()), Err)?;

        let (mut shut_out, mut waves) = (VertexSet::new(self.vertices.count), Vec::new());
        let mut overfull = |vertices: &[VertexId], threshold: u32| {
            let down = vertices.iter().filter(|&&vertex| included.contains(vertex)).count();
            let room = (threshold as usize).saturating_sub(down);
            if room == 0 {
                vertices.iter().for_each(|&vertex| _ = shut_out.insert(vertex));
            }
            waves.clear();
            waves.extend(vertices.iter().map(|&vertex| wave(vertex)).filter(|&wave| wave > 0));
            waves.sort_unstable();
            waves.chunk_by(|a, b| a == b).find(|run| run.len() > room).map(|run| run[0])
        };
        for (found, hyperedge) in hypergraph.hyperedges().zip(0..) {
            if let Some(wave) = overfull(found.vertices, found.threshold) {
                return Err(Flaw::OverThreshold { hyperedge, wave });
            }
        }
        if let Some(at_most) = *at_most {
            let everyone: Vec<_> = (0..self.vertices.count).map(VertexId).collect();
            overfull(&everyone, at_most).map(Flaw::TooMany).map_or(Ok(()), Err)?;
        }
        let missing = self.unscheduled().find(|&vertex| !shut_out.contains(vertex));
        missing.map(Flaw::Missing).map_or(Ok(()), Err)
    }
}
