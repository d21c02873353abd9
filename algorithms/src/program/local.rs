//! Theorem 3, for the LOCAL model: color by color, each cluster's residual hypergraph is gathered
//! on the shard that owns its center, and solved there by sequential greedy.
//!
//! A shard whose clusters do not fit its memory together takes them in several *turns*.

use std::collections::BTreeMap;

use bytemuck::{Pod, Zeroable};
use hgmis_hypergraph::VertexId;

use crate::program::greedy::Order;
use crate::runtime::clusters::Decomposition;
use crate::runtime::flat::{Bits, Table};
use crate::runtime::gather::{Guests, Part, Shipment, Vertex, mirror_ids, spare_memory};
use crate::runtime::residual::{Included, Residual};
use crate::runtime::shard::records::{from_frame, push, to_frame};
use crate::runtime::shard::{Owned, Rounds};
use crate::{Error, Frames, Job, Options, Phase, Vote};

/// The memory that a cluster takes on its host.
const BYTES_PER_VERTEX: u64 = 64;
const BYTES_PER_HYPEREDGE: u64 = 32;
const BYTES_PER_PIN: u64 = 16;

/// A number for each of some clusters, by their centers.
type ByCluster = BTreeMap<VertexId, u64>;

/// The bytes of a cluster that is the whole hypergraph.
pub(crate) fn most_gathered(job: &Job) -> u64 {
    (u64::from(job.vertices) * BYTES_PER_VERTEX)
        .saturating_add(job.hyperedges.saturating_mul(BYTES_PER_HYPEREDGE))
        .saturating_add(job.pins.saturating_mul(BYTES_PER_PIN))
}

/// Decides every vertex.
pub(crate) fn solve(
    rounds: &mut Rounds,
    decomposition: &Decomposition,
) -> Result<Bits<Owned>, Error> {
    let (shard, job) = (rounds.shard, rounds.shard.job);
    let center_of = |vertex| decomposition.placements[vertex].center;
    let ids = mirror_ids(rounds)?;
    let mut centers = Table::new(shard.mirror_count());
    let (mut included, mut decided) = (Included::nobody(shard), 0);

    for (color, vertices) in (0..).zip(&decomposition.colors) {
        rounds.wire.show(Phase::Solving, color, decided);
        let mut mirrors = shard.no_mirrors();
        rounds.tell(Vote::default(), vertices, center_of)?.for_each(|mirror, center| {
            mirrors.insert(mirror);
            centers[mirror] = center;
        });
        rounds.flag(&shard.no_mirrors())?;
        let mut residual = Residual::of_color(shard, &mut included, decomposition, color, mirrors);

        // By Lemma 1, all of a hyperedge's vertices of this color are in one cluster.
        let mut bytes = ByCluster::new();
        for vertex in vertices.iter() {
            *bytes.entry(center_of(vertex)).or_default() += BYTES_PER_VERTEX;
        }
        for (_, row) in residual.pins.iter() {
            *bytes.entry(centers[row[0]]).or_default() +=
                BYTES_PER_HYPEREDGE + BYTES_PER_PIN * row.len() as u64;
        }
        let (turn_of, turns) = plan_turns(rounds, &bytes)?;

        let mut joining = shard.no_owned();
        for turn in 0..turns {
            let host = |center| (turn_of.get(&center) == Some(&turn)).then(|| job.owner(center));
            let mut shipment = Shipment::new(shard);
            for vertex in vertices.iter() {
                if let Some(host) = host(center_of(vertex)) {
                    shipment.add_vertex(host, vertex, false);
                }
            }
            for (hyperedge, row) in residual.pins.iter() {
                if let Some(host) = host(centers[row[0]]) {
                    let row = row.iter().map(|&mirror| ids[mirror]);
                    shipment.add_hyperedge(host, residual.room[hyperedge], row);
                }
            }
            let (part, guests) = shipment.gather(rounds)?;
            joining.add(&guests.send_back(rounds, &greedy(&part, &guests, &job.options))?);
        }
        residual.include(rounds, &joining)?;
        decided += vertices.len();
    }
    Ok(included.vertices)
}

/// Clusters share no hyperedge, so the answer for one does not depend on which others are here.
fn greedy(part: &Part, guests: &Guests, options: &Options) -> Bits<Vertex> {
    let order = Order::new(options);
    let mut vertices: Vec<_> = part.vertices().collect();
    vertices.sort_by_cached_key(|&vertex| {
        let degree = part.incidence.row(vertex).len() as u32;
        order.key(guests.ids[vertex], degree, Some(part.weights[vertex]))
    });
    let mut set = part.nobody();
    part.fill(&mut set, vertices);
    set
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct ClusterBytes {
    center: VertexId,
    bytes: u64,
}

/// Sums this shard's `bytes` of each cluster at the cluster's host, which answers with its turn.
/// Returns these answers and the number of turns, or fails on all shards if a cluster cannot fit.
fn plan_turns(rounds: &mut Rounds, bytes: &ByCluster) -> Result<(ByCluster, u64), Error> {
    let job = rounds.shard.job;
    let mut asked = Frames::default();
    for (&center, &bytes) in bytes {
        if center.0 >= job.vertices {
            return Err(Error::Malformed("cluster center"));
        }
        push(&ClusterBytes { center, bytes }, asked.entry(job.owner(center)));
    }
    let frames = rounds.wire.out(Vote::default(), asked.clone())?;
    let questions = frames.iter().map(|(asker, frame)| Ok((asker, from_frame(frame)?)));
    let questions = questions.collect::<Result<Vec<_>, Error>>()?;

    let mut hosted = ByCluster::new();
    for ClusterBytes { center, bytes } in questions.iter().flat_map(|(_, asked)| asked.clone()) {
        let sum = hosted.entry(center).or_default();
        *sum = sum.saturating_add(bytes);
    }
    let spare = spare_memory(rounds.shard);
    let too_large = hosted.values().copied().filter(|&bytes| bytes > spare).max().unwrap_or(0);
    let (mut turn, mut taken) = (0, 0u64);
    let turn_of = |(center, bytes)| {
        taken = taken.saturating_add(bytes);
        if taken > spare {
            (turn, taken) = (turn + 1, bytes);
        }
        (center, turn)
    };
    let hosted: ByCluster = hosted.into_iter().map(turn_of).collect();

    let answers = questions.into_iter().map(|(asker, clusters)| {
        let turns = clusters.map(|ClusterBytes { center, .. }| hosted[&center]);
        (asker, to_frame(&Vec::from_iter(turns)))
    });
    let (answers, _) = rounds.wire.back(answers.collect())?;
    let too_large = rounds.wire.vote(Vote::max(too_large))?.vote.max;
    if too_large > 0 {
        return Err(Error::TooLarge(format!(
            "--algorithm local gathers each cluster on one shard, and one cluster needs about \
             {} MB, which is more than its shard can spare: use fewer shards on each machine \
             (none gathers more than 8 GiB), or \
             --algorithm kuhn-zheng or greedy, which gather nothing",
            too_large.div_ceil(1_000_000)
        )));
    }
    let last_turn = rounds.wire.vote(Vote::max(turn))?.vote.max;

    let mut turns = ByCluster::new();
    for (host, frame) in asked.iter() {
        let centers = from_frame::<ClusterBytes>(frame)?.map(|cluster| cluster.center);
        turns.extend(centers.zip(from_frame::<u64>(answers.get(host))?));
    }
    Ok((turns, last_turn.saturating_add(1)))
}
