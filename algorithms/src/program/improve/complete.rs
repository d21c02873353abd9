//! Makes the search's set maximal. The reductions leave out vertices of no weight, and a region may
//! have freed room for a frozen vertex.

use crate::program::greedy;
use crate::runtime::flat::Bits;
use crate::runtime::residual::Included;
use crate::runtime::shard::{Owned, Rounds};
use crate::{Error, Vote};

/// Adds to the independent set `members` until no vertex can join.
pub(super) fn complete(rounds: &mut Rounds, members: Bits<Owned>) -> Result<Bits<Owned>, Error> {
    let shard = rounds.shard;
    let mirrors = rounds.signal(Vote::default(), &members)?;
    let mut blocked = shard.no_mirrors();
    shard.pins.count(&mirrors, |hyperedge, held| {
        if held >= shard.thresholds[hyperedge] {
            blocked.insert_each(shard.pins.row(hyperedge));
        }
    });
    let (blocked, _) = rounds.flag(&blocked)?;

    let addable = Bits::all(shard.owned_count()).without(&members).without(&blocked);
    let addable_mirrors = rounds.signal(Vote::sum(addable.len()), &addable)?;
    if rounds.flag(&shard.no_mirrors())?.1.sum == 0 {
        return Ok(members);
    }
    let decided = shard.owned_count() - addable.len();
    let included = Included { vertices: members, mirrors, decided };
    Ok(greedy::extend(rounds, included, addable, addable_mirrors)?.0)
}
