//! The vertices that one branch has decided, and what follows from them.

use crate::runtime::flat::{Bits, Table};
use crate::runtime::gather::{Hyperedge, Part, Vertex};

/// The members are independent, and each open vertex fits beside them.
#[derive(Clone)]
pub(super) struct Decisions {
    pub open: Bits<Vertex>,
    pub members: Bits<Vertex>,
    /// That of the members.
    pub weight: u64,
    /// What the members leave.
    pub room: Table<Hyperedge, u32>,
    /// Each hyperedge's open vertices.
    size: Table<Hyperedge, u32>,
}

impl Decisions {
    /// Nothing decided, but for the vertices of hyperedges without room.
    pub fn none(part: &Part) -> Self {
        let mut decisions = Self {
            open: Bits::all(part.vertex_count()),
            members: part.nobody(),
            weight: 0,
            room: part.room.clone(),
            size: Vec::from_iter(part.pins.iter().map(|(_, row)| row.len() as u32)).into(),
        };
        part.hyperedges().for_each(|hyperedge| decisions.close_if_full(part, hyperedge));
        decisions
    }

    /// Whether `vertex` is in the set, unless it is open.
    pub fn decision(&self, vertex: Vertex) -> Option<bool> {
        (!self.open.contains(vertex)).then(|| self.members.contains(vertex))
    }

    /// How many of the open vertices of `hyperedge` must stay out.
    pub fn excess(&self, hyperedge: Hyperedge) -> i32 {
        self.size[hyperedge] as i32 - self.room[hyperedge] as i32
    }

    /// Puts `vertex` in the set or out of it. False if it has been decided the other way.
    pub fn decide(&mut self, part: &Part, vertex: Vertex, is_in: bool) -> bool {
        if let Some(decision) = self.decision(vertex) {
            return decision == is_in;
        }
        self.open.toggle(vertex);
        let hyperedges = part.incidence.row(vertex);
        hyperedges.iter().for_each(|&hyperedge| self.size[hyperedge] -= 1);
        if is_in {
            self.members.insert(vertex);
            self.weight += part.weights[vertex];
            for &hyperedge in hyperedges {
                self.room[hyperedge] -= 1;
                self.close_if_full(part, hyperedge);
            }
        }
        true
    }

    fn close_if_full(&mut self, part: &Part, hyperedge: Hyperedge) {
        if self.room[hyperedge] == 0 && self.size[hyperedge] > 0 {
            part.pins.row(hyperedge).iter().for_each(|&other| _ = self.decide(part, other, false));
        }
    }
}
