//! The test of linearity.

use std::collections::BTreeSet;

use hgmis_hypergraph::{Hypergraph, VertexId};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

use super::seeded;
use crate::{Overlap, Structure};

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn linearity_agrees_with_comparing_all_pairs(
        rows in vec(btree_set((0..12u32).prop_map(VertexId), 0..5), 0..8),
    ) {
        let mut hypergraph = Hypergraph::new(12);
        rows.iter().for_each(|row| hypergraph.push(&Vec::from_iter(row.clone()), 1));
        let shared = |e: usize, f: usize| -> BTreeSet<_> { &rows[e] & &rows[f] };
        match Structure::of(&hypergraph).overlap {
            None => assert!((0..rows.len()).all(|e| (0..e).all(|f| shared(e, f).len() < 2))),
            Some(Overlap { hyperedges: [e, f], vertices: [u, v] }) => {
                assert!(e < f && u < v);
                assert!(shared(e as usize, f as usize).is_superset(&[u, v].into()));
            }
        }
    }
}

/// Comparing pairs, of vertices or of hyperedges, would take hours here.
#[test]
fn linearity_copes_with_a_huge_hyperedge_beside_a_huge_degree() {
    const N: u32 = 1_000_000;
    let mut hypergraph = Hypergraph::new(2 * N);
    hypergraph.push(&Vec::from_iter((0..N).map(VertexId)), 1);
    (N..2 * N).for_each(|leaf| hypergraph.push(&[VertexId(0), VertexId(leaf)], 1));
    let expected =
        Structure { dimension: N, min_degree: 1, max_degree: N + 1, isolated: 0, overlap: None };
    assert_eq!(Structure::of(&hypergraph), expected);
}
