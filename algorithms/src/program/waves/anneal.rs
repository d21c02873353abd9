//! Focused annealing, which looks for a schedule with one wave fewer.
//!
//! The last wave is dropped, and its vertices go where they clash least. Then a clashing vertex at
//! random tries a wave at random, by the Metropolis rule, until nothing clashes.

use super::block::Block;
use crate::runtime::flat::{Id, Table};
use crate::runtime::gather::{Hyperedge, Vertex};
use crate::runtime::search::{Dice, Halt, Pace};

/// The wave of a vertex that has none yet, and the place of one that does not clash.
const NONE: u32 = u32::MAX;

/// A step ends with a move, or after so many tries.
const TRIES: usize = 64;
/// Each cooling takes the chance of accepting one more clash from the first to the second.
const CHANCES: (f64, f64) = (0.09, 0.01);
/// The steps of the first cooling after a drop. Each further one takes twice as many, up to the second.
const COOLING_STEPS: (u64, u64) = (1 << 10, 1 << 22);

pub(super) struct Annealer<'a> {
    block: &'a Block,
    /// The waves that the tables have room for, and those that are in use. Both count from zero.
    stride: usize,
    open: usize,
    waves: Table<Vertex, u32>,
    /// For each hyperedge, its vertices in each wave.
    counts: Vec<u32>,
    /// For each vertex and wave, its hyperedges that are full there without it.
    clashes: Vec<u32>,
    /// The vertices that clash in their wave, in no order, and each one's place among them.
    clashing: Vec<Vertex>,
    places: Table<Vertex, u32>,
    /// The vertices whose clashes the move at hand has changed.
    stirred: Vec<Vertex>,
    /// The steps of the cooling at hand, and those of them that are done.
    cooling: u64,
    cooled: u64,
    pub steps: u64,
}

impl<'a> Annealer<'a> {
    /// The bytes of the tables.
    pub fn bytes(vertices: u64, hyperedges: u64, waves: u64) -> u64 {
        hyperedges.saturating_add(vertices).saturating_mul(4 * waves)
    }

    /// A search for `block` that has room for so many `waves`, and has placed no vertex.
    pub fn new(block: &'a Block, waves: u32) -> Self {
        let (vertices, stride) = (block.vertex_count(), waves as usize);
        Self {
            block,
            stride,
            open: stride,
            waves: vec![NONE; vertices].into(),
            counts: vec![0; block.pins.len() * stride],
            clashes: vec![0; vertices * stride],
            clashing: Vec::new(),
            places: vec![NONE; vertices].into(),
            stirred: Vec::new(),
            cooling: COOLING_STEPS.0,
            cooled: 0,
            steps: 0,
        }
    }

    /// The waves that it tries to make do with.
    pub fn aim(&self) -> u32 {
        self.open as u32
    }

    /// Starts from the `schedule` of so many `waves`, counted from one, and drops the last. After a
    /// halt, call it again.
    pub fn begin(
        &mut self,
        schedule: &Table<Vertex, u32>,
        waves: u32,
        pace: &mut Pace,
    ) -> Result<(), Halt> {
        let open = waves as usize - 1;
        for vertex in self.block.vertices().filter(|&vertex| schedule[vertex] < waves) {
            pace.spend(self.shift(vertex, schedule[vertex] - 1))?;
        }
        for vertex in self.block.vertices().filter(|&vertex| schedule[vertex] == waves) {
            let clashes = &self.clashes[vertex.index() * self.stride..][..open];
            let best = (0..open).min_by_key(|&wave| clashes[wave]).unwrap_or(0);
            pace.spend(self.shift(vertex, best as u32) + open)?;
        }
        (self.open, self.cooling, self.cooled) = (open, COOLING_STEPS.0, 0);
        Ok(())
    }

