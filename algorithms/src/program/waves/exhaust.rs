//! Proves, by trying everything, that a small hypergraph needs more than so many waves.

use super::block::Block;
use crate::runtime::flat::{Id, Table};
use crate::runtime::gather::Vertex;

/// Beyond so many vertices a proof is out of reach, and the recursion would be deep.
const MOST_VERTICES: usize = 256;
/// The pins that an attempt may visit.
const WORK: usize = 1 << 24;

struct Attempt<'a> {
    block: &'a Block,
    waves: usize,
    /// For each hyperedge, its vertices in each wave.
    counts: Vec<u32>,
    placed: Table<Vertex, bool>,
    work: usize,
}

/// Whether it is proved that `block` fits into no schedule of so many `waves`.
pub(super) fn rules_out(block: &Block, waves: u32) -> bool {
    if block.vertex_count() > MOST_VERTICES {
        return false;
    }
    let (waves, placed) = (waves as usize, Table::new(block.vertex_count()));
    let counts = vec![0; block.pins.len() * waves];
    !Attempt { block, waves, counts, placed, work: 0 }.may_finish(0)
}

impl Attempt<'_> {
    /// False if the other vertices surely find no waves, beside those placed in the first `used`.
    fn may_finish(&mut self, used: usize) -> bool {
        // The unused waves are all alike, so one of them stands for all.
        let open = (used + 1).min(self.waves);
        self.work += (self.block.pins.entries().len() + self.block.vertex_count()) * open.max(1);
        let choices = |vertex| (0..open).filter(|&wave| self.fits(vertex, wave)).count();
        let waiting = self.block.vertices().filter(|&vertex| !self.placed[vertex]);
        let next = waiting.min_by_key(|&v| (choices(v), !self.block.incidence.row(v).len()));
        let Some(vertex) = next.filter(|_| self.work < WORK) else { return true };
        (0..open).any(|wave| {
            self.fits(vertex, wave) && {
                self.shift(vertex, wave, 1);
                let may_finish = self.may_finish(used.max(wave + 1));
                self.shift(vertex, wave, -1);
                may_finish
            }
        })
    }

    fn fits(&self, vertex: Vertex, wave: usize) -> bool {
        let mut hyperedges = self.block.incidence.row(vertex).iter();
        hyperedges.all(|&e| self.counts[e.index() * self.waves + wave] < self.block.room[e])
    }

    fn shift(&mut self, vertex: Vertex, wave: usize, by: i32) {
        self.placed[vertex] = by > 0;
        for hyperedge in self.block.incidence.row(vertex) {
            let count = &mut self.counts[hyperedge.index() * self.waves + wave];
            *count = count.wrapping_add_signed(by);
        }
    }
}
