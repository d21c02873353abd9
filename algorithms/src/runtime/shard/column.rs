//! A frame that gives values to some of the places in a list that both ends know.
//!
//! An empty column is an empty frame. Any other is a `u32` count, the values, then their places:
//! as ascending `u32`s when there are few, and as a bitmap of `u64`s when that is smaller.

use std::marker::PhantomData;

use bytemuck::Pod;

use super::records;
use crate::runtime::flat::{Bits, Id, id, ones};
use crate::runtime::subset::Subset;
use crate::{Error, Frame};

// Values travel as they lie in memory.
const _: () = assert!(cfg!(target_endian = "little"), "frames are little-endian");

const COUNT_BYTES: usize = size_of::<u32>();

id! {
    /// A place in the list.
    Place
}

/// Whether a bitmap of `words` words is the smaller way to give `count` places.
fn is_dense(count: usize, words: usize) -> bool {
    words * size_of::<u64>() < count * size_of::<u32>()
}

/// The bytes that the smaller way takes.
fn place_bytes(count: usize, words: usize) -> usize {
    (words * size_of::<u64>()).min(count * size_of::<u32>())
}

/// The length of a column that is not empty.
fn frame_bytes<V>(count: usize, words: usize) -> usize {
    COUNT_BYTES + count * size_of::<V>() + place_bytes(count, words)
}

/// The column that gives each of the `places`, whose bound is the list's length, its `value`.
#[inline]
pub(super) fn to_frame<I: Id, V: Pod>(places: &Bits<I>, mut value: impl FnMut(I) -> V) -> Frame {
    let count = places.len();
    if count == 0 {
        return Frame::new();
    }
    let words = places.words().len();
    let mut frame = Frame::with_capacity(frame_bytes::<V>(count, words));
    frame.extend((count as u32).to_le_bytes());
    if size_of::<V>() > 0 {
        places.for_each(|place| records::push(&value(place), &mut frame));
    }
    match is_dense(count, words) {
        true => frame.extend_from_slice(bytemuck::cast_slice(places.words())),
        false => places.for_each(|place| frame.extend((place.index() as u32).to_le_bytes())),
    }
    frame
}

/// The column over the `members` that gives those of them that are `wanted` their `value`.
#[inline]
pub(super) fn among<I: Id, V: Pod>(
    members: &Subset<I>,
    wanted: &Bits<I>,
    value: impl Fn(I) -> V,
) -> Frame {
    to_frame(&members.ranks_of(wanted), |rank| value(members.member(rank.index())))
}

/// A column that is known to be well formed.
pub(super) struct Column<V> {
    frame: Frame,
    count: usize,
    dense: bool,
    value: PhantomData<V>,
}

impl<V: Pod> Column<V> {
    /// The column that [`to_frame`] writes.
    #[inline]
    pub fn of<I: Id>(places: &Bits<I>, value: impl FnMut(I) -> V) -> Self {
        Self::unchecked(to_frame(places, value), places.words().len())
    }

    /// Checks that `frame` is a column over `places` places.
    pub fn new(frame: Frame, places: usize) -> Result<Self, Error> {
        let words = places.div_ceil(64);
        let column = Self::unchecked(frame, words);
        let count = column.count;
        let well_formed = column.frame.len() == column.split() + place_bytes(count, words)
            && if column.dense {
                let last = column.words().enumerate().next_back();
                column.words().map(|word| word.count_ones() as usize).sum::<usize>() == count
                    && last.is_some_and(|(at, word)| ones(at, word).all(|place| place < places))
            } else {
                column.listed().is_sorted_by(|a, b| a < b) && column.listed().all(|p| p < places)
            };
        if well_formed { Ok(column) } else { Err(Error::Malformed("frame")) }
    }

    /// Checks that `frame` is a run of columns over `places` places, and calls `take` with each.
    pub fn each_in(frame: Frame, places: usize, mut take: impl FnMut(Self)) -> Result<(), Error> {
        let mut rest = &frame[..];
        while let Some(&count) = rest.first_chunk() {
            let count = u32::from_le_bytes(count) as usize;
            let length = frame_bytes::<V>(count, places.div_ceil(64));
            if length == frame.len() && rest.len() == length {
                return Self::new(frame, places).map(take);
            }
            let Some(column) = rest.split_off(..length) else { break };
            take(Self::new(column.to_vec(), places)?);
        }
        if rest.is_empty() { Ok(()) } else { Err(Error::Malformed("frame")) }
    }

