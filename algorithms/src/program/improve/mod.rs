//! `--improve`: a search for a larger or heavier set, after any algorithm.
//!
//! If the hypergraph fits on a shard, every shard searches the [whole] of it. If not, it stays
//! [spread], and shards gather only parts. Either way, a shard reduces what it has gathered to a
//! [kernel] and runs the same [search] on that.
//!
//! Prices give a [bound] on every set, and the search ends once its set meets that. In a hypergraph
//! that is searched whole, they also lead to [dives](dive) and to an [exact] solution.

// On one shard or across them.
mod anneal;
mod bound;

// Across shards.
mod complete;
mod growth;
mod priced_greedy;
mod regions;
mod score;
mod spread;
mod whole;

// On one shard.
mod dive;
mod exact;
mod kernel;
mod lane;
mod merge;
mod piece;
mod queue;
mod reduce;
mod search;
mod start;
mod trial;

use complete::complete;
pub(crate) use priced_greedy::try_rough_prices;
use score::{Score, heavier};
use whole::Lanes;

use crate::runtime::flat::Bits;
use crate::runtime::search::{Allowance, least_spare_memory};
use crate::runtime::shard::{Owned, Rounds};
use crate::{Budget, Error, Job, Phase, SearchFigures, Standing};

/// A shard gathers at most this much for each second of its budget, or preparing would take it all.
const BYTES_PER_SECOND: f64 = 40e6;
/// The seconds for which that holds. More would make the search slow to heed a stop.
const GATHERING_SECONDS: (f64, f64) = (0.25, 25.0);
/// A region is so many times smaller than that, since every pass prepares a new one.
const REGION_SHARE: u64 = 5;

/// What one shard did.
#[derive(Default)]
struct Effort {
    steps: u64,
    region_passes: u64,
}

/// Replaces the GMIS `members` by one that is heavier, if it finds one.
pub(crate) fn improve(
    rounds: &mut Rounds,
    members: &mut Bits<Owned>,
    budget: Budget,
) -> Result<(SearchFigures, Standing), Error> {
    let (shard, job) = (rounds.shard, rounds.shard.job);
    let mut allowance = Allowance::start(budget);
    let start_size = members.len() as u64;
    rounds.wire.show(Phase::Improving, 0, shard.owned_count());
    let (spare, affordable) = (least_spare_memory(rounds)?, affordable_bytes(budget));
    let mut score = Score::start(rounds, members)?;
    allowance.tick(&mut rounds.wire, false)?;

    let searched =
        match whole_bytes(job, budget) <= spare.min(affordable) && !score.ends(&allowance) {
            true => whole::improve(rounds, members, None, &mut allowance, &mut score)?,
            false => None,
        };
    let capacity = spare.min(affordable / REGION_SHARE);
    let (found, Effort { steps, region_passes }) = match searched {
        Some(searched) => searched,
        None => spread::improve(rounds, members.clone(), capacity, &mut allowance, &mut score)?,
    };

    let found = complete(rounds, found)?;
    *members = heavier(rounds, std::mem::take(members), found)?;
    let figures =
        SearchFigures { start_size, steps, region_passes, stopped: allowance.was_stopped() };
    Ok((figures, score.finish(rounds, members)?))
}

/// The most bytes that one shard's search has a use for.
pub(crate) fn most_gathered(job: &Job, budget: Budget) -> u64 {
    whole_bytes(job, budget).min(affordable_bytes(budget))
}

fn whole_bytes(job: &Job, budget: Budget) -> u64 {
    let lanes = Lanes::new(job, budget).most_on_a_shard();
    search_bytes(job.vertices.into(), job.hyperedges, job.pins, lanes)
}

/// The bytes of the largest part that `budget` has the time for.
fn affordable_bytes(budget: Budget) -> u64 {
    let Budget::Time(time) = budget else { return u64::MAX };
    (time.as_secs_f64().clamp(GATHERING_SECONDS.0, GATHERING_SECONDS.1) * BYTES_PER_SECOND) as u64
}

/// An estimate of the peak memory of gathering a part, and of searching it in `lanes` lanes.
fn search_bytes(vertices: u64, hyperedges: u64, pins: u64, lanes: u64) -> u64 {
    [(vertices, 64 + 72 * lanes), (hyperedges, 32 + 24 * lanes), (pins, 24)]
        .into_iter()
        .fold(0, |sum, (count, bytes)| sum.saturating_add(count.saturating_mul(bytes)))
}
