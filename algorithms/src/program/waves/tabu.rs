//! A tabu search for a schedule with one wave fewer, after Hertz and de Werra.
//!
//! The last wave is dropped, and its vertices go where they clash least. A step then makes the best
//! move of a clashing vertex, which may not go back for a while, until nothing clashes.

use super::block::Block;
use crate::program::improve::{Dice, Halt, Pace};
use crate::runtime::flat::{Id, Table};
use crate::runtime::gather::{Hyperedge, Vertex};
use crate::runtime::random::mix;

/// The wave of a vertex that has none yet, and the place of one that does not clash.
const NONE: u32 = u32::MAX;

pub(super) struct Tabu<'a> {
    block: &'a Block,
    /// The waves that the tables have room for, and those that are in use. Both count from zero.
    stride: usize,
    open: usize,
    waves: Table<Vertex, u32>,
    /// For each hyperedge, its vertices in each wave.
    counts: Vec<u32>,
    /// For each vertex and wave, its hyperedges that are full there without it.
    clashes: Vec<u32>,
    /// For each vertex and wave, the step from which it may go there again.
    free_from: Vec<u64>,
    /// The vertices that clash in their wave, in no order, and each one's place among them.
    clashing: Vec<Vertex>,
    places: Table<Vertex, u32>,
    /// The sum of all counts' excess over their room, and the least since the last drop.
    excess: i64,
    least_excess: i64,
    pub steps: u64,
}

impl<'a> Tabu<'a> {
    /// The bytes of the tables.
    pub fn bytes(vertices: u64, hyperedges: u64, waves: u64) -> u64 {
        hyperedges.saturating_add(3 * vertices).saturating_mul(4 * waves)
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
            free_from: vec![0; vertices * stride],
            clashing: Vec::new(),
            places: vec![NONE; vertices].into(),
            excess: 0,
            least_excess: 0,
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
        (self.open, self.least_excess) = (open, self.excess);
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
            let mut work = self.clashing.len() * self.open;
            if let Some((vertex, wave)) = self.best_move(dice) {
                let tenure = dice.below(knob(0)) + self.clashing.len() * knob(1) / 10;
                self.free_from[vertex.index() * self.stride + self.waves[vertex] as usize] =
                    self.steps + tenure as u64 + 1;
                work += self.shift(vertex, wave);
                self.least_excess = self.least_excess.min(self.excess);
            }
            pace.spend(work)?;
        }
        Ok(self.waves.values().iter().map(|wave| wave + 1).collect::<Vec<_>>().into())
    }

    /// The move that lowers the excess most. A tabu one counts only if it leads to a new low. The
    /// dice break ties by vertex and wave, so the order of the hyperedges does not matter.
    fn best_move(&self, dice: &mut Dice) -> Option<(Vertex, u32)> {
        let salt = dice.below(u32::MAX as usize) as u64;
        let (mut best, mut least) = (None, (i64::MAX, 0));
        for &vertex in &self.clashing {
            let (first, own) = (vertex.index() * self.stride, self.waves[vertex] as usize);
            let clashes = &self.clashes[first..][..self.open];
            let now = i64::from(clashes[own]);
            for (wave, &count) in clashes.iter().enumerate() {
                let change = i64::from(count) - now;
                if change > least.0 || wave == own {
                    continue;
                }
                let is_tabu = self.free_from[first + wave] > self.steps;
                let merit = (change, mix((first + wave) as u64 ^ salt << 32));
                if merit < least && (!is_tabu || self.excess + change < self.least_excess) {
                    (best, least) = (Some((vertex, wave as u32)), merit);
                }
            }
        }
        best
    }

    /// Moves `vertex` to the wave `to`. Returns the work.
    fn shift(&mut self, vertex: Vertex, to: u32) -> usize {
        let (from, mut work) = (self.waves[vertex], 0);
        if from == to {
            return work;
        }
        for &hyperedge in self.block.incidence.row(vertex) {
            let (first, room) = (hyperedge.index() * self.stride, self.block.room[hyperedge]);
            if from != NONE {
                self.counts[first + from as usize] -= 1;
                let others = self.counts[first + from as usize];
                self.excess -= i64::from(others >= room);
                work += self.tell(hyperedge, vertex, from, others, -1);
            }
            let others = self.counts[first + to as usize];
            self.counts[first + to as usize] += 1;
            self.excess += i64::from(others >= room);
            work += self.tell(hyperedge, vertex, to, others, 1);
        }
        self.waves[vertex] = to;
        self.review(vertex);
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
                    self.review(vertex);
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

fn knob(i: usize) -> usize {
    static K: std::sync::OnceLock<Vec<usize>> = std::sync::OnceLock::new();
    K.get_or_init(|| {
        std::env::var("KNOBS")
            .unwrap_or("10,6,0,0".into())
            .split(',')
            .filter_map(|k| k.parse().ok())
            .collect()
    })[i]
}
