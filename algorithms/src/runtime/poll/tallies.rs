//! The counts that one shard has for each cluster.

use super::{Key, merge, merge_all};
use crate::runtime::flat::{Bits, Id, Table, id};

id! {
    /// A cluster of the color at hand that this shard has a part of, in the order of the centers.
    Cluster
}

/// Counts merge through this many buckets, so that a large cluster leaves only a few of them.
const BUCKETS: usize = 1 << 10;

/// The keys `[0, k]` below this many have a place in every cluster.
const PLACED: usize = 2;

/// Part of one total, in its cluster's chain of them.
#[derive(Clone, Copy, Default)]
struct Count {
    key: Key,
    amount: u64,
    cluster: Cluster,
    /// The place of the cluster's count before this one.
    earlier: u32,
}

/// Running totals by cluster and key. The work is that of the counts, be they of one cluster or of
/// a million.
pub(super) struct Tallies {
    placed: Table<Cluster, [u64; PLACED]>,
    /// The counts under other keys. The first is a blank, at which every chain ends.
    counts: Vec<Count>,
    /// The place of each cluster's newest count.
    newest: Table<Cluster, u32>,
    /// The place of the latest count to fall into each bucket.
    recent: Box<[u32; BUCKETS]>,
    counted: Bits<Cluster>,
    totals: Vec<(Key, u64)>,
}

impl Tallies {
    pub fn new(clusters: usize) -> Self {
        Self {
            counts: vec![Count { cluster: Cluster::new(clusters), ..Count::default() }],
            placed: Table::new(clusters),
            newest: Table::new(clusters),
            recent: Box::new([0; BUCKETS]),
            counted: Bits::none(clusters),
            totals: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn add(&mut self, cluster: Cluster, key: Key, amount: u64) {
        if key[0] == 0
            && let Some(total) = self.placed[cluster].get_mut(key[1] as usize)
        {
            if *total == 0 {
                self.counted.insert_if(cluster, amount > 0);
            }
            *total = merge(key, *total, amount);
            return;
        }
        let hash = (cluster.index() as u32).wrapping_mul(61) ^ key[0].wrapping_mul(17) ^ key[1];
        let recent = &mut self.recent[hash as usize % BUCKETS];
        let count = &mut self.counts[*recent as usize];
        if (count.cluster, count.key) == (cluster, key) {
            count.amount = merge(key, count.amount, amount);
        } else if amount > 0 {
            *recent = self.counts.len() as u32;
            let earlier = std::mem::replace(&mut self.newest[cluster], *recent);
            self.counts.push(Count { key, amount, cluster, earlier });
            self.counted.insert(cluster);
        }
    }

    /// The clusters that have had a count since the last [`clear`](Self::clear).
    pub fn counted(&self) -> Bits<Cluster> {
        self.counted.clone()
    }

    /// Takes the totals of `cluster`, sorted by key.
    #[inline(always)]
    pub fn take(&mut self, cluster: Cluster) -> &[(Key, u64)] {
        self.totals.clear();
        for (k, total) in (0..).zip(std::mem::take(&mut self.placed[cluster])) {
            self.totals.push(([0, k], total));
            self.totals.truncate(self.totals.len() - usize::from(total == 0));
        }
        let sorted = self.totals.len();
        let mut at = std::mem::take(&mut self.newest[cluster]);
        while at != 0 {
            let Count { key, amount, earlier, .. } = self.counts[at as usize];
            self.totals.push((key, amount));
            at = earlier;
        }
        if self.totals.len() > sorted + 1 {
            merge_all(&mut self.totals, |key| key);
        }
        &self.totals
    }

    /// Starts anew, once all totals are taken.
    pub fn clear(&mut self) {
        self.counts.truncate(1);
        self.recent.fill(0);
        self.counted.clear();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::runtime::poll::LARGEST;
    use crate::tests::seeded;

    const CLUSTERS: usize = 50;

    fn any_count() -> impl Strategy<Value = (usize, Key, u64)> {
        let key = (prop_oneof![0..3u32, Just(LARGEST)], 0..20u32).prop_map(Key::from);
        (0..CLUSTERS, key, 0..4u64)
    }

    proptest! {
        #![proptest_config(seeded(20))]

        #[test]
        fn totals_are_those_of_a_map_poll_after_poll(polls in vec(vec(any_count(), 0..4000), 3)) {
            let mut tallies = Tallies::new(CLUSTERS);
            for counts in polls {
                let mut expected = BTreeMap::new();
                for (cluster, key, amount) in counts {
                    tallies.add(Cluster::new(cluster), key, amount);
                    let total = expected.entry((cluster, key)).or_default();
                    *total = merge(key, *total, amount);
                }
                expected.retain(|_, total| *total > 0);
                let mut found = Vec::new();
                for cluster in tallies.counted().iter() {
                    let totals = tallies.take(cluster).iter();
                    found.extend(totals.map(|&(key, total)| ((cluster.index(), key), total)));
                }
                prop_assert_eq!(found, Vec::from_iter(expected));
                tallies.clear();
            }
        }
    }
}
