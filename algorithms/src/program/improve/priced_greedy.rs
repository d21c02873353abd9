//! Greedy in the order of charge per weight. A degree counts all hyperedges alike, which is poor on
//! covers, while a charge counts each by how much it binds.

use super::bound;
use super::score::{heavier, weigh};
use crate::Error;
use crate::program::greedy;
use crate::runtime::flat::{Bits, Table};
use crate::runtime::shard::{Owned, Rounds};

/// Replaces `members` by greedy's set under rough prices, if that is heavier.
pub(crate) fn try_rough_prices(
    rounds: &mut Rounds,
    members: &mut Bits<Owned>,
) -> Result<(), Error> {
    let total = weigh(rounds, &Bits::all(rounds.shard.owned_count()))?;
    let reached = weigh(rounds, members)?;
    let (bound, charges) = bound::across_shards(rounds, None, total, reached)?;
    if reached < bound { try_charges(rounds, &charges, members) } else { Ok(()) }
}

/// Replaces `members` by greedy's set under these `charges`, if that is heavier.
pub(super) fn try_charges(
    rounds: &mut Rounds,
    charges: &Table<Owned, f32>,
    members: &mut Bits<Owned>,
) -> Result<(), Error> {
    let shard = rounds.shard;
    let found = greedy::solve_by(rounds, |vertex| charges[vertex] / shard.worth(vertex) as f32)?;
    *members = heavier(rounds, std::mem::take(members), found)?;
    Ok(())
}
