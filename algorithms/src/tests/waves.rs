//! Schedules, against brute force.

use hgmis_hypergraph::{Flaw, Hypergraph, Schedule, VertexId, VertexSet, generate};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use super::choices::{is_allowed, with_rules};
use super::{any_hypergraph, hypergraph, on_shards, reversed, seeded, solve, solve_within};
use crate::program::waves::check;
use crate::{Budget, Error, Options};

fn options(hypergraph: &Hypergraph, steps: Option<u64>) -> Options {
    let (at_most, improve) = (hypergraph.vertices.choices.at_most, steps.map(Budget::Steps));
    Options { waves: true, at_most, improve, ..Options::default() }
}

/// Whether `wave` is allowed beside the included vertices.
fn fits(hypergraph: &Hypergraph, wave: impl IntoIterator<Item = usize>) -> bool {
    let mut down: VertexSet = hypergraph.vertices.choices.included.clone();
    wave.into_iter().all(|vertex| down.insert(VertexId(vertex as u32)))
        && is_allowed(hypergraph, &down)
}

fn members(waves: &[u32], wave: u32) -> impl Iterator<Item = usize> {
    (0..waves.len()).filter(move |&vertex| waves[vertex] == wave)
}

/// The definition of a schedule, word for word, with larger waves first. Returns their number.
fn assert_is_schedule(hypergraph: &Hypergraph, waves: &[u32]) -> u32 {
    let count = waves.iter().copied().max().unwrap_or(0);
    assert!((1..=count).all(|wave| fits(hypergraph, members(waves, wave))));
    assert!(!members(waves, 0).any(|vertex| fits(hypergraph, [vertex])));
    let sizes: Vec<_> = (1..=count).map(|wave| members(waves, wave).count()).collect();
    assert!(sizes.is_sorted_by(|a, b| a >= b) && !sizes.contains(&0), "{sizes:?}");
    count
}

/// The fewest waves, from those of every subset of the vertices that need one.
fn fewest_waves(hypergraph: &Hypergraph) -> u32 {
    let all = 0..hypergraph.vertices.count as usize;
    let waiting: Vec<_> = all.filter(|&vertex| fits(hypergraph, [vertex])).collect();
    let subset = |mask: usize| waiting.iter().zip(0..).filter(move |(_, i)| mask >> i & 1 == 1);
    let masks = 0..1 << waiting.len();
    let is_wave: Vec<_> =
        masks.clone().map(|mask| fits(hypergraph, subset(mask).map(|v| *v.0))).collect();
    let mut fewest = vec![0];
    for mask in masks.skip(1) {
        let waves = (1..=mask).filter(|&wave| wave & mask == wave && is_wave[wave]);
        fewest.push(waves.map(|wave| fewest[mask ^ wave] + 1).min().unwrap());
    }
    fewest[fewest.len() - 1]
}

fn tiny_hypergraph() -> impl Strategy<Value = Hypergraph> {
    let row =
        (btree_set(0..9u32, 2..5), prop_oneof![1 => Just(0), 30 => Just(1), 20 => Just(2u32)]);
    vec(row, 0..16).prop_map(|rows| hypergraph(9, rows))
}

