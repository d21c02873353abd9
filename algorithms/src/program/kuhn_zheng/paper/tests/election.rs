//! Parts II and III: who is elected, who withdraws, and who ends up in the set.

use super::*;
use crate::program::kuhn_zheng::{self, Iteration, RuleSet};

/// The paper's rules, with a record of whom they elect in each iteration.
struct Recorded(Paper, Vec<Bits<Owned>>);

impl RuleSet for Recorded {
    fn beta(&self, phase: u32) -> f64 {
        self.0.beta(phase)
    }

    fn elect(&mut self, iteration: Iteration<'_, '_, impl Poll>) -> Result<Bits<Owned>, Error> {
        self.0.elect(iteration).inspect(|elected| self.1.push(elected.clone()))
    }
}

/// Solves one cluster. Returns the set, and those elected in each iteration.
fn elections(
    hypergraph: &Hypergraph,
    figure: Figure,
    constants: PaperConstants,
) -> (Vec<usize>, Vec<Vec<usize>>) {
    let run = on_shards(hypergraph, &Options::default(), 1, |rounds| {
        let shard = rounds.shard;
        let mut rules =
            Recorded(Paper { figure, constants, vertices: shard.job.vertices }, Vec::new());
        let (cluster, poll) = (Decomposition::one_cluster(shard), DirectPoll::new(shard));
        let (set, _) = kuhn_zheng::solve(rounds, &cluster, &mut rules, poll)?;
        let list = |vertices: &Bits<Owned>| Vec::from_iter(vertices.iter().map(Id::index));
        Ok((list(&set), rules.1.iter().map(list).collect()))
    });
    run.unwrap().remove(0)
}

fn cycle(vertices: u32) -> Hypergraph {
    hypergraph(vertices, (0..vertices).map(|v| ([v, (v + 1) % vertices], 1)))
}

#[test]
fn the_special_case_elects_the_vertex_of_largest_d2_or_d1() {
    // Vertex 0 is in the most hyperedges, 1 in the most of room 1, and 2 in the most of size 2.
    let edges = [(vec![2, 3], 1), (vec![2, 4], 1)];
    let around = |center, threshold, count: u32| {
        (0..count).map(move |i| (vec![center, 5 + 2 * i, 6 + 2 * i], threshold))
    };
    let mis = hypergraph(30, around(0, 2, 9).chain(edges.clone()));
    let gmis = hypergraph(30, around(0, 2, 9).chain(edges).chain(around(1, 1, 3)));
    for (input, figure, first) in [(mis, Figure::One, 2), (gmis, Figure::Four, 1)] {
        let (set, elections) = elections(&input, figure, PaperConstants::default());
        assert_eq!(elections[0], [first]);
        assert!(elections.iter().all(|elected| elected.len() == 1));
        assert_eq!(set.len(), elections.len(), "one vertex alone never withdraws");
    }
}

#[test]
fn an_idle_vertex_is_not_elected_but_can_be_excluded() {
    for figure in FIGURES {
        let (set, elections) =
            elections(&star(99), figure, PaperConstants { probability_cap: 0.0, ..EAGER });
        assert_eq!(elections[0], [99], "ties go to the largest number");
        assert_eq!(set, Vec::from_iter(1..=99));
    }
}

#[test]
fn the_random_branch_elects_with_a_hat_or_the_cap() {
    const N: u32 = 40_000;
    // On a cycle the sum is 2·n·â in Figure 1 and n·â in Figure 4, and must reach n/ln n.
    let log = f64::from(N).ln();
    let cases = [
        (Figure::One, 0.5, 0.5 / log),
        (Figure::Four, 0.5, 1.0 / log),
        (Figure::One, 0.02, 0.02),
        (Figure::Four, 0.02, 0.02),
    ];
    for (figure, probability_cap, p0) in cases {
        let constants = PaperConstants {
            probability_exponent: 1.0,
            probability_cap,
            ..PaperConstants::default()
        };
        let (set, elections) = elections(&cycle(N), figure, constants);
        let (elected, expected) = (&elections[0], p0 * f64::from(N));
        assert!((elected.len() as f64 - expected).abs() < 4.0 * expected.sqrt(), "{figure:?}");

        // Those elected side by side withdraw, and the others are in the set.
        let is_elected = |vertex: usize| elected.binary_search(&(vertex % N as usize)).is_ok();
        let (crowded, alone): (Vec<usize>, Vec<usize>) =
            elected.iter().partition(|&&v| is_elected(v + 1) || is_elected(v + N as usize - 1));
        assert!(alone.iter().all(|vertex| set.binary_search(vertex).is_ok()));
        assert!(crowded.iter().any(|vertex| set.binary_search(vertex).is_err()));
    }
}

#[test]
fn a_small_cluster_uses_the_special_case() {
    for figure in FIGURES {
        let first = |small_cluster| {
            elections(&cycle(200), figure, PaperConstants { small_cluster, ..EAGER }).1[0].len()
        };
        assert_eq!(first(200), 1);
        assert!(first(199) > 50);
    }
}

#[test]
fn after_all_have_withdrawn_one_vertex_is_elected() {
    let constants = PaperConstants { probability_cap: 1.0, ..EAGER };
    for (figure, threshold) in [(Figure::One, 99), (Figure::Four, 1)] {
        let (set, elections) =
            elections(&hypergraph(100, [(0..100, threshold)]), figure, constants);
        assert_eq!((elections[0].len(), elections[1].len()), (100, 1));
        assert_eq!(set.len(), threshold as usize);
    }
}
