//! Part I: who idles, and that those who do not are many and equitable.

use std::collections::BTreeMap;

use super::*;

/// The vertices that are active after the first Part I, with all of `hypergraph` as one cluster.
fn part_one(hypergraph: &Hypergraph, figure: Figure, constants: PaperConstants) -> Vec<u32> {
    let paper = Paper { figure, constants, vertices: hypergraph.vertices.count };
    let run = on_shards(hypergraph, &Options::default(), 2, |rounds| {
        let shard = rounds.shard;
        let (mut included, mut poll) = (Included::nobody(shard), DirectPoll::new(shard));
        let residual = poll.enter(rounds, &Decomposition::one_cluster(shard), 0, &mut included)?;
        let active = paper.make_equitable(rounds, &mut poll, &residual)?.active;
        Ok(Vec::from_iter(active.iter().map(|vertex| shard.vertex(vertex).0)))
    });
    run.unwrap().concat()
}

/// The paper's definition of an equitable strict subhypergraph, word for word.
fn is_equitable(whole: &Hypergraph, active: &[u32], figure: Figure, of: PaperConstants) -> bool {
    let (n, active) = (active.len() as f64, set_of(whole, active.iter().copied()));
    let (mut u, mut d) = (BTreeMap::<u32, f64>::new(), BTreeMap::<(u32, VertexId), f64>::new());
    for hyperedge in whole.hyperedges() {
        let pins = Vec::from_iter(hyperedge.vertices.iter().filter(|&&v| active.contains(v)));
        let i = if figure == Figure::One { pins.len() as u32 } else { hyperedge.threshold };
        if pins.len() as u32 > hyperedge.threshold
            && (figure == Figure::Four || f64::from(i) <= n.ln())
        {
            *u.entry(i).or_default() += 1.0;
            pins.into_iter().for_each(|&vertex| *d.entry((i, vertex)).or_default() += 1.0);
        }
    }
    let bound = |i| f64::from(i) * u[&i] / n * n.ln().powf(of.equitable_exponent);
    n <= of.small_cluster.into() || d.iter().all(|(&(i, _), &degree)| degree <= bound(i))
}

#[test]
fn part_one_leaves_half_of_a_huge_star_and_they_are_equitable() {
    let (star, constants) = (star(1_100_000), PaperConstants::default());
    for figure in FIGURES {
        assert!(!is_equitable(&star, &Vec::from_iter(0..=1_100_000), figure, constants));
        let active = part_one(&star, figure, constants);
        assert!(active.iter().copied().eq(1..=1_100_000), "only the center idles");
        assert!(is_equitable(&star, &active, figure, constants));
    }
}

#[test]
fn nobody_idles_in_an_equitable_cluster() {
    for figure in FIGURES {
        // The center is above the limit for idling, though not above that for being equitable.
        let constants = PaperConstants { equitable_exponent: 5.0, ..EAGER };
        assert_eq!(part_one(&star(99), figure, constants).len(), 100);
        assert_eq!(part_one(&star(99), figure, EAGER).len(), 99);
        assert_eq!(
            part_one(&star(99), figure, PaperConstants { small_cluster: 100, ..EAGER }).len(),
            100
        );
    }
}

#[test]
fn part_one_goes_on_until_the_cluster_is_equitable() {
    // The small star's center stands out only once the large star's has idled.
    let large = (2..1000).map(|leaf| ([0, leaf], 1));
    let stars = hypergraph(1000, large.chain([([1, 2], 1), ([1, 3], 1)]));
    let constants = PaperConstants { idle_exponent: 3.0, equitable_exponent: 3.0, ..EAGER };
    let sparse = hypergraph(1000, [([1, 2], 1), ([1, 3], 1)]);
    for figure in FIGURES {
        let active = part_one(&stars, figure, constants);
        assert!(is_equitable(&stars, &active, figure, constants));
        assert!(!is_equitable(&sparse, &Vec::from_iter(1..1000), figure, constants));
        assert!(active[0] > 1 && active.len() >= 500, "{active:?}");
    }
}

#[test]
fn figure_one_ignores_sizes_above_log_n() {
    let fan = |size: u32| {
        let blade = move |i: u32| ((1..size).map(move |at| i * size + at).chain([0]), size - 1);
        hypergraph(400, (0..50).map(blade))
    };
    // ln 400 is 5.99.
    assert!(!part_one(&fan(5), Figure::One, EAGER).contains(&0));
    assert!(part_one(&fan(6), Figure::One, EAGER).contains(&0));
    assert!(!part_one(&fan(6), Figure::Four, EAGER).contains(&0));
}

#[test]
fn a_pass_that_would_idle_everyone_idles_nobody() {
    let (one, constants) = (hypergraph(400_000, [(0..400_000, 1)]), PaperConstants::default());
    let active = part_one(&one, Figure::Four, constants);
    assert_eq!(active.len(), 400_000);
    assert!(!is_equitable(&one, &active, Figure::Four, constants));
}
