//! Builds a shard from its input: numbers its mirrors, and tells their owners.

use std::cell::OnceCell;
use std::ops::Range;

use hgmis_hypergraph::{Batch, VertexId};

use super::column::{self, Column, Place};
use super::{Mirror, Mirrored, Shard, Wire};
use crate::runtime::flat::{Bits, Id, Ranks, Rows};
use crate::{Error, Frame, Job, ShardId, ShardInput, Vote};

impl<'a> Shard<'a> {
    /// Builds the shard, in two rounds with the others.
    pub fn load(job: &'a Job, input: ShardInput, wire: &mut Wire) -> Result<Self, Error> {
        let owned = job.owned_by(input.shard);
        if input.weights.as_ref().is_some_and(|weights| weights.len() != owned.len()) {
            return Err(Error::Malformed("weights"));
        }
        let hyperedge_count = input.batches.iter().map(Batch::len).sum::<usize>();
        let pin_count = input.batches.iter().map(|batch| batch.pins().len()).sum::<usize>();
        if hyperedge_count.max(pin_count) >= u32::MAX as usize {
            return Err(Error::TooLarge(format!(
                "a shard holds fewer than 2^32 pins and hyperedges, and shard {} got {pin_count} \
                 and {hyperedge_count}: use more shards",
                input.shard.0
            )));
        }

        let mirrors = mirrored_vertices(job, input.shard, &input.batches)?;
        let mut pins = Rows::with_capacity(hyperedge_count, pin_count);
        let mut thresholds = Vec::with_capacity(hyperedge_count);
        for batch in input.batches {
            pins.append(batch.ends(), batch.pins().iter().map(|&v| Mirror::new(mirrors.rank(v))));
            thresholds.extend_from_slice(batch.thresholds());
        }
        let first_mirrors: Vec<_> = (0..=job.shards)
            .map(|shard| mirrors.rank(VertexId(job.owned_by(ShardId(shard)).start)))
            .collect();

        // A hyperedge lost on its way here would go unnoticed by the final check.
        let frames = wire.out(Vote::sum(pin_count), tell_owners(job, mirrors.members()))?;
        let all_pins = wire.back(wire.silence())?.1.vote.sum;
        let all_hyperedges = wire.vote(Vote::sum(hyperedge_count))?.vote.sum;
        if (all_hyperedges, all_pins) != (job.hyperedges, job.pins) {
            return Err(Error::Malformed("shards: they do not add up to the job's hypergraph"));
        }

        let mirrored = frames.into_iter().map(|frame| Mirrored::read(frame, owned.len()));
        Ok(Self {
            job,
            id: input.shard,
            pins,
            thresholds: thresholds.into(),
            weights: input.weights.map(Into::into),
            memory: input.memory,
            first_own_mirror: first_mirrors[input.shard.index()],
            first_mirrors,
            mirrored: mirrored.collect::<Result<_, _>>()?,
            owned,
            incidence: OnceCell::new(),
        })
    }
}

/// The vertices that `batches` touch. Where that is most of a shard's vertices, and for `own`, all
/// of them: sets then cross between the two a word at a time.
fn mirrored_vertices(job: &Job, own: ShardId, batches: &[Batch]) -> Result<Ranks<VertexId>, Error> {
    let mut vertices = Bits::none(job.vertices as usize);
    for batch in batches {
        if batch.pins().iter().map(|vertex| vertex.0).max() >= Some(job.vertices) {
            return Err(Error::Malformed("hyperedge: it holds an unknown vertex"));
        }
        vertices.insert_each(batch.pins());
    }
    for (shard, owned) in owned_ranges(job) {
        if shard == own || vertices.slice::<Place>(owned.clone()).len() > owned.len() / 3 * 2 {
            vertices.add_slice(owned.start, &Bits::<Place>::all(owned.len()));
        }
    }
    Ok(Ranks::new(vertices))
}

/// For each shard, which of its vertices are among the `mirrors`.
fn tell_owners(job: &Job, mirrors: &Bits<VertexId>) -> Vec<Frame> {
    owned_ranges(job)
        .map(|(_, owned)| column::to_frame(&mirrors.slice(owned), |_: Place| ()))
        .collect()
}

fn owned_ranges(job: &Job) -> impl Iterator<Item = (ShardId, Range<usize>)> {
    (0..job.shards).map(ShardId).map(|shard| {
        let owned = job.owned_by(shard);
        (shard, owned.start as usize..owned.end as usize)
    })
}

impl Mirrored {
    fn read(frame: Frame, owned: usize) -> Result<Self, Error> {
        let mut vertices = Bits::none(owned);
        Column::<()>::new(frame, owned)?.add_to(&mut vertices, 0);
        let ranks = Ranks::new(vertices);
        let whole = ranks.len() == owned;
        let by_rank = (!whole).then(|| ranks.members().iter().collect());
        Ok(Self { ranks, by_rank })
    }
}
