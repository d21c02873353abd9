//! A bound on the weight of every independent set, from prices.
//!
//! Give each hyperedge a *price* of at least 0. A vertex's *charge* is the sum of its hyperedges'
//! prices, and its *profit* is its weight minus that. No set is heavier than
//!
//! ```text
//! Σ room × price  +  Σ max(0, profit)
//! ```
//!
//! That holds for any prices, so floating point may [find](relaxation) them. The sum itself is taken
//! in [whole numbers](scale). The best prices reach the optimum of the linear relaxation.

mod peers;
mod relaxation;
mod scale;
mod stretch;

use std::time::{Duration, Instant};

pub(super) use scale::Scale;

use self::peers::{AllShards, Peers};
use self::relaxation::{Problem, Relaxation};
use crate::runtime::flat::{Bits, Id, Table};
use crate::runtime::gather::{Hyperedge, Part, Vertex};
use crate::runtime::search::{Allowance, Pace};
use crate::runtime::shard::{Owned, Rounds};
use crate::{Budget, Error, Vote};

/// A profit within this share of its vertex's weight leaves the vertex in doubt.
pub(super) const NEAR_ZERO: f64 = 0.01;
/// Prices take at most one part in so many of a budget in time.
const TIME_SHARE: u32 = 10;
/// Under a budget in steps they may visit so many pins for each step, and so many in any case.
const WORK_PER_STEP: u64 = 100;
const LEAST_WORK: u64 = 1 << 24;
const ROUND_WORK: u64 = 1 << 16;
/// The steps outside a search, unless they would visit more pins than this.
const FEW_STEPS: u64 = 48;
const FEW_STEPS_WORK: u64 = 1 << 25;
/// The most steps towards better prices.
const MAX_STEPS: usize = 20_000;
/// The steps of the shortest stretch. Later ones take one part in so many of all steps so far.
const SHORT_STRETCH: usize = 16;
const STRETCH_SHARE: usize = 8;
/// Prices have settled once so many stretches in a row move the bound by less than this share.
const CALM_STRETCHES: u32 = 3;
const CALM: f64 = 1e-7;

/// Prices of the hyperedges `H`, and what follows for the vertices `V`.
pub(super) struct Prices<H = Hyperedge, V = Vertex> {
    pub scale: Scale,
    /// In fine units, as are the charges.
    pub prices: Table<H, u64>,
    pub charges: Table<V, u64>,
    /// How much of each vertex the relaxation holds, from 0 to 1.
    pub shares: Table<V, f32>,
    /// The bound, in fine units.
    sum: u64,
    /// The weight of all vertices.
    total: u64,
}

impl<H, V> Prices<H, V> {
    pub fn bound(&self) -> u64 {
        self.scale.bound(self.sum.into()).min(self.total)
    }
}

impl Prices {
    /// About the profit of `vertex`, in units of weight.
    pub fn profit(&self, part: &Part, vertex: Vertex) -> f64 {
        part.weights[vertex] as f64 - self.scale.roughly(self.charges[vertex])
    }
}

/// The time and the work that prices may take of `budget`.
pub(super) fn share_of(budget: Budget) -> (Duration, u64) {
    match budget {
        Budget::Time(time) => (time / TIME_SHARE, u64::MAX),
        Budget::Steps(steps) => {
            (Duration::MAX, steps.saturating_mul(WORK_PER_STEP).max(LEAST_WORK))
        }
    }
}

/// The best prices that `pace` has the time for, of a `part` with a set of weight `reached`.
pub(super) fn of_part(part: &Part, reached: u64, pace: &mut Pace) -> Result<Prices, Error> {
    let Part { pins, room, weights, .. } = part;
    let (owned, total) = (Bits::all(part.vertex_count()), weights.values().iter().sum());
    find(Problem { pins, room, weights, owned, total }, reached, pace)
}

