//! Counts each vertex's hyperedges.

use crate::runtime::flat::{Bits, Table};
use crate::runtime::shard::{Mirror, Owned, Rounds, Shard};
use crate::{Error, Vote};

/// The degrees of the owned vertices, in a buffer that lasts from one count to the next.
pub(crate) struct Degrees<'a> {
    shard: &'a Shard<'a>,
    /// An owned vertex's mirror ends with its whole degree, and any other with this shard's part.
    at_mirror: Table<Mirror, u32>,
}

impl<'a> Degrees<'a> {
    pub fn new(shard: &'a Shard<'a>) -> Self {
        Self { shard, at_mirror: Table::new(shard.mirror_count()) }
    }

    /// Ends a step: counts how often the vertex of each of the `mirrors` is among all shards'
    /// `pins`, which hold no other vertex. Returns the step's votes.
    pub fn count(
        &mut self,
        rounds: &mut Rounds,
        mirrors: &Bits<Mirror>,
        pins: &[Mirror],
    ) -> Result<Vote, Error> {
        let Self { shard, at_mirror } = self;
        mirrors.for_each(|mirror| at_mirror[mirror] = 0);
        for pins in pins.chunks(256) {
            at_mirror.warm(pins);
            pins.iter().for_each(|&mirror| at_mirror[mirror] += 1);
        }
        let counted = mirrors.filter(|mirror| at_mirror[mirror] > 0);
        let answers =
            rounds.answer_others(&counted, |mirror| at_mirror[mirror], u32::saturating_add)?;
        answers.for_each(|vertex, count| {
            let degree = &mut at_mirror[shard.mirror(vertex)];
            *degree = degree.saturating_add(count);
        });
        Ok(answers.vote)
    }

    #[inline]
    pub fn of(&self, vertex: Owned) -> u32 {
        self.at_mirror[self.shard.mirror(vertex)]
    }
}
