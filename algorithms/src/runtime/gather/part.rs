//! A hypergraph that lies whole on one shard.

use crate::runtime::flat::{Bits, Id, Rows, Table, id};

id! {
    /// A vertex of a [`Part`].
    Vertex
}
id! {
    /// A hyperedge of a [`Part`].
    Hyperedge
}

/// Some vertices, and the hyperedges that bind among them, each with the room that is left to it.
pub(crate) struct Part {
    /// The vertices of each hyperedge, ascending.
    pub pins: Rows<Hyperedge, Vertex>,
    /// The hyperedges at each vertex, ascending.
    pub incidence: Rows<Vertex, Hyperedge>,
    pub room: Table<Hyperedge, u32>,
    /// All 1 unless the job is weighted. Their sum is below 2⁶³.
    pub weights: Table<Vertex, u64>,
}

impl Part {
    pub fn new(pins: Rows<Hyperedge, Vertex>, room: Vec<u32>, weights: Vec<u64>) -> Self {
        let incidence = pins.transpose(weights.len());
        Self { pins, incidence, room: room.into(), weights: weights.into() }
    }

    pub fn vertex_count(&self) -> usize {
        self.incidence.len()
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + use<> {
        (0..self.vertex_count()).map(Vertex::new)
    }

    pub fn hyperedges(&self) -> impl Iterator<Item = Hyperedge> + use<> {
        (0..self.pins.len()).map(Hyperedge::new)
    }

    pub fn nobody(&self) -> Bits<Vertex> {
        Bits::none(self.vertex_count())
    }

    pub fn weight_of(&self, set: &Bits<Vertex>) -> u64 {
        set.iter().map(|vertex| self.weights[vertex]).sum()
    }

    /// How many more vertices than `set` each hyperedge allows: negative if it is overfull.
    pub fn slack(&self, set: &Bits<Vertex>) -> Table<Hyperedge, i32> {
        let mut slack = Vec::with_capacity(self.pins.len());
        self.pins.count(set, |hyperedge, held| {
            slack.push(self.room[hyperedge] as i32 - held as i32);
        });
        slack.into()
    }

    /// Sequential greedy: adds each of the `candidates` to `set` if it fits by then.
    pub fn fill(&self, set: &mut Bits<Vertex>, candidates: impl IntoIterator<Item = Vertex>) {
        let mut slack = self.slack(set);
        for vertex in candidates {
            let hyperedges = self.incidence.row(vertex);
            if !set.contains(vertex) && hyperedges.iter().all(|&hyperedge| slack[hyperedge] > 0) {
                set.insert(vertex);
                hyperedges.iter().for_each(|&hyperedge| slack[hyperedge] -= 1);
            }
        }
    }
}
