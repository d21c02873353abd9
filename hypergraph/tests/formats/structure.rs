//! The checker and the generators.

use std::collections::BTreeSet;

use hgmis_hypergraph::generate::{grid, no_three_in_line, random_linear, steiner};
use hgmis_hypergraph::{Hypergraph, VertexId, VertexSet, Violation, check};
use proptest::prelude::*;

use crate::support::{hypergraphs, seeded, spell};

fn is_independent(hypergraph: &Hypergraph, mask: u32) -> bool {
    hypergraph
        .hyperedges()
        .all(|e| e.vertices.iter().map(|v| mask >> v.0 & 1).sum::<u32>() <= e.threshold)
}

fn is_linear(hypergraph: &Hypergraph) -> bool {
    let mut pairs = BTreeSet::new();
    hypergraph.hyperedges().map(|e| e.vertices).all(|vertices| {
        (0..vertices.len()).all(|i| vertices[..i].iter().all(|&u| pairs.insert((u, vertices[i]))))
    })
}

fn dimension(hypergraph: &Hypergraph) -> Option<usize> {
    hypergraph.hyperedges().map(|e| e.vertices.len()).max()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_checker_agrees_with_the_definition(hypergraph in hypergraphs(0), toggled in 0..14u32) {
        let count = hypergraph.vertices.count;
        let fits = |mask, vertex: u32| is_independent(&hypergraph, mask | 1 << vertex);
        let maximal =
            (0..count).fold(0, |mask, v| if fits(mask, v) { mask | 1 << v } else { mask });
        let verdict = |mask: u32| {
            let bitmap = &mask.to_le_bytes()[..count.div_ceil(8) as usize];
            check(&hypergraph, &VertexSet::from_bitmap(count, bitmap).unwrap())
        };
        assert_eq!(verdict(maximal), Ok(()));
        let spoiled = maximal ^ 1 << (toggled % count);
        match verdict(spoiled).unwrap_err() {
            Violation::CouldJoin(VertexId(vertex)) => {
                assert!(spoiled < maximal && spoiled >> vertex & 1 == 0 && fits(spoiled, vertex));
            }
            Violation::OverThreshold { hyperedge, members, threshold } => {
                let found = hypergraph.hyperedges().nth(hyperedge as usize).unwrap();
                assert!(spoiled > maximal && found.vertices.contains(&VertexId(toggled % count)));
                assert_eq!((members, threshold), (found.threshold + 1, found.threshold));
            }
            other => panic!("{other}, without any choices"),
        }
    }
}

#[test]
fn a_steiner_system_covers_every_pair_once() {
    for order in 0..100 {
        let Ok(system) = steiner(order) else {
            assert!(!matches!(order % 6, 1 | 3));
            continue;
        };
        assert_eq!(system.hyperedge_count(), u64::from(order * (order - 1) / 6), "{order}");
        assert!(system.hyperedges().all(|triple| triple.vertices.is_sorted_by(|a, b| a < b)));
        assert!(is_linear(&system), "{order}");
    }
}

#[test]
fn no_three_in_line_holds_every_collinear_triple_once() {
    // The collinear triples of a square grid: sequence A000938 of the OEIS.
    for (side, triples) in (0..).zip([0, 0, 0, 8, 44, 152, 372, 824, 1544]) {
        let lines = no_three_in_line(side).unwrap();
        let sizes = lines.hyperedges().map(|line| line.vertices.len());
        assert_eq!(sizes.map(|n| n * (n - 1) * (n - 2) / 6).sum::<usize>(), triples);
        assert!(lines.hyperedges().all(|line| line.threshold == 2));
        assert!(is_linear(&lines));
    }
}

#[test]
fn a_grid_is_linear_and_leaves_no_cell_out() {
    assert_eq!(spell(&grid(2).unwrap()), "1,2≤1 1,3≤1 2,4≤1 3,4≤1");
    for side in 3..12 {
        let grid = grid(side).unwrap();
        let degree = |cell| grid.hyperedges().filter(|run| run.vertices.contains(&cell)).count();
        let least_degree = (0..side * side).map(VertexId).map(degree).min();
        assert_eq!((is_linear(&grid), least_degree, dimension(&grid)), (true, Some(2), Some(3)));
    }
}

#[test]
fn a_random_hypergraph_is_linear_and_follows_its_seed() {
    let draw = |seed| random_linear(200, 400, 2..=5, seed).unwrap();
    let drawn = draw(1);
    assert_eq!(
        (drawn.hyperedge_count(), dimension(&drawn), is_linear(&drawn)),
        (400, Some(5), true)
    );
    assert_eq!(draw(1).batches, draw(1).batches);
    assert_ne!(draw(1).batches, draw(2).batches);
    assert!(random_linear(5, 100, 3..=3, 0).unwrap_err().to_string().contains("only 2 of 100"));
    assert!(random_linear(5, 1, 3..=6, 0).is_err());
}
