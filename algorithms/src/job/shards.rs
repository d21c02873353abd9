//! A job, and what goes into and comes out of each of its shards.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use hgmis_hypergraph::{Batch, MAX_VERTICES, VertexId};
use serde::{Deserialize, Serialize};

use crate::{Error, Figures, Marks, Options};

/// The budget of the smallest inputs: two of the 32-bit numbers that all messages are made of.
const LEAST_BUDGET_BITS: u32 = 64;

/// A shard of a job, counted from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ShardId(pub u32);

impl ShardId {
    /// The shard's place in an array over all shards.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What every shard knows of a job.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    /// How to solve it.
    pub options: Options,
    /// The vertices of the whole hypergraph.
    pub vertices: u32,
    /// Its hyperedges.
    pub hyperedges: u64,
    /// Its pins.
    pub pins: u64,
    /// The shards that share it, from 1 to [`Job::MAX_SHARDS`].
    pub shards: u32,
}

impl Job {
    /// The most shards of one job.
    pub const MAX_SHARDS: u32 = 1024;

    /// Refuses a job that cannot run.
    pub fn validate(&self) -> Result<(), Error> {
        if !(1..=Self::MAX_SHARDS).contains(&self.shards) {
            return Err(Error::Options(format!("a job has 1 to {} shards", Self::MAX_SHARDS)));
        }
        if self.vertices > MAX_VERTICES {
            return Err(Error::TooLarge(format!("a job has at most {MAX_VERTICES} vertices")));
        }
        self.options.validate()
    }

    /// The vertices that `shard` owns.
    pub fn owned_by(&self, shard: ShardId) -> Range<u32> {
        let start = |shard: u32| shard.saturating_mul(self.stride()).min(self.vertices);
        start(shard.0)..start(shard.0.saturating_add(1))
    }

    /// The shard that owns `vertex`.
    pub fn owner(&self, vertex: VertexId) -> ShardId {
        ShardId(vertex.0 / self.stride())
    }

    /// A whole number of bytes, so that the shards' bitmaps join end to end.
    fn stride(&self) -> u32 {
        self.vertices.div_ceil(self.shards.max(1)).max(1).div_ceil(8).saturating_mul(8)
    }

    /// Under `--congest`, the most bits that a message may have: 8·⌈log₂(vertices + hyperedges)⌉.
    pub(crate) fn link_budget_bits(&self) -> Option<u32> {
        let ends = self.hyperedges.saturating_add(self.vertices.into());
        let log = u64::BITS - ends.saturating_sub(1).leading_zeros();
        self.options.congest.then_some(LEAST_BUDGET_BITS.max(8 * log))
    }

    /// An estimate of the bytes that one shard needs at its peak, if it holds an even share.
    pub fn memory_per_shard(&self) -> u64 {
        self.memory_holding(self.pins.div_ceil(self.shards.max(1).into()))
    }

    /// Likewise for a shard that holds `pins` pins, since no hyperedge is split between shards.
    pub fn memory_holding(&self, pins: u64) -> u64 {
        // One shard mirrors every vertex for `--at-most`, and one holds the block of a schedule.
        let everyone = self.options.at_most.map_or(0, |_| 56 * u64::from(self.vertices));
        let work = self.pins.saturating_add(self.vertices.into());
        let block = if self.options.waves { 64 * work.min(Self::block_work(work)) } else { 0 };
        self.memory_for_share(pins).saturating_add(everyone + block)
    }

    /// The work, in about pins, of one block of a schedule that has `total` work. Each block reads
    /// every hyperedge that it touches, so they must be few, and one shard holds it, so it must be
    /// small.
    pub(crate) fn block_work(total: u64) -> u64 {
        (total / 64).clamp(1 << 18, 1 << 21)
    }

    fn memory_for_share(&self, pins: u64) -> u64 {
        let share = |total: u64| total.div_ceil(self.shards.max(1).into());
        let vertices = u64::from(self.vertices);
        let counts = [pins, share(self.hyperedges), vertices.min(pins), share(vertices)];
        // For a pin, a hyperedge, a mirror and an owned vertex. CONGEST adds trees and their mail.
        let bytes = if self.options.congest { [44, 80, 64, 96] } else { [14, 32, 40, 48] };
        let parts = counts.into_iter().zip(bytes).map(|(count, bytes)| count.saturating_mul(bytes));
        parts.fold(vertices / 4, u64::saturating_add)
    }
}

/// One shard's part of a hypergraph.
#[derive(Clone, Debug)]
pub struct ShardInput {
    /// Which shard this is.
    pub shard: ShardId,
    /// The hyperedges that the [`Dealer`](crate::Dealer) gave it, in order.
    pub batches: Vec<Batch>,
    /// The weights of the vertices that it [owns](Job::owned_by), if the hypergraph has weights.
    pub weights: Option<Vec<u64>>,
    /// Those of its vertices that the user has singled out.
    pub marks: Marks,
    /// The bytes of memory that it may use. This bounds what it gathers from other shards.
    pub memory: u64,
}

/// One shard's part of a checked answer. The parts join end to end, in the order of the shards.
#[derive(Clone, Debug, PartialEq)]
pub struct ShardOutput {
    /// Which of its vertices are in the set, as
    /// [`VertexSet::from_bitmap`](hgmis_hypergraph::VertexSet::from_bitmap) reads them.
    pub members: Vec<u8>,
    /// Where the decomposition put each of its vertices. Empty if the algorithm has none.
    pub placements: Vec<Placement>,
    /// Under `--waves`, the wave of each of its vertices, counted from one. Zero is none.
    pub waves: Vec<u32>,
    /// What it counted.
    pub figures: Figures,
}

/// A vertex's place in the decomposition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Placement {
    /// Its color, counted from zero.
    pub color: u32,
    /// The center of its cluster, which is in the cluster and names it.
    pub center: VertexId,
}
