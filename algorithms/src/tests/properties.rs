//! What holds for every mode on every hypergraph.

use proptest::prelude::*;

use super::{any_hypergraph, hypergraph, is_gmis, modes, reversed, seeded, solve};

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_set_is_a_gmis(hypergraph in any_hypergraph(), seed: u64) {
        for options in modes(seed) {
            let solution = solve(&hypergraph, &options, 1);
            prop_assert!(is_gmis(&hypergraph, &solution.set), "{options:?}");
            prop_assert_eq!(solution.report.size, solution.set.len() as u64);
        }
    }

    #[test]
    fn neither_shards_nor_row_order_change_the_answer(
        hypergraph in any_hypergraph(),
        seed: u64,
        shards in 2..=5u32,
    ) {
        for options in modes(seed) {
            let alone = solve(&hypergraph, &options, 1);
            let shared = solve(&reversed(&hypergraph), &options, shards);
            prop_assert_eq!(&alone.set, &shared.set, "{:?}", options);
            prop_assert_eq!(&alone.placements, &shared.placements);
            prop_assert_eq!(alone.report.iterations, shared.report.iterations);
            prop_assert_eq!(alone.report.decomposition_slots, shared.report.decomposition_slots);
        }
    }
}

#[test]
fn more_shards_than_vertices_find_the_same_set() {
    for vertices in 0..3 {
        let hypergraph = hypergraph(vertices, [(0..vertices, 1)]);
        for options in modes(7) {
            let set = solve(&hypergraph, &options, 9).set;
            assert!(is_gmis(&hypergraph, &set), "{options:?}");
            assert_eq!(set, solve(&hypergraph, &options, 1).set);
        }
    }
}

#[test]
fn another_seed_finds_another_set() {
    let cycle = hypergraph(99, (0..99).map(|v| ([v, (v + 1) % 99], 1)));
    for (first, second) in modes(0).iter().zip(&modes(1)) {
        let sets = [first, second].map(|options| solve(&cycle, options, 2).set);
        assert!(sets.iter().all(|set| is_gmis(&cycle, set)));
        assert_ne!(sets[0], sets[1], "{first:?}");
    }
}
