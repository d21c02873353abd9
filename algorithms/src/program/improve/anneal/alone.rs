//! One run of annealing on a kernel.

use std::rc::Rc;

use super::heat::{Cooling, TOLERANCE_BITS, penalty, rounded, tolerances};
use crate::program::improve::start::repair;
use crate::runtime::flat::{Bits, Id, Table};
use crate::runtime::gather::{Hyperedge, Part, Vertex};
use crate::runtime::search::{Dice, Halt, Pace};

/// The temperature falls in so many stages.
const STAGES: f64 = 64.0;
/// A sweep heeds its pace after so many vertices, and after each move.
const BLOCK: usize = 1024;

/// Twice what a vertex's move would lose, plus 1 if it is a member. One load then serves for both.
type State = i32;

pub(crate) struct Annealer {
    part: Rc<Part>,
    pub cooling: Cooling,
    states: Table<Vertex, State>,
    /// Each one's room minus its members, and twice its penalty.
    hyperedges: Table<Hyperedge, (i32, i32)>,
    /// The next vertex of the sweep.
    cursor: usize,
    /// The present stage, and its tolerances.
    stage: (f64, Vec<i32>),
    random: u64,
    work: u64,
}

impl Annealer {
    /// A run from the independent set `start`.
    pub fn new(part: &Rc<Part>, start: &Bits<Vertex>, cooling: Cooling, dice: &mut Dice) -> Self {
        let (count, total) = (part.vertex_count(), part.weights.values().iter().sum());
        let weight = |vertex| rounded(part.weights[vertex], count, total);
        let state = |v| if start.contains(v) { 2 * weight(v) + 1 } else { -2 * weight(v) };
        let mut states = Table::<Vertex, State>::from(Vec::from_iter(part.vertices().map(state)));
        let (slack, mut weights) = (part.slack(start), Vec::new());
        let hyperedges = Vec::from_iter(part.pins.iter().map(|(hyperedge, row)| {
            weights.clear();
            weights.extend(row.iter().map(|&vertex| weight(vertex)));
            let penalty = 2 * penalty(&mut weights, part.room[hyperedge]);
            if slack[hyperedge] == 0 {
                add_to(&mut states, row, false, penalty);
            }
            (slack[hyperedge], penalty)
        }));
        Self {
            part: part.clone(),
            cooling,
            states,
            hyperedges: hyperedges.into(),
            cursor: 0,
            stage: (0.0, tolerances(0.0)),
            random: dice.below(u32::MAX as usize) as u64,
            work: 0,
        }
    }

    /// Whether the run is over, when this share of the budget is spent.
    pub fn is_over(&self, now: f64) -> bool {
        self.cooling.progress(self.work, now) >= 1.0
    }

    /// Sweeps at the temperature of `now` until `pace` halts it.
    pub fn run(&mut self, now: f64, pace: &mut Pace) {
        let stage = (self.cooling.progress(self.work, now).min(1.0) * STAGES).floor();
        if stage != self.stage.0 {
            self.stage = (stage, tolerances(stage / STAGES));
        }
        let before = pace.spent();
        while self.advance(pace).is_ok() {}
        self.work += pace.spent() - before;
    }

    /// The maximal independent set that the run has come to.
    pub fn finish(&self, pace: &mut Pace) -> Result<Bits<Vertex>, Halt> {
        let members = Bits::all(self.part.vertex_count()).filter(|v| self.states[v] & 1 == 1);
        repair(&self.part, members, pace)
    }

    /// Goes on to the next vertex that moves, and moves it.
    fn advance(&mut self, pace: &mut Pace) -> Result<(), Halt> {
        let (states, first) = (self.states.values(), self.cursor);
        let block = &states[first..states.len().min(first + BLOCK)];
        let (tolerances, mut random) = (&self.stage.1[..1 << TOLERANCE_BITS], self.random);
        // The dice are too slow here, so these are the top bits of Knuth's linear congruence.
        let mover = block.iter().position(|&state| {
            random = random.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
            state >> 1 <= tolerances[(random >> (64 - TOLERANCE_BITS)) as usize]
        });
        let seen = mover.map_or(block.len(), |place| place + 1);
        self.random = random;
        self.cursor = if first + seen == states.len() { 0 } else { first + seen };
        let pins = mover.map_or(0, |place| self.toggle(Vertex::new(first + place)));
        pace.spend(seen / 2 + 3 * pins)
    }

    /// Returns the pins that it visited.
    fn toggle(&mut self, vertex: Vertex) -> usize {
        let Self { part, states, hyperedges, .. } = self;
        let (before, incident) = (states[vertex], part.incidence.row(vertex));
        let (joins, mut pins) = (before & 1 == 0, incident.len());
        for &hyperedge in incident {
            let (slack, penalty) = &mut hyperedges[hyperedge];
            let with_vertex = *slack - i32::from(joins);
            *slack = with_vertex + i32::from(!joins);
            // Once full, it makes outsiders lose by joining. Once overfull, members gain by leaving.
            if with_vertex == 0 || with_vertex == -1 {
                let (row, is_overfull) = (part.pins.row(hyperedge), with_vertex < 0);
                add_to(
                    states,
                    row,
                    is_overfull,
                    if joins == is_overfull { -*penalty } else { *penalty },
                );
                pins += row.len();
            }
        }
        // To move back would lose what this move has gained.
        states[vertex] = 1i32.wrapping_sub(before);
        pins
    }
}

/// Adds `change` to the states of the `members` of `row`, or else to those of its outsiders.
#[inline]
fn add_to(states: &mut Table<Vertex, State>, row: &[Vertex], members: bool, change: i32) {
    for &vertex in row {
        let state = &mut states[vertex];
        *state = state.wrapping_add(change * ((*state & 1) ^ i32::from(!members)));
    }
}
