//! How many vertices each hyperedge of a block has in each wave.

use super::block::Block;
use crate::runtime::flat::{Id, Table};
use crate::runtime::gather::Hyperedge;

/// A hash table for each hyperedge, end to end. A hyperedge meets few of the waves, or it is large,
/// so this is as large as the block however many waves there are.
pub(super) struct Counts<'a> {
    room: &'a Table<Hyperedge, u32>,
    /// The table of hyperedge `e` is `buckets[starts[e]..starts[e + 1]]`, and is never full.
    starts: Vec<usize>,
    buckets: Vec<Bucket>,
}

#[derive(Clone, Copy, Default)]
struct Bucket {
    /// Zero in an empty bucket.
    wave: u32,
    count: u32,
    /// If the wave is full, so are this many after it.
    skip: u32,
}

impl<'a> Counts<'a> {
    /// The counts before any vertex of `block` has a wave.
    pub fn new(block: &'a Block) -> Self {
        let mut entries: Vec<_> = block.pins.iter().map(|(_, row)| row.len()).collect();
        block.taken.iter().for_each(|(hyperedge, _)| entries[hyperedge.index()] += 1);
        let mut starts = vec![0];
        entries.iter().for_each(|count| starts.push(starts[starts.len() - 1] + count * 3 / 2 + 1));
        let buckets = vec![Bucket::default(); starts[entries.len()]];
        let mut counts = Self { room: &block.room, starts, buckets };
        for &(hyperedge, taken) in &block.taken {
            counts.add(hyperedge, taken.wave, taken.count);
        }
        counts
    }

    /// Adds so many `vertices`, and says whether the wave is then full.
    #[inline]
    pub fn add(&mut self, hyperedge: Hyperedge, wave: u32, vertices: u32) -> bool {
        let at = self.find(hyperedge, wave);
        let bucket = &mut self.buckets[at];
        (bucket.wave, bucket.count) = (wave, bucket.count.saturating_add(vertices));
        bucket.count >= self.room[hyperedge]
    }

    /// The first wave from `first` on in which `hyperedge` has room. The full ones on the way learn
    /// of it, so that a hyperedge with many waves takes no longer.
    pub fn next_with_room(&mut self, hyperedge: Hyperedge, first: u32) -> u32 {
        let mut open = first;
        while let Some(at) = self.find_full(hyperedge, open) {
            open += self.buckets[at].skip + 1;
        }
        let mut wave = first;
        while let Some(at) = self.find_full(hyperedge, wave) {
            wave += std::mem::replace(&mut self.buckets[at].skip, open - wave - 1) + 1;
        }
        open
    }

    fn find_full(&self, hyperedge: Hyperedge, wave: u32) -> Option<usize> {
        let at = self.find(hyperedge, wave);
        (self.buckets[at].count >= self.room[hyperedge]).then_some(at)
    }

    /// The bucket of `wave`, or the empty one that it would get.
    #[inline]
    fn find(&self, hyperedge: Hyperedge, wave: u32) -> usize {
        let (start, end) = (self.starts[hyperedge.index()], self.starts[hyperedge.index() + 1]);
        let hash = u64::from(wave.wrapping_mul(0x9e37_79b9));
        let mut at = start + ((hash * (end - start) as u64) >> 32) as usize;
        while ![0, wave].contains(&self.buckets[at].wave) {
            at = if at + 1 == end { start } else { at + 1 };
        }
        at
    }
}
