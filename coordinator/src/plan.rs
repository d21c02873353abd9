//! Chooses the nodes of a job, and the shards of each.

use bytesize::ByteSize;
use hgmis_algorithms::{Budget, Job, most_gathered};

use crate::estimate::{Shape, least_bytes};

/// A node takes more than one shard only if each gets this many pins: below that, the frames of
/// another shard cost more than its core gains.
const PINS_PER_SHARD: u64 = 1_000_000;

/// A job that gathers leaves one part in this many of a node's spare memory to other jobs.
const LEFT_TO_OTHERS: u64 = 16;

/// One stay of a node in the fleet. A node that joins again gets a new id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub u64);

/// What a node offers.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    pub node: NodeId,
    pub shards: u32,
    pub memory: u64,
}

/// What a job asks of the fleet.
pub struct Demand {
    /// Its `shards` are for the plan to decide.
    pub job: Job,
    pub shape: Shape,
    /// The fleet must have at least this many nodes.
    pub nodes: usize,
    /// Pairs of nodes that cannot work together. The first reported the second.
    pub cuts: Vec<(NodeId, NodeId)>,
}

/// A node's part in a job.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Share {
    pub node: NodeId,
    pub shards: u32,
    /// The node's memory that the job takes.
    pub bytes: u64,
    /// The bytes that each shard is told it may use.
    pub memory_per_shard: u64,
    /// Whether the shards can gather all that they have a use for.
    pub ample: bool,
}

/// What a job waits for.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Obstacle {
    #[error("nodes: the job needs {needed}, and the fleet has {present}")]
    Nodes { needed: usize, present: usize },
    #[error("memory: {0}")]
    Memory(Shortage),
}

#[derive(Debug, PartialEq, thiserror::Error)]
#[error(
    "on {nodes} node(s) the job needs about {} of memory on each, and the smallest has {}",
    ByteSize(*needed), ByteSize(*smallest)
)]
pub struct Shortage {
    needed: u64,
    nodes: usize,
    smallest: u64,
}

/// The nodes that are to run the job.
pub fn plan(demand: &Demand, fleet: &[Offer]) -> Result<Vec<Share>, Obstacle> {
    if fleet.len() < demand.nodes.max(1) {
        return Err(Obstacle::Nodes { needed: demand.nodes, present: fleet.len() });
    }
    let mut offers = without_cuts(fleet, &demand.cuts);
    offers.truncate(Job::MAX_SHARDS as usize);
    let job_of = |shards| Job { shards, ..demand.job.clone() };
    let shortage = Shortage {
        needed: least_bytes(&job_of(offers.len() as u32), demand.shape, 1),
        nodes: offers.len(),
        smallest: offers.iter().map(|offer| offer.memory).min().unwrap_or(0),
    };
    // Shards are of one size, so a job can fit on the larger nodes and not on all.
    while let Some(smallest) = (0..offers.len()).min_by_key(|&index| offers[index].memory) {
        for most in [useful_shards(&demand.job, offers.len() as u32), 1] {
            let shards = |offer: &Offer| offer.shards.min(most);
            let job = job_of(offers.iter().map(shards).sum());
            let share = |offer| share(&job, demand.shape, offer, shards(offer));
            if let Some(shares) = offers.iter().map(share).collect() {
                return Ok(shares);
            }
        }
        offers.remove(smallest);
    }
    Err(Obstacle::Memory(shortage))
}

/// The part of a node that hosts `shards` shards of `job`, if it has the memory.
pub fn share(job: &Job, shape: Shape, offer: &Offer, shards: u32) -> Option<Share> {
    let (least, wanted) = (least_bytes(job, shape, shards), most_gathered(job));
    let spare = offer.memory.checked_sub(least)?;
    let gathered = wanted.min((spare - spare / LEFT_TO_OTHERS) / u64::from(shards));
    Some(Share {
        node: offer.node,
        shards,
        bytes: least + gathered * u64::from(shards),
        memory_per_shard: job.memory_per_shard() + gathered,
        ample: gathered == wanted,
    })
}

