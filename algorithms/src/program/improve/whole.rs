//! The search of a hypergraph that fits on one shard.
//!
//! Several *lanes* search the same kernel, each from another end and with other dice. After each
//! *lap*, a lane takes over what one other lane does better, so gains in different places add up.

use std::time::Duration;

use super::Effort;
use super::allowance::Allowance;
use super::dice::Dice;
use super::kernel::Kernel;
use super::merge::Merger;
use super::search::Search;
use crate::runtime::flat::{Bits, Id};
use crate::runtime::gather::{Shipment, Vertex, mirror_ids};
use crate::runtime::random::{Draws, Purpose};
use crate::runtime::shard::records::{from_frame, to_frame};
use crate::runtime::shard::{Owned, Rounds, Wire};
use crate::{Budget, Error, Job, ShardId, Vote};

/// The lanes under a budget in steps. The number is part of every such answer.
const REPEATABLE_LANES: usize = 4;
const LAP_STEPS: u64 = 20_000;
const LAP_TIME: Duration = Duration::from_millis(100);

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

    pub fn on(self, shard: ShardId) -> impl ExactSizeIterator<Item = usize> {
        (shard.index()..self.count).step_by(self.shards)
    }

    /// After `lap`, each lane learns from the one this far ahead. The distances are the powers of
    /// two in turn, so a gain reaches every lane in a logarithmic number of laps.
    fn distance(self, lap: u64) -> usize {
        1 << (lap % u64::from(self.count.next_power_of_two().ilog2().max(1)))
    }
}

/// Returns an independent set that is no lighter than `members`.
pub(super) fn improve(
    rounds: &mut Rounds,
    members: Bits<Owned>,
    lanes: Lanes,
    allowance: &mut Allowance,
) -> Result<(Bits<Owned>, Effort), Error> {
    let shard = rounds.shard;
    let (part, guests) = ship_everything(rounds, &members, lanes)?.gather(rounds)?;
    let wire = &mut rounds.wire;
    let kernel =
        allowance.side_by_side(wire, Duration::MAX, |p| Kernel::of(part, &guests.members, p))?;
    let size = kernel.as_ref().map_or(0, |kernel| kernel.part.vertex_count());
    let all = wire.vote(Vote { sum: kernel.is_err().into(), max: size as u64 })?.vote;
    let (Ok(kernel), 0) = (kernel, all.sum) else { return Ok((members, Effort::default())) };

    let start = |lane: usize| {
        let dice = Dice::new(Draws::new(shard.job.options.seed, Purpose::Search, lane as u64));
        let first = Vertex::new(size * lane / lanes.count);
        (lane, Search::new(&kernel.part, &kernel.start, first, dice))
    };
    let mut searches: Vec<_> = lanes.on(shard.id).map(start).collect();

    // If the reductions have decided everything, the set is optimal.
    for lap in (0..).take_while(|_| all.max > 0) {
        if allowance.is_spent() {
            break;
        }
        let steps = allowance.grant_steps(lanes.count, LAP_STEPS);
        allowance.side_by_side(wire, LAP_TIME, |pace| {
            searches.iter_mut().for_each(|(lane, search)| search.run(steps[*lane], pace));
        })?;
        let pupil = |lane| (lane + lanes.count - lanes.distance(lap)) % lanes.count;
        for (teacher, set) in send_bests(wire, &searches, size, |l| pupil(l) % lanes.shards)? {
            let pupils = searches.iter_mut().filter(|(lane, _)| *lane == pupil(teacher));
            pupils.for_each(|(_, search)| search.adopt(&set));
        }
    }

    searches.iter_mut().for_each(|(_, search)| search.end_excursion());
    let (mut best, mut merger) = (kernel.start.clone(), Merger::new(&kernel.part));
    for (lane, set) in send_bests(wire, &searches, size, |_| 0)? {
        match lane {
            0 => best = set,
            _ => merger.gains(&best, &set).into_iter().for_each(|vertex| best.toggle(vertex)),
        }
    }
    let chosen = match shard.id {
        ShardId(0) => kernel.lift(&best).unwrap_or_else(|| guests.members.clone()),
        _ => Bits::default(),
    };
    let steps = searches.iter().map(|(_, search)| search.steps()).sum();
    Ok((guests.send_back(rounds, &chosen)?, Effort { steps, region_passes: 0 }))
}

fn ship_everything<'a>(
    rounds: &mut Rounds<'a>,
    members: &Bits<Owned>,
    lanes: Lanes,
) -> Result<Shipment<'a>, Error> {
    let shard = rounds.shard;
    let ids = mirror_ids(rounds)?;
    let mut shipment = Shipment::new(shard);
    for vertex in (0..shard.owned_count()).map(Owned::new) {
        shipment.add_vertex(ShardId(0), vertex, members.contains(vertex));
    }
    for (hyperedge, row) in shard.pins.iter() {
        let threshold = shard.thresholds[hyperedge];
        if row.len() > threshold as usize {
            shipment.add_hyperedge(ShardId(0), threshold, row.iter().map(|&mirror| ids[mirror]));
        }
    }
    shipment.copy_to_first(lanes.count.min(lanes.shards));
    Ok(shipment)
}

/// A whole round: sends each lane's best set, over `vertices` vertices, to the shard that
/// `recipient` names. Returns the sets that arrive, in the order of their lanes.
fn send_bests(
    wire: &mut Wire,
    searches: &[(usize, Search)],
    vertices: usize,
    recipient: impl Fn(usize) -> usize,
) -> Result<Vec<(usize, Bits<Vertex>)>, Error> {
    let mut frames = wire.silence();
    for (lane, search) in searches {
        frames[recipient(*lane)].extend((*lane as u64).to_le_bytes());
        frames[recipient(*lane)].extend(to_frame(search.best().words()));
    }
    let frames = wire.out(Vote::default(), frames)?;
    wire.back(wire.silence())?;

    let mut sets = Vec::new();
    for frame in frames {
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
