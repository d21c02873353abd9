//! Safe reductions: decisions that some heaviest set agrees with.
//!
//! A hyperedge's *excess* is its size minus its room: how many of its vertices must stay out.

use crate::runtime::flat::{Bits, Id, Table};
use crate::runtime::gather::{Hyperedge, Part, Vertex};
use crate::runtime::search::{Halt, Pace};

/// Longer lists of pins or hyperedges are not compared, which keeps the reductions near linear.
const MAX_COMPARED: usize = 128;

/// What the reductions leave of a part.
pub(super) struct Reduced {
    pub included: Bits<Vertex>,
    /// Each of these is in a binding hyperedge, and has a positive weight.
    pub undecided: Bits<Vertex>,
    /// Each of these has room, but not for all its undecided vertices.
    pub binding: Bits<Hyperedge>,
    pub room: Table<Hyperedge, u32>,
}

/// Applies the rules until none applies.
pub(super) fn reduce(part: &Part, pace: &mut Pace) -> Result<Reduced, Halt> {
    let mut reducer = Reducer::new(part);
    for vertex in part.vertices().filter(|&vertex| part.weights[vertex] == 0) {
        reducer.decide(vertex, false);
    }
    loop {
        // The vertices' rules count on every hyperedge being up to date.
        if let Some(hyperedge) = reducer.stale_hyperedges.pop() {
            reducer.examine_hyperedge(hyperedge);
        } else if let Some(vertex) = reducer.stale_vertices.pop() {
            reducer.examine_vertex(vertex);
        } else {
            return Ok(reducer.left);
        }
        pace.spend(std::mem::take(&mut reducer.work))?;
    }
}

/// A stack that holds each id at most once.
struct Worklist<I> {
    stack: Vec<I>,
    listed: Bits<I>,
}

impl<I: Id> Worklist<I> {
    fn all(count: usize) -> Self {
        Self { stack: (0..count).map(I::new).collect(), listed: Bits::all(count) }
    }

    fn push(&mut self, id: I) {
        if !self.listed.contains(id) {
            self.listed.insert(id);
            self.stack.push(id);
        }
    }

    fn pop(&mut self) -> Option<I> {
        self.stack.pop().inspect(|&id| self.listed.toggle(id))
    }
}

struct Reducer<'a> {
    part: &'a Part,
    left: Reduced,
    /// Each hyperedge's undecided vertices.
    size: Table<Hyperedge, u32>,
    /// Each vertex's binding hyperedges.
    degree: Table<Vertex, u32>,
    stale_hyperedges: Worklist<Hyperedge>,
    stale_vertices: Worklist<Vertex>,
    work: usize,
}

impl<'a> Reducer<'a> {
    fn new(part: &'a Part) -> Self {
        let (vertices, hyperedges) = (part.vertex_count(), part.pins.len());
        Self {
            part,
            left: Reduced {
                included: part.nobody(),
                undecided: Bits::all(vertices),
                binding: Bits::all(hyperedges),
                room: part.room.values().to_vec().into(),
            },
            size: Vec::from_iter(part.pins.iter().map(|(_, row)| row.len() as u32)).into(),
            degree: Vec::from_iter(part.incidence.iter().map(|(_, row)| row.len() as u32)).into(),
            stale_hyperedges: Worklist::all(hyperedges),
            stale_vertices: Worklist::all(vertices),
            work: 0,
        }
    }

    fn examine_hyperedge(&mut self, hyperedge: Hyperedge) {
        if !self.left.binding.contains(hyperedge) {
            return;
        }
        let row = self.part.pins.row(hyperedge);
        if self.excess(hyperedge) == 0 {
            self.release(hyperedge);
        } else if self.left.room[hyperedge] == 0 {
            row.iter().for_each(|&vertex| self.decide(vertex, false));
        } else if row.len() <= MAX_COMPARED {
            self.release_supersets(hyperedge);
        }
    }

