//! A *lane*: the ways to a better set of one kernel, which take turns and share their best set.
//!
//! Turns are measured in work, not in time, so a budget in steps repeats.

use std::rc::Rc;
use std::time::Instant;

use super::anneal::{Annealer, Cooling};
use super::bound::Prices;
use super::dive::{Dive, doubtful};
use super::exact::Proof;
use super::kernel::Kernel;
use super::search::Search;
use crate::runtime::flat::{Bits, Id};
use crate::runtime::gather::{Part, Vertex};
use crate::runtime::random::{Draws, Purpose};
use crate::runtime::search::{Dice, Gauge, Halt, Pace};

/// The work of one turn: a millisecond or so.
const TURN: u64 = 1 << 20;
/// For so much work every end counts as in sight, which is all that a small kernel needs.
const HEAD_START: f64 = (1u64 << 26) as f64;
/// The shares of a search and of dives, where there are dives.
const SEARCH_SHARE: f64 = 0.25;
const DIVE_SHARE: f64 = 0.75;
/// The proof's share: without a tree, with one whose end is not in sight, and with one whose is.
const IDLE_SHARE: f64 = 0.02;
const FAR_SHARE: f64 = 0.1;
const NEAR_SHARE: f64 = 4.0;
/// An end is in sight within so many times the lane's work so far.
const SIGHT: f64 = 30.0;
/// The first run of annealing is a trial of so many passes over the kernel, or this much work. It
/// shares the lane evenly, and later ones take nearly all of it until the deadline.
const TRIAL_PASSES: usize = 40;
const LEAST_TRIAL: usize = 1 << 24;
const ANNEAL_SHARE: f64 = 10.0;
const ANNEAL_DEADLINE: f64 = 0.9;
/// A longer run follows if a run came within this share of the best set, or of what that leaves out.
const CLOSE: f64 = 0.004;
/// The work of annealing that counts as a step.
const WORK_PER_STEP: u64 = 500;
/// A core has from so many to so many times the vertices that the relaxation is in doubt of, besides
/// those on which it disagrees with the best set.
const SMALL_CORE: f64 = 0.7;
const LARGE_CORE: f64 = 3.0;

#[derive(Clone, Copy)]
enum Way {
    Search,
    Dive,
    Anneal,
    Proof,
}

pub(super) struct Lane {
    pub number: usize,
    lanes: usize,
    gauge: Gauge,
    part: Rc<Part>,
    prices: Rc<Prices>,
    /// It holds the lane's best set.
    search: Search,
    dive: Option<Dive>,
    /// The size of the smallest core, unless that is most of the kernel.
    least_core: Option<usize>,
    /// Every second lane has one at first, and its share.
    annealer: Option<(Annealer, f64)>,
    /// Only the first lane has one.
    proof: Option<Proof>,
    /// For each way: its work so far, each turn's divided by its share at the time.
    used: [f64; 4],
    work: u64,
    steps: u64,
    dice: Dice,
}

impl Lane {
    /// Lane `number` of `lanes`.
    pub fn new(
        kernel: &Kernel,
        prices: &Rc<Prices>,
        seed: u64,
        number: usize,
        lanes: usize,
        gauge: Gauge,
    ) -> Self {
        let (part, size) = (&kernel.part, kernel.part.vertex_count());
        let mut dice = Dice::new(Draws::new(seed, Purpose::Search, number as u64));
        let first = Vertex::new(size * number / lanes);
        let trial = LEAST_TRIAL.max(TRIAL_PASSES * (size + part.pins.entries().len()));
        let cooling = Cooling::first(trial as f64, gauge.share(0), ANNEAL_DEADLINE);
        let cooling = cooling.filter(|_| size > 0 && (number % 2 == 1 || lanes == 1));
        Self {
            number,
            lanes,
            gauge,
            annealer: cooling
                .map(|cooling| (Annealer::new(part, &kernel.start, cooling, &mut dice), 1.0)),
            part: part.clone(),
            prices: prices.clone(),
            search: Search::new(part, &kernel.start, first, dice.fork()),
            dive: None,
            least_core: Some(doubtful(prices).max(size.min(200) / 4))
                .filter(|&core| 2 * core < size),
            proof: (number == 0).then(|| Proof::new(part, prices)),
            used: [0.0; 4],
            work: 0,
            steps: 0,
            dice,
        }
    }

    pub fn best(&self) -> &Bits<Vertex> {
        self.search.best()
    }

    pub fn best_weight(&self) -> u64 {
        self.search.best_weight()
    }