    pub fn frame(&self) -> &[u8] {
        &self.frame
    }

    /// The value that has so many `before` it.
    #[inline]
    pub fn value(&self, before: usize) -> V {
        let values = &self.frame[COUNT_BYTES + before * size_of::<V>()..];
        bytemuck::pod_read_unaligned(&values[..size_of::<V>()])
    }

    /// Its places, which are below `bound`.
    pub fn places<I: Id>(&self, bound: usize) -> Bits<I> {
        let mut places = Bits::none(bound);
        self.add_to(&mut places, 0);
        places
    }

    /// Adds to `set` those of the `members` whose ranks are its places.
    pub fn add_members<I: Id>(&self, members: &Subset<I>, set: &mut Bits<I>) {
        match members {
            Subset::All(_) => self.add_to(set, 0),
            _ => self.for_each(|rank, _| set.insert(members.member(rank))),
        }
    }

    fn unchecked(frame: Frame, words: usize) -> Self {
        let count = frame.first_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes) as usize);
        Self { frame, count, dense: is_dense(count, words), value: PhantomData }
    }

    /// Where the places start in the frame.
    fn split(&self) -> usize {
        if self.frame.is_empty() { 0 } else { COUNT_BYTES + self.count * size_of::<V>() }
    }

    /// Calls `visit` with each place and its value.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(usize, V)) {
        let mut values = self.frame.get(COUNT_BYTES..).unwrap_or_default();
        for (at, word) in self.place_words() {
            for place in ones(at, word) {
                let value;
                (value, values) = values.split_at(size_of::<V>());
                visit(place, bytemuck::pod_read_unaligned(value));
            }
        }
    }

    /// Adds `start + place` to `set` for each place.
    pub fn add_to<I: Id>(&self, set: &mut Bits<I>, start: usize) {
        self.place_words().for_each(|(at, word)| set.add_word(start + at * 64, word));
    }

    /// The places of either form, as numbered words of a bitmap.
    #[inline]
    fn place_words(&self) -> impl Iterator<Item = (usize, u64)> {
        let (mut words, mut listed) = (self.words().enumerate(), self.listed());
        std::iter::from_fn(move || match self.dense {
            true => words.next(),
            false => listed.next().map(|place| (place / 64, 1 << (place % 64))),
        })
    }

    fn words(&self) -> impl DoubleEndedIterator<Item = u64> + ExactSizeIterator {
        self.frame[self.split()..].as_chunks().0.iter().map(|&bytes| u64::from_le_bytes(bytes))
    }

    fn listed(&self) -> impl Iterator<Item = usize> {
        let places = self.frame[self.split()..].as_chunks().0;
        places.iter().map(|&bytes| u32::from_le_bytes(bytes) as usize)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_map, vec};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::tests::seeded(256))]

        #[test]
        fn sparse_and_dense_columns_read_back(values in btree_map(0..700usize, any::<u16>(), 0..60)) {
            let mut places = Bits::none(700);
            values.keys().for_each(|&place| places.insert(Place::new(place)));
            let column = Column::<u16>::new(to_frame(&places, |place| values[&place.index()]), 700)?;

            let mut shifted = Bits::<Place>::none(737);
            column.add_to(&mut shifted, 37);
            prop_assert_eq!(shifted.slice(37..737), places);
            let mut read = Vec::new();
            column.for_each(|place, value| read.push((place, value)));
            prop_assert_eq!(read, Vec::from_iter(values));
        }

        #[test]
        fn any_frame_is_refused_or_stays_in_range(count in 0..4u32, rest in vec(0..3u8, 0..14)) {
            let frame = [&count.to_le_bytes()[..], &rest].concat();
            match Column::<u8>::new(frame, 9) {
                Ok(column) => column.for_each(|place, _| assert!(place < 9)),
                Err(error) => prop_assert_eq!(error, Error::Malformed("frame")),
            }
        }
    }
}
