//! Passes over many rows, a [block](super::block) at a time.

use std::ops::Range;

use super::block::{Block, Tray, pick};
use super::{Bits, Id, Rows};

/// A block has about this many rows at most, so that it stays in the first-level cache.
const ROWS: usize = 256;
/// A block of several rows has at most this many entries.
const ENTRIES: usize = 1 << 13;

impl<R: Id, T: Id> Rows<R, T> {
    /// Calls `visit` with the `rows`, ascending, a block at a time.
    #[inline]
    pub fn for_each_block(&self, rows: &Bits<R>, mut visit: impl FnMut(&[R], Block<T>)) {
        let (whole, mut tray) = (self.whole(), Tray::new());
        rows.for_each_batch(ROWS, |rows| {
            let span = rows[0].index()..rows[rows.len() - 1].index() + 1;
            let adjacent = span.len() == rows.len();
            let entries =
                if adjacent { whole.part(span.clone()).entries().len() } else { whole.warm(rows) };
            if entries > ENTRIES {
                let alone = |row: R| whole.part(row.index()..row.index() + 1);
                rows.iter().for_each(|&row| visit(&[row], alone(row)));
            } else {
                visit(rows, if adjacent { whole.part(span) } else { tray.gather(whole, rows) });
            }
        });
    }

    /// Adds the entries of the `rows` to `set`.
    pub fn add_to(&self, rows: &Bits<R>, set: &mut Bits<T>) {
        self.for_each_block(rows, |_, block| set.insert_each(block.entries()));
    }

    /// Those of the `rows` that have an entry in `marked`.
    pub fn touching(&self, rows: &Bits<R>, marked: &Bits<T>) -> Bits<R> {
        let (mut found, mut tray, mut picked) = (Bits::none(self.len()), Tray::new(), Vec::new());
        // Copying most rows out would cost more than searching them all.
        let all = (rows.len() > self.len() / 2).then(|| Bits::all(self.len()));
        self.for_each_block(all.as_ref().unwrap_or(rows), |rows, block| {
            if marked.contains_any(block.entries()) {
                let touched = pick(tray.count(block, marked), &mut picked, |_, count| count > 0);
                touched.iter().for_each(|&at| found.insert(rows[at as usize]));
            }
        });
        found.intersect(rows);
        found
    }

    /// Calls `visit` with each row and the number of its entries that are in `marked`.
    #[inline]
    pub fn count(&self, marked: &Bits<T>, mut visit: impl FnMut(R, u32)) {
        let mut tray = Tray::new();
        for span in self.spans() {
            let counts = tray.count(self.whole().part(span.clone()), marked).lens();
            span.zip(counts).for_each(|(row, count)| visit(R::new(row), count));
        }
    }

    /// [`count`](Self::count), which adds to `set` the entries of the rows that are `wanted`, and
    /// calls `visit` only with those.
    #[inline]
    pub fn add_where(
        &self,
        marked: &Bits<T>,
        set: &mut Bits<T>,
        mut wanted: impl FnMut(R, u32) -> bool,
        mut visit: impl FnMut(R, u32),
    ) {
        let (mut counts, mut tray, mut picked) = (Tray::new(), Tray::new(), Vec::new());
        for span in self.spans() {
            let (block, row) = (self.whole().part(span.clone()), |at| R::new(span.start + at));
            let counts = counts.count(block, marked);
            let picked = pick(counts, &mut picked, |at, count| wanted(row(at), count));
            picked.iter().for_each(|at| visit(row(at.index()), counts.len_of(at.index())));
            set.insert_each(tray.gather(block, picked).entries());
        }
    }

    /// Cuts all rows into blocks.
    pub(super) fn spans(&self) -> Vec<Range<usize>> {
        let (mut spans, mut first) = (Vec::new(), 0);
        while first < self.len() {
            let ends = &self.starts[first + 1..=self.len().min(first + ROWS)];
            let fits = |end: &u32| (end - self.starts[first]) as usize <= ENTRIES;
            let all_fit = ends.last().is_some_and(fits);
            let rows = if all_fit { ends.len() } else { ends.partition_point(fits).max(1) };
            spans.push(first..first + rows);
            first += rows;
        }
        spans
    }

    #[inline]
    pub(super) fn whole(&self) -> Block<'_, T> {
        Block { starts: &self.starts, pool: &self.entries }
    }
}
