//! The step that every algorithm is made of: vertices tell their hyperedges, which answer.
//!
//! A value crosses to a shard once, however many of its hyperedges hold the vertex. Their answers
//! are folded at the mirror, and cross back once. A [gateway](super::gateway) does the same for the
//! shards of one node.

use std::ops::Range;

use bytemuck::Pod;

use super::column::{self, Column, Place};
use super::{Meter, Mirror, Owned, Shard, Wire, find};
use crate::runtime::flat::{Bits, Id};
use crate::runtime::subset::Subset;
use crate::{Error, ShardId, Vote};

/// One shard's way to the others.
pub(crate) struct Rounds<'a> {
    pub shard: &'a Shard<'a>,
    pub wire: Wire<'a>,
    /// The slots so far: the paper's time unit, one hop between a vertex and a hyperedge.
    pub slots: u64,
    pub meter: Meter,
}

/// What vertices told this shard's hyperedges. The step ends with [`Rounds::answer`].
#[must_use]
pub(crate) struct Told<'a, V> {
    /// Each after the mirrors that are its places, ascending.
    columns: Vec<(&'a Range<usize>, Column<V>)>,
}

/// What hyperedges answered this shard's vertices.
pub(crate) struct Answers<'a, A> {
    /// Each after its shard and the vertices that are its places, in the order of the shards.
    columns: Vec<(ShardId, &'a Subset<Owned>, Column<A>)>,
    /// The votes with which all shards began the step.
    pub vote: Vote,
}

impl<'a> Rounds<'a> {
    pub fn new(shard: &'a Shard<'a>, wire: Wire<'a>) -> Self {
        Self { shard, wire, slots: 0, meter: Meter::new(shard.job) }
    }

    /// Runs `program` on `other`, a shard that is [left](Shard::given) of this one.
    pub fn on<T>(&mut self, other: &Shard, program: impl FnOnce(&mut Rounds) -> T) -> T {
        let Self { wire, slots, meter, .. } = self;
        wire.lend(|wire| {
            let mut rounds = Rounds { shard: other, wire, slots: *slots, meter: *meter };
            let result = program(&mut rounds);
            (*slots, *meter) = (rounds.slots, rounds.meter);
            (result, rounds.wire)
        })
    }

