//! A few hundred rows at a time.
//!
//! A loop over each short row would mispredict its end, and so wait for one cache miss after
//! another. Here each step is one tight loop over all entries of a block, or over all its rows.

use std::hint::black_box;
use std::ops::Range;

use super::{Bits, Id};

/// A row up to this long is copied as this many entries, whatever its length.
const WIDTH: usize = 8;

/// Rows that lie end to end.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a, T> {
    /// Row `r` is `pool[starts[r]..starts[r + 1]]`.
    pub(super) starts: &'a [u32],
    pub(super) pool: &'a [T],
}

impl<'a, T: Id> Block<'a, T> {
    /// All rows, one after another.
    #[inline]
    pub fn entries(self) -> &'a [T] {
        &self.pool[self.starts[0] as usize..self.starts[self.starts.len() - 1] as usize]
    }

    #[inline]
    pub fn rows(self) -> impl Iterator<Item = &'a [T]> {
        self.starts.windows(2).map(|ends| &self.pool[ends[0] as usize..ends[1] as usize])
    }

    #[inline]
    pub fn lens(self) -> impl Iterator<Item = u32> {
        self.starts.windows(2).map(|ends| ends[1] - ends[0])
    }

    #[inline]
    pub(super) fn len_of(self, row: usize) -> u32 {
        self.starts[row + 1] - self.starts[row]
    }

    /// Pulls the `rows` into the cache, and returns the number of their entries. A loop that only
    /// reads overlaps its cache misses far better than one that copies.
    #[inline(never)]
    pub(super) fn warm(self, rows: &[impl Id]) -> usize {
        let entries = rows.iter().map(|row| self.len_of(row.index()) as usize).sum();
        let entry = |at: u32| self.pool.get(at as usize).map_or(0, |entry| entry.index());
        let ends = rows.iter().map(|row| self.starts[row.index()]);
        black_box(ends.fold(0, |all, start| {
            all ^ entry(start) ^ entry(start.wrapping_add(WIDTH as u32 - 1))
        }));
        entries
    }

    #[inline]
    pub(super) fn part(self, rows: Range<usize>) -> Self {
        Self { starts: &self.starts[rows.start..=rows.end], ..self }
    }
}

/// Room for what is made of one block after another.
pub(crate) struct Tray<T> {
    starts: Vec<u32>,
    pool: Vec<T>,
    /// For each entry of a block, and for its end, the marked entries before it.
    before: Vec<u32>,
}

impl<T: Id> Tray<T> {
    pub fn new() -> Self {
        Self { starts: Vec::new(), pool: Vec::new(), before: Vec::new() }
    }

    /// A copy of some `rows` of `block`.
    #[inline(never)]
    pub fn gather(&mut self, block: Block<T>, rows: &[impl Id]) -> Block<'_, T> {
        let (starts, mut end) = (room(&mut self.starts, rows.len() + 1), 0);
        for (start, row) in starts[1..].iter_mut().zip(rows) {
            end += block.len_of(row.index());
            *start = end;
        }
        let pool = room(&mut self.pool, end as usize + WIDTH);
        for (ends, row) in starts.windows(2).zip(rows) {
            let from = &block.pool[block.starts[row.index()] as usize..];
            let (to, len) = (&mut pool[ends[0] as usize..], (ends[1] - ends[0]) as usize);
            match (from.first_chunk::<WIDTH>(), to.first_chunk_mut()) {
                (Some(from), Some(to)) if len <= WIDTH => *to = *from,
                _ => to[..len].copy_from_slice(&from[..len]),
            }
        }
        Block { starts, pool }
    }

    /// A copy of `block` with only the entries that are in `kept`.
    #[inline(never)]
    pub fn sift(&mut self, block: Block<T>, kept: &Bits<T>) -> Block<'_, T> {
        let entries = block.entries();
        let pool = room(&mut self.pool, entries.len() + WIDTH);
        let mut len = 0;
        for (before, &entry) in
            room(&mut self.before, entries.len() + 1)[1..].iter_mut().zip(entries)
        {
            pool[len] = entry;
            len += usize::from(kept.contains(entry));
            *before = len as u32;
        }
        self.mark_starts(block);
        Block { starts: &self.starts[..block.starts.len()], pool: &self.pool }
    }

    /// The lengths that [`sift`](Self::sift) would leave, as rows of nothing.
    #[inline(never)]
    pub fn count(&mut self, block: Block<T>, marked: &Bits<T>) -> Block<'_, T> {
        let entries = block.entries();
        let mut count = 0;
        for (before, &entry) in
            room(&mut self.before, entries.len() + 1)[1..].iter_mut().zip(entries)
        {
            count += u32::from(marked.contains(entry));
            *before = count;
        }
        self.mark_starts(block);
        Block { starts: &self.starts[..block.starts.len()], pool: &[] }
    }

    #[inline]
    fn mark_starts(&mut self, block: Block<T>) {
        let (before, offset) = (&self.before[..], block.starts[0]);
        for (start, old) in room(&mut self.starts, block.starts.len()).iter_mut().zip(block.starts)
        {
            *start = before[(old - offset) as usize];
        }
    }
}

/// The rows of `block` that are `wanted`, given their place and length, found without a branch to mispredict.
#[inline(never)]
pub(super) fn pick<'a, T: Id>(
    block: Block<T>,
    picked: &'a mut Vec<u32>,
    mut wanted: impl FnMut(usize, u32) -> bool,
) -> &'a [u32] {
    let (picked, mut count) = (room(picked, block.starts.len()), 0);
    for (row, len) in block.lens().enumerate() {
        picked[count] = row as u32;
        count += usize::from(wanted(row, len));
    }
    &picked[..count]
}

/// The first `len` items of `buffer`, which grows by zeros if it must.
#[inline]
fn room<T: Id>(buffer: &mut Vec<T>, len: usize) -> &mut [T] {
    if buffer.len() < len {
        buffer.resize(len, T::new(0));
    }
    &mut buffer[..len]
}