/// The most shards that one of `nodes` nodes should take.
fn useful_shards(job: &Job, nodes: u32) -> u32 {
    let wanted = match job.options.improve {
        // A search by the clock gains from every core, however small the job.
        Some(Budget::Time(_)) => u64::MAX,
        _ => job.pins / PINS_PER_SHARD / u64::from(nodes),
    };
    wanted.clamp(1, (Job::MAX_SHARDS / nodes).into()) as u32
}

/// Leaves nodes out until no cut remains: first the one in the most cuts, and of two alike, the
/// one that was reported.
fn without_cuts(fleet: &[Offer], cuts: &[(NodeId, NodeId)]) -> Vec<Offer> {
    let mut offers = fleet.to_vec();
    loop {
        let present = |node| offers.iter().any(|offer| offer.node == node);
        let open = cuts.iter().filter(|&&(from, to)| from != to && present(from) && present(to));
        let ends: Vec<NodeId> = open.flat_map(|&(from, to)| [from, to]).collect();
        match ends.iter().max_by_key(|&node| ends.iter().filter(|&end| end == node).count()) {
            Some(&worst) => offers.retain(|offer| offer.node != worst),
            None => return offers,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLENTY: u64 = 1 << 40;

    fn shards(pins: u64, memories: &[u64], cuts: &[(u64, u64)]) -> Result<Vec<u32>, Obstacle> {
        let job =
            Job { options: Default::default(), vertices: 100, hyperedges: 100, pins, shards: 1 };
        let cuts = cuts.iter().map(|&(from, to)| (NodeId(from), NodeId(to))).collect();
        let offer = |(&memory, node)| Offer { node: NodeId(node), shards: 4, memory };
        let fleet: Vec<Offer> = memories.iter().zip(0..).map(offer).collect();
        let mut shards = vec![0; fleet.len()];
        for share in plan(&Demand { job, shape: Shape::default(), nodes: 1, cuts }, &fleet)? {
            shards[share.node.0 as usize] = share.shards;
        }
        Ok(shards)
    }

    #[test]
    fn only_a_large_job_takes_several_shards_a_node() {
        assert_eq!(shards(10, &[PLENTY; 2], &[]), Ok(vec![1, 1]));
        assert_eq!(shards(5_000_000, &[PLENTY; 2], &[]), Ok(vec![2, 2]));
        assert_eq!(shards(1 << 30, &[PLENTY; 2], &[]), Ok(vec![4, 4]));
    }

    #[test]
    fn a_node_without_the_memory_sits_out() {
        assert_eq!(shards(1_000_000, &[PLENTY, 1000, PLENTY], &[]), Ok(vec![1, 0, 1]));
        assert!(matches!(shards(1_000_000, &[1000; 3], &[]), Err(Obstacle::Memory(_))));
        assert_eq!(shards(10, &[], &[]), Err(Obstacle::Nodes { needed: 1, present: 0 }));
    }

    #[test]
    fn a_huge_hyperedge_needs_its_memory_on_one_node_however_many_there_are() {
        let (options, size) = (Default::default(), 2_000_000);
        let job = Job { options, vertices: size, hyperedges: 1, pins: size.into(), shards: 1 };
        let fleet = (0..16).map(|node| Offer { node: NodeId(node), shards: 1, memory: 80 << 20 });
        let fits = |widest| {
            let demand = Demand {
                job: job.clone(),
                shape: Shape { widest, copies: 0 },
                nodes: 1,
                cuts: Vec::new(),
            };
            plan(&demand, &Vec::from_iter(fleet.clone())).is_ok()
        };
        assert!(fits(3) && !fits(size));
    }

    #[test]
    fn one_end_of_each_cut_sits_out() {
        assert_eq!(shards(10, &[PLENTY; 3], &[(0, 1)]), Ok(vec![1, 0, 1]));
        assert_eq!(shards(10, &[PLENTY; 3], &[(0, 1), (0, 2)]), Ok(vec![0, 1, 1]));
        // The node that made the report has left since, so the other one works again.
        assert_eq!(shards(10, &[PLENTY; 2], &[(7, 1)]), Ok(vec![1, 1]));
    }
}
