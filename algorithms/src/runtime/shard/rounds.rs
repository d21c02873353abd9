//! The step that every algorithm is made of: vertices tell their hyperedges, which answer.
//!
//! A value crosses to a shard once, however many of its hyperedges hold the vertex. Their answers
//! are folded at the mirror, and cross back once.

use bytemuck::Pod;

use super::column::{self, Column, Place};
use super::{Meter, Mirror, Owned, Shard, Wire};
use crate::runtime::flat::{Bits, Id};
use crate::{Error, Frame, Vote};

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
    shard: &'a Shard<'a>,
    columns: Vec<Column<V>>,
}

/// What hyperedges answered this shard's vertices.
pub(crate) struct Answers<'a, A> {
    shard: &'a Shard<'a>,
    columns: Vec<Column<A>>,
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
        told.columns[self.shard.id.index()] = Column::of(senders, value);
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
        let frames = self.for_others(shard.mirrored.iter(), |mirrored| {
            let ranks = mirrored.ranks.ranks_of::<Place>(senders);
            column::to_frame(&ranks, |rank| value(mirrored.vertex(rank.index())))
        });
        let frames = self.wire.out(vote, frames)?;
        let columns = frames.into_iter().zip(shard.mirrors_by_owner());
        let columns = columns.map(|(frame, mirrors)| Column::new(frame, mirrors.len()));
        self.slots += 1;
        Ok(Told { shard, columns: columns.collect::<Result<_, _>>()? })
    }

    /// Ends a step: each of the `mirrors` takes its hyperedges' folded `answer` to its owner.
    #[inline]
    pub fn answer<A: Pod>(
        &mut self,
        mirrors: &Bits<Mirror>,
        mut answer: impl FnMut(Mirror) -> A,
    ) -> Result<Answers<'a, A>, Error> {
        let shard = self.shard;
        let mut answers = self.answer_others(mirrors, &mut answer)?;
        answers.columns[shard.id.index()] =
            Column::of(&shard.owned_among(mirrors), |vertex| answer(shard.mirror(vertex)));
        Ok(answers)
    }

    /// [`answer`](Self::answer), for a caller that reads its own vertices' mirrors by itself.
    #[inline]
    pub fn answer_others<A: Pod>(
        &mut self,
        mirrors: &Bits<Mirror>,
        mut answer: impl FnMut(Mirror) -> A,
    ) -> Result<Answers<'a, A>, Error> {
        let shard = self.shard;
        self.meter.weigh_step::<A>(mirrors)?;
        let frames = self.for_others(shard.mirrors_by_owner(), |range| {
            let answer = |place: Place| answer(Mirror::new(range.start + place.index()));
            column::to_frame(&mirrors.slice(range.clone()), answer)
        });
        let (frames, tick) = self.wire.back(frames)?;
        let columns = frames.into_iter().zip(&shard.mirrored);
        let columns = columns.map(|(frame, mirrored)| Column::new(frame, mirrored.ranks.len()));
        self.slots += 1;
        Ok(Answers { shard, columns: columns.collect::<Result<_, _>>()?, vote: tick.vote })
    }

    /// [`tell`](Self::tell) without a value. Returns the mirrors of all shards' `senders`.
    pub fn signal(&mut self, vote: Vote, senders: &Bits<Owned>) -> Result<Bits<Mirror>, Error> {
        let mut signalled = self.shard.own_mirrors(senders);
        let told = self.tell_others(vote, senders, |_| ())?;
        for (column, mirrors) in told.columns.iter().zip(self.shard.mirrors_by_owner()) {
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
        let answers = self.answer_others(mirrors, |_| ())?;
        for (column, mirrored) in answers.columns.iter().zip(&self.shard.mirrored) {
            match &mirrored.by_rank {
                None => column.add_to(&mut flagged, 0),
                Some(vertices) => column.for_each(|rank, ()| flagged.insert(vertices[rank])),
            }
        }
        Ok((flagged, answers.vote))
    }

    /// The `frame` for each of the `shards` but this one, which gets an empty one.
    #[inline]
    fn for_others<S>(
        &self,
        shards: impl Iterator<Item = S>,
        mut frame: impl FnMut(S) -> Frame,
    ) -> Vec<Frame> {
        let own = self.shard.id.index();
        shards.enumerate().map(|(to, s)| if to == own { Frame::new() } else { frame(s) }).collect()
    }
}

impl<V: Pod> Told<'_, V> {
    /// Calls `visit` with the mirror and value of each sender that a frame names, ascending. After
    /// [`Rounds::tell_others`], that leaves out this shard's own vertices.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Mirror, V)) {
        for (column, mirrors) in self.columns.iter().zip(self.shard.mirrors_by_owner()) {
            column.for_each(|place, value| visit(Mirror::new(mirrors.start + place), value));
        }
    }
}

impl<A: Pod> Answers<'_, A> {
    /// Calls `visit` with each answer and its vertex, which may have one from every shard. After
    /// [`Rounds::answer_others`], none is this shard's own.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut(Owned, A)) {
        for (column, mirrored) in self.columns.iter().zip(&self.shard.mirrored) {
            column.for_each(|rank, answer| visit(mirrored.vertex(rank), answer));
        }
    }
}
