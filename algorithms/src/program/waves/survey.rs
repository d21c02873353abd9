//! What is known before any vertex has a wave: who needs one, how hard each is to place, and how
//! many waves it takes at least.

use bytemuck::{Pod, Zeroable};

use crate::runtime::flat::{Bits, Id, Table};
use crate::runtime::shard::{Mirror, Owned, Rounds, Shard};
use crate::{Crowd, Error, Phase, ScheduleFigures, Vote};

/// What the hyperedges of a vertex ask of it.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Burden {
    /// The waves that their other vertices could fill, in sixteenths.
    pub pressure: u32,
    /// What it takes to place it, which is about its pins.
    pub work: u32,
}

pub(super) struct Survey {
    /// The vertices that get a wave.
    pub waiting: Bits<Owned>,
    pub burdens: Table<Owned, Burden>,
    /// The work of all shards' waiting vertices.
    pub total_work: u64,
    /// No schedule has fewer waves.
    pub bound: u32,
    pub figures: ScheduleFigures,
}

impl Survey {
    /// Surveys the shard of `rounds`, which the user's rules have left of the `original` one.
    pub fn take(rounds: &mut Rounds, original: &Shard) -> Result<Self, Error> {
        let shard = rounds.shard;
        rounds.wire.show(Phase::Solving, 0, 0);
        let mut figures = ScheduleFigures::default();
        let crowd = |hyperedge, vertices| Crowd {
            hyperedge: (original.at_most != Some(hyperedge)).then_some(hyperedge.index() as u64),
            vertices,
            threshold: original.thresholds[hyperedge],
            room: shard.thresholds[hyperedge],
        };
        let hyperedges = || shard.pins.iter().take(original.pins.len());

        let mut shut_out = shard.no_mirrors();
        for (hyperedge, row) in hyperedges().filter(|&(e, _)| shard.thresholds[e] == 0) {
            shut_out.insert_each(row);
            figures.note(crowd(hyperedge, row.len() as u32));
        }
        rounds.signal(Vote::default(), &shard.no_owned())?;
        let (shut_out, _) = rounds.flag(&shut_out)?;
        figures.unscheduled = shut_out.len() as u64;
        let free = Bits::all(shard.owned_count()).without(&shard.marked.included);
        let waiting = free.without(&shard.marked.excluded).without(&shut_out);

        let mirrors = rounds.signal(Vote::default(), &waiting)?;
        let mut asked: Table<Mirror, Burden> = Table::new(shard.mirror_count());
        shard.pins.count(&mirrors, |hyperedge, size| {
            let room = shard.thresholds[hyperedge];
            if size > room && room > 0 {
                figures.note(crowd(hyperedge, size));
                let burden = Burden::of(size, room);
                for &mirror in shard.pins.row(hyperedge) {
                    asked[mirror] = asked[mirror].with(burden);
                }
            }
        });
        let alone = Burden { pressure: 0, work: 1 };
        let mut burdens: Table<Owned, _> = vec![alone; shard.owned_count()].into();
        waiting.for_each(|vertex| burdens[vertex] = alone.with(asked[shard.mirror(vertex)]));
        let answers = rounds.answer_others(&mirrors, |mirror| asked[mirror], Burden::with)?;
        answers.for_each(|vertex, burden| burdens[vertex] = burdens[vertex].with(burden));

        let work = waiting.iter().map(|vertex| u64::from(burdens[vertex].work)).sum();
        let bound = figures.forcing.first().map_or((!waiting.is_empty()).into(), Crowd::waves);
        let all = rounds.wire.vote(Vote { sum: work, max: bound.into() })?.vote;
        Ok(Self { waiting, burdens, total_work: all.sum, bound: all.max as u32, figures })
    }

    /// A whole round, which raises the bound to the size of any shard's `clique`.
    pub fn add_clique(&mut self, rounds: &mut Rounds, clique: Vec<u32>) -> Result<(), Error> {
        let size = rounds.wire.vote(Vote::max(clique.len() as u64))?.vote.max as u32;
        if size > self.bound {
            (self.bound, self.figures.clique) = (size, clique);
        }
        Ok(())
    }
}

impl Burden {
    /// Of one hyperedge. The larger it is, the more waves it tells a block of.
    fn of(size: u32, room: u32) -> Self {
        let pressure = (u64::from(size - room) * 16).div_ceil(room.into());
        Self { pressure: pressure.try_into().unwrap_or(u32::MAX), work: size.min(256).div_ceil(8) }
    }

    #[inline]
    fn with(self, other: Self) -> Self {
        Self {
            pressure: self.pressure.saturating_add(other.pressure),
            work: self.work.saturating_add(other.work),
        }
    }
}