    /// A hyperedge that contains `inner`, and has no more excess, can never be overfull alone.
    fn release_supersets(&mut self, inner: Hyperedge) {
        let part = self.part;
        let rarest = self.vertices_of(inner).min_by_key(|&vertex| self.degree[vertex]);
        let others = rarest.map_or(&[][..], |vertex| part.incidence.row(vertex));
        for &outer in others.iter().take(MAX_COMPARED) {
            self.work += 4;
            if outer != inner
                && self.left.binding.contains(outer)
                && self.size[outer] >= self.size[inner]
                && self.excess(outer) <= self.excess(inner)
                && self.vertices_of(inner).all(|v| part.pins.row(outer).binary_search(&v).is_ok())
            {
                self.release(outer);
            }
        }
    }

    /// A *rival* is no heavier than `vertex`, and is in all its hyperedges: a set that holds only
    /// the rival does as well with `vertex` in its place.
    fn examine_vertex(&mut self, vertex: Vertex) {
        let part = self.part;
        if self.degree[vertex] == 0 {
            return self.decide(vertex, true);
        }
        if !self.left.undecided.contains(vertex) || part.incidence.row(vertex).len() > MAX_COMPARED
        {
            return;
        }
        // With a rival out, hyperedges of excess 1 cannot keep the vertex out.
        let fits_beside_rest = self.hyperedges_of(vertex).all(|e| self.excess(e) == 1);
        // With room for only one of the two, the rival is never needed.
        let excludes_rivals = self.hyperedges_of(vertex).any(|e| self.left.room[e] == 1);
        if !fits_beside_rest && !excludes_rivals {
            return;
        }
        let smallest = self.hyperedges_of(vertex).min_by_key(|&hyperedge| self.size[hyperedge]);
        let others = smallest.map_or(&[][..], |hyperedge| part.pins.row(hyperedge));
        for &other in others.iter().take(MAX_COMPARED) {
            self.work += 4;
            let shares = |hyperedge| part.incidence.row(other).binary_search(&hyperedge).is_ok();
            let is_rival = other != vertex
                && self.left.undecided.contains(other)
                && self.degree[other] >= self.degree[vertex]
                && part.weights[other] <= part.weights[vertex]
                && self.hyperedges_of(vertex).all(shares);
            if is_rival && fits_beside_rest {
                return self.decide(vertex, true);
            } else if is_rival {
                self.decide(other, false);
            }
        }
    }

    /// Does nothing to a vertex that has decided.
    fn decide(&mut self, vertex: Vertex, included: bool) {
        if !self.left.undecided.contains(vertex) {
            return;
        }
        self.left.undecided.toggle(vertex);
        self.left.included.insert_if(vertex, included);
        for &hyperedge in self.part.incidence.row(vertex) {
            self.work += 1;
            if self.left.binding.contains(hyperedge) {
                self.size[hyperedge] -= 1;
                self.left.room[hyperedge] -= u32::from(included);
                self.stale_hyperedges.push(hyperedge);
            }
        }
    }

    fn release(&mut self, hyperedge: Hyperedge) {
        self.left.binding.toggle(hyperedge);
        for &vertex in self.part.pins.row(hyperedge) {
            self.work += 1;
            self.degree[vertex] -= 1;
            self.stale_vertices.push(vertex);
        }
    }

    fn excess(&self, hyperedge: Hyperedge) -> u32 {
        self.size[hyperedge].saturating_sub(self.left.room[hyperedge])
    }

    fn vertices_of(&self, hyperedge: Hyperedge) -> impl Iterator<Item = Vertex> {
        self.part.pins.row(hyperedge).iter().copied().filter(|&v| self.left.undecided.contains(v))
    }

    fn hyperedges_of(&self, vertex: Vertex) -> impl Iterator<Item = Hyperedge> {
        self.part.incidence.row(vertex).iter().copied().filter(|&e| self.left.binding.contains(e))
    }
}
