//! `--improve` for waves: a search for fewer, which ends when it meets the bound.
//!
//! If the hypergraph fits on a shard, a few shards each run an [annealing](super::anneal) on the whole
//! of it, and go on from whichever has the fewest waves. If not, pass follows pass, each with the
//! waves in another order: Culberson's iterated greedy.

use std::cmp::Reverse;

use hgmis_hypergraph::VertexId;

use super::anneal::Annealer;
use super::block::{self, Block, Key};
use super::survey::Survey;
use super::{Draft, Waves, exhaust};
use crate::runtime::flat::Table;
use crate::runtime::gather::Vertex;
use crate::runtime::random::{Draws, Purpose};
use crate::runtime::search::{
    Allowance, Dice, Halt, LAP_STEPS, LAP_TIME, Pace, least_spare_memory,
};
use crate::runtime::shard::records::{from_frame, to_frame};
use crate::runtime::shard::{Rounds, Wire};
use crate::{Budget, Error, Frames, Job, Phase, SearchFigures, ShardId, Vote};

/// Beyond so many bytes, annealing is too slow to keep up with passes.
const MOST_BYTES: u64 = 256 << 20;
/// The most shards that search, under a budget in time. Under one in steps, only the first does.
const MOST_LANES: u32 = 16;

/// The most bytes that one shard's search has a use for.
pub(crate) fn most_gathered(job: &Job) -> u64 {
    annealing_bytes(job, job.vertices).min(MOST_BYTES)
}

fn annealing_bytes(job: &Job, waves: u32) -> u64 {
    let tables =
        Annealer::bytes(job.vertices.into(), job.hyperedges.saturating_add(1), waves.into());
    let gathered =
        job.pins.saturating_add(job.hyperedges).saturating_add(4 * u64::from(job.vertices));
    tables.saturating_add(gathered.saturating_mul(32))
}

/// Replaces `draft` by one with no more waves, and may raise the bound of `survey`.
pub(super) fn improve(
    rounds: &mut Rounds,
    survey: &mut Survey,
    draft: &mut Draft,
    budget: Budget,
) -> Result<SearchFigures, Error> {
    let shard = rounds.shard;
    let mut allowance = Allowance::start(budget);
    let (start, passes, mut steps) = (draft.len(), draft.passes, 0);
    let start_size = draft.sizes.first().filter(|_| shard.id.0 == 0).map_or(0, |&size| size);
    survey.figures.waves_before_search = Some(start);
    if start > survey.bound.max(1) {
        rounds.wire.show(Phase::Improving, 0, shard.owned_count());
        allowance.tick(&mut rounds.wire, false)?;
        if annealing_bytes(shard.job, start) <= least_spare_memory(rounds)?.min(MOST_BYTES) {
            steps = search_whole(rounds, survey, draft, &mut allowance)?;
        } else {
            reorder(rounds, survey, draft, &mut allowance)?;
            steps = (draft.passes - passes) * survey.waiting.len() as u64;
        }
        draft.settle(rounds, survey)?;
    }
    let stopped = allowance.was_stopped();
    Ok(SearchFigures { start_size, steps, stopped, ..SearchFigures::default() })
}

/// Passes, with the waves reversed or shuffled. A step places one vertex.
fn reorder(
    rounds: &mut Rounds,
    survey: &Survey,
    draft: &mut Draft,
    allowance: &mut Allowance,
) -> Result<(), Error> {
    let job = rounds.shard.job;
    while !allowance.is_spent() && draft.len() > survey.bound {
        let draws = Draws::new(job.options.seed, Purpose::Waves, draft.passes);
        match draft.passes % 4 {
            0 => draft.replace(rounds, survey, |index, _| draws.bits(VertexId(index)))?,
            _ => draft.replace(rounds, survey, |index, _| Reverse(index))?,
        }
        allowance.grant_steps(1, job.vertices.into());
        allowance.tick(&mut rounds.wire, false)?;
    }
    Ok(())
}

