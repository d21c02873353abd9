//! What is left to decide: the residual hypergraph of Lemma 2.
//!
//! A hyperedge's *room* is its threshold minus its included vertices. Among some vertices it
//! *binds* if it has more of them than room. Only binding hyperedges are kept, with only their
//! undecided vertices, so a pass over them gets cheaper as vertices decide.

use crate::runtime::clusters::Decomposition;
use crate::runtime::flat::{Bits, Id, Rows, Sieve, Table, Tray, id};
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
    /// The residual hypergraph among the `undecided` vertices, whose `mirrors` are given.
    pub fn among(
        shard: &Shard,
        included: &'a mut Included,
        undecided: Bits<Owned>,
        mirrors: Bits<Mirror>,
    ) -> Self {
        Self::within(shard, &Bits::all(shard.pins.len()), included, undecided, mirrors)
    }

    /// The residual hypergraph among the vertices of `color`, whose `mirrors` are given.
    pub fn of_color(
        shard: &Shard,
        included: &'a mut Included,
        decomposition: &Decomposition,
        color: u32,
        mirrors: Bits<Mirror>,
    ) -> Self {
        let vertices = decomposition.colors[color as usize].clone();
        let hyperedges = &decomposition.hyperedges[color as usize];
        Self { color, ..Self::within(shard, hyperedges, included, vertices, mirrors) }
    }

    /// [`among`](Self::among), for vertices that only the given `hyperedges` touch.
    fn within(
        shard: &Shard,
        hyperedges: &Bits<Held>,
        included: &'a mut Included,
        undecided: Bits<Owned>,
        mirrors: Bits<Mirror>,
    ) -> Self {
        let share = mirrors.len() as f64 / shard.mirror_count().max(1) as f64;
        let expected = (shard.pins.entries().len() as f64 * share) as usize;
        let most = hyperedges.len();
        let mut pins = Rows::with_capacity(most, expected);
        let (mut room, mut held) = (Vec::with_capacity(most), Vec::with_capacity(most));
        let (mut rooms, mut tray, mut sieve) = (Vec::new(), Tray::new(), Sieve::new());
        let any_is_included = !included.mirrors.is_empty();
        shard.pins.for_each_block(hyperedges, |hyperedges, block| {
            rooms.clear();
            rooms.extend(hyperedges.iter().map(|&hyperedge| shard.thresholds[hyperedge]));
            if any_is_included {
                let taken = rooms.iter_mut().zip(tray.count(block, &included.mirrors).lens());
                taken.for_each(|(room, taken)| *room = room.saturating_sub(taken));
            }
            let rooms = &rooms[..];
            let (binding, block) = sieve.pass(block, &mirrors, |at, size| size > rooms[at]);
            pins.append_sifted(block);
            room.extend(binding.iter().map(|at| rooms[at.index()]));
            held.extend(binding.iter().map(|at| hyperedges[at.index()]));
        });
        Self {
            undecided,
            pins,
            room: room.into(),
            held: held.into(),
            mirrors_at_shrink: mirrors.len(),
            undecided_mirrors: mirrors,
            excluded: shard.no_owned(),
            included,
            color: 0,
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
        if std::mem::replace(&mut self.mirrors_at_shrink, mirrors) != mirrors {
            self.pins.retain(&self.undecided_mirrors, &mut self.room, &mut self.held);
        }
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
        let (room, mut blocked) = (&mut self.room, rounds.shard.no_mirrors());
        let fills = |hyperedge, joined| {
            room[hyperedge] = room[hyperedge].saturating_sub(joined);
            room[hyperedge] == 0
        };
        self.pins.add_where(&mirrors, &mut blocked, fills, |_, _| ());
        self.exclude(rounds, blocked)
    }

    /// Ends a step: hyperedges without room exclude their undecided vertices.
    pub fn exclude_from_full(&mut self, rounds: &mut Rounds) -> Result<(), Error> {
        let mut blocked = rounds.shard.no_mirrors();
        for (hyperedge, _) in self.room.values().iter().enumerate().filter(|&(_, &room)| room == 0)
        {
            blocked.insert_each(self.pins.row(Binding::new(hyperedge)));
        }
        self.exclude(rounds, blocked)
    }

    /// Ends a step: those of the `blocked` vertices that are undecided are excluded.
    fn exclude(&mut self, rounds: &mut Rounds, mut blocked: Bits<Mirror>) -> Result<(), Error> {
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
        visit: impl FnMut(Binding, u32),
    ) -> Result<Bits<Mirror>, Error> {
        let mirrors = rounds.signal(Vote::default(), vertices)?;
        let mut bound = rounds.shard.no_mirrors();
        let binds = |hyperedge, size| size > self.room[hyperedge];
        self.pins.add_where(&mirrors, &mut bound, binds, visit);
        bound.intersect(&mirrors);
        Ok(bound)
    }
}
