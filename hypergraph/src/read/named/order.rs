//! The order of names: plain integers by value, then all others by their bytes.

use crate::NameList;
use crate::name::plain_integer;

/// The bytes of a name that one key holds.
const STEP: usize = 7;

/// The places of `names`, which are distinct, in that order.
pub(in crate::read) fn sorted(names: &NameList) -> Vec<u32> {
    let (mut integers, mut others) = (Vec::new(), Vec::new());
    for (name, place) in names.iter().zip(0..) {
        match plain_integer(name).filter(|&value| value < i128::MAX) {
            Some(value) => integers.push((value, place)),
            None => others.push((0, place)),
        }
    }
    integers.sort_unstable_by_key(|&(value, _)| value);
    sort_by_bytes(&mut others, names);
    let integers = integers.into_iter().map(|(_, place)| place);
    integers.chain(others.into_iter().map(|(_, place)| place)).collect()
}

/// For each place, where it stands in `places`, which has each once.
pub(in crate::read) fn ranks(places: &[u32]) -> Vec<u32> {
    let mut ranks = vec![0; places.len()];
    places.iter().zip(0..).for_each(|(&place, rank)| ranks[place as usize] = rank);
    ranks
}

/// Sorts by a few bytes at a time, which are kept beside the place: comparing the names
/// themselves would miss the cache twice a comparison.
fn sort_by_bytes(keyed: &mut [(u64, u32)], names: &NameList) {
    let mut ties = vec![(keyed, 0)];
    while let Some((tie, equal_bytes)) = ties.pop() {
        for (key, place) in tie.iter_mut() {
            *key = key_of(&names.bytes(*place as usize)[equal_bytes..]);
        }
        tie.sort_unstable_by_key(|&(key, _)| key);
        let still_tied = tie.chunk_by_mut(|a, b| a.0 == b.0).filter(|tie| tie.len() > 1);
        ties.extend(still_tied.map(|tie| (tie, equal_bytes + STEP)));
    }
}

/// The first bytes of `rest`, and then how many they are, so that a name sorts before its longer
/// kin.
fn key_of(rest: &[u8]) -> u64 {
    let first = &rest[..rest.len().min(STEP)];
    let bytes = first.iter().fold(0, |key, &byte| key << 8 | u64::from(byte));
    bytes << (8 * (STEP - first.len())) << 8 | first.len() as u64
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn agrees_with_comparing_whole_names(
            names in prop::collection::hash_set("(-?[01]{1,3}|(abcdefg){0,2}[a\0é]{0,9})", 0..60)
        ) {
            let list: NameList = names.iter().collect();
            let mut expected: Vec<&str> = list.iter().collect();
            expected.sort_by_key(|&name| (plain_integer(name).unwrap_or(i128::MAX), name));
            let found: Vec<&str> = sorted(&list).iter().map(|&at| &list[at as usize]).collect();
            prop_assert_eq!(found, expected);
        }
    }
}
