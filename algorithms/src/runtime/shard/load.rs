//! Builds a shard from its input: numbers its mirrors, and tells their owners.

use std::cell::OnceCell;
use std::ops::Range;

use hgmis_hypergraph::{Batch, VertexId};

use super::column::{self, Column, Place};
use super::{Gateway, Held, Marked, Marking, Mirror, Shard, Wire};
use crate::runtime::flat::{Bits, Id, Ranks, Rows, ones};
use crate::runtime::subset::Subset;
use crate::{Error, Frames, Job, Rules, ShardId, ShardInput, Vote};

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

        let (mirrors, owners) = mirrored_vertices(job, input.shard, &input.batches)?;
        let mut pins =
            Rows::with_capacity(hyperedge_count + 1, pin_count + at_most.map_or(0, |_| added));
        let mut thresholds = Vec::with_capacity(hyperedge_count + 1);
        for batch in input.batches {
            let (ends, vertices) = (batch.ends(), batch.pins().iter());
            match mirrors.common_gap(batch.pins()) {
                Some(gap) => pins.append(ends, vertices.map(|v| Mirror::new(v.index() - gap))),
                None => pins.append(ends, vertices.map(|&v| Mirror::new(mirrors.rank(v)))),
            }
            thresholds.extend_from_slice(batch.thresholds());
        }
        let (gateway, frames) = introduce(job, wire, mirrors.members(), &owners)?;

        // A hyperedge lost on its way here would go unnoticed by the final check.
        let has_rules = !(marked.included.is_empty() && marked.excluded.is_empty());
        let vote = |count: usize, flag: bool| Vote { sum: count as u64, max: flag.into() };
        let frames = wire.out(vote(pin_count, has_rules), frames)?;
        let first = wire.back(Frames::default())?.1.vote;
        let second = wire.vote(vote(hyperedge_count, !marked.start.is_empty()))?.vote;
        if (first.sum, second.sum) != (job.pins, job.hyperedges) {
            return Err(Error::Malformed("shards: they do not add up to the job's hypergraph"));
        }

        let holder = |(holder, frame)| {
            let mirrored = Column::<()>::new(frame, owned.len())?.places(owned.len());
            Ok((holder, Subset::new(mirrored, owned.len())))
        };
        let mirrors_of = |(owner, vertices): (ShardId, Range<usize>)| {
            let [start, end] = [vertices.start, vertices.end].map(VertexId::new);
            (owner, mirrors.rank(start)..mirrors.rank(end))
        };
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
            mirror_count: mirrors.len(),
            first_own_mirror: mirrors.rank(VertexId(owned.start)),
            owners: owners.into_iter().map(mirrors_of).collect(),
            holders: frames.into_iter().map(holder).collect::<Result<_, Error>>()?,
            gateway,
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

/// Some shards, ascending, each with all the vertices that it owns.
type Owners = Vec<(ShardId, Range<usize>)>;

/// The vertices that `batches` touch, and their owners. Where that is most of a shard's vertices,
/// and for `own`, all of them: sets then cross between the two a word at a time.
fn mirrored_vertices(
    job: &Job,
    own: ShardId,
    batches: &[Batch],
) -> Result<(Ranks<VertexId>, Owners), Error> {
    let mut vertices = Bits::none(job.vertices as usize);
    for batch in batches {
        if batch.pins().iter().map(|vertex| vertex.0).max() >= Some(job.vertices) {
            return Err(Error::Malformed("hyperedge: it holds an unknown vertex"));
        }
        vertices.insert_each(batch.pins());
    }
    let owned_by = |shard| {
        let owned = job.owned_by(shard);
        owned.start as usize..owned.end as usize
    };
    let fill = |vertices: &mut Bits<_>, owned: Range<usize>| {
        vertices.add_slice(owned.start, &Bits::<Place>::all(owned.len()));
    };
    fill(&mut vertices, owned_by(own));
    let mut owners = Owners::new();
    for (at, word) in vertices.occupied() {
        if owners.last().is_some_and(|(_, owned)| owned.end >= (at + 1) * 64) {
            continue;
        }
        for vertex in ones(at, word) {
            if owners.last().is_none_or(|(_, owned)| owned.end <= vertex) {
                let owner = job.owner(VertexId::new(vertex));
                owners.push((owner, owned_by(owner)));
            }
        }
    }
    for (_, owned) in &owners {
        if vertices.slice::<Place>(owned.clone()).len() > owned.len() / 3 * 2 {
            fill(&mut vertices, owned.clone());
        }
    }
    Ok((Ranks::new(vertices), owners))
}

/// The frames that tell the `owners` which of their vertices are among the `mirrors`, and the
/// shard's gateway if they go through one.
fn introduce(
    job: &Job,
    wire: &mut Wire,
    mirrors: &Bits<VertexId>,
    owners: &Owners,
) -> Result<(Option<Gateway>, Frames), Error> {
    let list =
        |owned: &Range<usize>| column::to_frame(&mirrors.slice(owned.clone()), |_: Place| ());
    let frames = owners.iter().map(|(owner, owned)| (*owner, list(owned))).collect();
    // Mail goes from pin to pin, so an owner must know each holder apart.
    let has_mail = job.options.congest || job.options.rules != Rules::Tuned;
    match wire.siblings().filter(|_| !has_mail) {
        Some(siblings) => Gateway::open(job, siblings, wire, frames).map(|(g, f)| (Some(g), f)),
        None => Ok((None, frames)),
    }
}
