//! The distributed check can fail.

use hgmis_hypergraph::{Hypergraph, VertexSet};
use proptest::prelude::*;

use super::{any_hypergraph, hypergraph, on_shards, seeded, solve};
use crate::program::check::check;
use crate::runtime::flat::Bits;
use crate::{Error, Options, Threads, run_shard};

fn checked(hypergraph: &Hypergraph, set: &VertexSet, shards: u32) -> Result<(), Error> {
    let run = on_shards(hypergraph, &Options::default(), shards, |rounds| {
        let shard = rounds.shard;
        check(rounds, &Bits::all(shard.owned_count()).filter(|v| set.contains(shard.vertex(v))))
    });
    run.map(drop)
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn one_vertex_too_many_or_too_few_is_rejected(hypergraph in any_hypergraph(), shards in 1..=3u32) {
        let set = solve(&hypergraph, &Options::default(), 1).set;
        prop_assert_eq!(checked(&hypergraph, &set, shards), Ok(()));
        if let Some(outsider) = set.complement().iter().last() {
            let mut larger = set.clone();
            larger.insert(outsider);
            let verdict = checked(&hypergraph, &larger, shards);
            prop_assert!(matches!(verdict, Err(Error::Rejected { over: 1.., addable: 0 })), "{verdict:?}");
        }
        if let Some(member) = set.iter().last() {
            let mut smaller = set.clone();
            smaller.remove(member);
            let verdict = checked(&hypergraph, &smaller, shards);
            prop_assert!(matches!(verdict, Err(Error::Rejected { over: 0, addable: 1.. })), "{verdict:?}");
        }
    }
}

#[test]
fn a_hyperedge_lost_on_the_way_to_its_shard_fails_the_job() {
    let Hypergraph { vertices, batches } = hypergraph(4, [([0, 1], 1), ([2, 3], 1)]);
    let run =
        Threads::new(2).run(&vertices, batches, &Options::default(), |job, mut input, exchange| {
            input.batches.truncate(input.shard.index());
            run_shard(job, input, exchange)
        });
    assert!(matches!(run, Err(Error::Malformed(what)) if what.contains("do not add up")));
}
