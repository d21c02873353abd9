//! Ids of 64 bits, signed or not, and their order.
//!
//! An id's *key* is its bits, with the first one flipped if any id of the input is negative. So
//! keys ascend as ids do.

/// The bit that is set in a negative id, and in an unsigned one from 2⁶³ on.
pub(super) const HIGH: u64 = 1 << 63;

/// Ids in ascending order.
#[derive(Debug, Default)]
pub struct Ids {
    pub(super) keys: Vec<u64>,
    pub(super) has_negative: bool,
}

impl Ids {
    /// Each id as the name of its vertex.
    pub fn names(&self) -> impl Iterator<Item = String> {
        self.keys.iter().map(|&key| match self.has_negative {
            true => itoa::Buffer::new().format((key ^ HIGH) as i64).into(),
            false => itoa::Buffer::new().format(key).into(),
        })
    }
}

/// The distinct keys of some `lists`, ascending. Each list ascends.
pub fn united(lists: &[impl AsRef<[u64]>]) -> Vec<u64> {
    match lists {
        [] => Vec::new(),
        [only] => only.as_ref().to_vec(),
        [left, right] => merged(left.as_ref(), right.as_ref()),
        _ => {
            let (left, right) = lists.split_at(lists.len() / 2);
            merged(&united(left), &united(right))
        }
    }
}

fn merged(mut left: &[u64], mut right: &[u64]) -> Vec<u64> {
    let mut keys = Vec::with_capacity(left.len() + right.len());
    while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
        keys.push(a.min(b));
        (left, right) = (&left[usize::from(a <= b)..], &right[usize::from(b <= a)..]);
    }
    keys.extend(left.iter().chain(right));
    keys.shrink_to_fit();
    keys
}

/// Finds the place of a key among ascending ones, in about two steps if they are spread evenly.
pub(super) struct Places<'a> {
    keys: &'a [u64],
    least: u64,
    shift: u32,
    /// Where the keys start that lie each multiple of 2^`shift` above the least.
    starts: Vec<u32>,
}

impl<'a> Places<'a> {
    /// There are fewer than 2³² `keys`.
    pub fn new(keys: &'a [u64]) -> Self {
        let least = keys.first().copied().unwrap_or(0);
        let span = keys.last().map_or(0, |last| last - least);
        let shift = (span | 1).ilog2().saturating_sub((keys.len() | 1).ilog2());
        let mut starts = vec![0; (span >> shift) as usize + 2];
        keys.iter().for_each(|key| starts[((key - least) >> shift) as usize + 1] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        Self { keys, least, shift, starts }
    }

    /// The places of `wanted`, which are all among the keys. Each loop's reads miss the cache side
    /// by side.
    pub fn of(&self, wanted: &[u64]) -> Vec<u32> {
        let bucket = |key: u64| ((key - self.least) >> self.shift) as usize;
        let mut places: Vec<u32> = wanted.iter().map(|&key| self.starts[bucket(key)]).collect();
        if self.shift > 0 {
            for (places, wanted) in places.chunks_mut(256).zip(wanted.chunks(256)) {
                std::hint::black_box(places.iter().fold(0, |x, &at| x ^ self.keys[at as usize]));
                for (place, &key) in places.iter_mut().zip(wanted) {
                    let near = &self.keys[*place as usize..self.starts[bucket(key) + 1] as usize];
                    *place += near.partition_point(|&other| other < key) as u32;
                }
            }
        }
        places
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn each_key_is_found_at_its_place(
            lists in prop::collection::vec(
                prop::collection::btree_set(prop_oneof![0..40u64, any::<u64>(), Just(u64::MAX)], 0..30),
                0..6,
            )
        ) {
            let all = std::collections::BTreeSet::from_iter(lists.iter().flatten().copied());
            let keys = united(&Vec::from_iter(lists.into_iter().map(Vec::from_iter)));
            prop_assert_eq!(&keys, &Vec::from_iter(all));
            prop_assert_eq!(Places::new(&keys).of(&keys), Vec::from_iter(0..keys.len() as u32));
        }
    }
}
