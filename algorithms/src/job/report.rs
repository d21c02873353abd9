//! What a finished job reports.

use serde::{Deserialize, Serialize};

use crate::{Algorithm, Job, Phase, Round, ScheduleFigures, Standing, WaveFigures, Weight};

/// What one shard counted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Figures {
    /// Its vertices in the set.
    pub size: u64,
    /// Their weight, if the hypergraph has weights.
    pub weight: Option<u64>,
    /// After a search, where that ended on all shards together.
    pub standing: Option<Standing>,
    /// The clusters whose center it owns.
    pub clusters: u64,
    /// The job's colors.
    pub colors: u32,
    /// The job's iterations.
    pub iterations: u64,
    /// The job's slots.
    pub slots: u64,
    /// The job's slots in the decomposition.
    pub decomposition_slots: u64,
    /// Under `--congest`, the bits of the longest message that it sent.
    pub max_link_bits: u32,
    /// Its share of the search for a better set, if there was one.
    pub search: Option<SearchFigures>,
    /// Its share of the start, if the job has one.
    pub start: Option<StartFigures>,
    /// Its share of the schedule, under `--waves`.
    pub waves: Option<WaveFigures>,
    /// Its share of the work.
    pub load: Load,
    /// Its share of what its node sent to other nodes. The node counts that.
    pub traffic: Traffic,
}

/// Messages between nodes that carried frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Traffic {
    /// How many there were. One that went in pieces counts once.
    pub messages: u64,
    /// The bytes of their frames.
    pub bytes: u64,
}

/// What became of the set that a job began with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct StartFigures {
    /// Its vertices.
    pub size: u64,
    /// Those of them that are in the answer.
    pub kept: u64,
}

/// What the search for a better set did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct SearchFigures {
    /// The vertices in the set from which it started.
    pub start_size: u64,
    /// Its steps.
    pub steps: u64,
    /// How often the shards took new regions. Zero if they searched the hypergraph whole.
    pub region_passes: u64,
    /// Whether the user ended it before its budget did.
    pub stopped: bool,
}

/// One shard's share of a job's work.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Load {
    /// The node that hosted it. `None` for a thread of `solve`.
    pub node: Option<String>,
    /// The vertices that it owned.
    pub vertices: u64,
    /// The vertices that its hyperedges touch.
    pub mirrors: u64,
    /// Its hyperedges.
    pub hyperedges: u64,
    /// Their pins.
    pub pins: u64,
    /// The bytes of its frames to other shards.
    pub bytes_sent: u64,
    /// Its time at work, without the waits for other shards and for the clock.
    pub busy_seconds: f64,
}

/// The time that one phase took.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PhaseTime {
    /// The phase.
    pub phase: Phase,
    /// Its wall-clock time.
    pub seconds: f64,
}

/// The state of a job at the start of one round.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Moment {
    /// The round.
    pub round: Round,
    /// Its phase.
    pub phase: Phase,
    /// The color at work, counted from zero.
    pub color: u32,
    /// The vertices that are uncolored (while decomposing) or undecided (afterwards).
    pub unsettled: u64,
}

/// A gain of a search, or a fall of its bound. Both are sizes unless the job is weighted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Milestone {
    /// The time since the job began.
    pub seconds: f64,
    /// The best set so far.
    pub best: Weight,
    /// The lowest bound so far.
    pub bound: Weight,
}