/// The annealing. Returns this shard's steps.
fn search_whole(
    rounds: &mut Rounds,
    survey: &mut Survey,
    draft: &mut Draft,
    allowance: &mut Allowance,
) -> Result<u64, Error> {
    let (shard, job) = (rounds.shard, rounds.shard.job);
    let lanes = match allowance.budget() {
        Budget::Steps(_) => 1,
        Budget::Time(_) => job.shards.min(MOST_LANES),
    };
    let mut members = Vec::new();
    let key = |vertex| Key::new(draft.waves[shard.mirror(vertex)], shard.vertex(vertex).0);
    let told = rounds.tell(Vote::default(), &survey.waiting, key)?;
    told.for_each(|mirror, key| members.push((mirror, key)));
    rounds.flag(&shard.no_mirrors())?;

    let (wire, mut waves) = (&mut rounds.wire, Waves::new(shard.mirror_count()));
    let frames = Frames::for_first(lanes, block::describe(shard, &members, &mut waves));
    let block = Block::read(&wire.out(Vote::default(), frames)?, job.vertices)?;
    wire.back(Frames::default())?;

    let mut lane = Lane {
        block: &block,
        annealer: Annealer::new(&block, draft.len()),
        dice: Dice::new(Draws::new(job.options.seed, Purpose::Search, shard.id.0.into())),
        best: Table::default(),
        count: draft.len(),
    };
    lane.adopt(block.keys.values().iter().map(|key| key.class()).collect(), draft.len())?;
    let (searches, mut count, mut tried) = (shard.id.0 < lanes, draft.len(), 0);
    while !allowance.is_spent() && count > survey.bound {
        let last = lane.annealer.steps.saturating_add(allowance.grant_steps(1, LAP_STEPS)[0]);
        let goal = if searches { survey.bound } else { u32::MAX };
        allowance.side_by_side(wire, LAP_TIME, |pace| lane.run(goal, last, pace).ok())?;
        let before = std::mem::replace(&mut count, lane.share(wire, job, shard.id.0, lanes)?);
        // The first lap without a gain may have met the true minimum.
        if count == before && std::mem::replace(&mut tried, count) != count {
            let proved = shard.id.0 == 0 && exhaust::rules_out(&block, count - 1);
            if wire.vote(Vote::max(proved.into()))?.vote.max > 0 {
                survey.bound = count;
            }
        }
    }

    if count < draft.len() {
        wire.out(Vote::default(), Frames::default())?;
        let answer = if shard.id.0 == 0 { block.answer(&lane.best) } else { Frames::default() };
        let (frames, _) = wire.back(answer)?;
        block::take_answer(frames.get(ShardId(0)), &members, &mut waves, job.vertices)?;
        *draft = Draft::count(rounds, waves, draft.passes)?;
        draft.replace(rounds, survey, |_, size| Reverse(size))?;
    }
    Ok(lane.annealer.steps)
}

/// One shard's search, and the best schedule that it knows. Beyond the lanes, its block is empty.
struct Lane<'a> {
    block: &'a Block,
    annealer: Annealer<'a>,
    dice: Dice,
    best: Table<Vertex, u32>,
    /// The waves of `best`.
    count: u32,
}

impl Lane<'_> {
    /// Drops one wave after another, down to `goal` waves or up to step `last`.
    fn run(&mut self, goal: u32, last: u64, pace: &mut Pace) -> Result<(), Halt> {
        while self.count > goal.max(1) {
            if self.annealer.aim() >= self.count {
                self.annealer.begin(&self.best, self.count, pace)?;
            }
            self.best = self.annealer.run(last, &mut self.dice, pace)?;
            self.count -= 1;
        }
        Ok(())
    }

    /// Whole rounds, after which every lane has a schedule of the fewest waves. Returns those.
    fn share(&mut self, wire: &mut Wire, job: &Job, shard: u32, lanes: u32) -> Result<u32, Error> {
        let merit = u64::from(!self.count) << 32 | u64::from(shard);
        let vote = wire.vote(Vote { sum: self.count.into(), max: merit })?.vote;
        let (fewest, winner) = (!(vote.max >> 32) as u32, vote.max as u32);
        if vote.sum == u64::from(fewest) * u64::from(job.shards) && fewest == self.count {
            return Ok(fewest);
        }
        let best =
            (shard == winner).then(|| Frames::for_first(lanes, to_frame(self.best.values())));
        let frames = wire.out(Vote::default(), best.unwrap_or_default())?;
        wire.back(Frames::default())?;
        let frame = frames.get(ShardId(winner));
        self.adopt(from_frame(frame)?.collect(), fewest).map(|()| fewest)
    }

    fn adopt(&mut self, best: Vec<u32>, count: u32) -> Result<(), Error> {
        let is_sound = (1..=self.count).contains(&count)
            && best.len() == self.block.vertex_count()
            && best.iter().all(|wave| (1..=count).contains(wave));
        (self.best, self.count) = (best.into(), count);
        if is_sound { Ok(()) } else { Err(Error::Malformed("waves")) }
    }
}
