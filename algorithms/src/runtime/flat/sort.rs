//! Sorts within rows.

use super::{Id, Rows, Table};

/// Rows up to this long are sorted without a branch.
const SHORT: usize = 8;

impl<R: Id, T: Id> Rows<R, T> {
    /// Sorts each row by `keys`, which differ among the entries of a row.
    pub fn sort_each_by(&mut self, keys: &Table<T, u64>) {
        let rough =
            Table::<T, _>::from(Vec::from_iter(keys.values().iter().map(|&key| rough(key))));
        let (mut fetched, mut keyed) = (Vec::new(), Vec::new());
        let mut by_length: [Vec<(u32, u32)>; SHORT + 2] = Default::default();
        for span in self.spans() {
            let starts = &self.starts[span.start..=span.end];
            let entries = &mut self.entries[starts[0] as usize..starts[span.len()] as usize];
            // Fetching a whole block's keys first lets their cache misses overlap.
            fetched.clear();
            fetched.extend(entries.iter().map(|&entry| rough[entry]));
            // With the rows of one length in a run, the choice of a sort is seldom mispredicted.
            for ends in starts.windows(2) {
                let len = ends[1] - ends[0];
                by_length[(len as usize).min(SHORT + 1)].push((ends[0] - starts[0], len));
            }
            for rows in &mut by_length {
                for (start, len) in rows.drain(..) {
                    let places = start as usize..(start + len) as usize;
                    let row = &mut entries[places.clone()];
                    if !sort_if_short(row, &fetched[places]) {
                        keyed.clear();
                        keyed.extend(row.iter().map(|&entry| (keys[entry], entry)));
                        keyed.sort_unstable_by_key(|&(key, _)| key);
                        row.iter_mut().zip(&keyed).for_each(|(entry, sorted)| *entry = sorted.1);
                    }
                }
            }
        }
    }
}

/// Sixteen bits that never fall as `key` grows, so that four times as many fit the cache: the
/// exponent and the leading digits of a key of over 32 bits.
fn rough(key: u64) -> u16 {
    let bits = |key: u64| ((key >> 1) as i64 as f32).to_bits() >> 12;
    bits(key).saturating_sub(bits(1 << 32)).try_into().unwrap_or(u16::MAX)
}

/// Sorts `row`, and says so, if it is short and its `keys` differ.
#[inline]
fn sort_if_short<T: Id>(row: &mut [T], keys: &[u16]) -> bool {
    match row.len() {
        0 | 1 => true,
        2 => sort_short::<T, 2>(row, keys),
        3 => sort_short::<T, 3>(row, keys),
        4 => sort_short::<T, 4>(row, keys),
        5 => sort_short::<T, 5>(row, keys),
        6 => sort_short::<T, 6>(row, keys),
        7 => sort_short::<T, 7>(row, keys),
        SHORT => sort_short::<T, SHORT>(row, keys),
        _ => false,
    }
}

/// Puts each of `N` entries after as many as have a smaller key.
#[inline]
fn sort_short<T: Id, const N: usize>(row: &mut [T], keys: &[u16]) -> bool {
    let (entries, keys): ([T; N], _) = (std::array::from_fn(|at| row[at]), &keys[..N]);
    let place = |at: usize| keys.iter().map(|&key| usize::from(key < keys[at])).sum::<usize>();
    let places: [usize; N] = std::array::from_fn(place);
    let differ = places.iter().sum::<usize>() == N * (N - 1) / 2;
    if differ {
        places.into_iter().zip(entries).for_each(|(place, entry)| row[place] = entry);
    }
    differ
}
