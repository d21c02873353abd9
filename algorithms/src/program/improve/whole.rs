//! The search of a hypergraph that fits on one shard.
//!
//! Several *lanes* search the same kernel, each from another end and with other dice. After each
//! *lap*, a lane takes over what one other lane does better, so gains in different places add up.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::Effort;
use super::bound;
use super::kernel::Kernel;
use super::lane::Lane;
use super::merge::Merger;
use super::score::{Score, weigh};
use crate::runtime::flat::Bits;
use crate::runtime::gather::{Shipment, Vertex, mirror_ids};
use crate::runtime::search::{Allowance, LAP_STEPS, LAP_TIME};
use crate::runtime::shard::records::{from_frame, to_frame};
use crate::runtime::shard::{Owned, Rounds, Wire};
use crate::{Budget, Error, Frames, Job, ShardId, Vote};

/// The lanes under a budget in steps. The number is part of every such answer.
const REPEATABLE_LANES: usize = 4;

/// The lanes of a job. Lane `i` runs on shard `i` modulo the shards.
#[derive(Clone, Copy)]
pub(super) struct Lanes {
    count: usize,
    shards: usize,
}

impl Lanes {
    pub fn new(job: &Job, budget: Budget) -> Self {
        let shards = job.shards as usize;
        let count = if matches!(budget, Budget::Steps(_)) { REPEATABLE_LANES } else { shards };
        Self { count, shards }
    }

    pub fn most_on_a_shard(self) -> u64 {
        self.on(ShardId(0)).len() as u64
    }

    fn on(self, shard: ShardId) -> impl ExactSizeIterator<Item = usize> {
        (shard.index()..self.count).step_by(self.shards)
    }

    /// After `lap`, each lane learns from the one this far ahead. The distances are the powers of
    /// two in turn, so a gain reaches every lane in a logarithmic number of laps.
    fn distance(self, lap: u64) -> usize {
        1 << (lap % u64::from(self.count.next_power_of_two().ilog2().max(1)))
    }
}

/// Returns the best set found, or `None` if the search had to end before the kernel was ready.
///
/// With a `core`, all other vertices stay as they are, so the kernel's bound holds only for it.
pub(super) fn improve(
    rounds: &mut Rounds,
    members: &Bits<Owned>,
    core: Option<&Bits<Owned>>,
    allowance: &mut Allowance,
    score: &mut Score,
) -> Result<Option<(Bits<Owned>, Effort)>, Error> {
    let (shard, budget) = (rounds.shard, allowance.budget());
    let (lanes, everyone) = (Lanes::new(shard.job, budget), Bits::all(shard.owned_count()));
    let open = core.unwrap_or(&everyone);
    let fixed = members.without(open);
    let fixed_weight = weigh(rounds, &fixed)?;
    let (part, guests) = ship(rounds, open, members, lanes)?.gather(rounds)?;
    let wire = &mut rounds.wire;
    let kernel =
        allowance.side_by_side(wire, Duration::MAX, |p| Kernel::of(part, &guests.members, p))?;
    let halted = wire.vote(Vote::sum(kernel.is_err().into()))?.vote.sum;
    let (Ok(kernel), 0) = (kernel, halted) else { return Ok(None) };

    let ((time, work), reached) = (bound::share_of(budget), kernel.part.weight_of(&kernel.start));
    let prices = Rc::new(allowance.side_by_side(wire, time, |pace| {
        pace.turn(work, |pace| bound::of_part(&kernel.part, reached, pace))
    })??);
    let start = |lane| {
        Lane::new(&kernel, &prices, shard.job.options.seed, lane, lanes.count, allowance.gauge())
    };
    let mut own: Vec<_> = lanes.on(shard.id).map(start).collect();
    let size = kernel.part.vertex_count();
    let worth = |weight| fixed_weight.saturating_add(kernel.lift_weight(weight));
    // Only the first shard's set goes back to the owners.
    let send_back = |rounds: &mut Rounds, set: Option<&Bits<Vertex>>| {
        let chosen = set.filter(|_| shard.id == ShardId(0)).map(|set| kernel.lift(set));
        let mut members = guests.send_back(rounds, &chosen.unwrap_or_default())?;
        members.add(&fixed);
        Ok(members)
    };

    for lap in 0.. {
        let wire = &mut rounds.wire;
        let best = own.iter().map(|lane| worth(lane.best_weight())).max().unwrap_or(0);
        let bound = own.iter().map(|lane| worth(lane.bound())).min().unwrap_or(u64::MAX);
        let best = wire.vote(Vote::max(best))?.vote.max;
        let bound = !wire.vote(Vote::max(!bound))?.vote.max;
        score.raise_best(wire, best);
        if core.is_none() {
            score.lower_bound(wire, bound);
        }
        if best >= bound || score.ends(allowance) {
            break;
        }
        let first = own.first().filter(|_| shard.id == ShardId(0));
        let weight = first.map(|lane| worth(lane.best_weight()));
        score.keep_if_due(rounds, allowance, weight, |rounds| {
            send_back(rounds, first.map(Lane::best))
        })?;

        let (wire, steps) = (&mut rounds.wire, allowance.grant_steps(lanes.count, LAP_STEPS));
        let end = allowance.time_left().map(|_| Instant::now() + LAP_TIME);
        allowance.side_by_side(wire, Duration::MAX, |pace| {
            own.iter_mut().for_each(|lane| lane.run(steps[lane.number], end, pace));
        })?;
        let pupil = |lane| (lane + lanes.count - lanes.distance(lap)) % lanes.count;
        for (teacher, set) in send_bests(wire, &own, size, |l| pupil(l) % lanes.shards)? {
            let pupils = own.iter_mut().filter(|lane| lane.number == pupil(teacher));
            pupils.for_each(|lane| lane.adopt(&set));
        }
    }

    own.iter_mut().for_each(Lane::finish);
    let (mut best, mut merger) = (kernel.start.clone(), Merger::new(&kernel.part));
    for (lane, set) in send_bests(&mut rounds.wire, &own, size, |_| 0)? {
        match lane {
            0 => best = set,
            _ => merger.gains(&best, &set).into_iter().for_each(|vertex| best.toggle(vertex)),
        }
    }
    let effort = Effort { steps: own.iter().map(Lane::steps).sum(), region_passes: 0 };
    Ok(Some((send_back(rounds, Some(&best))?, effort)))
}

