//! Bitmaps agree with a plain set, across the ends of their words and blocks.

use std::collections::BTreeSet;

use proptest::collection::btree_set;
use proptest::prelude::*;

use super::seeded;
use crate::runtime::flat::{Bits, Id, Ranks};
use crate::runtime::shard::Owned;

/// Over three blocks, and no whole number of words.
const BOUND: usize = 13_001;

/// A few scattered members, and a run that fills whole words.
fn any_set() -> impl Strategy<Value = BTreeSet<usize>> {
    (btree_set(0..BOUND, 0..12), 0..BOUND, 0..300usize).prop_map(|(mut set, start, len)| {
        set.extend(start..BOUND.min(start + len));
        set
    })
}

fn bits(set: &BTreeSet<usize>) -> Bits<Owned> {
    let mut bits = Bits::none(BOUND);
    set.iter().for_each(|&member| bits.insert(Owned::new(member)));
    bits
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_walk_gives_the_members_in_order(set in any_set(), batch in 1..100usize) {
        let (bits, members) = (bits(&set), Vec::from_iter(set.into_iter().map(Owned::new)));
        let (mut each, mut batched) = (Vec::new(), Vec::new());
        bits.for_each(|member| each.push(member));
        bits.for_each_batch(batch, |members| batched.extend_from_slice(members));
        prop_assert_eq!((bits.len(), bits.is_empty()), (members.len(), members.is_empty()));
        for walked in [bits.iter().collect(), each, batched] {
            prop_assert_eq!(&walked, &members);
        }
    }

    #[test]
    fn a_slice_goes_back_where_it_came_from(set in any_set(), a in 0..=BOUND, b in 0..=BOUND) {
        let range = a.min(b)..a.max(b);
        let mut back = Bits::none(BOUND);
        back.add_slice(range.start, &bits(&set).slice::<Owned>(range.clone()));
        prop_assert_eq!(back, bits(&set.range(range).copied().collect()));
    }

    #[test]
    fn a_rank_counts_the_smaller_members(set in any_set(), other in 0..2 * BOUND) {
        let ranks = Ranks::new(bits(&set));
        for id in set.iter().copied().chain([other]) {
            let expected = set.contains(&id).then(|| set.range(..id).count());
            prop_assert_eq!(ranks.find(Owned::new(id)), expected);
        }
    }
}
