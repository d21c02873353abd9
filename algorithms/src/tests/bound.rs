//! The bound and the claim of an optimum, against brute force, and the sets that a search offers.

use hgmis_hypergraph::{Hypergraph, VertexId, VertexSet};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use super::improve::{sparse, steps};
use super::{
    hypergraph, is_gmis, is_independent, optimum, reversed, seeded, solve, solve_within, with_spare,
};
use crate::{Error, Exchange, Frames, Job, Options, Summary, Threads, Tick, Weight, run_shard};

const MAX_VERTICES: u32 = 15;

/// Weights with ties, zeros and a common divisor, and ones too large for a float to tell apart.
pub(crate) fn any_weights(vertices: usize) -> impl Strategy<Value = Vec<u64>> {
    const HUGE: u64 = (1 << 63) / (MAX_VERTICES as u64 + 1);
    prop_oneof![
        vec(Just(1), vertices),
        vec(0..4u64, vertices),
        vec(0..1000u64, vertices),
        vec((0..9u64).prop_map(|weight| weight * 250), vertices),
        vec(HUGE - 5..HUGE, vertices),
        vec(prop_oneof![0..9u64, 0..HUGE], vertices),
    ]
}

/// Mostly hyperedges that resist the reductions. Some are what a user's choices become: a threshold
/// of 0, an empty hyperedge, a vertex in none, and a limit on all vertices together.
pub(crate) fn small() -> impl Strategy<Value = Hypergraph> {
    (6..=MAX_VERTICES).prop_flat_map(|vertices| {
        let tight = (btree_set(0..vertices, 2..=6), any::<u32>())
            .prop_map(|(row, draw)| (row.clone(), 1 + draw % (row.len() as u32 - 1)));
        let odd = (btree_set(0..vertices, 0..=2), 0..3u32);
        let at_most = (Just((0..vertices).collect()), 0..vertices);
        let rows = vec(prop_oneof![30 => tight, 1 => odd, 1 => at_most], 0..30);
        (rows, any_weights(vertices as usize)).prop_map(move |(rows, weights)| {
            let mut hypergraph = hypergraph(vertices, rows);
            hypergraph.vertices.weights = Some(weights);
            hypergraph
        })
    })
}

fn weighted(budget: u64) -> Options {
    Options { weighted: true, ..steps(budget) }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_set_is_above_the_bound_and_no_claim_is_false(
        mut hypergraph in small(),
        decimals in prop_oneof![Just(0), 1..4u32],
        budget in prop_oneof![Just(1), 1..500u64],
        shards in 1..=5u32,
        memory in prop_oneof![Just(u64::MAX), 0..3000u64],
    ) {
        hypergraph.vertices.weight_decimals = decimals;
        let weights = hypergraph.vertices.weights.as_ref().unwrap();
        let best = optimum(&hypergraph, weights);
        let solution = solve_within(&hypergraph, &weighted(budget), shards, memory).unwrap();
        let (report, left_out) = (solution.report, weights.iter().sum::<u64>() - best);
        prop_assert!(report.bound >= Some(Weight::new(best, decimals)), "{report:?}");
        prop_assert!(report.complement_bound <= Some(Weight::new(left_out, decimals)));
        let weight = solution.set.iter().map(|vertex| weights[vertex.index()]).sum::<u64>();
        prop_assert!(report.optimal == Some(false) || weight == best);
    }

    #[test]
    fn a_small_hypergraph_is_proved(hypergraph in small(), is_weighted: bool, shards in 1..=5u32) {
        let ones = vec![1; hypergraph.vertices.count as usize];
        let weights = hypergraph.vertices.weights.as_ref().filter(|_| is_weighted).unwrap_or(&ones);
        let options = Options { weighted: is_weighted, ..steps(u64::MAX) };
        let solution = solve(&hypergraph, &options, shards);
        prop_assert_eq!(solution.report.optimal, Some(true));
        prop_assert_eq!(solution.report.bound, Some(Weight::Whole(optimum(&hypergraph, weights))));
        prop_assert!(is_gmis(&hypergraph, &solution.set));
    }
}

#[test]
fn the_bound_across_shards_repeats_and_is_as_good_as_on_one() {
    let mut hypergraph = sparse(600);
    hypergraph.vertices.weights =
        Some((0..600).map(|vertex| 1000 + vertex * vertex % 977).collect());
    let mut backwards = reversed(&hypergraph);
    backwards.vertices.weights = hypergraph.vertices.weights.clone();
    let bound = |hypergraph, shards, memory| {
        let report = solve_within(hypergraph, &weighted(1), shards, memory).unwrap().report;
        f64::from(report.bound.unwrap())
    };
    let spread = bound(&hypergraph, 1, 0);
    assert_eq!([bound(&hypergraph, 2, 0), bound(&backwards, 5, 0)], [spread; 2]);
    assert!(spread < 1.01 * bound(&hypergraph, 1, u64::MAX));
}

