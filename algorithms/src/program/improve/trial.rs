//! The set that the search moves about in, which may overfill hyperedges, and its running scores.
//!
//! Each hyperedge has a *penalty*, which it charges for each vertex beyond its room. An outsider's
//! *score* is what its joining would add to these charges, and a member's what its leaving would
//! save. A vertex's *rate* is its score per weight.

use std::rc::Rc;

use super::queue::LazyQueue;
use crate::runtime::flat::{Bits, Id, Table};
use crate::runtime::gather::{Hyperedge, Part, Vertex};
use crate::runtime::search::Dice;

const FIRST_PENALTY: u32 = 2;

#[derive(Clone, Copy)]
struct HyperedgeState {
    /// Its room minus its members.
    slack: i32,
    penalty: u32,
    /// The exclusive or of its outsiders.
    outsiders: u32,
    /// Whether it has room for all but one. When full, it then finds its outsider without a scan.
    all_but_one: bool,
    /// Whether it is in [`Trial::maybe_overfull`].
    listed: bool,
}

#[derive(Clone, Copy)]
struct VertexState {
    score: u32,
    per_weight: f32,
    /// The time of its last move.
    moved: u32,
    /// Zero, except inside [`Trial::best_rate_without`].
    relief: u32,
}

impl VertexState {
    /// By rate, then the longest unmoved first. A float's bits are in the order of its value.
    #[inline]
    fn key(&self) -> u64 {
        u64::from((self.score as f32 * self.per_weight).to_bits()) << 32 | u64::from(self.moved)
    }
}

pub(super) struct Trial {
    part: Rc<Part>,
    pub members: Bits<Vertex>,
    pub weight: u64,
    /// How many hyperedges are overfull.
    pub overfull: usize,
    /// The pins visited, for the caller to take.
    pub work: usize,
    hyperedges: Table<Hyperedge, HyperedgeState>,
    vertices: Table<Vertex, VertexState>,
    /// Every overfull hyperedge, and some that no longer are.
    maybe_overfull: Vec<Hyperedge>,
    outsiders: LazyQueue,
    /// With no penalty above this, no score overflows.
    max_penalty: u32,
    time: u32,
    relieved: Vec<Vertex>,
}

impl Trial {
    /// Starts at the independent set `members`. Among equals, vertices get their first turn in
    /// order, beginning at `first`.
    pub fn new(part: &Rc<Part>, members: Bits<Vertex>, first: Vertex) -> Self {
        let count = part.vertex_count();
        let unscored = part.vertices().map(|vertex| VertexState {
            score: 0,
            per_weight: 1.0 / part.weights[vertex] as f32,
            moved: ((vertex.index() + count - first.index()) % count) as u32,
            relief: 0,
        });
        let mut vertices = Table::<Vertex, _>::from(Vec::from_iter(unscored));
        let slack = part.slack(&members);
        let hyperedges = Vec::from_iter(part.pins.iter().map(|(hyperedge, row)| {
            let (slack, mut outsiders) = (slack[hyperedge], 0);
            for &vertex in row.iter().filter(|&&vertex| !members.contains(vertex)) {
                outsiders ^= vertex.index() as u32;
                if slack == 0 {
                    vertices[vertex].score += FIRST_PENALTY;
                }
            }
            let all_but_one = row.len() as u32 == part.room[hyperedge] + 1;
            HyperedgeState { slack, penalty: FIRST_PENALTY, outsiders, all_but_one, listed: false }
        }));
        let mut outsiders = LazyQueue::new(count);
        for vertex in part.vertices().filter(|&vertex| !members.contains(vertex)) {
            outsiders.offer(vertex, vertices[vertex].key());
        }
        let max_degree = part.incidence.iter().map(|(_, row)| row.len()).max().unwrap_or(1);
        Self {
            part: part.clone(),
            weight: part.weight_of(&members),
            members,
            overfull: 0,
            work: 0,
            hyperedges: hyperedges.into(),
            vertices,
            maybe_overfull: Vec::new(),
            outsiders,
            max_penalty: u32::MAX / max_degree as u32,
            time: count as u32,
            relieved: Vec::new(),
        }
    }

    pub fn advance_time(&mut self) {
        self.time = self.time.wrapping_add(1);
    }

    /// The time since `vertex` moved.
    #[inline]
    pub fn age(&self, vertex: Vertex) -> u32 {
        self.time.wrapping_sub(self.vertices[vertex].moved)
    }

    #[inline]
    pub fn rate(&self, vertex: Vertex) -> f32 {
        self.vertices[vertex].score as f32 * self.vertices[vertex].per_weight
    }

    pub fn join(&mut self, vertex: Vertex) {
        let Self { part, members, hyperedges, vertices, work, .. } = self;
        members.toggle(vertex);
        let (score, incident) = (vertices[vertex].score, part.incidence.row(vertex));
        for &hyperedge in incident {
            let state = &mut hyperedges[hyperedge];
            state.slack -= 1;
            state.outsiders ^= vertex.index() as u32;
            if state.slack == 0 && state.all_but_one {
                vertices[Vertex::new(state.outsiders as usize)].score += state.penalty;
            } else if state.slack == 0 || state.slack == -1 {
                // Now full, it would charge its outsiders. Now overfull, it charges its members.
                let (row, overfull) = (part.pins.row(hyperedge), state.slack < 0);
                for &other in row {
                    let is_charged = members.contains(other) == overfull && other != vertex;
                    vertices[other].score += state.penalty * u32::from(is_charged);
                }
                *work += row.len();
                self.overfull += usize::from(overfull);
                if overfull && !std::mem::replace(&mut state.listed, true) {
                    self.maybe_overfull.push(hyperedge);
                }
            }
        }
        debug_assert_eq!(score, vertices[vertex].score, "leaving saves what joining cost");
        vertices[vertex].moved = self.time;
        *work += incident.len();
        self.weight += part.weights[vertex];
    }