    /// No set of the kernel is heavier.
    pub fn bound(&self) -> u64 {
        self.proof.as_ref().map_or(self.prices.bound(), Proof::bound)
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Takes over whatever the independent set `other` does better than the best one.
    pub fn adopt(&mut self, other: &Bits<Vertex>) {
        self.search.adopt(other);
    }

    /// Takes `steps` steps, unless its set meets its bound, the time `end`s or `pace` halts it.
    pub fn run(&mut self, steps: u64, end: Option<Instant>, pace: &mut Pace) {
        let last_step = self.steps.saturating_add(steps);
        while self.steps < last_step
            && self.best_weight() < self.bound()
            && end.is_none_or(|end| Instant::now() < end)
            && pace.spend(0).is_ok()
        {
            let ways = [Way::Proof, Way::Dive, Way::Search, Way::Anneal].into_iter();
            let ways = ways.filter(|&way| self.share(way) > 0.0);
            let next =
                ways.min_by(|&a, &b| self.used[a as usize].total_cmp(&self.used[b as usize]));
            let (way, before, steps) =
                (next.unwrap_or(Way::Search), pace.spent(), last_step - self.steps);
            let share = self.share(way);
            match way {
                Way::Search => self.steps += pace.turn(TURN, |pace| self.search.run(steps, pace)),
                Way::Dive => _ = self.dive(steps, pace),
                Way::Anneal => _ = self.anneal(steps, pace),
                Way::Proof => self.prove(pace),
            }
            let work = (pace.spent() - before).max(TURN / 8);
            self.work += work;
            self.used[way as usize] += work as f64 / share;
        }
    }

    /// Brings what the searches have under way into the best set.
    pub fn finish(&mut self) {
        self.search.end_excursion();
        self.end_dive();
    }

    /// How much work `way` gets beside the others.
    fn share(&self, way: Way) -> f64 {
        let work = self.work as f64;
        match way {
            Way::Search => self.least_core.map_or(1.0, |_| SEARCH_SHARE),
            Way::Dive => self.least_core.map_or(0.0, |_| DIVE_SHARE),
            Way::Anneal => self.annealer.as_ref().map_or(0.0, |&(_, share)| share),
            Way::Proof => self.proof.as_ref().map_or(0.0, |proof| match proof.work_left() {
                None => IDLE_SHARE,
                Some(left) if work < HEAD_START || left < SIGHT * work => NEAR_SHARE,
                Some(_) => FAR_SHARE,
            }),
        }
    }

    fn dive(&mut self, steps: u64, pace: &mut Pace) -> Result<(), Halt> {
        let Self { part, prices, search, dice, .. } = self;
        let dive = match &mut self.dive {
            Some(dive) => dive,
            None => {
                let factor =
                    SMALL_CORE * libm::pow(LARGE_CORE / SMALL_CORE, dice.below(100) as f64 / 100.0);
                let size = (self.least_core.unwrap_or(0) as f64 * factor) as usize;
                self.dive.insert(Dive::new(part, prices, search.best(), size, dice.fork(), pace)?)
            }
        };
        let before = dive.search.best_weight();
        if !dive.is_over() {
            self.steps += pace.turn(TURN, |pace| dive.search.run(steps, pace));
        }
        if dive.is_over() {
            self.end_dive();
        } else if dive.search.best_weight() > before {
            search.adopt(&dive.best());
        }
        Ok(())
    }

    fn end_dive(&mut self) {
        if let Some(mut dive) = self.dive.take() {
            dive.search.end_excursion();
            self.search.adopt(&dive.best());
        }
    }

    fn anneal(&mut self, steps: u64, pace: &mut Pace) -> Result<(), Halt> {
        let now = self.gauge.share(self.steps.saturating_mul(self.lanes as u64));
        let Some((annealer, _)) = &mut self.annealer else { return Ok(()) };
        if !annealer.is_over(now) {
            let before = pace.spent();
            pace.turn(TURN.min(steps.saturating_mul(WORK_PER_STEP)), |pace| {
                annealer.run(now, pace)
            });
            self.steps += (pace.spent() - before).div_ceil(WORK_PER_STEP).min(steps);
            return Ok(());
        }
        let (found, best) = (annealer.finish(pace)?, self.search.best_weight());
        let side = best.min(self.part.weights.values().iter().sum::<u64>() - best);
        let is_close =
            best.saturating_sub(self.part.weight_of(&found)) as f64 <= CLOSE * side as f64;
        self.search.adopt(&found);
        let next = annealer.cooling.next(now).filter(|_| is_close);
        self.annealer = next
            .map(|next| (Annealer::new(&self.part, &found, next, &mut self.dice), ANNEAL_SHARE));
        Ok(())
    }

    fn prove(&mut self, pace: &mut Pace) {
        let Some(proof) = &mut self.proof else { return };
        _ = pace.turn(TURN, |pace| proof.run(self.search.best(), pace));
        if proof.is_ahead() {
            self.search.adopt(proof.best());
        }
    }
}
