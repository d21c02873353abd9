//! Shards that share nodes, and shards that share nothing.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Mutex;

use hgmis_hypergraph::{Hypergraph, VertexId};
use proptest::collection::vec;
use proptest::prelude::*;

use super::{any_hypergraph, hypergraph, modes, seeded, solve, with_spare};
use crate::runtime::random::{Draws, Purpose};
use crate::{
    Algorithm, Budget, Error, Exchange, Frames, Job, Mailboxes, Options, ShardId, ShardInput,
    ShardOutput, Solution, Summary, Threads, Tick, Waiting, run_shard,
};

/// The two ends and the length of each frame between nodes.
type Crossings = Vec<(ShardId, ShardId, usize)>;

/// A shard's exchange, as on a node.
struct OnNode<'a> {
    exchange: &'a mut dyn Exchange,
    shard: ShardId,
    node: &'a (Range<u32>, Mailboxes),
    hops: u64,
    crossings: &'a Mutex<Crossings>,
}

impl Exchange for OnNode<'_> {
    fn announce(&mut self, summary: Summary) -> Result<(), Error> {
        self.exchange.announce(summary)
    }

    fn swap(&mut self, frames: Frames) -> Result<Frames, Error> {
        let crossing = frames.iter().filter(|(to, _)| !self.node.0.contains(&to.0));
        self.crossings.lock().unwrap().extend(crossing.map(|(to, f)| (self.shard, to, f.len())));
        self.exchange.swap(frames)
    }

    fn siblings(&self) -> Option<Range<u32>> {
        Some(self.node.0.clone()).filter(|siblings| siblings.len() > 1)
    }

    fn swap_among_siblings(&mut self, frames: Frames) -> Result<Frames, Error> {
        self.hops += 1;
        self.node.1.swap(self.hops - 1, self.shard, frames)
    }

    fn await_tick(&mut self) -> Result<Tick, Error> {
        self.exchange.await_tick()
    }
}

/// A shard that has ended leaves no sibling waiting.
impl Drop for OnNode<'_> {
    fn drop(&mut self) {
        self.node.1.close();
    }
}

/// The nodes of one job.
pub(super) struct Fleet {
    nodes: Vec<(Range<u32>, Mailboxes)>,
    crossings: Mutex<Crossings>,
}

impl Fleet {
    /// Nodes that have so many `shards` each.
    pub fn new(shards: &[u32]) -> Self {
        let mut end = 0;
        let node = |&count| {
            end += count;
            (end - count..end, Mailboxes::new(end - count..end, count as usize, Waiting::Asleep))
        };
        Self { nodes: shards.iter().map(node).collect(), crossings: Mutex::default() }
    }

    /// [`run_shard`] on its node.
    pub fn run_shard(
        &self,
        job: &Job,
        input: ShardInput,
        exchange: &mut dyn Exchange,
    ) -> Result<ShardOutput, Error> {
        let (shard, crossings) = (input.shard, &self.crossings);
        let node = self.nodes.iter().find(|node| node.0.contains(&shard.0)).unwrap();
        run_shard(job, input, &mut OnNode { exchange, shard, node, hops: 0, crossings })
    }
}

/// Solves on nodes that have so many `shards` each.
fn solve_on(hypergraph: &Hypergraph, options: &Options, shards: &[u32]) -> (Solution, Crossings) {
    solve_sparing(hypergraph, options, shards, u64::MAX)
}

/// [`solve_on`], with `spare` bytes on each shard.
fn solve_sparing(
    Hypergraph { vertices, batches }: &Hypergraph,
    options: &Options,
    shards: &[u32],
    spare: u64,
) -> (Solution, Crossings) {
    let fleet = Fleet::new(shards);
    let program = |job: &Job, input, exchange: &mut dyn Exchange| {
        fleet.run_shard(job, with_spare(spare, job, input), exchange)
    };
    let run = Threads::new(shards.iter().sum()).run(vertices, batches.clone(), options, program);
    let (outputs, clock) = run.unwrap();
    (Solution::join(vertices, outputs, clock).unwrap(), fleet.crossings.into_inner().unwrap())
}

/// Random triples, about `degree` of them at each vertex.
fn scattered(vertices: u32, degree: u32) -> Hypergraph {
    let draws = Draws::new(1, Purpose::Search, 0);
    let draw = |pin| (draws.bits(VertexId(pin)) % u64::from(vertices)) as u32;
    let row = |row: u32| BTreeSet::from_iter((3 * row..3 * row + 3).map(draw));
    hypergraph(vertices, (0..vertices * degree / 3).map(|at| (row(at), 1 + at % 2)))
}

fn all_modes() -> impl Iterator<Item = Options> {
    modes(3).into_iter().chain([Options { waves: true, ..Options::default() }])
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn nodes_of_any_sizes_give_one_answer(hypergraph in any_hypergraph(), shards in vec(1..4u32, 2..4)) {
        for options in all_modes() {
            let (alone, shared) = (solve(&hypergraph, &options, 1), solve_on(&hypergraph, &options, &shards).0);
            prop_assert_eq!((alone.set, alone.placements, alone.waves), (shared.set, shared.placements, shared.waves));
        }
    }
}

#[test]
fn siblings_that_mirror_few_or_all_of_an_owners_vertices_give_one_answer() {
    for (degree, shards) in [(1, [12, 1, 11]), (3, [3, 2, 4]), (12, [2, 2, 2])] {
        let (hypergraph, options) = (scattered(6000, degree), Options::default());
        let alone = solve(&hypergraph, &options, 1);
        let (shared, _) = solve_on(&hypergraph, &options, &shards);
        assert!((alone.set, alone.placements) == (shared.set, shared.placements), "{shards:?}");
    }
}

#[test]
fn a_search_in_regions_is_the_same_wherever_its_shards_are() {
    let hypergraph = scattered(3000, 4);
    let options = Options { improve: Some(Budget::Steps(20_000)), ..Options::default() };
    let [apart, together] = [&[1; 6][..], &[3, 1, 2]]
        .map(|shards| solve_sparing(&hypergraph, &options, shards, 50_000).0);
    assert!(apart.report.search.unwrap().region_passes > 0);
    assert!(apart.set == together.set);
}

#[test]
fn nodes_with_more_shards_send_hardly_more() {
    let hypergraph = scattered(30_000, 10);
    for algorithm in [Algorithm::Greedy, Algorithm::KuhnZheng] {
        let options = Options { algorithm, ..Options::default() };
        let bytes = |each| -> usize {
            solve_on(&hypergraph, &options, &[each; 3]).1.iter().map(|frame| frame.2).sum()
        };
        let (one, four) = (bytes(1), bytes(4));
        assert!(four < one + one / 4, "{algorithm:?}: {four} bytes in place of {one}");
    }
}

#[test]
fn on_a_path_only_neighbors_trade_frames() {
    let path = hypergraph(16_000, (1..16_000).map(|v| ([v - 1, v], 1)));
    let (_, crossings) = solve_on(&path, &Options::default(), &[1; 16]);
    let distances = crossings.iter().map(|(from, to, _)| from.0.abs_diff(to.0));
    assert_eq!(distances.max(), Some(1));
}