/// The bound of the whole hypergraph, which stays where it is, and about each vertex's charge. Its
/// vertices weigh `total`, and a set has `reached` a weight.
///
/// Without an `allowance`, prices get only a few steps. Then, as under a budget in steps, they depend
/// on neither the shards nor the order of the hyperedges.
pub(super) fn across_shards(
    rounds: &mut Rounds,
    allowance: Option<&mut Allowance>,
    total: u64,
    reached: u64,
) -> Result<(u64, Table<Owned, f32>), Error> {
    let shard = rounds.shard;
    let everyone = Bits::<Owned>::all(shard.owned_count());
    let mut weights = Table::new(shard.mirror_count());
    everyone.for_each(|vertex| weights[shard.mirror(vertex)] = shard.worth(vertex));
    let (pins, room, owned) = (&shard.pins, &shard.thresholds, shard.own_mirrors(&everyone));
    let problem = Problem { pins, room, weights: &weights, owned, total };

    // However small the hypergraph, a step's rounds cost something.
    let step_work = 2 * shard.job.pins + u64::from(shard.job.vertices) + ROUND_WORK;
    let few_steps = (Duration::MAX, (FEW_STEPS * step_work).min(FEW_STEPS_WORK));
    let (time, work) = allowance.as_ref().map_or(few_steps, |of| share_of(of.budget()));
    let steps = work / step_work;
    let mut peers = AllShards { rounds, allowance, steps, time, started: Instant::now() };
    let prices = find(problem, reached, &mut peers)?;
    let charge = |vertex| prices.scale.roughly(prices.charges[shard.mirror(vertex)]) as f32;
    Ok((prices.bound(), Vec::from_iter(everyone.iter().map(charge)).into()))
}

/// Improves prices until they settle, their bound is down to `reached`, or the budget ends.
fn find<H: Id, M: Id>(
    problem: Problem<H, M>,
    reached: u64,
    peers: &mut impl Peers<M>,
) -> Result<Prices<H, M>, Error> {
    let total = Scale::of(problem.total).weight(problem.total);
    let limit = overall_limit(&problem, peers)?;
    let mut relaxation = Relaxation::guess(problem, 0, peers)?;
    let first = relaxation.settle(peers)?;
    let (mut steps, mut calm, mut last) = (0, 0, first.sum);
    let mut best = limit.filter(|limit| limit.sum < first.sum).unwrap_or(first);
    while best.bound() > reached && steps < MAX_STEPS && calm < CALM_STRETCHES {
        let length = SHORT_STRETCH.max(steps / STRETCH_SHARE);
        if !relaxation.advance(length, peers)? {
            break;
        }
        steps += length;
        let prices = relaxation.settle(peers)?;
        // A cover is judged by what stays out, so the smaller side sets the scale.
        let side = prices.sum.min(total.saturating_sub(prices.sum));
        let is_calm = (prices.sum.abs_diff(last) as f64) < side as f64 * CALM;
        (calm, last) = (if is_calm { calm + 1 } else { 0 }, prices.sum);
        if prices.sum < best.sum {
            best = prices;
        }
    }
    let shares = relaxation.holdings.values().iter().map(|holding| holding.share as f32);
    Ok(Prices { shares: Vec::from_iter(shares).into(), ..best })
}

/// The prices of the largest hyperedge alone, if that holds most vertices. Where such a limit is all
/// that binds, steps would be slow to find it.
fn overall_limit<H: Id, M: Id>(
    problem: &Problem<H, M>,
    peers: &mut impl Peers<M>,
) -> Result<Option<Prices<H, M>>, Error> {
    let largest = problem.pins.iter().map(|(_, row)| row.len() as u64).max().unwrap_or(0);
    let all = peers.vote(Vote { sum: problem.owned.len() as u64, max: largest })?;
    if all.max <= all.sum / 2 {
        return Ok(None);
    }
    Relaxation::guess(problem.clone(), all.max as usize, peers)?.settle(peers).map(Some)
}
