//! Builds a shard from its input: numbers its mirrors, and tells their owners.

use std::cell::OnceCell;
use std::ops::Range;

use hgmis_hypergraph::{Batch, VertexId};

use super::column::{self, Column, Place};
use super::{Held, Marked, Marking, Mirror, Mirrored, Shard, Wire};
use crate::runtime::flat::{Bits, Id, Ranks, Rows};
use crate::{Error, Frame, Job, ShardId, ShardInput, Vote};

impl<'a> Shard<'a> {
    /// Builds the shard, in two rounds with the others.
    pub fn load(job: &'a Job, mut input: ShardInput, wire: &mut Wire) -> Result<Self, Error> {
        let owned = job.owned_by(input.shard);
        if input.weights.as_ref().is_some_and(|weights| weights.len() != owned.len()) {
            return Err(Error::Malformed("weights"));
        }
        let hyperedge_count = input.batches.iter().map(Batch::len).sum::<usize>();
        let pin_count = input.batches.iter().map(|batch| batch.pins().len()).sum::<usize>();
        // The user's choices add a pin for each vertex, and another for each excluded one.
        let chosen = job.options.at_most.is_some() || !input.marks.is_empty();
        let added = if chosen { job.vertices as usize + owned.len() } else { 0 };
        if hyperedge_count.max(pin_count) + added >= u32::MAX as usize {
            return Err(Error::TooLarge(format!(
                "a shard holds fewer than 2^32 pins and hyperedges, and shard {} got {pin_count} \
                 and {hyperedge_count}: use more shards",
                input.shard.0
            )));
        }

        let everyone = everyone(job).filter(|_| input.shard.0 == job.shards - 1);
        let at_most = everyone.as_ref().map(|_| Held::new(hyperedge_count));
        input.batches.extend(everyone);
        let marked = Marked::read(&input.marks, &owned)?;

        let mirrors = mirrored_vertices(job, input.shard, &input.batches)?;
        let mut pins =
            Rows::with_capacity(hyperedge_count + 1, pin_count + at_most.map_or(0, |_| added));
        let mut thresholds = Vec::with_capacity(hyperedge_count + 1);
        for batch in input.batches {
            pins.append(batch.ends(), batch.pins().iter().map(|&v| Mirror::new(mirrors.rank(v))));
            thresholds.extend_from_slice(batch.thresholds());
        }
        let first_mirrors: Vec<_> = (0..=job.shards)
            .map(|shard| mirrors.rank(VertexId(job.owned_by(ShardId(shard)).start)))
            .collect();

        // A hyperedge lost on its way here would go unnoticed by the final check.
        let has_rules = !(marked.included.is_empty() && marked.excluded.is_empty());
        let vote = |count: usize, flag: bool| Vote { sum: count as u64, max: flag.into() };
        let frames = wire.out(vote(pin_count, has_rules), tell_owners(job, mirrors.members()))?;
        let first = wire.back(wire.silence())?.1.vote;
        let second = wire.vote(vote(hyperedge_count, !marked.start.is_empty()))?.vote;
        if (first.sum, second.sum) != (job.pins, job.hyperedges) {
            return Err(Error::Malformed("shards: they do not add up to the job's hypergraph"));
        }

        let mirrored = frames.into_iter().map(|frame| Mirrored::read(frame, owned.len()));
        Ok(Self {
            job,
            id: input.shard,
            pins,
            thresholds: thresholds.into(),
            weights: input.weights.map(Into::into),
            marked,
            job_has: Marking { rules: first.max > 0, start: second.max > 0 },
            at_most,
            memory: input.memory,
            first_own_mirror: first_mirrors[input.shard.index()],
            first_mirrors,
            mirrored: mirrored.collect::<Result<_, _>>()?,
            owned,
            incidence: OnceCell::new(),
        })
    }
}

/// The hyperedge that stands for `--at-most`, if that binds.
fn everyone(job: &Job) -> Option<Batch> {
    let at_most = job.options.at_most.filter(|&at_most| at_most < job.vertices)?;
    let mut batch = Batch::default();
    batch.push(&(0..job.vertices).map(VertexId).collect::<Vec<_>>(), at_most);
    Some(batch)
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
