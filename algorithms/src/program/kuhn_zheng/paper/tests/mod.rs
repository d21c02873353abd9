//! Every branch of Figures 1 and 4, and the statements of their lemmas.

mod election;
mod part_one;

use hgmis_hypergraph::{Hypergraph, VertexId, VertexSet};
use proptest::collection::vec;
use proptest::prelude::*;

use super::Paper;
use super::census::Census;
use super::figure::{Class, Figure, Subhypergraph};
use crate::runtime::clusters::Decomposition;
use crate::runtime::flat::{Bits, Id};
use crate::runtime::poll::{DirectPoll, Poll};
use crate::runtime::residual::{Included, Residual};
use crate::runtime::shard::{Owned, Rounds};
use crate::tests::{
    EAGER, any_hypergraph, hypergraph, is_gmis, is_independent, on_shards, seeded, solve,
};
use crate::{Error, Options, PaperConstants, Rules};

const FIGURES: [Figure; 2] = [Figure::One, Figure::Four];

fn set_of(hypergraph: &Hypergraph, vertices: impl IntoIterator<Item = u32>) -> VertexSet {
    let mut set = VertexSet::new(hypergraph.vertices.count);
    vertices.into_iter().for_each(|vertex| _ = set.insert(VertexId(vertex)));
    set
}

fn star(leaves: u32) -> Hypergraph {
    hypergraph(leaves + 1, (1..=leaves).map(|leaf| ([0, leaf], 1)))
}

#[test]
fn the_input_picks_the_figure() {
    for (threshold, figure) in [(2, Figure::One), (1, Figure::Four), (3, Figure::Four)] {
        let input = hypergraph(20, [(0..2, 1), (0..0, 0), (5..9, 3), (17..20, threshold)]);
        let pick = |rounds: &mut Rounds| Ok(Paper::new(rounds, EAGER)?.figure);
        assert_eq!(on_shards(&input, &Options::default(), 2, pick), Ok(vec![figure; 2]));
    }
}

#[test]
fn with_the_papers_constants_the_special_case_ends_near_seven_times_ten_to_the_14() {
    let probability = |vertices| {
        let (figure, constants) = (Figure::One, PaperConstants::default());
        let empty = Subhypergraph { figure, constants, vertices, classes: Vec::new() };
        assert_eq!(empty.a_hat(), f64::INFINITY);
        empty.probability()
    };
    assert!(
        [1, 16, 17, 1 << 32, 700_000_000_000_000].into_iter().all(|n| probability(n).is_none())
    );
    assert_eq!(probability(800_000_000_000_000), Some(libm::exp(-6.0)));
}

#[test]
fn constants_out_of_range_are_refused() {
    for value in [f64::NAN, f64::INFINITY, -0.5, 101.0] {
        for constants in [
            PaperConstants { idle_exponent: value, ..EAGER },
            PaperConstants { equitable_exponent: value, ..EAGER },
            PaperConstants { probability_exponent: value, ..EAGER },
            PaperConstants { probability_cap: value, ..EAGER },
        ] {
            let options = Options { rules: Rules::Paper(constants), ..Options::default() };
            assert!(matches!(options.validate(), Err(Error::Options(_))), "{constants:?}");
        }
    }
}

fn any_constants() -> impl Strategy<Value = PaperConstants> {
    let exponent = || prop::sample::select(vec![0.0, 0.5, 2.0, 100.0]);
    let cap = prop::sample::select(vec![0.0, 1e-300, 0.3, 1.0]);
    (exponent(), exponent(), exponent(), 0..4u32, cap).prop_map(
        |(idle, equitable, p, small, cap)| PaperConstants {
            idle_exponent: idle,
            equitable_exponent: equitable,
            probability_exponent: p,
            small_cluster: small,
            probability_cap: cap,
        },
    )
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_constants_in_range_find_a_gmis(input in any_hypergraph(), constants in any_constants(), seed: u64) {
        let options = Options { rules: Rules::Paper(constants), seed, ..Options::default() };
        prop_assert!(is_gmis(&input, &solve(&input, &options, 1).set));
    }

    #[test]
    fn a_hat_satisfies_its_inequality(
        vertices in 1100..4_000_000_000u64,
        counts in vec(1..1_000_000_000u64, 1..=6),
        probability_exponent in 0.0..=8.0,
    ) {
        let constants = PaperConstants { probability_exponent, ..PaperConstants::default() };
        let target = vertices as f64 / (vertices as f64).ln().powf(probability_exponent);
        for (figure, least) in [(Figure::One, 2), (Figure::Four, 1)] {
            let classes = (least..).zip(&counts).map(|(i, &hyperedges)| Class { i, hyperedges, max_degree: 1 });
            let a = Subhypergraph { figure, constants, vertices, classes: classes.clone().collect() }.a_hat();
            let sum: f64 = classes.map(|Class { i, hyperedges: u, .. }| match figure {
                Figure::One => f64::from(i) * u as f64 * a.powi(i as i32 - 1),
                Figure::Four => u as f64 * a.powi(i as i32),
            }).sum();
            prop_assert!(target * (1.0 - 1e-12) <= sum && sum <= 2.0 * target, "{sum} {target}");
        }
    }

    #[test]
    fn a_set_independent_in_a_strict_subhypergraph_is_independent_in_the_whole(
        whole in any_hypergraph(),
        is_active in vec(any::<bool>(), 70),
    ) {
        // The strict subhypergraph is the one that a census finds.
        let run = on_shards(&whole, &Options::default(), 1, |rounds| {
            let (shard, mut included) = (rounds.shard, Included::nobody(rounds.shard));
            let (everyone, mirrors) = (Bits::all(shard.owned_count()), Bits::all(shard.mirror_count()));
            let active = everyone.filter(|vertex: Owned| is_active[vertex.index()]);
            let residual = Residual::among(shard, &mut included, everyone, mirrors);
            Ok(Census::take(rounds, &residual, Figure::Four, active)?.hyperedges)
        });
        let rows = Vec::from_iter(whole.hyperedges());
        let strict = hypergraph(whole.vertices.count, run.unwrap().concat().into_iter().map(|(held, room)| {
            (rows[held.index()].vertices.iter().map(|v| v.0).filter(|&v| is_active[v as usize]), room)
        }));

        let mut members = Vec::new();
        for vertex in (0..whole.vertices.count).filter(|&vertex| is_active[vertex as usize]) {
            members.push(vertex);
            if !is_independent(&strict, &set_of(&whole, members.clone())) {
                members.pop();
            }
        }
        prop_assert!(is_independent(&whole, &set_of(&whole, members)));
    }
}