/// Three steps. Returns the `open` vertices, and the hyperedges that bind among them beside the
/// other `members`, for every shard that has a lane.
fn ship<'a>(
    rounds: &mut Rounds<'a>,
    open: &Bits<Owned>,
    members: &Bits<Owned>,
    lanes: Lanes,
) -> Result<Shipment<'a>, Error> {
    let shard = rounds.shard;
    let ids = mirror_ids(rounds)?;
    let mut shipment = Shipment::new(shard);
    open.for_each(|vertex| shipment.add_vertex(ShardId(0), vertex, members.contains(vertex)));
    let fixed = members.without(open);
    let (open, fixed, mut pins) = (rounds.spread(open)?, rounds.spread(&fixed)?, Vec::new());
    shard.pins.count(&fixed, |hyperedge, held| {
        let room = shard.thresholds[hyperedge].saturating_sub(held);
        pins.clear();
        pins.extend(
            shard.pins.row(hyperedge).iter().filter(|&&m| open.contains(m)).map(|&m| ids[m]),
        );
        if pins.len() > room as usize {
            shipment.add_hyperedge(ShardId(0), room, pins.iter().copied());
        }
    });
    shipment.copy_to_first(lanes.count.min(lanes.shards));
    Ok(shipment)
}

/// A whole round: sends each lane's best set, over `vertices` vertices, to the shard that
/// `recipient` names. Returns the sets that arrive, in the order of their lanes.
fn send_bests(
    wire: &mut Wire,
    lanes: &[Lane],
    vertices: usize,
    recipient: impl Fn(usize) -> usize,
) -> Result<Vec<(usize, Bits<Vertex>)>, Error> {
    let mut frames = Frames::default();
    for lane in lanes {
        let frame = frames.entry(ShardId(recipient(lane.number) as u32));
        frame.extend((lane.number as u64).to_le_bytes());
        frame.extend(to_frame(lane.best().words()));
    }
    let frames = wire.out(Vote::default(), frames)?;
    wire.back(Frames::default())?;

    let mut sets = Vec::new();
    for (_, frame) in frames {
        let mut words = from_frame::<u64>(&frame)?;
        while let Some(lane) = words.next() {
            let set = Bits::from_words(words.by_ref().take(vertices.div_ceil(64)), vertices);
            let set = set.filter(|_| lane < Job::MAX_SHARDS.into());
            sets.push((lane as usize, set.ok_or(Error::Malformed("frame"))?));
        }
    }
    sets.sort_by_key(|&(lane, _)| lane);
    Ok(sets)
}
