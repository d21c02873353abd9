//! Lemma 1, and the flood as the paper describes it.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use hgmis_hypergraph::{Hypergraph, VertexId};
use proptest::prelude::*;

use super::{any_hypergraph, hypergraph, on_shards, seeded};
use crate::program::decomposition::{Radii, decompose};
use crate::{Options, Placement};

const ONE: u64 = 1 << 32;

fn decomposed(hypergraph: &Hypergraph, seed: u64, beta: f64, shards: u32) -> Vec<Placement> {
    let options = Options { seed, ..Options::default() };
    let run = on_shards(hypergraph, &options, shards, |rounds| decompose(rounds, |_| beta));
    run.unwrap().into_iter().flat_map(|shard| shard.placements.into_values()).collect()
}

fn neighbors(hypergraph: &Hypergraph) -> Vec<BTreeSet<VertexId>> {
    let mut neighbors = vec![BTreeSet::new(); hypergraph.vertices.count as usize];
    for hyperedge in hypergraph.hyperedges() {
        hyperedge.vertices.iter().for_each(|v| neighbors[v.index()].extend(hyperedge.vertices));
    }
    neighbors
}

/// The distance from `origin` of each vertex that it reaches through `allowed` ones.
fn distances(
    neighbors: &[BTreeSet<VertexId>],
    origin: VertexId,
    allowed: impl Fn(VertexId) -> bool,
) -> BTreeMap<VertexId, u64> {
    let mut distances = BTreeMap::from([(origin, 0)]);
    let mut queue = VecDeque::from([(origin, 0)]);
    while let Some((vertex, distance)) = queue.pop_front() {
        for &next in &neighbors[vertex.index()] {
            if allowed(next) && !distances.contains_key(&next) {
                distances.insert(next, distance + 1);
                queue.push_back((next, distance + 1));
            }
        }
    }
    distances
}

/// Every uncolored vertex sends its r to all within ⌊r⌋ hops, and nothing is dropped.
fn plain_flood(hypergraph: &Hypergraph, seed: u64, beta: f64) -> Vec<Placement> {
    let neighbors = neighbors(hypergraph);
    let mut placements = BTreeMap::new();
    let (mut phase, mut color) = (0, 0);
    while placements.len() < neighbors.len() {
        let radii = Radii::new(seed, phase, beta);
        let uncolored = |vertex: VertexId| !placements.contains_key(&vertex);
        let mut heard = BTreeMap::<VertexId, Vec<(u64, VertexId)>>::new();
        for origin in (0..hypergraph.vertices.count).map(VertexId).filter(|&v| uncolored(v)) {
            let r = u64::from(radii.level(origin)) * ONE + u64::from(radii.tag(origin));
            for (vertex, distance) in distances(&neighbors, origin, uncolored) {
                if let Some(g) = r.checked_sub(distance * ONE) {
                    heard.entry(vertex).or_default().push((g, origin));
                }
            }
        }
        let before = placements.len();
        for (vertex, mut values) in heard {
            values.sort_unstable_by(|a, b| b.cmp(a));
            let ((g1, center), g2) = (values[0], values.get(1).map_or(0, |second| second.0));
            if g1 - g2 > ONE {
                placements.insert(vertex, Placement { color, center });
            }
        }
        phase += 1;
        color += u32::from(placements.len() > before);
    }
    placements.into_values().collect()
}

/// A ring with a few chords, in which many origins compete over long distances.
fn ring() -> impl Strategy<Value = Hypergraph> {
    (40..150u32, 5..30usize).prop_map(|(vertices, gap)| {
        let ring = (0..vertices).map(|v| (vec![v, (v + 1) % vertices], 1));
        let chords = (0..vertices - 9).step_by(gap).map(|v| (vec![v, v + 4, v + 9], 2));
        hypergraph(vertices, ring.chain(chords))
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_clusters_are_the_plain_floods(
        hypergraph in prop_oneof![any_hypergraph(), ring()],
        seed: u64,
        beta in prop_oneof![Just(0.25), Just(1.0)],
        shards in 1..=3u32,
    ) {
        let expected = plain_flood(&hypergraph, seed, beta);
        prop_assert_eq!(decomposed(&hypergraph, seed, beta, shards), expected);
    }

    #[test]
    fn clusters_are_connected_and_those_of_one_color_share_no_hyperedge(
        hypergraph in prop_oneof![any_hypergraph(), ring()],
        seed: u64,
    ) {
        let placements = decomposed(&hypergraph, seed, 0.25, 1);
        let neighbors = neighbors(&hypergraph);
        for (vertex, &placement) in (0..).map(VertexId).zip(&placements) {
            let cluster = distances(&neighbors, vertex, |v| placements[v.index()] == placement);
            prop_assert!(cluster.contains_key(&placement.center));
            for other in neighbors[vertex.index()].iter().map(|v| placements[v.index()]) {
                prop_assert!(other == placement || other.color != placement.color);
            }
        }
    }
}
