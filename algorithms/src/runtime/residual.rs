//! What is left to decide: the residual hypergraph of Lemma 2.
//!
//! A hyperedge's *room* is its threshold minus its included vertices. Among some vertices it
//! *binds* if it has more of them than room. Only binding hyperedges are kept, with only their
//! undecided vertices, so a pass over them gets cheaper as vertices decide.

use crate::runtime::flat::{Bits, Id, Rows, Table, id};
use crate::runtime::shard::{Held, Mirror, Owned, Rounds, Shard};
use crate::{Error, Phase, Vote};

id! {
    /// A hyperedge of the residual hypergraph. The numbers change whenever that shrinks.
    Binding
}

/// The set so far.
pub(crate) struct Included {
    pub vertices: Bits<Owned>,
    pub mirrors: Bits<Mirror>,
    /// The owned vertices that have decided, either way.
    pub decided: usize,
}

impl Included {
    pub fn nobody(shard: &Shard) -> Self {
        Self { vertices: shard.no_owned(), mirrors: shard.no_mirrors(), decided: 0 }
    }
}

/// Some undecided vertices, and the hyperedges that bind among them.
pub(crate) struct Residual<'a> {
    pub undecided: Bits<Owned>,
    /// The undecided vertices of each hyperedge, as of the last [`shrink`](Self::shrink).
    pub pins: Rows<Binding, Mirror>,
    pub room: Table<Binding, u32>,
    pub held: Table<Binding, Held>,
    pub undecided_mirrors: Bits<Mirror>,
    /// The vertices whose hyperedges have yet to hear that they are excluded.
    excluded: Bits<Owned>,
    /// How many of the mirrors were undecided at the last shrink.
    mirrors_at_shrink: usize,
    included: &'a mut Included,
    color: u32,
}

impl<'a> Residual<'a> {
    /// The residual hypergraph among the `undecided` vertices of `color`, whose `mirrors` are given.
    pub fn among(
        shard: &Shard,
        included: &'a mut Included,
        color: u32,
        undecided: Bits<Owned>,
        mirrors: Bits<Mirror>,
    ) -> Self {
        // With many vertices, most hyperedges are touched, and finding out which does not pay.
        // Their pins are then taken to be their share of all.
        let (touched, pin_count) = if mirrors.len() >= shard.mirror_count() / 4 {
            let share = mirrors.len() as f64 / shard.mirror_count().max(1) as f64;
            (Bits::all(shard.pins.len()), (shard.pins.entries().len() as f64 * share) as usize)
        } else {
            let (mut touched, mut pin_count) = (Bits::none(shard.pins.len()), 0);
            let touch = |hyperedges: &[Held], _: &[()]| {
                touched.insert_each(hyperedges);
                pin_count += hyperedges.len();
            };
            shard.incidence().fan_out(&mirrors, |_| (), touch);
            (touched, pin_count)
        };
        let most = touched.len();
        let (mut rooms, mut held) = (Vec::with_capacity(most), Vec::with_capacity(most));
        let nobody_is_included = included.mirrors.is_empty();
        let pins = shard.pins.select(&touched, &mirrors, pin_count, |hyperedge, size| {
            let row = if nobody_is_included { &[] } else { shard.pins.row(hyperedge) };
            let taken = row.iter().filter(|&&mirror| included.mirrors.contains(mirror)).count();
            let room = shard.thresholds[hyperedge].saturating_sub(taken as u32);
            if size > room {
                rooms.push(room);
                held.push(hyperedge);
            }
            size > room
        });
        Self {
            undecided,
            pins,
            room: rooms.into(),
            held: held.into(),
            mirrors_at_shrink: mirrors.len(),
            undecided_mirrors: mirrors,
            excluded: shard.no_owned(),
            included,
            color,
        }
    }

    /// Begins a step in which hyperedges drop their decided vertices, and leave if they no longer
    /// bind. The step's vote sums to the undecided vertices of all shards.
    pub fn shrink(&mut self, rounds: &mut Rounds) -> Result<(), Error> {
        rounds.wire.show(Phase::Solving, self.color, self.included.decided);
        let excluded = rounds.signal(Vote::sum(self.undecided.len()), &self.excluded)?;
        self.excluded.clear();
        self.undecided_mirrors.subtract(&excluded);
        let mirrors = self.undecided_mirrors.len();
        if std::mem::replace(&mut self.mirrors_at_shrink, mirrors) == mirrors {
            return Ok(());
        }
        let mut kept = 0;
        self.pins.retain(&self.undecided_mirrors, |hyperedge, size| {
            let (room, place) = (self.room[hyperedge], Binding::new(kept));
            (self.room[place], self.held[place]) = (room, self.held[hyperedge]);
            kept += usize::from(size > room);
            size > room
        });
        self.room.truncate(kept);
        self.held.truncate(kept);
        Ok(())
    }

    /// A whole step: includes the `joining` vertices, and excludes whom they leave no room.
    pub fn include(&mut self, rounds: &mut Rounds, joining: &Bits<Owned>) -> Result<(), Error> {
        let mirrors = rounds.signal(Vote::default(), joining)?;
        self.undecided.subtract(joining);
        self.undecided_mirrors.subtract(&mirrors);
        self.included.vertices.add(joining);
        self.included.mirrors.add(&mirrors);
        self.included.decided += joining.len();
        self.pins.count(&mirrors, |hyperedge, joined| {
            self.room[hyperedge] = self.room[hyperedge].saturating_sub(joined);
        });
        self.exclude_from_full(rounds)
    }

    /// Ends a step: hyperedges without room exclude their undecided vertices.
    pub fn exclude_from_full(&mut self, rounds: &mut Rounds) -> Result<(), Error> {
        let mut blocked = rounds.shard.no_mirrors();
        for (hyperedge, _) in self.room.values().iter().enumerate().filter(|&(_, &room)| room == 0)
        {
            blocked.insert_each(self.pins.row(Binding::new(hyperedge)));
        }
        blocked.intersect(&self.undecided_mirrors);
        (self.excluded, _) = rounds.flag(&blocked)?;
        self.undecided.subtract(&self.excluded);
        self.included.decided += self.excluded.len();
        Ok(())
    }

    /// Begins a step in which the given `vertices` make themselves known. Calls `visit` with each
    /// hyperedge that binds among them and with how many of them it has, and returns their mirrors
    /// in such hyperedges.
    #[inline]
    pub fn binding_among(
        &self,
        rounds: &mut Rounds,
        vertices: &Bits<Owned>,
        mut visit: impl FnMut(Binding, u32),
    ) -> Result<Bits<Mirror>, Error> {
        let mirrors = rounds.signal(Vote::default(), vertices)?;
        let mut bound = rounds.shard.no_mirrors();
        self.pins.count(&mirrors, |hyperedge, size| {
            if size > self.room[hyperedge] {
                bound.insert_each(self.pins.row(hyperedge));
                visit(hyperedge, size);
            }
        });
        bound.intersect(&mirrors);
        Ok(bound)
    }
}