#[test]
fn a_matching_between_two_sides_meets_its_bound_even_if_it_fits_on_no_shard() {
    let rows = (0..8).map(|row| (Vec::from_iter(row * 8..row * 8 + 8), 3));
    let columns = (0..8).map(|column| ((column..64).step_by(8).collect(), 2));
    let mut table = hypergraph(64, rows.chain(columns));
    table.vertices.weights = Some((0..64).map(|cell| 1 + cell * cell * cell % 97).collect());
    let whole = solve(&table, &weighted(u64::MAX), 2).report;
    let spread = solve_within(&table, &weighted(100_000), 1, 11_000).unwrap().report;
    assert!(spread.search.unwrap().steps < 100_000);
    assert_eq!((spread.optimal, spread.weight), (Some(true), whole.weight));
}

#[test]
fn separate_components_are_proved_one_by_one() {
    let rings = hypergraph(7_000, (0..7_000).map(|v| ([v, v / 7 * 7 + (v + 1) % 7], 1)));
    let report = solve(&rings, &steps(u64::MAX), 2).report;
    assert_eq!((report.size, report.optimal), (3_000, Some(true)));
}

#[test]
fn a_set_that_cannot_be_bettered_stays() {
    let ring = hypergraph(9, (0..9).map(|v| ([v, (v + 1) % 9], 1)));
    let with_seed = |seed, options| solve(&ring, &Options { seed, ..options }, 2).set;
    let largest = (0..20).map(|seed| (seed, with_seed(seed, Options::default())));
    let largest = Vec::from_iter(largest.filter(|(_, set)| set.len() == 4));
    assert!(largest.len() > 5);
    largest.into_iter().for_each(|(seed, set)| assert_eq!(with_seed(seed, steps(1_000)), set));
}

/// Notes the parts of sets that one shard offers.
struct Keeper<'a> {
    exchange: &'a mut dyn Exchange,
    parts: &'a mut Vec<Vec<u8>>,
}

impl Exchange for Keeper<'_> {
    fn announce(&mut self, summary: Summary) -> Result<(), Error> {
        self.exchange.announce(summary)
    }

    fn swap(&mut self, frames: Frames) -> Result<Frames, Error> {
        self.exchange.swap(frames)
    }

    fn await_tick(&mut self) -> Result<Tick, Error> {
        self.exchange.await_tick()
    }

    fn keep(&mut self, members: Vec<u8>, _steps: u64) -> Result<(), Error> {
        self.parts.push(members);
        Ok(())
    }
}

#[test]
fn the_sets_on_offer_are_independent_and_grow() {
    let hypergraph = sparse(2_000);
    for memory in [u64::MAX, 200_000] {
        let program = |job: &Job, input, exchange: &mut dyn Exchange| {
            let mut parts = Vec::new();
            run_shard(
                job,
                with_spare(memory, job, input),
                &mut Keeper { exchange, parts: &mut parts },
            )?;
            Ok(parts)
        };
        let Hypergraph { vertices, batches } = hypergraph.clone();
        let (parts, _) = Threads::new(3).run(&vertices, batches, &steps(200_000), program).unwrap();
        let sets = (0..parts[0].len()).map(|offer| {
            let bitmap = Vec::from_iter(parts.iter().flat_map(|parts| parts[offer].clone()));
            VertexSet::from_bitmap(vertices.count, &bitmap).unwrap()
        });
        let sets = Vec::from_iter(sets);
        assert!(sets.len() > 1 && sets.is_sorted_by(|a, b| a.len() < b.len()));
        assert!(sets.iter().all(|set| is_independent(&hypergraph, set)));
    }
}

#[test]
fn a_set_that_fills_a_limit_on_all_vertices_is_optimal_at_once() {
    let mut hypergraph = sparse(2_000);
    hypergraph.push(&Vec::from_iter((0..2_000).map(VertexId)), 500);
    for memory in [u64::MAX, 0] {
        let report = solve_within(&hypergraph, &steps(1_000), 2, memory).unwrap().report;
        assert_eq!((report.size, report.optimal), (500, Some(true)));
        assert_eq!(report.search.unwrap().steps, 0);
    }
}
