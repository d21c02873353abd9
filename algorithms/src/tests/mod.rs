//! Tests of whole algorithms, and what they share.

pub(crate) mod bound;
mod check;
mod choices;
mod congest;
mod damage;
mod decomposition;
mod flat;
mod gateways;
mod greedy;
mod improve;
mod local;
mod properties;
mod stalls;
mod structure;
mod waves;

use hgmis_hypergraph::{Hypergraph, VertexId, VertexSet};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::program::with_shard;
use crate::runtime::clusters::Decomposition;
use crate::runtime::flat::{Bits, Table};
use crate::runtime::shard::{Rounds, Shard};
use crate::{
    Algorithm, Budget, Error, Exchange, Job, Options, PaperConstants, Rules, ShardInput, Solution,
    Threads, run_shard,
};

/// Constants under which small inputs reach every branch of the paper's figures.
pub(crate) const EAGER: PaperConstants = PaperConstants {
    idle_exponent: 0.5,
    equitable_exponent: 0.75,
    probability_exponent: 0.0,
    small_cluster: 2,
    probability_cap: 0.5,
};

/// Options for each algorithm, rule set and model.
fn modes(seed: u64) -> Vec<Options> {
    let default = Options { seed, ..Options::default() };
    vec![
        Options { algorithm: Algorithm::Greedy, ..default.clone() },
        Options { rules: Rules::Paper(PaperConstants::default()), ..default.clone() },
        Options { rules: Rules::Paper(EAGER), ..default.clone() },
        Options { congest: true, ..default.clone() },
        Options { algorithm: Algorithm::Local, ..default.clone() },
        Options { improve: Some(Budget::Steps(300)), ..default.clone() },
        default,
    ]
}

/// The same `cases` cases on every run.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(2018);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// A hypergraph from its rows and their thresholds.
pub(crate) fn hypergraph<R: IntoIterator<Item = u32>>(
    vertices: u32,
    rows: impl IntoIterator<Item = (R, u32)>,
) -> Hypergraph {
    let mut hypergraph = Hypergraph::new(vertices);
    for (row, threshold) in rows {
        let mut row: Vec<_> = row.into_iter().map(VertexId).collect();
        row.sort_unstable();
        hypergraph.push(&row, threshold);
    }
    hypergraph
}

/// Small hypergraphs of every kind: empty ones, with isolated vertices, with empty, one-vertex and
/// repeated hyperedges, and with thresholds from 0 to above the size.
pub(crate) fn any_hypergraph() -> impl Strategy<Value = Hypergraph> {
    let of_size = |vertices: u32| {
        let row = btree_set(0..vertices.max(1), 0..=vertices.min(6) as usize);
        let threshold =
            prop_oneof![6 => Just(None), 1 => Just(Some(0)), 12 => (1..8u32).prop_map(Some)];
        vec((row, threshold, 1..=2usize), 0..=2 * vertices as usize + 1).prop_map(move |rows| {
            let rows = rows.into_iter().flat_map(|(row, threshold, copies)| {
                let all_but_one = (row.len() as u32).saturating_sub(1);
                std::iter::repeat_n((row, threshold.unwrap_or(all_but_one)), copies)
            });
            hypergraph(vertices, rows)
        })
    };
    prop_oneof![1 => 0..4u32, 4 => 4..70u32].prop_flat_map(of_size)
}

/// The same hypergraph with its rows in the opposite order.
pub(crate) fn reversed(original: &Hypergraph) -> Hypergraph {
    let rows: Vec<_> = original.hyperedges().collect();
    let rows = rows.iter().rev().map(|row| (row.vertices.iter().map(|v| v.0), row.threshold));
    hypergraph(original.vertices.count, rows)
}

pub(crate) fn solve(hypergraph: &Hypergraph, options: &Options, shards: u32) -> Solution {
    Threads::new(shards).solve(&hypergraph.vertices, hypergraph.batches.clone(), options).unwrap()
}

/// Runs `program` on each shard of `hypergraph`, and returns what they return.
pub(crate) fn on_shards<T: Send>(
    hypergraph: &Hypergraph,
    options: &Options,
    shards: u32,
    program: impl Fn(&mut Rounds) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let (vertices, batches) = (&hypergraph.vertices, hypergraph.batches.clone());
    let run = Threads::new(shards).run(vertices, batches, options, |job, input, exchange| {
        with_shard(job, input, exchange, &program)
    });
    Ok(run?.0)
}

impl Decomposition {
    /// All vertices in one cluster.
    pub(crate) fn one_cluster(shard: &Shard) -> Self {
        let vertices = shard.owned_count();
        Self {
            placements: Table::new(vertices),
            colors: vec![Bits::all(vertices)],
            hyperedges: vec![Bits::all(shard.pins.len())],
            slots: 0,
        }
    }
}

/// `input` with `memory` bytes to spare.
fn with_spare(memory: u64, job: &Job, input: ShardInput) -> ShardInput {
    ShardInput { memory: memory.saturating_add(job.memory_per_shard()), ..input }
}

/// Solves with `memory` bytes to spare on each shard.
pub(crate) fn solve_within(
    hypergraph: &Hypergraph,
    options: &Options,
    shards: u32,
    memory: u64,
) -> Result<Solution, Error> {
    let program = |job: &Job, input, exchange: &mut dyn Exchange| {
        run_shard(job, with_spare(memory, job, input), exchange)
    };
    let Hypergraph { vertices, batches } = hypergraph;
    let (outputs, clock) = Threads::new(shards).run(vertices, batches.clone(), options, program)?;
    Solution::join(vertices, outputs, clock)
}

/// The weight of the heaviest independent set, by trying every set.
pub(crate) fn optimum(hypergraph: &Hypergraph, weights: &[u64]) -> u64 {
    let mask = |vertices: &[VertexId]| vertices.iter().map(|vertex| 1u32 << vertex.0).sum::<u32>();
    let rows = Vec::from_iter(hypergraph.hyperedges().map(|e| (mask(e.vertices), e.threshold)));
    (0..1u32 << weights.len())
        .filter(|set| rows.iter().all(|(row, threshold)| (row & set).count_ones() <= *threshold))
        .map(|set| (0..weights.len()).filter(|v| set >> v & 1 == 1).map(|v| weights[v]).sum())
        .fold(0, u64::max)
}

/// The definition of independence, word for word.
pub(crate) fn is_independent(hypergraph: &Hypergraph, set: &VertexSet) -> bool {
    hypergraph.hyperedges().all(|hyperedge| {
        let held = hyperedge.vertices.iter().filter(|&&vertex| set.contains(vertex)).count();
        held <= hyperedge.threshold as usize
    })
}

/// The definition of a GMIS, by brute force: it tries to add every other vertex.
pub(crate) fn is_gmis(hypergraph: &Hypergraph, set: &VertexSet) -> bool {
    let can_join = |vertex| {
        let mut larger = set.clone();
        larger.insert(vertex);
        is_independent(hypergraph, &larger)
    };
    is_independent(hypergraph, set) && !set.complement().iter().any(can_join)
}
