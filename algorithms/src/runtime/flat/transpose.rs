//! Turns rows into columns.

use std::marker::PhantomData;

use super::{Id, Rows};

/// Transposing groups this many columns, so that a group's entries fit the second-level cache.
const COLUMNS_PER_GROUP: usize = 1 << 12;

/// The test of locality reads this many runs of entries, each this long.
const RUNS: usize = 8;
const RUN: usize = 1 << 10;

/// The columns whose counts share a cache line.
const COLUMNS_PER_LINE: usize = 16;

impl<R: Id, T: Id, S: Id> Rows<R, T, S> {
    /// For each of the `columns` values of `T`, the rows that hold it, ascending.
    pub fn transpose(&self, columns: usize) -> Rows<T, R, S> {
        if self.is_local() {
            self.transpose_at_once(columns)
        } else {
            self.transpose_in_groups(columns)
        }
    }

    /// Whether nearby rows mostly hold nearby columns, going by a sample.
    pub(super) fn is_local(&self) -> bool {
        let lines = |run: usize| {
            let entries = self.entries[self.entries.len() / RUNS * run..].iter().take(RUN);
            let mut lines = Vec::from_iter(entries.map(|entry| entry.index() / COLUMNS_PER_LINE));
            lines.sort_unstable();
            lines.dedup();
            lines.len()
        };
        self.entries.len() >= RUNS * RUN && (0..RUNS).map(lines).sum::<usize>() <= RUNS * RUN / 4
    }

    /// A counting sort.
    fn transpose_at_once(&self, columns: usize) -> Rows<T, R, S> {
        let mut starts = vec![S::new(0); columns + 1];
        let next = &mut starts[1..];
        self.entries.iter().for_each(|&entry| _ = advance(&mut next[entry.index()]));
        counts_to_starts(next, 0);
        let mut entries = vec![R::new(0); self.entries.len()];
        for (row, row_entries) in self.iter() {
            row_entries.iter().for_each(|entry| entries[advance(&mut next[entry.index()])] = row);
        }
        Rows { starts, entries, row: PhantomData }
    }

    /// Among scattered columns, a counting sort would miss the cache at every entry. This one first
    /// groups nearby columns, then sorts each group inside the cache.
    fn transpose_in_groups(&self, columns: usize) -> Rows<T, R, S> {
        let group_of = |entry: T| entry.index() / COLUMNS_PER_GROUP;
        let mut next = vec![S::new(0); columns.div_ceil(COLUMNS_PER_GROUP)];
        self.entries.iter().for_each(|&entry| _ = advance(&mut next[group_of(entry)]));
        counts_to_starts(&mut next, 0);

        let mut entries = vec![R::new(0); self.entries.len()];
        let mut places = vec![0u16; self.entries.len()];
        for (row, row_entries) in self.iter() {
            for &entry in row_entries {
                let at = advance(&mut next[group_of(entry)]);
                entries[at] = row;
                places[at] = (entry.index() % COLUMNS_PER_GROUP) as u16;
            }
        }

        let mut starts = vec![S::new(0); columns + 1];
        let (mut start, mut rows) = (0, Vec::new());
        for (ends, end) in starts[1..].chunks_mut(COLUMNS_PER_GROUP).zip(next) {
            let group = start..end.index();
            places[group.clone()]
                .iter()
                .for_each(|&place| _ = advance(&mut ends[usize::from(place)]));
            counts_to_starts(ends, start);
            entries[group.clone()].clone_into(&mut rows);
            for (&row, &place) in rows.iter().zip(&places[group]) {
                entries[advance(&mut ends[usize::from(place)])] = row;
            }
            start = end.index();
        }
        Rows { starts, entries, row: PhantomData }
    }
}

/// Adds one to `count`, and gives what it was.
#[inline]
fn advance<S: Id>(count: &mut S) -> usize {
    std::mem::replace(count, S::new(count.index() + 1)).index()
}

/// Replaces each count by `first` plus the counts before it.
fn counts_to_starts<S: Id>(counts: &mut [S], first: usize) {
    counts
        .iter_mut()
        .fold(first, |start, count| start + std::mem::replace(count, S::new(start)).index());
}