/// The JSON report. Stored reports must stay readable, so a missing field takes its default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Report {
    /// The hypergraph's vertices.
    pub vertices: u32,
    /// Its hyperedges.
    pub hyperedges: u64,
    /// Its pins.
    pub pins: u64,
    /// The algorithm that ran.
    pub algorithm: Algorithm,
    /// Its seed.
    pub seed: u64,
    /// The most vertices that the user allowed the set, or a wave.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<u32>,
    /// The vertices in the set.
    pub size: u64,
    /// Their weight, if the hypergraph has weights.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<Weight>,
    /// The weight of the vertices left out, which is a cover's cost. Whoever has both the set and
    /// the weights adds it, so a coordinator's stored report does without.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub complement_weight: Option<Weight>,
    /// After a search: no set is larger or, in a weighted job, heavier.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<Weight>,
    /// The same for the other vertices: no cover is smaller or, in a weighted job, cheaper.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub complement_bound: Option<Weight>,
    /// After a search: whether the set, or the number of waves, meets its bound and so is best.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub optimal: Option<bool>,
    /// What the search for a better set did, if there was one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub search: Option<SearchFigures>,
    /// What became of the set that the job began with, if there was one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<StartFigures>,
    /// The waves of a schedule. The set is then the first, with the included vertices.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub waves: Option<u32>,
    /// No schedule has fewer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub waves_bound: Option<u32>,
    /// Why there are so many, and why vertices have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub schedule: Option<ScheduleFigures>,
    /// Whether the set passed the distributed check. No other set is ever returned.
    pub verified: bool,
    /// The shards that shared the job.
    pub shards: u32,
    /// The decomposition's colors.
    pub colors: u32,
    /// Its clusters.
    pub clusters: u64,
    /// Over the colors, the sum of the slowest cluster's iterations.
    pub iterations: u64,
    /// The paper's time unit: hops between a vertex and a hyperedge, silent ones included.
    pub slots: u64,
    /// The slots of the decomposition alone.
    pub decomposition_slots: u64,
    /// Under `--congest`, the most bits that crossed one pin, in one direction, in one slot.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_link_bits: Option<u32>,
    /// Under `--congest`, the most that were allowed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub link_budget_bits: Option<u32>,
    /// The ticks of the clock.
    pub rounds: u64,
    /// The bytes of all frames between shards, on one node or on two.
    pub bytes_sent: u64,
    /// Those of them that crossed between nodes.
    pub bytes_between_nodes: u64,
    /// The messages between nodes that carried frames. One that went in pieces counts once.
    pub messages_sent: u64,
    /// How often the job started over after a lost node or coordinator.
    pub restarts: u32,
    /// The wall-clock time from loading the shards to the end of the check.
    pub seconds: f64,
    /// That time by phase.
    pub phases: Vec<PhaseTime>,
    /// Each shard's share of the work.
    pub loads: Vec<Load>,
    /// Evenly spaced moments of the job.
    pub timeline: Vec<Moment>,
    /// How a search's set and bound closed in.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub milestones: Vec<Milestone>,
}

impl Report {
    /// All of the report that does not come from the clock.
    pub(crate) fn of(job: &Job, figures: &[Figures], weight_decimals: u32) -> Self {
        let sum = |of: fn(&Figures) -> u64| figures.iter().map(of).fold(0, u64::saturating_add);
        let common = figures.first().cloned().unwrap_or_default();
        let link_budget_bits = job.link_budget_bits();
        let worth =
            |units| Weight::new(units, if job.options.weighted { weight_decimals } else { 0 });
        Self {
            vertices: job.vertices,
            hyperedges: job.hyperedges,
            pins: job.pins,
            algorithm: if job.options.waves { Algorithm::Greedy } else { job.options.algorithm },
            seed: job.options.seed,
            at_most: job.options.at_most,
            size: sum(|shard| shard.size),
            weight: common
                .weight
                .map(|_| Weight::new(sum(|shard| shard.weight.unwrap_or(0)), weight_decimals)),
            bound: common.standing.map(|standing| worth(standing.bound)),
            complement_bound: (common.standing)
                .map(|standing| worth(standing.total.saturating_sub(standing.bound))),
            optimal: common.search.and(match &common.waves {
                Some(waves) => Some(waves.count == waves.bound),
                None => common.standing.map(|standing| standing.best == standing.bound),
            }),
            search: common.search.map(|search| SearchFigures {
                start_size: sum(|shard| shard.search.map_or(0, |search| search.start_size)),
                steps: sum(|shard| shard.search.map_or(0, |search| search.steps)),
                ..search
            }),
            start: common.start.map(|_| StartFigures {
                size: sum(|shard| shard.start.map_or(0, |start| start.size)),
                kept: sum(|shard| shard.start.map_or(0, |start| start.kept)),
            }),
            waves: common.waves.as_ref().map(|waves| waves.count),
            waves_bound: common.waves.as_ref().map(|waves| waves.bound),
            schedule: common.waves.as_ref().map(|_| {
                ScheduleFigures::join(figures.iter().filter_map(|shard| {
                    Some((shard.load.hyperedges, &shard.waves.as_ref()?.schedule))
                }))
            }),
            // A shard yields its figures only after the check has passed on every shard.
            verified: figures.len() == job.shards as usize,
            shards: job.shards,
            colors: common.colors,
            clusters: sum(|shard| shard.clusters),
            iterations: common.iterations,
            slots: common.slots,
            decomposition_slots: common.decomposition_slots,
            max_link_bits: link_budget_bits.and(figures.iter().map(|f| f.max_link_bits).max()),
            link_budget_bits,
            bytes_sent: sum(|shard| shard.load.bytes_sent),
            bytes_between_nodes: sum(|shard| shard.traffic.bytes),
            messages_sent: sum(|shard| shard.traffic.messages),
            loads: figures.iter().map(|shard| shard.load.clone()).collect(),
            ..Self::default()
        }
    }
}
