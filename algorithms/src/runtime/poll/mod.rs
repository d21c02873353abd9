//! Counts per cluster. The vertices and hyperedges of each cluster add to a tally, one place turns
//! the totals into a verdict, and the cluster's vertices learn it.

mod direct;
mod tallies;
mod tree;

use bytemuck::Pod;

pub(crate) use direct::DirectPoll;
pub(crate) use tree::TreePoll;

use crate::Error;
use crate::runtime::clusters::Decomposition;
use crate::runtime::residual::{Included, Residual};
use crate::runtime::shard::{Held, Owned, Rounds};

/// What is counted. Totals come sorted by it.
pub(crate) type Key = [u32; 2];

/// Under a key that begins with this, a total is the largest of its parts. Any other is their sum.
const LARGEST: u32 = u32::MAX;

/// The key of the largest value that was offered under `label`.
pub(crate) fn largest(label: u32) -> Key {
    [LARGEST, label]
}

/// The total under `key`, which is zero if nobody added to it.
pub(crate) fn total(totals: &[(Key, u64)], key: Key) -> u64 {
    totals.binary_search_by_key(&key, |total| total.0).map_or(0, |at| totals[at].1)
}

/// Joins two parts of the total under `key`.
#[inline]
fn merge(key: Key, a: u64, b: u64) -> u64 {
    if key[0] == LARGEST { a.max(b) } else { a.saturating_add(b) }
}

/// Sorts `counts` by their places, and joins those of one place. `key_of` gives a place's key.
#[inline]
fn merge_all<P: Copy + Ord>(counts: &mut Vec<(P, u64)>, key_of: impl Fn(P) -> Key) {
    counts.sort_unstable_by_key(|&(place, _)| place);
    counts.dedup_by(|next, total| {
        let same = next.0 == total.0;
        total.1 = merge(key_of(total.0), total.1, if same { next.1 } else { 0 });
        same
    });
}

/// A way to count within all clusters of one color at once.
pub(crate) trait Poll {
    /// Prepares for the clusters of `color`, and returns their residual hypergraph, in which no
    /// undecided vertex has a hyperedge without room.
    fn enter<'i>(
        &mut self,
        rounds: &mut Rounds,
        decomposition: &Decomposition,
        color: u32,
        included: &'i mut Included,
    ) -> Result<Residual<'i>, Error>;

    /// Adds `amount` under `key` to the tally of `vertex`'s cluster.
    fn add_at_vertex(&mut self, vertex: Owned, key: Key, amount: u32);

    /// Adds `amount` under `key` to the tally of a residual `hyperedge`'s cluster.
    fn add_at_hyperedge(&mut self, hyperedge: Held, key: Key, amount: u32);

    /// Offers `value` as the [`largest`] under `label` in `vertex`'s cluster.
    fn max_at_vertex(&mut self, vertex: Owned, label: u32, value: u32);

    /// Sums and clears the tallies, and asks `decide` once for each cluster that added anything.
    /// Returns the verdict of each vertex that added anything. To add zero is to add nothing.
    fn close<V: Pod>(
        &mut self,
        rounds: &mut Rounds,
        decide: impl FnMut(&[(Key, u64)]) -> V,
    ) -> Result<impl Fn(Owned) -> V, Error>;

    /// [`close`](Self::close), with verdicts of any length.
    fn close_with_lists<V: Pod>(
        &mut self,
        rounds: &mut Rounds,
        decide: impl FnMut(&[(Key, u64)]) -> Vec<V>,
    ) -> Result<impl Fn(Owned) -> Vec<V>, Error>;
}
