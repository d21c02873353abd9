//! Drops entries, and then rows.

use super::block::{Block, Tray, pick};
use super::{Bits, Id, Rows, Table};

/// Room to thin out one block after another.
pub(crate) struct Sieve<T> {
    sifted: Tray<T>,
    picked: Vec<u32>,
    left: Tray<T>,
}

impl<T: Id> Sieve<T> {
    pub fn new() -> Self {
        Self { sifted: Tray::new(), picked: Vec::new(), left: Tray::new() }
    }

    /// Drops the entries of `block` that are not in `kept`, then the rows that `keep`, given their
    /// place and new length, turns down. Returns the places of the other rows, and those rows.
    #[inline]
    pub fn pass(
        &mut self,
        block: Block<T>,
        kept: &Bits<T>,
        keep: impl FnMut(usize, u32) -> bool,
    ) -> (&[u32], Block<'_, T>) {
        let sifted = self.sifted.sift(block, kept);
        let picked = pick(sifted, &mut self.picked, keep);
        let all = picked.len() == sifted.starts.len() - 1;
        (picked, if all { sifted } else { self.left.gather(sifted, picked) })
    }
}

impl<R: Id, T: Id> Rows<R, T> {
    /// Appends what a [`Sieve`] has left. Room grows by an eighth whenever it runs out.
    pub fn append_sifted(&mut self, block: Block<T>) {
        let entries = block.entries();
        if self.entries.capacity() < self.entries.len() + entries.len() {
            self.entries.reserve_exact(self.entries.len() / 8 + entries.len());
        }
        self.append(&block.starts[1..], entries.iter().copied());
    }

    /// Copies the `rows`, with only their entries that are in `kept`. `keep` sees each row's id and
    /// new length, and may turn it down. There is room for `expected` entries at first.
    #[inline]
    pub fn select<S: Id>(
        &self,
        rows: &Bits<R>,
        kept: &Bits<T>,
        expected: usize,
        mut keep: impl FnMut(R, u32) -> bool,
    ) -> Rows<S, T> {
        let (mut selected, mut sieve) = (Rows::with_capacity(rows.len(), expected), Sieve::new());
        self.for_each_block(rows, |rows, block| {
            selected.append_sifted(sieve.pass(block, kept, |at, len| keep(rows[at], len)).1);
        });
        selected
    }

    /// Drops the entries that are not in `kept`, then the rows that are no longer than their
    /// `floors`. Those, and the rows' `labels`, stay beside their rows, and all in order.
    pub fn retain<L: Copy>(
        &mut self,
        kept: &Bits<T>,
        floors: &mut Table<R, u32>,
        labels: &mut Table<R, L>,
    ) {
        let (mut sieve, mut rows, mut end) = (Sieve::new(), 0, 0);
        for span in self.spans() {
            let (floors, labels) = (floors.values_mut(), labels.values_mut());
            let (block, least) = (self.whole().part(span.clone()), &floors[span.clone()]);
            let (picked, block) = sieve.pass(block, kept, |at, len| len > least[at]);
            // The block's end is not written yet, since its place may hold the next one's start.
            let starts = &mut self.starts[..];
            for ((new, old), start) in (rows..).zip(picked).zip(block.starts) {
                let old = span.start + old.index();
                (starts[new], floors[new], labels[new]) =
                    (end as u32 + start, floors[old], labels[old]);
            }
            self.entries[end..][..block.entries().len()].copy_from_slice(block.entries());
            (rows, end) = (rows + picked.len(), end + block.entries().len());
        }
        self.starts.truncate(rows);
        self.starts.push(end as u32);
        self.entries.truncate(end);
        floors.truncate(rows);
        labels.truncate(rows);
    }
}
