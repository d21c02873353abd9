//! The search for a better set: against exact optima, in regions, and under each way to end it.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use hgmis_hypergraph::{Hypergraph, VertexId, generate};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use super::{any_hypergraph, hypergraph, is_gmis, optimum, reversed, seeded, solve, solve_within};
use crate::runtime::random::{Draws, Purpose};
use crate::{Budget, Options, Phase, Progress, Report, Threads, Weight};

pub(super) fn steps(steps: u64) -> Options {
    Options { improve: Some(Budget::Steps(steps)), ..Options::default() }
}

/// Up to 14 vertices, with mixed thresholds, and weights that include 0.
fn small_weighted() -> impl Strategy<Value = Hypergraph> {
    (5..=14u32).prop_flat_map(|vertices| {
        let row = (btree_set(0..vertices, 2..=5), any::<u32>());
        let weight = prop_oneof![0..4u64, 0..100u64];
        (vec(row, 0..25), vec(weight, vertices as usize)).prop_map(move |(rows, weights)| {
            let rows = rows.into_iter().map(|(row, draw)| {
                let threshold = 1 + draw % (row.len() as u32 - 1);
                (row, threshold)
            });
            let mut hypergraph = hypergraph(vertices, rows);
            hypergraph.vertices.weights = Some(weights);
            hypergraph
        })
    })
}

/// Random hyperedges of five vertices, with thresholds from 1 to 4.
pub(super) fn sparse(vertices: u32) -> Hypergraph {
    let row = |row: u32| {
        let draws = Draws::new(1, Purpose::Election, row.into());
        let pin = |pin| (draws.bits(VertexId(pin)) % u64::from(vertices / 5)) as u32 * 5 + pin;
        ((0..5).map(pin).collect::<Vec<_>>(), 1 + row % 4)
    };
    hypergraph(vertices, (0..vertices).map(row))
}

/// Its bound stays far above its largest set, so a search of it never ends by itself.
fn unprovable() -> Hypergraph {
    generate::steiner(81).unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn it_finds_the_heaviest_set_of_a_small_hypergraph(hypergraph in small_weighted(), seed: u64) {
        let solution = solve(&hypergraph, &Options { weighted: true, seed, ..steps(8_000) }, 1);
        let weights = hypergraph.vertices.weights.as_ref().unwrap();
        prop_assert_eq!(solution.report.weight, Some(Weight::Whole(optimum(&hypergraph, weights))));
        prop_assert!(is_gmis(&hypergraph, &solution.set));
    }

    #[test]
    fn it_finds_the_largest_set_unless_the_job_is_weighted(hypergraph in small_weighted(), seed: u64) {
        let solution = solve(&hypergraph, &Options { seed, ..steps(4_000) }, 1);
        let ones = vec![1; hypergraph.vertices.count as usize];
        prop_assert_eq!(solution.report.size, optimum(&hypergraph, &ones));
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn regions_end_in_a_gmis_that_is_no_lighter(
        mut hypergraph in any_hypergraph(),
        weights in vec(0..9u64, 70),
        weighted: bool,
        shards in 1..=4u32,
        memory in 500..12_000u64,
    ) {
        hypergraph.vertices.weights = Some(weights[..hypergraph.vertices.count as usize].to_vec());
        let start = solve(&hypergraph, &Options { weighted, ..Options::default() }, 1).report;
        let options = Options { weighted, ..steps(8_000) };
        let end = solve_within(&hypergraph, &options, shards, memory).unwrap();
        prop_assert!(is_gmis(&hypergraph, &end.set));
        let worth = |report: &Report| report.weight.filter(|_| weighted).unwrap_or(Weight::Whole(report.size));
        prop_assert!(worth(&end.report) >= worth(&start));
    }
}

#[test]
fn regions_come_close_to_the_whole_on_a_hypergraph_that_fits_on_no_shard() {
    let hypergraph = sparse(3_000);
    let whole = solve(&hypergraph, &steps(200_000), 3).report;
    let regions = solve_within(&hypergraph, &steps(200_000), 3, 400_000).unwrap().report;
    let search = regions.search.unwrap();
    assert_eq!(whole.search.unwrap().region_passes, 0);
    assert!(search.region_passes > 1);
    let gain = |size: u64| size - search.start_size;
    assert!(
        gain(regions.size) * 10 >= gain(whole.size) * 7,
        "{} against {}",
        regions.size,
        whole.size
    );
}

#[test]
fn a_budget_in_steps_repeats_over_many_laps() {
    let (hypergraph, options) = (sparse(2_000), steps(250_001));
    let alone = solve(&hypergraph, &options, 1);
    assert_eq!(alone.report.search.unwrap().steps, 250_001);
    assert!(alone.report.size > solve(&hypergraph, &steps(1), 1).report.size);
    for shards in [2, 3, 6] {
        assert_eq!(solve(&reversed(&hypergraph), &options, shards).set, alone.set, "{shards}");
    }
}

#[test]
fn a_budget_in_time_ends_the_search() {
    let improve = Some(Budget::Time(Duration::from_millis(250)));
    for memory in [u64::MAX, 50_000] {
        let options = Options { improve, ..Options::default() };
        let report = solve_within(&unprovable(), &options, 2, memory).unwrap().report;
        assert!(report.seconds >= 0.25 && !report.search.unwrap().stopped);
    }
}

#[test]
fn a_stop_at_any_tick_gives_a_gmis_that_is_no_smaller() {
    let hypergraph = unprovable();
    for (memory, last_tick) in [u64::MAX, 190_000]
        .into_iter()
        .flat_map(|memory| [0, 1, 2, 3, 4, 5, 8, 12, 70].map(|last_tick| (memory, last_tick)))
    {
        let ticks = AtomicU32::new(0);
        let watcher = |progress: Progress| {
            let searching = u32::from(progress.phase == Phase::Improving);
            match ticks.fetch_add(searching, Ordering::Relaxed) >= last_tick {
                true => ControlFlow::Break(crate::Stop::Search),
                false => ControlFlow::Continue(()),
            }
        };
        let threads = Threads { shards: 2, memory, watcher: &watcher };
        let batches = hypergraph.batches.clone();
        let solution = threads.solve(&hypergraph.vertices, batches, &steps(u64::MAX)).unwrap();
        let search = solution.report.search.unwrap();
        assert!(search.stopped && solution.report.size >= search.start_size);
        assert!(is_gmis(&hypergraph, &solution.set));
    }
}

#[test]
fn it_ends_early_when_the_reductions_decide_everything() {
    let path = hypergraph(1_001, (0..1_000).map(|v| ([v, v + 1], 1)));
    let report = solve(&path, &steps(u64::MAX), 2).report;
    assert_eq!((report.size, report.search.unwrap().steps), (501, 0));
}

#[test]
fn it_finds_the_largest_set_of_the_steiner_system_on_81_points() {
    assert_eq!(solve(&generate::steiner(81).unwrap(), &steps(100_000), 2).report.size, 20);
}