    /// Searches up to step `last`. Returns the schedule, counted from one, once nothing clashes.
    pub fn run(
        &mut self,
        last: u64,
        dice: &mut Dice,
        pace: &mut Pace,
    ) -> Result<Table<Vertex, u32>, Halt> {
        while !self.clashing.is_empty() {
            if self.steps >= last {
                return Err(Halt);
            }
            self.steps += 1;
            let chance = self.cool();
            let found = (0..TRIES).find_map(|_| self.try_move(chance, dice));
            pace.spend(TRIES + found.map_or(0, |(vertex, wave)| self.shift(vertex, wave)))?;
        }
        Ok(self.waves.values().iter().map(|wave| wave + 1).collect::<Vec<_>>().into())
    }

    /// Counts a step, and returns its chance of accepting one more clash, in units of 2⁻³⁰.
    fn cool(&mut self) -> usize {
        if self.cooled == self.cooling {
            (self.cooling, self.cooled) = ((2 * self.cooling).min(COOLING_STEPS.1), 0);
        }
        self.cooled += 1;
        let done = self.cooled as f64 / self.cooling as f64;
        ((CHANCES.0 + (CHANCES.1 - CHANCES.0) * done) * f64::from(1 << 30)) as usize
    }

    /// A random move, if each clash that it adds passes with this `chance`.
    #[inline]
    fn try_move(&self, chance: usize, dice: &mut Dice) -> Option<(Vertex, u32)> {
        let vertex = self.clashing[dice.below(self.clashing.len())];
        let (own, wave) = (self.waves[vertex] as usize, dice.below(self.open));
        let clashes = &self.clashes[vertex.index() * self.stride..];
        let passes = (clashes[own]..clashes[wave]).all(|_| dice.below(1 << 30) < chance);
        (passes && wave != own).then_some((vertex, wave as u32))
    }

    /// Moves `vertex` to the wave `to`. Returns the work.
    fn shift(&mut self, vertex: Vertex, to: u32) -> usize {
        let (from, mut work) = (self.waves[vertex], 0);
        if from == to {
            return work;
        }
        for &hyperedge in self.block.incidence.row(vertex) {
            let first = hyperedge.index() * self.stride;
            if from != NONE {
                self.counts[first + from as usize] -= 1;
                let others = self.counts[first + from as usize];
                work += self.tell(hyperedge, vertex, from, others, -1);
            }
            let others = self.counts[first + to as usize];
            self.counts[first + to as usize] += 1;
            work += self.tell(hyperedge, vertex, to, others, 1);
        }
        self.waves[vertex] = to;
        // In the order of the vertices, so that the order of the hyperedges does not matter.
        self.stirred.push(vertex);
        self.stirred.sort_unstable();
        while let Some(stirred) = self.stirred.pop() {
            self.review(stirred);
        }
        work
    }

    /// Updates the vertices for which `mover` fills or opens `hyperedge` in `wave`, where it has so
    /// many `others`. Returns the work.
    #[inline]
    fn tell(
        &mut self,
        hyperedge: Hyperedge,
        mover: Vertex,
        wave: u32,
        others: u32,
        by: i32,
    ) -> usize {
        let (room, row) = (self.block.room[hyperedge], self.block.pins.row(hyperedge));
        // A vertex inside the wave is one of the others, so it feels the mover one count later.
        let inside = others == room;
        if !inside && others + 1 != room {
            return 1;
        }
        for &vertex in row {
            if vertex != mover && (self.waves[vertex] == wave) == inside {
                let clashes = &mut self.clashes[vertex.index() * self.stride + wave as usize];
                *clashes = clashes.wrapping_add_signed(by);
                if inside {
                    self.stirred.push(vertex);
                }
            }
        }
        row.len()
    }

    /// Lists `vertex` as clashing if and only if it is.
    fn review(&mut self, vertex: Vertex) {
        let clashes = self.clashes[vertex.index() * self.stride + self.waves[vertex] as usize] > 0;
        match (clashes, self.places[vertex]) {
            (true, NONE) => {
                self.places[vertex] = self.clashing.len() as u32;
                self.clashing.push(vertex);
            }
            (true, _) | (false, NONE) => {}
            (false, place) => {
                self.places[self.clashing[self.clashing.len() - 1]] = place;
                self.clashing.swap_remove(place as usize);
                self.places[vertex] = NONE;
            }
        }
    }
}
