//! The local search: constraint weighting with a short tabu, in excursions from the best set.
//!
//! The trial set is kept just heavier than the best one, so some hyperedges are overfull. A *step*
//! evicts a member of one of them, and lets the cheapest outsiders join. Hyperedges that stay
//! overfull get higher penalties, which drives the trial set somewhere else.
//!
//! In a large hypergraph, the overfull hyperedges are hardly ever all relieved at the same moment.
//! So an *excursion* ends after a while: each group of changes that has worked out goes into the
//! best set, the others are undone, and only the penalties remember them.

use std::rc::Rc;

use super::merge::Merger;
use super::trial::Trial;
use crate::runtime::flat::Bits;
use crate::runtime::gather::{Hyperedge, Part, Vertex};
use crate::runtime::search::{Dice, Halt, Pace};

/// The steps of an excursion while the search makes gains.
const SHORT_EXCURSION: u64 = 1000;
/// Without gains, an excursion lasts this fraction of the steps since the last one.
const PATIENCE: u64 = 64;
/// One step in so many evicts at random.
const NOISE: usize = 50;
/// One step in so many that relieve nothing raises a penalty.
const PENALTY_ODDS: usize = 2;
/// A step weighs no more members once it has visited so many pins.
const MAX_WEIGHING: usize = 2000;
/// In a hyperedge with so much room, a step could weigh only a sample of the members, and evicts the
/// one of the highest rate instead. Where weights differ, that does better in any hyperedge.
const LONG: u32 = 32;
/// The work of a step, besides the pins that it visits.
const STEP_WORK: usize = 200;

pub(super) struct Search {
    part: Rc<Part>,
    trial: Trial,
    best: Bits<Vertex>,
    best_weight: u64,
    /// The vertices that have moved since the trial set was last the best one.
    moved: Vec<Vertex>,
    has_moved: Bits<Vertex>,
    /// The last step's evicted vertex, which may not join in this one.
    tabu: Option<Vertex>,
    /// From this room on, a hyperedge evicts by rate.
    long: u32,
    merger: Merger,
    dice: Dice,
    steps: u64,
    last_gain: u64,
    excursion_end: u64,
}

impl Search {
    /// A search of a kernel, from its independent set `start`. It turns to `first` first.
    pub fn new(part: &Rc<Part>, start: &Bits<Vertex>, first: Vertex, dice: Dice) -> Self {
        Self {
            part: part.clone(),
            trial: Trial::new(part, start.clone(), first),
            best: start.clone(),
            best_weight: part.weight_of(start),
            moved: Vec::new(),
            has_moved: part.nobody(),
            tabu: None,
            long: if part.weights.values().iter().all(|&weight| weight == 1) { LONG } else { 0 },
            merger: Merger::new(part),
            dice,
            steps: 0,
            last_gain: 0,
            excursion_end: SHORT_EXCURSION,
        }
    }

    /// The heaviest independent set so far.
    pub fn best(&self) -> &Bits<Vertex> {
        &self.best
    }

    pub fn best_weight(&self) -> u64 {
        self.best_weight
    }

    /// The steps since the best set last got heavier.
    pub fn idle_steps(&self) -> u64 {
        self.steps - self.last_gain
    }

    /// Takes `steps` steps, or as many as `pace` allows. Returns how many.
    pub fn run(&mut self, steps: u64, pace: &mut Pace) -> u64 {
        for taken in 1..=steps {
            self.step();
            if self.steps >= self.excursion_end {
                self.end_excursion();
            }
            if pace.spend(STEP_WORK + std::mem::take(&mut self.trial.work)) == Err(Halt) {
                return taken;
            }
        }
        steps
    }

    /// Takes over whatever the independent set `other` does better than the best one.
    pub fn adopt(&mut self, other: &Bits<Vertex>) {
        let gains = self.merger.gains(&self.best, other);
        if !gains.is_empty() {
            gains.iter().for_each(|&vertex| self.note_move(vertex));
            self.switch_and_return(&gains);
        }
    }