    /// The vertex is not a candidate to join again until it is [recalled](Self::recall).
    pub fn leave(&mut self, vertex: Vertex) {
        let Self { part, members, hyperedges, vertices, outsiders, work, .. } = self;
        let incident = part.incidence.row(vertex);
        for &hyperedge in incident {
            let state = &mut hyperedges[hyperedge];
            if state.slack == 0 {
                *work += for_each_outsider(part, members, hyperedge, state, |other| {
                    vertices[other].score -= state.penalty;
                    outsiders.offer(other, vertices[other].key());
                });
            } else if state.slack == -1 {
                let row = part.pins.row(hyperedge);
                for &other in row {
                    let was_charged = members.contains(other) && other != vertex;
                    vertices[other].score -= state.penalty * u32::from(was_charged);
                }
                *work += row.len();
                self.overfull -= 1;
            }
            state.slack += 1;
            state.outsiders ^= vertex.index() as u32;
        }
        members.toggle(vertex);
        vertices[vertex].moved = self.time;
        *work += incident.len();
        self.weight -= part.weights[vertex];
    }

    pub fn recall(&mut self, vertex: Vertex) {
        self.outsiders.offer(vertex, self.vertices[vertex].key());
    }

    /// The outsider of the lowest rate. Those that are `barred` need a [recall](Self::recall).
    #[inline]
    pub fn cheapest_outsider(&mut self, barred: [Option<Vertex>; 2]) -> Option<Vertex> {
        self.outsiders.first(|vertex| {
            let is_candidate = !self.members.contains(vertex) && !barred.contains(&Some(vertex));
            is_candidate.then(|| self.vertices[vertex].key())
        })
    }

    /// The lowest rate among the outsiders, other than `barred`, whose score would fall if `member`
    /// left.
    pub fn best_rate_without(&mut self, member: Vertex, barred: Option<Vertex>) -> f32 {
        let Self { part, members, hyperedges, vertices, relieved, work, .. } = self;
        let (incident, mut best) = (part.incidence.row(member), f32::INFINITY);
        for &hyperedge in incident {
            let state = &hyperedges[hyperedge];
            if state.slack == 0 {
                *work += for_each_outsider(part, members, hyperedge, state, |other| {
                    vertices[other].relief += state.penalty;
                    relieved.push(other);
                });
            }
        }
        for other in relieved.drain(..) {
            let state = &mut vertices[other];
            let rate = (state.score - std::mem::take(&mut state.relief)) as f32 * state.per_weight;
            if rate < best && Some(other) != barred {
                best = rate;
            }
        }
        *work += incident.len();
        best
    }

    /// The member of `row` with the highest rate, then the longest unmoved, unless it joined in the
    /// last step.
    pub fn highest_rate(&mut self, row: &[Vertex]) -> Option<Vertex> {
        let (mut chosen, mut highest) = (None, 0);
        for &vertex in row {
            let rank = self.vertices[vertex].key() ^ u64::from(u32::MAX);
            if rank > highest && self.members.contains(vertex) && self.age(vertex) > 1 {
                (chosen, highest) = (Some(vertex), rank);
            }
        }
        self.work += row.len();
        chosen
    }

    pub fn any_overfull(&mut self, dice: &mut Dice) -> Option<Hyperedge> {
        while self.overfull > 0 {
            let place = dice.below(self.maybe_overfull.len());
            let state = &mut self.hyperedges[self.maybe_overfull[place]];
            if state.slack < 0 {
                return Some(self.maybe_overfull[place]);
            }
            state.listed = false;
            self.maybe_overfull.swap_remove(place);
        }
        None
    }

    /// Raises the penalty of an overfull `hyperedge`, which scores at all of its vertices.
    pub fn penalize(&mut self, hyperedge: Hyperedge) {
        let (state, row) = (&mut self.hyperedges[hyperedge], self.part.pins.row(hyperedge));
        if state.penalty < self.max_penalty {
            state.penalty += 1;
            row.iter().for_each(|&vertex| self.vertices[vertex].score += 1);
            self.work += row.len();
        }
    }
}

/// Visits the outsiders of a hyperedge that is exactly full. Returns the pins that it scanned.
#[inline]
fn for_each_outsider(
    part: &Part,
    members: &Bits<Vertex>,
    hyperedge: Hyperedge,
    state: &HyperedgeState,
    mut visit: impl FnMut(Vertex),
) -> usize {
    if state.all_but_one {
        visit(Vertex::new(state.outsiders as usize));
        return 0;
    }
    let row = part.pins.row(hyperedge);
    row.iter().filter(|&&vertex| !members.contains(vertex)).for_each(|&vertex| visit(vertex));
    row.len()
}
