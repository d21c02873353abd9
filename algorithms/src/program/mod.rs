//! The program that every shard runs, on a thread or on a node, and a module an algorithm.

pub(crate) mod check;
mod choices;
pub(crate) mod decomposition;
pub(crate) mod greedy;
pub(crate) mod improve;
pub(crate) mod kuhn_zheng;
mod local;
pub(crate) mod waves;

use self::check::check;
use self::choices::{from_start, under_rules};
use self::decomposition::decompose;
use self::improve::improve;
use self::kuhn_zheng::{Paper, RuleSet, Tuned};
use crate::runtime::clusters::Decomposition;
use crate::runtime::flat::Bits;
use crate::runtime::gather::MAX_PART_BYTES;
use crate::runtime::poll::{DirectPoll, TreePoll};
use crate::runtime::shard::{Owned, Rounds, Shard, Wire};
use crate::{
    Algorithm, Error, Exchange, Figures, Job, Load, Rules, SearchFigures, ShardInput, ShardOutput,
    Standing, StartFigures,
};

/// What an algorithm leaves on one shard.
struct Found {
    members: Bits<Owned>,
    iterations: u64,
    decomposition: Option<Decomposition>,
}

/// Runs one shard of `job` to its end, in step with the others, and blocks until then.
///
/// It returns a shard's part of the set only after the whole set has passed the check.
pub fn run_shard(
    job: &Job,
    input: ShardInput,
    exchange: &mut dyn Exchange,
) -> Result<ShardOutput, Error> {
    with_shard(job, input, exchange, if job.options.waves { schedule } else { choose })
}

/// One set.
fn choose(rounds: &mut Rounds) -> Result<ShardOutput, Error> {
    let shard = rounds.shard;
    let (found, slots, search) = under_rules(rounds, |rounds| {
        let mut found = from_start(rounds, find)?;
        let slots = rounds.slots;
        // The search is outside the CONGEST model.
        let meter = std::mem::take(&mut rounds.meter);
        let search =
            shard.job.options.improve.map(|budget| improve(rounds, &mut found.members, budget));
        rounds.meter = meter;
        Ok((found, slots, search.transpose()?))
    })?;
    check(rounds, &found.members)?;
    let start = &shard.marked.start;
    let kept = start.len() - start.without(&found.members).len();
    let mut output = output(rounds, found, slots, search);
    output.figures.start =
        shard.job_has.start.then_some(StartFigures { size: start.len() as u64, kept: kept as u64 });
    Ok(output)
}

/// A wave for every vertex. The first wave, with the included vertices, is the job's set.
fn schedule(rounds: &mut Rounds) -> Result<ShardOutput, Error> {
    let shard = rounds.shard;
    if shard.job_has.start {
        return Err(Error::Options("--start has no effect on --waves".into()));
    }
    let scheduled = under_rules(rounds, |rounds| waves::schedule(rounds, shard))?;
    let slots = rounds.slots;
    waves::check(rounds, &scheduled.waves)?;
    let mut members = Bits::all(shard.owned_count()).filter(|vertex| scheduled.waves[vertex] == 1);
    members.add(&shard.marked.included);
    let found = Found { members, iterations: scheduled.passes, decomposition: None };
    let mut output = output(rounds, found, slots, None);
    (output.figures.search, output.figures.waves) = (scheduled.search, Some(scheduled.figures));
    Ok(ShardOutput { waves: scheduled.waves.into_values(), ..output })
}

/// The most bytes beyond [`Job::memory_per_shard`] that a shard has a use for. It gathers parts of
/// the hypergraph into them, and more would not change its answer.
pub fn most_gathered(job: &Job) -> u64 {
    if job.options.waves {
        return job.options.improve.map_or(0, |_| waves::most_gathered(job));
    }
    let search = job.options.improve.map_or(0, |budget| improve::most_gathered(job, budget));
    let local = job.options.algorithm == Algorithm::Local;
    search.max(if local { local::most_gathered(job) } else { 0 }).min(MAX_PART_BYTES)
}

/// Loads a shard, and runs `program` on it.
pub(crate) fn with_shard<T>(
    job: &Job,
    input: ShardInput,
    exchange: &mut dyn Exchange,
    program: impl FnOnce(&mut Rounds) -> Result<T, Error>,
) -> Result<T, Error> {
    job.validate()?;
    if input.shard.0 >= job.shards {
        return Err(Error::Malformed("shard number"));
    }
    let mut wire = Wire::new(exchange, input.shard);
    let shard = Shard::load(job, input, &mut wire)?;
    program(&mut Rounds::new(&shard, wire))
}

fn find(rounds: &mut Rounds) -> Result<Found, Error> {
    let options = &rounds.shard.job.options;
    match (options.algorithm, options.rules) {
        (Algorithm::Greedy, _) => {
            let (mut members, iterations) = greedy::solve(rounds)?;
            if options.weighted {
                improve::try_rough_prices(rounds, &mut members)?;
            }
            Ok(Found { members, iterations, decomposition: None })
        }
        (_, Rules::Tuned) => by_colors(rounds, Tuned),
        (_, Rules::Paper(constants)) => {
            let rules = Paper::new(rounds, constants)?;
            by_colors(rounds, rules)
        }
    }
}

fn by_colors(rounds: &mut Rounds, mut rules: impl RuleSet) -> Result<Found, Error> {
    let decomposition = decompose(rounds, |phase| rules.beta(phase))?;
    let shard = rounds.shard;
    let (members, iterations) = match (shard.job.options.algorithm, shard.job.options.congest) {
        (Algorithm::Local, _) => {
            (local::solve(rounds, &decomposition)?, decomposition.colors.len() as u64)
        }
        (_, false) => {
            kuhn_zheng::solve(rounds, &decomposition, &mut rules, DirectPoll::new(shard))?
        }
        (_, true) => kuhn_zheng::solve(rounds, &decomposition, &mut rules, TreePoll::new())?,
    };
    Ok(Found { members, iterations, decomposition: Some(decomposition) })
}

fn output(
    rounds: &Rounds,
    found: Found,
    slots: u64,
    search: Option<(SearchFigures, Standing)>,
) -> ShardOutput {
    let Found { members, iterations, decomposition } = found;
    let shard = rounds.shard;
    let (search, standing) = search.unzip();
    let mut figures = Figures {
        size: members.len() as u64,
        weight: (shard.weights.as_ref())
            .map(|weights| members.iter().map(|v| weights[v]).fold(0, u64::saturating_add)),
        standing,
        iterations,
        slots,
        max_link_bits: rounds.meter.max_bits(),
        search,
        load: Load {
            node: None,
            vertices: shard.owned_count() as u64,
            mirrors: shard.mirror_count() as u64,
            hyperedges: shard.pins.len() as u64,
            pins: shard.pins.entries().len() as u64,
            bytes_sent: rounds.wire.bytes_sent(),
            busy_seconds: rounds.wire.busy().as_secs_f64(),
        },
        ..Figures::default()
    };
    let mut placements = Vec::new();
    if let Some(decomposition) = decomposition {
        figures.colors = decomposition.colors.len() as u32;
        figures.clusters = decomposition.clusters(shard.job.owned_by(shard.id).start);
        figures.decomposition_slots = decomposition.slots;
        placements = decomposition.placements.into_values();
    }
    ShardOutput {
        members: members.to_bitmap(shard.owned_count()),
        placements,
        waves: Vec::new(),
        figures,
    }
}
