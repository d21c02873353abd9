//! `--include`, `--exclude`, `--at-most` and `--start`, against brute force.

use hgmis_hypergraph::{Choices, Hypergraph, VertexId, VertexSet};
use proptest::collection::vec;
use proptest::prelude::*;

use super::{any_hypergraph, hypergraph, is_independent, modes, on_shards, seeded, solve};
use crate::program::check::check;
use crate::runtime::flat::Bits;
use crate::{Error, Options, Threads};

fn set_of(vertices: impl IntoIterator<Item = u32>) -> VertexSet {
    let mut set = VertexSet::default();
    vertices.into_iter().for_each(|vertex| _ = set.insert(VertexId(vertex)));
    set
}

fn with(set: &VertexSet, vertex: VertexId) -> VertexSet {
    let mut larger = set.clone();
    larger.insert(vertex);
    larger
}

/// Whether `set` is within every threshold and `--at-most`, and has no excluded vertex.
pub(super) fn is_allowed(hypergraph: &Hypergraph, set: &VertexSet) -> bool {
    let Choices { excluded, at_most, .. } = &hypergraph.vertices.choices;
    is_independent(hypergraph, set)
        && at_most.is_none_or(|at_most| set.len() <= at_most as usize)
        && !excluded.iter().any(|vertex| set.contains(vertex))
}

/// `hypergraphs` with included and excluded vertices and a limit, which can all hold together.
pub(super) fn with_rules(
    hypergraphs: impl Strategy<Value = Hypergraph>,
) -> impl Strategy<Value = Hypergraph> {
    let at_most = prop_oneof![Just(None), (0..12u32).prop_map(Some)];
    (hypergraphs, vec(0..8u8, 70), at_most).prop_map(|(mut hypergraph, rolls, at_most)| {
        let rolled = |roll| {
            (0..hypergraph.vertices.count)
                .filter(|&v| rolls[v as usize] == roll)
                .collect::<Vec<_>>()
        };
        let (excluded, wanted) = (set_of(rolled(0)), rolled(1));
        hypergraph.vertices.choices = Choices { excluded, at_most, ..Choices::default() };
        for vertex in wanted {
            let included = with(&hypergraph.vertices.choices.included, VertexId(vertex));
            if is_allowed(&hypergraph, &included) {
                hypergraph.vertices.choices.included = included;
            }
        }
        hypergraph
    })
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_mode_follows_the_rules_on_any_shards(
        mut hypergraph in with_rules(any_hypergraph()),
        start in vec(any::<bool>(), 70),
        has_start: bool,
    ) {
        let count = hypergraph.vertices.count;
        hypergraph.vertices.choices.start = set_of((0..count).filter(|&v| has_start && start[v as usize]));
        let Choices { included, start, at_most, .. } = &hypergraph.vertices.choices;
        for mode in modes(3) {
            let options = Options { at_most: *at_most, ..mode };
            let set = solve(&hypergraph, &options, 1).set;
            let can_join = |set: &VertexSet, v| !set.contains(v) && is_allowed(&hypergraph, &with(set, v));
            prop_assert!(is_allowed(&hypergraph, &set) && included.iter().all(|v| set.contains(v)));
            prop_assert!(!(0..count).any(|v| can_join(&set, VertexId(v))), "{options:?}");
            prop_assert_eq!(hgmis_hypergraph::check(&hypergraph, &set), Ok(()));
            prop_assert_eq!(&solve(&hypergraph, &options, 3).set, &set);

            let kept = set.iter().filter(|&v| start.contains(v) || included.contains(v));
            let kept = set_of(kept.map(|vertex| vertex.0));
            prop_assert!(options.improve.is_some() || !start.iter().any(|v| can_join(&kept, v)));
        }
    }

    #[test]
    fn a_maximal_start_stays_as_it_is(mut hypergraph in any_hypergraph()) {
        let earlier = solve(&hypergraph, &Options { seed: 99, ..Options::default() }, 1).set;
        hypergraph.vertices.choices.start = earlier.clone();
        for options in modes(0).iter().filter(|options| options.improve.is_none()) {
            prop_assert_eq!(&solve(&hypergraph, options, 2).set, &earlier);
        }
    }
}

#[test]
fn included_vertices_that_overfill_a_hyperedge_are_named_with_it() {
    let mut rows = hypergraph(40, (0..20).map(|row| ([2 * row, 2 * row + 1], 1)));
    rows.vertices.choices.included = set_of([0, 30, 31, 38, 39]);
    for shards in [1, 3, 7] {
        let run =
            Threads::new(shards).solve(&rows.vertices, rows.batches.clone(), &Options::default());
        let cause = run.unwrap_err().to_string();
        assert!(
            cause.starts_with("hyperedge 15 allows 1") && cause.contains("[30, 31]"),
            "{cause}"
        );
    }
}

#[test]
fn the_check_knows_the_rules() {
    let mut pairs = hypergraph(20, [([0, 1], 1), ([18, 19], 1)]);
    pairs.vertices.choices.included = set_of([19]);
    pairs.vertices.choices.excluded = set_of([0]);
    let checked = |members: &[u32], at_most| {
        let (set, options) =
            (set_of(members.iter().copied()), Options { at_most, ..Options::default() });
        let run = on_shards(&pairs, &options, 2, |rounds| {
            let shard = rounds.shard;
            check(rounds, &Bits::all(shard.owned_count()).filter(|v| set.contains(shard.vertex(v))))
        });
        run.map(drop)
    };
    assert_eq!(checked(&[1, 19], Some(2)), Ok(()));
    assert_eq!(checked(&[1, 18], Some(2)), Err(Error::Disobedient(1)));
    assert_eq!(checked(&[0, 19], Some(2)), Err(Error::Disobedient(1)));
    assert_eq!(checked(&[1, 2, 19], Some(2)), Err(Error::Rejected { over: 1, addable: 0 }));
    assert_eq!(checked(&[1, 19], Some(3)), Err(Error::Rejected { over: 0, addable: 16 }));
}