fn checked(hypergraph: &Hypergraph, waves: &[u32], shards: u32) -> Result<(), Error> {
    let run = on_shards(hypergraph, &options(hypergraph, None), shards, |rounds| {
        let owned = rounds.shard.job.owned_by(rounds.shard.id);
        check(rounds, &waves[owned.start as usize..owned.end as usize].to_vec().into())
    });
    run.map(drop)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn one_schedule_comes_of_any_shards_and_order_of_rows(
        hypergraph in prop_oneof![any_hypergraph(), with_rules(any_hypergraph())],
        steps in prop_oneof![Just(None), Just(Some(200))],
    ) {
        let options = options(&hypergraph, steps);
        let solution = solve(&hypergraph, &options, 1);
        let (waves, report) = (&solution.waves, &solution.report);
        prop_assert_eq!(report.waves, Some(assert_is_schedule(&hypergraph, waves)));
        for (vertex, &own) in waves.iter().enumerate() {
            prop_assert!(!(1..own).any(|wave| fits(&hypergraph, members(waves, wave).chain([vertex]))));
        }
        let turned = Hypergraph { vertices: hypergraph.vertices.clone(), ..reversed(&hypergraph) };
        let other = solve(&turned, &options, 3);
        prop_assert_eq!((&other.waves, other.report.waves_bound), (waves, report.waves_bound));
    }

    #[test]
    fn the_bound_is_never_above_the_fewest_waves_which_a_search_finds(
        hypergraph in prop_oneof![tiny_hypergraph(), with_rules(tiny_hypergraph())],
    ) {
        let fewest = Some(fewest_waves(&hypergraph));
        let plain = solve(&hypergraph, &options(&hypergraph, None), 2).report;
        prop_assert!(plain.waves_bound <= fewest && fewest <= plain.waves);
        // Only meeting its bound ends this search.
        let searched = solve(&hypergraph, &options(&hypergraph, Some(u64::MAX)), 2).report;
        prop_assert_eq!((searched.waves_bound, searched.waves), (fewest, fewest));
    }

    #[test]
    fn both_checks_reject_a_misplaced_vertex_and_a_missing_one(
        hypergraph in with_rules(any_hypergraph()),
        shards in 1..=3u32,
    ) {
        let waves = solve(&hypergraph, &options(&hypergraph, None), 1).waves;
        let verdicts = |vertex: usize, wave| {
            let mut waves = waves.clone();
            waves[vertex] = wave;
            let schedule = Schedule { waves: &waves, vertices: &hypergraph.vertices };
            (checked(&hypergraph, &waves, shards), schedule.check(&hypergraph))
        };
        if let Some(vertex) = members(&waves, 1).last() {
            let missing = Err(Flaw::Missing(VertexId(vertex as u32)));
            prop_assert_eq!(verdicts(vertex, 1), (Ok(()), Ok(())));
            prop_assert_eq!(verdicts(vertex, 0), (Err(Error::BadSchedule { over: 0, misplaced: 1 }), missing));
        }
        if let Some(vertex) = members(&waves, 2).last() {
            let (shared, sequential) = verdicts(vertex, 1);
            prop_assert!(matches!(shared, Err(Error::BadSchedule { over: 1.., misplaced: 0 })), "{shared:?}");
            prop_assert!(matches!(sequential, Err(Flaw::OverThreshold { wave: 1, .. } | Flaw::TooMany(1))), "{sequential:?}");
        }
        if let Some(vertex) = members(&waves, 0).last() {
            let (shared, sequential) = verdicts(vertex, 1000);
            prop_assert!(shared.is_err() && sequential.is_err());
        }
    }
}

/// Random rows with thresholds of 1 and 2, and two large ones that overlap, in several blocks.
fn large_hypergraph() -> Hypergraph {
    let random = generate::random_linear(30_000, 120_000, 2..=6, 1).unwrap();
    let rows = random.hyperedges().zip(0..).map(|(row, index)| {
        (row.vertices.iter().map(|vertex| vertex.0).collect::<Vec<_>>(), 1 + index % 2)
    });
    let large = [((0..3000).collect(), 1), ((2000..12_000).collect(), 4)];
    hypergraph(30_000, rows.chain(large))
}

#[test]
fn many_blocks_and_many_waves_give_one_schedule() {
    let large = large_hypergraph();
    let solution = solve(&large, &options(&large, None), 1);
    assert_eq!(
        Schedule { waves: &solution.waves, vertices: &large.vertices }.check(&large),
        Ok(())
    );
    assert_eq!((solution.report.waves, solution.report.waves_bound), (Some(3000), Some(3000)));
    assert_eq!(solution.report.schedule.unwrap().forcing[0].hyperedge, Some(120_000));
    assert!(solve(&large, &options(&large, None), 4).waves == solution.waves);
}

#[test]
fn a_search_anneals_with_memory_to_spare_and_takes_passes_without() {
    let random = generate::random_linear(300, 3000, 2..=3, 1).unwrap();
    let dense =
        hypergraph(300, random.hyperedges().map(|row| (row.vertices.iter().map(|v| v.0), 1)));
    let plain = solve(&dense, &options(&dense, None), 2).report.waves;
    for memory in [0, 1 << 30] {
        let solution = solve_within(&dense, &options(&dense, Some(100_000)), 2, memory).unwrap();
        let (count, passes) =
            (assert_is_schedule(&dense, &solution.waves), solution.report.iterations);
        assert!(if memory == 0 {
            Some(count) <= plain && passes > 300
        } else {
            Some(count) < plain
        });
    }
    let by_the_clock = Some(Budget::Time(std::time::Duration::from_millis(300)));
    let solution = solve(&dense, &Options { improve: by_the_clock, ..options(&dense, None) }, 20);
    assert!(Some(assert_is_schedule(&dense, &solution.waves)) <= plain);
}
