//! Compressed rows.

use std::marker::PhantomData;

use super::{Bits, Id};

/// Rows whose marks are counted together, so that their prefix sums stay in the first-level cache.
const ROWS_PER_BLOCK: usize = 512;

/// Selecting makes room for this many entries beyond the row at hand.
const ENTRIES_AHEAD: usize = 1 << 10;

/// For each `R`, a list of `T`. `S` counts the entries, of which a shard has fewer than 2³².
#[derive(Clone, Debug)]
pub(crate) struct Rows<R, T, S = u32> {
    /// Row `r` is `entries[starts[r]..starts[r + 1]]`.
    pub(super) starts: Vec<S>,
    pub(super) entries: Vec<T>,
    pub(super) row: PhantomData<R>,
}

impl<R: Id, T: Id, S: Id> Rows<R, T, S> {
    pub fn with_capacity(rows: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(S::new(0));
        Self { starts, entries: Vec::with_capacity(entries), row: PhantomData }
    }

    /// Appends the rows that end at `ends` in `entries`.
    pub fn append(&mut self, ends: &[u32], entries: impl Iterator<Item = T>) {
        let offset = self.entries.len();
        self.starts.extend(ends.iter().map(|&end| S::new(offset + end as usize)));
        self.entries.extend(entries);
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn row(&self, row: R) -> &[T] {
        &self.entries[self.starts[row.index()].index()..self.starts[row.index() + 1].index()]
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (R, &[T])> {
        let row = |(row, ends): (usize, &[S])| {
            (R::new(row), &self.entries[ends[0].index()..ends[1].index()])
        };
        self.starts.windows(2).enumerate().map(row)
    }
}

impl<R: Id, T: Id> Rows<R, T> {
    /// Appends one row.
    #[inline]
    pub fn push(&mut self, row: impl Iterator<Item = T>) {
        self.entries.extend(row);
        self.starts.push(self.entries.len() as u32);
    }

    /// Copies the `rows`, with only their entries that are in `kept`. `keep` sees each row's id and
    /// new length, and may turn it down. There is room for `expected` entries at first, and for an
    /// eighth more whenever that runs out.
    #[inline]
    pub fn select<S: Id>(
        &self,
        rows: &Bits<R>,
        kept: &Bits<T>,
        expected: usize,
        mut keep: impl FnMut(R, u32) -> bool,
    ) -> Rows<S, T> {
        let mut selected = Rows::with_capacity(rows.len(), expected + ENTRIES_AHEAD);
        let (Rows { starts, entries, .. }, mut start) = (&mut selected, 0);
        rows.for_each(|id| {
            let row = self.row(id);
            if entries.len() < start + row.len() {
                let len = start + row.len() + ENTRIES_AHEAD;
                if entries.capacity() < len {
                    entries.reserve_exact(len + len / 8 - entries.len());
                }
                entries.resize(len, T::new(0));
            }
            let (free, mut len) = (&mut entries[start..], 0);
            for &entry in row {
                free[len] = entry;
                len += usize::from(kept.contains(entry));
            }
            if keep(id, len as u32) {
                start += len;
                starts.push(start as u32);
            }
        });
        entries.truncate(start);
        selected
    }

    /// Drops the entries that are not in `kept`, then the rows that `keep`, given their old id and
    /// new length, turns down. Everything stays in order.
    #[inline]
    pub fn retain(&mut self, kept: &Bits<T>, mut keep: impl FnMut(R, u32) -> bool) {
        let (mut rows, mut start, mut end) = (0, 0, 0);
        for row in 0..self.len() {
            let (old_end, new_start) = (self.starts[row + 1] as usize, end);
            for at in start..old_end {
                let entry = self.entries[at];
                self.entries[end] = entry;
                end += usize::from(kept.contains(entry));
            }
            start = old_end;
            let stays = keep(R::new(row), (end - new_start) as u32);
            self.starts[rows + 1] = end as u32;
            rows += usize::from(stays);
            end = if stays { end } else { new_start };
        }
        self.starts.truncate(rows + 1);
        self.entries.truncate(end);
    }

    /// All entries from the start of `row` on, and how many of them are its own.
    #[inline]
    pub(super) fn row_onwards(&self, row: R) -> (&[T], usize) {
        let (start, end) = (self.starts[row.index()], self.starts[row.index() + 1]);
        (&self.entries[start as usize..], (end - start) as usize)
    }

    /// All rows, one after another.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// Calls `visit` with each row and the number of its entries that are in `marked`.
    ///
    /// A loop over each short row would mispredict its end, so this takes differences of prefix
    /// sums over many rows at once.
    #[inline]
    pub fn count(&self, marked: &Bits<T>, mut visit: impl FnMut(R, u32)) {
        let mut sums = Vec::new();
        for (first, starts) in self.blocks() {
            let (offset, end) = (starts[0] as usize, starts[starts.len() - 1] as usize);
            let mut sum = 0;
            sums.clear();
            sums.push(0);
            sums.extend(self.entries[offset..end].iter().map(|&entry| {
                sum += u32::from(marked.contains(entry));
                sum
            }));
            for (row, ends) in (first..).zip(starts.windows(2)) {
                let count = sums[ends[1] as usize - offset] - sums[ends[0] as usize - offset];
                visit(R::new(row), count);
            }
        }
    }

    /// Sorts each row by `key`, which differs among the entries of a row.
    pub fn sort_each_by(&mut self, key: impl Fn(T) -> u64) {
        const SHORT: usize = 8;
        let mut entries = std::mem::take(&mut self.entries);
        let mut keyed = Vec::new();
        for (_, starts) in self.blocks() {
            let (offset, end) = (starts[0] as usize, starts[starts.len() - 1] as usize);
            // Fetching a whole block's keys first lets their cache misses overlap.
            keyed.clear();
            keyed.extend(entries[offset..end].iter().map(|&entry| (key(entry), entry)));
            for ends in starts.windows(2) {
                let (start, end) = (ends[0] as usize, ends[1] as usize);
                let (row, keyed) =
                    (&mut entries[start..end], &mut keyed[start - offset..end - offset]);
                if row.len() <= SHORT {
                    for &(key, entry) in &*keyed {
                        row[keyed.iter().filter(|other| other.0 < key).count()] = entry;
                    }
                } else {
                    keyed.sort_unstable_by_key(|&(key, _)| key);
                    row.iter_mut().zip(keyed).for_each(|(entry, sorted)| *entry = sorted.1);
                }
            }
        }
        self.entries = entries;
    }

    /// For each block of rows: its first row, and its rows' starts with the last one's end.
    fn blocks(&self) -> impl Iterator<Item = (usize, &[u32])> {
        (0..self.len())
            .step_by(ROWS_PER_BLOCK)
            .map(|first| (first, &self.starts[first..=self.len().min(first + ROWS_PER_BLOCK)]))
    }
}
