//! Sets of ids.

use std::marker::PhantomData;
use std::ops::Range;

use super::Id;

/// Scans take this many words at a time, without a branch for each.
const BLOCK: usize = 64;

/// A set of ids below a fixed bound, one bit each.
///
/// It serves as a sparse frontier too: skipping a thousand absent ids takes a few cycles.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bits<I> {
    words: Vec<u64>,
    id: PhantomData<I>,
}

/// The places of the set bits of `word`, which is the `at`th of a bitmap, ascending.
#[inline]
pub(crate) fn ones(at: usize, mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (word != 0).then(|| at * 64 + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        place
    })
}

impl<I: Id> Bits<I> {
    /// None of the ids below `bound`.
    pub fn none(bound: usize) -> Self {
        Self { words: vec![0; bound.div_ceil(64)], id: PhantomData }
    }

    /// All ids below `bound`.
    pub fn all(bound: usize) -> Self {
        let words = (0..bound.div_ceil(64)).map(|at| below(bound, at));
        Self { words: words.collect(), id: PhantomData }
    }

    /// The set of these [`words`](Self::words), if they are those of a set of ids below `bound`.
    pub fn from_words(words: impl Iterator<Item = u64>, bound: usize) -> Option<Self> {
        let set = Self { words: words.collect(), id: PhantomData };
        let fits =
            set.words.len() == bound.div_ceil(64) && set.without(&Self::all(bound)).is_empty();
        fits.then_some(set)
    }

    #[inline]
    pub fn contains(&self, id: I) -> bool {
        self.words[id.index() / 64] >> (id.index() % 64) & 1 == 1
    }

    #[inline(never)]
    pub fn contains_any(&self, ids: &[I]) -> bool {
        let any = |ids: &[I]| ids.iter().map(|&id| u32::from(self.contains(id))).sum::<u32>() > 0;
        let (chunks, rest) = ids.as_chunks::<16>();
        chunks.iter().any(|chunk| any(chunk)) || any(rest)
    }

    #[inline]
    pub fn insert(&mut self, id: I) {
        self.insert_if(id, true);
    }

    /// Inserts `id` if `wanted`, without a branch to mispredict.
    #[inline]
    pub fn insert_if(&mut self, id: I, wanted: bool) {
        self.words[id.index() / 64] |= u64::from(wanted) << (id.index() % 64);
    }

    #[inline]
    pub fn toggle(&mut self, id: I) {
        self.words[id.index() / 64] ^= 1 << (id.index() % 64);
    }

    #[inline]
    pub fn insert_each(&mut self, ids: &[I]) {
        let words = &mut self.words[..];
        ids.iter().for_each(|id| words[id.index() / 64] |= 1 << (id.index() % 64));
    }

    pub fn clear(&mut self) {
        self.words.fill(0);
    }

