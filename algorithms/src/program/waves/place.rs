//! First fit: each vertex of a block, in its turn, gets the first wave that has room for it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::block::{Block, bit};
use super::counts::Counts;
use crate::runtime::flat::Table;
use crate::runtime::gather::Vertex;

struct Placing<'a> {
    block: &'a Block,
    counts: Counts<'a>,
    barred: Table<Vertex, u64>,
    waves: Table<Vertex, u32>,
}

/// The waves of the vertices of `block`. They take their turns in the order of their keys or,
/// `by_saturation`, first by how many of the first 64 waves bar them: Brélaz's DSATUR.
pub(super) fn place(block: &Block, by_saturation: bool) -> Table<Vertex, u32> {
    let (counts, waves) = (Counts::new(block), Table::new(block.vertex_count()));
    let mut placing = Placing { block, counts, barred: block.barred.clone(), waves };
    if !by_saturation {
        block.vertices().for_each(|vertex| placing.place(vertex, |_, _| ()));
        return placing.waves;
    }
    // A vertex enters again whenever a wave bars it, and its newest entry comes first.
    let entry = |vertex, barred: u64| (barred.count_ones(), Reverse(vertex));
    let mut turns: BinaryHeap<_> = block.vertices().map(|v| entry(v, block.barred[v])).collect();
    while let Some((_, Reverse(vertex))) = turns.pop() {
        if placing.waves[vertex] == 0 {
            placing.place(vertex, |other, barred| turns.push(entry(other, barred)));
        }
    }
    placing.waves
}

impl Placing<'_> {
    /// Places `vertex`, and calls `barring` with each waiting vertex that this bars from one more
    /// wave, and with its mask.
    #[inline]
    fn place(&mut self, vertex: Vertex, mut barring: impl FnMut(Vertex, u64)) {
        let wave = self.first_with_room(vertex);
        self.waves[vertex] = wave;
        for &hyperedge in self.block.incidence.row(vertex) {
            if self.counts.add(hyperedge, wave, 1) && bit(wave) != 0 {
                for &other in self.block.pins.row(hyperedge) {
                    if self.waves[other] == 0 && self.barred[other] & bit(wave) == 0 {
                        self.barred[other] |= bit(wave);
                        barring(other, self.barred[other]);
                    }
                }
            }
        }
    }

    fn first_with_room(&mut self, vertex: Vertex) -> u32 {
        let mut wave = self.barred[vertex].trailing_ones() + 1;
        // Beyond the mask, each hyperedge pushes the wave on until none objects.
        while bit(wave) == 0 {
            let hyperedges = self.block.incidence.row(vertex).iter();
            let next = hyperedges.fold(wave, |wave, &e| self.counts.next_with_room(e, wave));
            if std::mem::replace(&mut wave, next) == next {
                break;
            }
        }
        wave
    }
}
