//! How much of a node's memory a job needs. The constants are measured, with a margin.

use hgmis_algorithms::Job;

/// What a job takes beside its arrays, though never more than they do: the node's own code and the
/// messages on their way, and for each shard the unused ends of its huge pages.
const NODE_OVERHEAD: u64 = 16 << 20;
const SHARD_OVERHEAD: u64 = 16 << 20;
const NO_OVERHEAD_BELOW: u64 = 1 << 20;

/// The memory of one message to a vertex.
const LETTER_BYTES: u64 = 64;

/// What bears on a job's memory, beside what its shards know of it.
#[derive(Clone, Copy, Default)]
pub struct Shape {
    /// The most pins that a shard has beyond an even share: those of the largest hyperedge, or what
    /// nodes have counted in their own parts.
    pub widest: u32,
    /// The copies of its part that a shard makes: one for the user's rules, and one for a start.
    pub copies: u32,
}

/// The memory that a node needs for `shards` shards of `job`, if they gather nothing.
pub fn least_bytes(job: &Job, Shape { widest, copies }: Shape, shards: u32) -> u64 {
    let shards = u64::from(shards);
    // A shard's last hyperedge may begin just within its share.
    let pins = job.pins.div_ceil(job.shards.into()).saturating_add(widest.into());
    let arrays = job.memory_holding(pins.min(job.pins.div_ceil(shards))).saturating_mul(shards);
    // Under CONGEST a vertex hears from each of its hyperedges apart, and one may be in all.
    let elsewhere = job.hyperedges / u64::from(job.shards) * (u64::from(job.shards) - shards);
    let mail = if job.options.congest { elsewhere.saturating_mul(LETTER_BYTES) } else { 0 };
    let copy =
        (4 * job.pins + 12 * job.hyperedges + 16 * u64::from(job.vertices)) / u64::from(job.shards);
    let arrays = arrays.saturating_add(mail).saturating_add(copy * shards * u64::from(copies));
    let overhead = arrays.min(NODE_OVERHEAD + shards * SHARD_OVERHEAD);
    arrays.saturating_add(if arrays < NO_OVERHEAD_BELOW { 0 } else { overhead })
}
