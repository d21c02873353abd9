//! Deals a stream of hyperedges to the shards.

use hgmis_hypergraph::Batch;

use crate::{Job, ShardId};

/// Cuts a job's batches into one run of consecutive hyperedges for each shard.
///
/// Runs keep whatever locality the input's order has, and so keep mirrors few.
#[derive(Debug)]
pub struct Dealer {
    /// The load of one shard. A hyperedge's load is its pins plus one, so empty ones count too.
    share: u64,
    last_shard: u32,
    dealt: u64,
}

impl Dealer {
    /// A dealer that has dealt nothing of `job`.
    pub fn new(job: &Job) -> Self {
        let shards = job.shards.max(1);
        let share = job.pins.saturating_add(job.hyperedges).div_ceil(shards.into()).max(1);
        Self { share, last_shard: shards - 1, dealt: 0 }
    }

    /// The pieces of the job's next batch, each with its shard. Shards come in ascending order.
    pub fn deal(&mut self, batch: Batch) -> Vec<(ShardId, Batch)> {
        let before = self.dealt;
        self.dealt += (batch.len() + batch.pins().len()) as u64;
        let shard_at = |load: u64| ShardId((load / self.share).min(self.last_shard.into()) as u32);
        if shard_at(before) == shard_at(self.dealt) {
            return vec![(shard_at(before), batch)];
        }
        let starts = std::iter::once(&0).chain(batch.ends()).take(batch.len());
        let shards: Vec<ShardId> = starts
            .zip(0..)
            .map(|(&start, row)| shard_at(before + u64::from(start) + row))
            .collect();
        let mut start = 0;
        shards
            .chunk_by(|a, b| a == b)
            .map(|run| {
                start += run.len();
                (run[0], batch.slice(start - run.len()..start))
            })
            .collect()
    }
}