    /// Begins a step: each of the `senders` tells its hyperedges its `value`.
    #[inline]
    pub fn tell<V: Pod>(
        &mut self,
        vote: Vote,
        senders: &Bits<Owned>,
        value: impl Fn(Owned) -> V,
    ) -> Result<Told<'a, V>, Error> {
        let mut told = self.tell_others(vote, senders, &value)?;
        if let Ok(own) = find(&self.shard.owners, self.shard.id) {
            let at = told.columns.partition_point(|(mirrors, _)| mirrors.start < own.start);
            told.columns.insert(at, (own, Column::of(senders, value)));
        }
        Ok(told)
    }

    /// [`tell`](Self::tell), for a caller that informs this shard's own hyperedges by itself.
    #[inline]
    pub fn tell_others<V: Pod>(
        &mut self,
        vote: Vote,
        senders: &Bits<Owned>,
        value: impl Fn(Owned) -> V,
    ) -> Result<Told<'a, V>, Error> {
        let shard = self.shard;
        self.meter.weigh_step::<V>(senders)?;
        let others = shard.holders.iter().filter(|(holder, _)| *holder != shard.id);
        let frames = others.map(|(to, mirrored)| (*to, column::among(mirrored, senders, &value)));
        let mut frames = self.wire.out(vote, frames.collect())?;
        if let Some(gateway) = &shard.gateway {
            frames = gateway.hand_on::<V>(&mut self.wire, frames)?;
        }
        let columns = frames.into_iter().map(|(owner, frame)| {
            let mirrors = find(&shard.owners, owner)?;
            Ok((mirrors, Column::new(frame, mirrors.len())?))
        });
        self.slots += 1;
        Ok(Told { columns: columns.collect::<Result<_, Error>>()? })
    }

    /// Ends a step: each of the `mirrors` takes its hyperedges' `answer` to its owner, which hears
    /// every shard's apart.
    #[inline]
    pub fn answer<A: Pod>(
        &mut self,
        mirrors: &Bits<Mirror>,
        mut answer: impl FnMut(Mirror) -> A,
    ) -> Result<Answers<'a, A>, Error> {
        let shard = self.shard;
        let mut answers = self.send_answers(mirrors, &mut answer, None::<fn(A, A) -> A>)?;
        if let Ok(own) = find(&shard.holders, shard.id) {
            let column = Column::of(&shard.owned_among(mirrors), |v| answer(shard.mirror(v)));
            let at = answers.columns.partition_point(|(holder, ..)| *holder < shard.id);
            answers.columns.insert(at, (shard.id, own, column));
        }
        Ok(answers)
    }

    /// [`answer`](Self::answer), for a caller that reads its own vertices' mirrors by itself. The
    /// `fold` of two answers to one vertex must be as good as both: only one crosses from each node.
    #[inline]
    pub fn answer_others<A: Pod>(
        &mut self,
        mirrors: &Bits<Mirror>,
        answer: impl FnMut(Mirror) -> A,
        fold: impl Fn(A, A) -> A,
    ) -> Result<Answers<'a, A>, Error> {
        self.send_answers(mirrors, answer, Some(fold))
    }

    /// [`tell`](Self::tell) without a value. Returns the mirrors of all shards' `senders`.
    pub fn signal(&mut self, vote: Vote, senders: &Bits<Owned>) -> Result<Bits<Mirror>, Error> {
        let mut signalled = self.shard.own_mirrors(senders);
        let told = self.tell_others(vote, senders, |_| ())?;
        for (mirrors, column) in told.columns {
            column.add_to(&mut signalled, mirrors.start);
        }
        Ok(signalled)
    }

    /// A whole step that only [signals](Self::signal).
    pub fn spread(&mut self, senders: &Bits<Owned>) -> Result<Bits<Mirror>, Error> {
        let mirrors = self.signal(Vote::default(), senders)?;
        self.flag(&self.shard.no_mirrors()).map(|_| mirrors)
    }

    /// [`answer`](Self::answer) without a value. Returns the owned vertices that are among any
    /// shard's `mirrors`, and the step's votes.
    pub fn flag(&mut self, mirrors: &Bits<Mirror>) -> Result<(Bits<Owned>, Vote), Error> {
        let mut flagged = self.shard.owned_among(mirrors);
        let answers = self.answer_others(mirrors, |_| (), |(), ()| ())?;
        for (_, mirrored, column) in answers.columns {
            column.add_members(mirrored, &mut flagged);
        }
        Ok((flagged, answers.vote))
    }

    #[inline]
    fn send_answers<A: Pod>(
        &mut self,
        mirrors: &Bits<Mirror>,
        mut answer: impl FnMut(Mirror) -> A,
        fold: Option<impl Fn(A, A) -> A>,
    ) -> Result<Answers<'a, A>, Error> {
        let shard = self.shard;
        self.meter.weigh_step::<A>(mirrors)?;
        let others = shard.owners.iter().filter(|(owner, _)| *owner != shard.id);
        let frames = others.map(|(owner, range)| {
            let answer = |place: Place| answer(Mirror::new(range.start + place.index()));
            (*owner, column::to_frame(&mirrors.slice(range.clone()), answer))
        });
        let mut frames = frames.collect();
        if let Some(gateway) = &shard.gateway {
            frames = gateway.collect(&mut self.wire, frames, fold)?;
        }
        let (frames, tick) = self.wire.back(frames)?;
        let mut columns = Vec::new();
        for (holder, frame) in frames {
            let mirrored = find(&shard.holders, holder)?;
            Column::each_in(frame, mirrored.len(), |c| columns.push((holder, mirrored, c)))?;
        }
        self.slots += 1;
        Ok(Answers { columns, vote: tick.vote })
    }
}

impl<V: Pod> Told<'_, V> {
    /// Calls `visit` with the mirror and value of each sender that a frame names, ascending. After
    /// [`Rounds::tell_others`], that leaves out this shard's own vertices.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Mirror, V)) {
        for (mirrors, column) in &self.columns {
            column.for_each(|place, value| visit(Mirror::new(mirrors.start + place), value));
        }
    }
}

impl<A: Pod> Answers<'_, A> {
    /// Calls `visit` with each answer and its vertex, which may have one from every shard. After
    /// [`Rounds::answer_others`], none is this shard's own.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Owned, A)) {
        for (_, mirrored, column) in &self.columns {
            column.for_each(|rank, answer| visit(mirrored.member(rank), answer));
        }
    }
}
