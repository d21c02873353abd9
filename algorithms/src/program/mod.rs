//! The program that every shard runs, on a thread or on a node, and a module an algorithm.

pub(crate) mod check;
pub(crate) mod decomposition;
pub(crate) mod greedy;
pub(crate) mod improve;
pub(crate) mod kuhn_zheng;
mod local;

use self::check::check;
use self::decomposition::{Decomposition, decompose};
use self::improve::improve;
use self::kuhn_zheng::{Paper, RuleSet, Tuned};
use crate::runtime::flat::Bits;
use crate::runtime::gather::MAX_PART_BYTES;
use crate::runtime::poll::{DirectPoll, TreePoll};
use crate::runtime::shard::{Owned, Rounds, Shard, Wire};
use crate::{
    Algorithm, Error, Exchange, Figures, Job, Load, Rules, SearchFigures, ShardInput, ShardOutput,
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
    with_shard(job, input, exchange, |rounds| {
        let mut found = find(rounds)?;
        let slots = rounds.slots;
        // The search is outside the CONGEST model.
        let meter = std::mem::take(&mut rounds.meter);
        let search = job.options.improve.map(|budget| improve(rounds, &mut found.members, budget));
        let search = search.transpose()?;
        rounds.meter = meter;
        check(rounds, &found.members)?;
        Ok(output(rounds, found, slots, search))
    })
}

/// The most bytes beyond [`Job::memory_per_shard`] that a shard has a use for. It gathers parts of
/// the hypergraph into them, and more would not change its answer.
pub fn most_gathered(job: &Job) -> u64 {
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
    let mut wire = Wire::new(exchange, input.shard, job.shards);
    let shard = Shard::load(job, input, &mut wire)?;
    program(&mut Rounds::new(&shard, wire))
}

fn find(rounds: &mut Rounds) -> Result<Found, Error> {
    let options = &rounds.shard.job.options;
    match (options.algorithm, options.rules) {
        (Algorithm::Greedy, _) => {
            let (members, iterations) = greedy::solve(rounds)?;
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

fn output(rounds: &Rounds, found: Found, slots: u64, search: Option<SearchFigures>) -> ShardOutput {
    let Found { members, iterations, decomposition } = found;
    let shard = rounds.shard;
    let mut figures = Figures {
        size: members.len() as u64,
        weight: (shard.weights.as_ref())
            .map(|weights| members.iter().map(|v| weights[v]).fold(0, u64::saturating_add)),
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
    ShardOutput { members: members.to_bitmap(shard.owned_count()), placements, figures }
}