    /// Leaves no member, and returns those that there were.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::none(self.words.len() * 64))
    }

    pub fn is_empty(&self) -> bool {
        self.words.chunks(BLOCK).all(is_blank)
    }

    pub fn len(&self) -> usize {
        let count = |block: &[u64]| block.iter().map(|word| word.count_ones() as usize).sum();
        self.words.chunks(BLOCK).filter(|block| !is_blank(block)).map::<usize, _>(count).sum()
    }

    /// The members, ascending.
    pub fn iter(&self) -> impl Iterator<Item = I> {
        self.occupied().flat_map(|(at, word)| ones(at, word)).map(I::new)
    }

    /// Calls `visit` with each member, ascending. Unlike a loop over [`iter`](Self::iter), it
    /// always compiles to plain nested loops around one copy of `visit`.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(I)) {
        for (at, word) in self.occupied() {
            for member in ones(at, word) {
                visit(I::new(member));
            }
        }
    }

    /// Calls `visit` with the members, ascending, about `size` at a time.
    #[inline]
    pub fn for_each_batch(&self, size: usize, mut visit: impl FnMut(&[I])) {
        let (mut batch, mut len) = (vec![I::new(0); size + 64 + 4], 0);
        let mut words = self.occupied();
        loop {
            while len < size
                && let Some((at, mut word)) = words.next()
            {
                if word == u64::MAX {
                    let members = batch[len..][..64].iter_mut().zip(at * 64..);
                    members.for_each(|(member, id)| *member = I::new(id));
                    (len, word) = (len + 64, 0);
                }
                // Four at a time, wanted or not: the end of a loop over few would be mispredicted.
                while word != 0 {
                    for _ in 0..4 {
                        batch[len] = I::new(at * 64 + word.trailing_zeros() as usize);
                        len += usize::from(word != 0);
                        word &= word.wrapping_sub(1);
                    }
                }
            }
            if len == 0 {
                return;
            }
            visit(&batch[..std::mem::take(&mut len)]);
        }
    }

    /// The words that hold a member, each after its number.
    #[inline]
    pub fn occupied(&self) -> impl Iterator<Item = (usize, u64)> {
        let (mut block, mut places) = (0, 0u64);
        std::iter::from_fn(
            #[inline(always)]
            move || {
                if places == 0 {
                    (block, places) = next_occupied(&self.words, block)?;
                }
                let at = (block - 1) * BLOCK + places.trailing_zeros() as usize;
                places &= places - 1;
                Some((at, self.words[at]))
            },
        )
    }

    /// The members in `range`, counted from its start.
    pub fn slice<J: Id>(&self, range: Range<usize>) -> Bits<J> {
        let (first, shift) = (range.start / 64, range.start % 64);
        let source = &self.words[first..][..range.len().div_ceil(64)];
        let mut words = Vec::from_iter(source.iter().map(|word| word >> shift));
        if shift > 0 {
            let higher = words.iter_mut().zip(&self.words[first + 1..]);
            higher.for_each(|(word, higher)| *word |= higher << (64 - shift));
        }
        if let Some((at, last)) = words.iter_mut().enumerate().next_back() {
            *last &= below(range.len(), at);
        }
        Bits { words, id: PhantomData }
    }

    /// Adds `start + i` for each member `i` of `other`: the reverse of [`slice`](Self::slice).
    pub fn add_slice<J: Id>(&mut self, start: usize, other: &Bits<J>) {
        let (first, shift) = (start / 64, start % 64);
        let lower = self.words[first..].iter_mut().zip(&other.words);
        lower.for_each(|(word, other)| *word |= other << shift);
        if shift > 0 {
            let higher = self.words[first + 1..].iter_mut().zip(&other.words);
            higher.for_each(|(word, other)| *word |= other >> (64 - shift));
        }
    }

    /// Adds `start + i` for each set bit `i` of `word`.
    #[inline]
    pub fn add_word(&mut self, start: usize, word: u64) {
        let (at, shift) = (start / 64, start % 64);
        self.words[at] |= word << shift;
        if let Some(next) = self.words.get_mut(at + 1) {
            *next |= word >> 1 >> (63 - shift);
        }
    }

    /// The members for which `keep` holds.
    #[inline]
    pub fn filter(&self, mut keep: impl FnMut(I) -> bool) -> Self {
        let mut kept = Self::none(self.words.len() * 64);
        for (at, word) in self.occupied() {
            let bits = ones(at, word).map(|id| u64::from(keep(I::new(id))) << (id % 64));
            kept.words[at] = bits.sum();
        }
        kept
    }

    /// Adds the members of `other`.
    pub fn add(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word |= other);
    }

    /// Removes the members of `other`.
    pub fn subtract(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word &= !other);
    }

    /// Keeps only the members of `other`.
    pub fn intersect(&mut self, other: &Self) {
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word &= other);
    }

    /// The members that are not in `other`.
    pub fn without(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        rest.subtract(other);
        rest
    }

    /// The ids from `64 * at` on, as 64 bits. Beyond the bound there are none.
    #[inline]
    pub fn word(&self, at: usize) -> u64 {
        self.words.get(at).copied().unwrap_or(0)
    }

    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Id `i` as bit `i % 8` of byte `i / 8`, for the ids below `bound`.
    pub fn to_bitmap(&self, bound: usize) -> Vec<u8> {
        self.words.iter().flat_map(|word| word.to_le_bytes()).take(bound.div_ceil(8)).collect()
    }
}

/// The bits of the `at`th word that stand for ids below `bound`, of which it has at least one.
fn below(bound: usize, at: usize) -> u64 {
    u64::MAX >> (at * 64 + 64).saturating_sub(bound)
}

#[inline]
fn is_blank(block: &[u64]) -> bool {
    block.iter().fold(0, |any, word| any | word) == 0
}

/// Finds the next block of `words` that is not blank, after the first `skipped`. Returns the blocks
/// up to and with it, and a bit for each of its words that is not zero.
fn next_occupied(words: &[u64], skipped: usize) -> Option<(usize, u64)> {
    let mut blocks = words.get(skipped * BLOCK..)?.chunks(BLOCK).zip(skipped + 1..);
    let (block, count) = blocks.find(|(block, _)| !is_blank(block))?;
    Some((count, block.iter().rfold(0, |places, &word| places * 2 + u64::from(word != 0))))
}
