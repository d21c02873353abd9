//! The size of an input that nodes read themselves: first guessed, and then counted.

use hgmis_algorithms::Job;
use hgmis_hypergraph::{MAX_VERTICES, Tally};
use hgmis_proto::store::{Estimate, JobRecord};

use crate::{estimate::Shape, plan::Demand};

/// From generous to modest: the pins in quarters of the estimate, and the pins for each vertex if
/// the vertices are unknown. A guess that proves too low costs a second reading.
const GUESSES: [(u64, u64); 5] = [(5, 1), (5, 4), (5, 8), (4, 16), (3, 64)];

/// The most generous guess lets one shard have this many pins beyond its share, since a small file
/// may not split at all.
const UNEVEN: u64 = 1 << 22;

/// What a job of this `estimate` may ask of the fleet in place of `demand`, the most first.
pub fn guesses(estimate: Estimate, demand: Demand) -> impl Iterator<Item = Demand> {
    GUESSES.into_iter().zip(0..).map(move |((quarters, degree), rank)| {
        let scaled = |count: u64| count.div_ceil(4).saturating_mul(quarters).min(1 << 48);
        let (hyperedges, pins) = (scaled(estimate.hyperedges), scaled(estimate.pins + 64));
        let vertices = estimate.vertices.unwrap_or((pins / degree).min(MAX_VERTICES.into()) as u32);
        Demand {
            job: Job { vertices, hyperedges, pins, ..demand.job.clone() },
            shape: Shape {
                widest: if rank == 0 { pins.min(UNEVEN) as u32 } else { 0 },
                ..demand.shape
            },
            cuts: demand.cuts.clone(),
            ..demand
        }
    })
}

/// What all shards together have read.
#[derive(Default)]
pub struct Count {
    /// Its `widest` is at least what the fullest shard has beyond an even share, which takes the
    /// same memory as one hyperedge of that size.
    pub tally: Tally,
    pub checksum: u64,
}

impl Count {
    /// The sum of the shards' `parts`, each with its checksum.
    pub fn of(parts: Vec<(Tally, u64)>) -> Self {
        let fullest = parts.iter().map(|(tally, _)| tally.pins).max().unwrap_or(0);
        let (shards, mut count) = (parts.len().max(1) as u64, Self::default());
        for (tally, checksum) in parts {
            count.tally.add(tally);
            count.checksum = count.checksum.wrapping_add(checksum);
        }
        let excess = fullest.saturating_sub(count.tally.pins / shards);
        count.tally.widest = count.tally.widest.max(excess.try_into().unwrap_or(u32::MAX));
        count
    }

    /// Whether an earlier start has counted the same in `record`.
    pub fn repeats(&self, record: &JobRecord) -> bool {
        let vertices = record.header.as_ref().map_or(0, |header| header.vertices);
        (vertices, record.pins, record.checksum)
            == (self.tally.vertices, self.tally.pins, Some(self.checksum))
    }

    pub(super) fn applied_to(self, mut record: JobRecord) -> JobRecord {
        let Tally {
            vertices,
            weight_decimals,
            hyperedges,
            pins,
            widest,
            empty_hyperedges,
            warnings,
        } = self.tally;
        record.header.get_or_insert_default().vertices = vertices;
        let reading = record.reading.get_or_insert_default();
        reading.warnings = warnings.iter().map(ToString::to_string).collect();
        (reading.empty_hyperedges, reading.first_empty) =
            (empty_hyperedges.count, empty_hyperedges.first);
        let (widest, checksum) = (widest.max(record.widest), Some(self.checksum));
        JobRecord { hyperedges, pins, weight_decimals, widest, checksum, estimate: None, ..record }
    }
}