    fn step(&mut self) {
        self.steps += 1;
        self.trial.advance_time();
        let overfull = self.trial.overfull;
        let evicted = self.trial.any_overfull(&mut self.dice).and_then(|e| self.choose_member(e));
        if let Some(vertex) = evicted {
            self.trial.leave(vertex);
            self.note_move(vertex);
            self.keep_if_independent();
        }
        while self.trial.weight <= self.best_weight {
            let Some(vertex) = self.trial.cheapest_outsider([evicted, self.tabu]) else { break };
            self.trial.join(vertex);
            self.note_move(vertex);
            self.keep_if_independent();
        }
        if let Some(vertex) = std::mem::replace(&mut self.tabu, evicted) {
            self.trial.recall(vertex);
        }
        if self.trial.overfull >= overfull
            && self.dice.one_in(PENALTY_ODDS)
            && let Some(hyperedge) = self.trial.any_overfull(&mut self.dice)
        {
            self.trial.penalize(hyperedge);
        }
    }

    /// The member of `hyperedge` whose exchange for the then cheapest outsider saves most.
    fn choose_member(&mut self, hyperedge: Hyperedge) -> Option<Vertex> {
        let Self { part, trial, dice, tabu, long, .. } = self;
        let (at_random, row) = (dice.one_in(NOISE), part.pins.row(hyperedge));
        if !at_random
            && part.room[hyperedge] >= *long
            && let Some(member) = trial.highest_rate(row)
        {
            return Some(member);
        }
        let cheapest = trial.cheapest_outsider([*tabu, None]).map_or(f32::MAX, |v| trial.rate(v));
        let (mut chosen, mut best) = (None, (f32::INFINITY, 0));
        for member in dice.rotate(row) {
            if !trial.members.contains(member) {
                continue;
            }
            chosen = chosen.or(Some(member));
            if at_random || trial.work > MAX_WEIGHING {
                break;
            }
            // One that joined in the last step stays.
            if trial.age(member) > 1 {
                let cost =
                    trial.best_rate_without(member, *tabu).min(cheapest) - trial.rate(member);
                let rank = (cost, u32::MAX - trial.age(member));
                if rank < best {
                    (chosen, best) = (Some(member), rank);
                }
            }
        }
        chosen
    }

    #[inline]
    fn note_move(&mut self, vertex: Vertex) {
        if !self.has_moved.contains(vertex) {
            self.has_moved.insert(vertex);
            self.moved.push(vertex);
        }
    }

    /// Makes the trial set the best one, if it is independent and no lighter.
    #[inline]
    fn keep_if_independent(&mut self) {
        if self.trial.overfull == 0 && self.trial.weight >= self.best_weight {
            for vertex in self.moved.drain(..) {
                self.has_moved.toggle(vertex);
                if self.best.contains(vertex) != self.trial.members.contains(vertex) {
                    self.best.toggle(vertex);
                }
            }
            self.note_best_weight();
        }
    }

    /// Keeps the groups of changes that are independent and lose nothing, and undoes the others.
    pub fn end_excursion(&mut self) {
        let kept = self.merger.switches(&self.best, &self.trial.members, &self.moved, 0);
        self.switch_and_return(&kept);
    }

    /// Switches `vertices`, which count as moved, in the best set. The next excursion starts there.
    fn switch_and_return(&mut self, vertices: &[Vertex]) {
        vertices.iter().for_each(|&vertex| self.best.toggle(vertex));
        for &vertex in &self.moved {
            if self.trial.members.contains(vertex) && !self.best.contains(vertex) {
                self.trial.leave(vertex);
                self.trial.recall(vertex);
            }
        }
        for vertex in self.moved.drain(..) {
            self.has_moved.toggle(vertex);
            if self.best.contains(vertex) && !self.trial.members.contains(vertex) {
                self.trial.join(vertex);
            }
        }
        self.note_best_weight();
        let length = SHORT_EXCURSION.max((self.steps - self.last_gain) / PATIENCE);
        self.excursion_end = self.steps + length;
    }

    /// Call it when the trial set has become the best one.
    fn note_best_weight(&mut self) {
        if std::mem::replace(&mut self.best_weight, self.trial.weight) < self.trial.weight {
            self.last_gain = self.steps;
        }
    }
}
