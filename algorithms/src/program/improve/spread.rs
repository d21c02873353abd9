//! The search of a hypergraph that stays spread over the shards, since it fits on none.
//!
//! Prices come first. If they leave few vertices in doubt, that *core* is searched [whole].
//! If not, the shards [anneal] together. What is left of the budget goes to [regions].

use super::bound::{self, NEAR_ZERO};
use super::priced_greedy::try_charges;
use super::score::{Score, heavier};
use super::whole::{self, Lanes};
use super::{Effort, anneal, regions};
use crate::runtime::flat::{Bits, Table};
use crate::runtime::search::Allowance;
use crate::runtime::shard::{Owned, Rounds};
use crate::{Error, Standing, Vote};

/// A core needs room for the first of these times the vertices in doubt, and takes up to the second.
const CORE_RANGE: (u64, u64) = (2, 32);

/// Returns an independent set that is no lighter than `members`. No shard gathers more than
/// `capacity` bytes.
pub(super) fn improve(
    rounds: &mut Rounds,
    mut members: Bits<Owned>,
    capacity: u64,
    allowance: &mut Allowance,
    score: &mut Score,
) -> Result<(Bits<Owned>, Effort), Error> {
    let shard = rounds.shard;
    let Standing { best, total, .. } = score.standing();
    let (bound, charges) = bound::across_shards(rounds, Some(allowance), total, best)?;
    score.lower_bound(&mut rounds.wire, bound);
    if score.ends(allowance) {
        return Ok((members, Effort::default()));
    }

    if shard.job.options.weighted {
        try_charges(rounds, &charges, &mut members)?;
        score.update(rounds, allowance, &members)?;
    }

    let bytes = regions::vertex_bytes(rounds)?;
    let lanes = Lanes::new(shard.job, allowance.budget());
    let (members, first) =
        match core(rounds, &members, &charges, &bytes, capacity / lanes.most_on_a_shard())? {
            Some(core) => {
                let searched = whole::improve(rounds, &members, Some(&core), allowance, score)?;
                let (found, effort) = searched.unwrap_or((members.clone(), Effort::default()));
                (heavier(rounds, members, found)?, effort)
            }
            None => {
                let (members, steps) = anneal::across_shards(rounds, members, allowance, score)?;
                (members, Effort { steps, region_passes: 0 })
            }
        };
    let (members, then) = regions::improve(rounds, members, &bytes, capacity, allowance, score)?;
    Ok((members, Effort { steps: first.steps + then.steps, ..then }))
}

/// The vertices on which the prices agree least with `members`, unless too many are in doubt.
fn core(
    rounds: &mut Rounds,
    members: &Bits<Owned>,
    charges: &Table<Owned, f32>,
    bytes: &Table<Owned, u64>,
    capacity: u64,
) -> Result<Option<Bits<Owned>>, Error> {
    let shard = rounds.shard;
    let everyone = Bits::all(shard.owned_count());
    let agreement = |vertex| {
        let profit = 1.0 - charges[vertex] / shard.worth(vertex).max(1) as f32;
        if members.contains(vertex) { profit } else { -profit }
    };
    let agreements = Table::<Owned, f32>::from(Vec::from_iter(everyone.iter().map(agreement)));
    let up_to = |limit: f32| everyone.filter(|vertex| agreements[vertex] <= limit);
    let mut bytes_up_to = |limit| -> Result<u64, Error> {
        let sum = up_to(limit).iter().map(|vertex| bytes[vertex]).fold(0, u64::saturating_add);
        Ok(rounds.wire.vote(Vote { sum, max: 0 })?.vote.sum)
    };

    let (mut fitting, mut too_high) = (NEAR_ZERO as f32, 1.0);
    let doubtful = bytes_up_to(fitting)?;
    if doubtful.saturating_mul(CORE_RANGE.0) > capacity {
        return Ok(None);
    }
    for _ in 0..10 {
        let middle = (fitting + too_high) / 2.0;
        match bytes_up_to(middle)? <= capacity.min(doubtful.saturating_mul(CORE_RANGE.1)) {
            true => fitting = middle,
            false => too_high = middle,
        }
    }
    Ok(Some(up_to(fitting)))
}
