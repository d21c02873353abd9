//! The best weight and the lowest bound so far, on which all shards agree.

use std::time::{Duration, Instant};

use crate::runtime::flat::Bits;
use crate::runtime::search::Allowance;
use crate::runtime::shard::{Owned, Rounds, Wire};
use crate::{Error, Standing, Vote};

/// The time until the best set is first offered to the [`Exchange`](crate::Exchange), and the least
/// between two offers. Tests see every one.
const KEEP_FIRST: Duration = Duration::from_millis(if cfg!(test) { 0 } else { 500 });
const KEEP_EVERY: Duration = Duration::from_secs(if cfg!(test) { 0 } else { 3 });

pub(super) struct Score {
    standing: Standing,
    /// The weight that the next set on offer must exceed, and when that may be.
    kept: u64,
    next_offer: Instant,
}

impl Score {
    /// Two rounds. The first bound is the weight of all vertices.
    pub fn start(rounds: &mut Rounds, members: &Bits<Owned>) -> Result<Self, Error> {
        let total = weigh(rounds, &Bits::all(rounds.shard.owned_count()))?;
        if total >= 1 << 63 {
            return Err(Error::TooLarge("the weights must sum to less than 2^63".into()));
        }
        let standing = Standing { best: weigh(rounds, members)?, bound: total, total, decimals: 0 };
        rounds.wire.show_standing(standing);
        Ok(Self {
            standing,
            kept: standing.best.saturating_sub(1),
            next_offer: Instant::now() + KEEP_FIRST,
        })
    }

    pub fn standing(&self) -> Standing {
        self.standing
    }

    /// Whether the search ends here, because the set meets the bound or the `allowance` is spent.
    pub fn ends(&self, allowance: &Allowance) -> bool {
        self.standing.best >= self.standing.bound || allowance.is_spent()
    }

    /// Notes a `bound` that all shards know.
    pub fn lower_bound(&mut self, wire: &mut Wire, bound: u64) {
        self.standing.bound = self.standing.bound.min(bound);
        wire.show_standing(self.standing);
    }

    /// Notes the weight of a set that all shards know of.
    pub fn raise_best(&mut self, wire: &mut Wire, best: u64) {
        self.standing.best = self.standing.best.max(best);
        wire.show_standing(self.standing);
    }

    /// Two rounds. Notes that the shards' `members` are the best set so far.
    pub fn update(
        &mut self,
        rounds: &mut Rounds,
        allowance: &Allowance,
        members: &Bits<Owned>,
    ) -> Result<(), Error> {
        let best = weigh(rounds, members)?;
        self.raise_best(&mut rounds.wire, best);
        self.keep_if_due(rounds, allowance, Some(best), |_| Ok(members.clone()))
    }

    /// A round, and those of `members` if it is time to offer that set. At least one shard knows
    /// its `weight`.
    pub fn keep_if_due(
        &mut self,
        rounds: &mut Rounds,
        allowance: &Allowance,
        weight: Option<u64>,
        members: impl FnOnce(&mut Rounds) -> Result<Bits<Owned>, Error>,
    ) -> Result<(), Error> {
        let due = weight.filter(|_| Instant::now() >= self.next_offer);
        let weight = rounds.wire.vote(Vote::max(due.unwrap_or(0)))?.vote.max;
        if weight > self.kept {
            let bitmap = members(rounds)?.to_bitmap(rounds.shard.owned_count());
            rounds.wire.keep(bitmap, allowance.granted())?;
            (self.kept, self.next_offer) = (weight, Instant::now() + KEEP_EVERY);
        }
        Ok(())
    }

    /// A round. The standing of the final `members`, which are weighed anew.
    pub fn finish(self, rounds: &mut Rounds, members: &Bits<Owned>) -> Result<Standing, Error> {
        let standing = Standing { best: weigh(rounds, members)?, ..self.standing };
        if standing.best > standing.bound {
            return Err(Error::Malformed("search: its set is above its bound"));
        }
        rounds.wire.show_standing(standing);
        Ok(standing)
    }
}

/// A round. Returns what all shards' `vertices` count for.
pub(super) fn weigh(rounds: &mut Rounds, vertices: &Bits<Owned>) -> Result<u64, Error> {
    let sum = vertices.iter().map(|vertex| rounds.shard.worth(vertex)).fold(0, u64::saturating_add);
    Ok(rounds.wire.vote(Vote { sum, max: 0 })?.vote.sum)
}

/// Two rounds. Returns `found` if it counts for more than `members`, and else those.
pub(super) fn heavier(
    rounds: &mut Rounds,
    members: Bits<Owned>,
    found: Bits<Owned>,
) -> Result<Bits<Owned>, Error> {
    Ok(if weigh(rounds, &found)? > weigh(rounds, &members)? { found } else { members })
}
