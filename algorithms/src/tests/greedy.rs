//! `greedy` is sequential greedy, unless prices lead a weighted job to a heavier set.

use hgmis_hypergraph::{VertexId, VertexSet};
use proptest::collection::vec;
use proptest::prelude::*;

use super::{any_hypergraph, hypergraph, is_independent, seeded, solve};
use crate::program::greedy::Order;
use crate::{Algorithm, Options, Weight};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn greedy_takes_each_vertex_in_order_if_it_fits(
        mut hypergraph in any_hypergraph(),
        weights in vec(0..9u64, 70),
        weighted: bool,
        seed: u64,
        shards in 1..=3u32,
    ) {
        let count = hypergraph.vertices.count;
        hypergraph.vertices.weights = Some(weights[..count as usize].to_vec());
        let options = Options { algorithm: Algorithm::Greedy, weighted, seed, ..Options::default() };

        let degree = |v| hypergraph.hyperedges().filter(|e| e.vertices.contains(&v)).count() as u32;
        let mut order: Vec<_> = (0..count).map(VertexId).collect();
        order.sort_by_key(|&v| Order::new(&options).key(v, degree(v), Some(weights[v.index()])));
        prop_assert!(weighted || order.is_sorted_by_key(|&v| degree(v)));
        let mut expected = VertexSet::new(count);
        for vertex in order {
            expected.insert(vertex);
            if !is_independent(&hypergraph, &expected) {
                expected.remove(vertex);
            }
        }

        let solution = solve(&hypergraph, &options, shards);
        let weight = expected.iter().map(|v| weights[v.index()]).sum();
        if solution.set == expected {
            prop_assert_eq!(solution.report.weight, Some(Weight::Whole(weight)));
        } else {
            prop_assert!(weighted && solution.report.weight > Some(Weight::Whole(weight)));
            prop_assert_eq!(solution.set, solve(&hypergraph, &options, 4).set);
        }
    }
}

#[test]
fn prices_show_weighted_greedy_which_hyperedges_bind() {
    // By degree, the heavy vertex 0 would lose to vertex 1, for hyperedges that have room for it.
    let loose = (2..12).map(|other| (vec![0, other], 2));
    let mut pair = hypergraph(12, loose.chain([(vec![0, 1], 1)]));
    pair.vertices.weights = Some([vec![30, 20], vec![1; 10]].concat());
    let options = Options { algorithm: Algorithm::Greedy, weighted: true, ..Options::default() };
    assert_eq!(solve(&pair, &options, 2).report.weight, Some(Weight::Whole(40)));
}
