//! The distributed check that ends every job. It recounts from the membership alone, and shares
//! no state with the algorithm that found the set.

use crate::runtime::flat::Bits;
use crate::runtime::shard::{Marked, Owned, Rounds};
use crate::{Error, Phase, Vote};

/// Fails on every shard unless the shards' `members` together are independent, true to the user's
/// choices, and maximal under them.
pub(crate) fn check(rounds: &mut Rounds, members: &Bits<Owned>) -> Result<(), Error> {
    let shard = rounds.shard;
    rounds.wire.show(Phase::Checking, 0, shard.owned_count());

    let mirrors = rounds.signal(Vote::default(), members)?;
    let (mut over, mut blocked) = (0, shard.no_mirrors());
    let is_full = |hyperedge, count| {
        over += usize::from(count > shard.thresholds[hyperedge]);
        count >= shard.thresholds[hyperedge]
    };
    shard.pins.add_where(&mirrors, &mut blocked, is_full, |_, _| ());
    let (mut settled, _) = rounds.flag(&blocked.without(&mirrors))?;
    let Marked { included, excluded, .. } = &shard.marked;
    settled.add(members);
    settled.add(excluded);
    let addable = shard.owned_count() - settled.len();

    if shard.job_has.rules {
        let wrong =
            included.without(members).len() + excluded.filter(|v| members.contains(v)).len();
        let wrong = rounds.wire.vote(Vote::sum(wrong))?.vote.sum;
        if wrong > 0 {
            return Err(Error::Disobedient(wrong));
        }
    }
    let over = rounds.wire.vote(Vote::sum(over))?.vote.sum;
    let addable = rounds.wire.vote(Vote::sum(addable))?.vote.sum;
    if (over, addable) == (0, 0) { Ok(()) } else { Err(Error::Rejected { over, addable }) }
}
