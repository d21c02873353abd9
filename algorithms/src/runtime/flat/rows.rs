//! Compressed rows.

use std::marker::PhantomData;

use super::Id;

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

    /// All rows, one after another.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }
}
