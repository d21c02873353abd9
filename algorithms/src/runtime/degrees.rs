//! Counts each vertex's hyperedges.

use crate::runtime::flat::{Bits, Id, Table};
use crate::runtime::shard::{Mirror, Owned, Rounds, Shard};
use crate::{Error, Vote};

/// The degrees of the owned vertices, in a buffer that lasts from one count to the next.
pub(crate) struct Degrees<'a> {
    shard: &'a Shard<'a>,
    /// An owned vertex's mirror ends with its whole degree, and any other with this shard's part.
    at_mirror: Table<Mirror, u32>,
    /// The lowest byte of each count while it grows, since far more bytes fit the cache.
    low: Table<Mirror, u8>,
}

impl<'a> Degrees<'a> {
    pub fn new(shard: &'a Shard<'a>) -> Self {
        let mirrors = shard.mirror_count();
        Self { shard, at_mirror: Table::new(mirrors), low: Table::new(mirrors) }
    }

    /// Ends a step: counts how often the vertex of each of the `mirrors` is among all shards'
    /// `pins`, which hold no other vertex. Returns the step's votes.
    pub fn count(
        &mut self,
        rounds: &mut Rounds,
        mirrors: &Bits<Mirror>,
        pins: &[Mirror],
    ) -> Result<Vote, Error> {
        let Self { shard, at_mirror, low } = self;
        let carries = count_bytes(low, pins);
        let mut counted = mirrors.filter(|mirror| {
            at_mirror[mirror] = std::mem::take(&mut low[mirror]).into();
            at_mirror[mirror] > 0
        });
        counted.insert_each(&carries);
        carries.into_iter().for_each(|mirror| at_mirror[mirror] += 1 << u8::BITS);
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

/// Adds one to the count of each of the `pins`. Returns a mirror whenever its count wraps around.
#[inline(never)]
fn count_bytes(counts: &mut Table<Mirror, u8>, pins: &[Mirror]) -> Vec<Mirror> {
    let (counts, mut carries) = (counts.values_mut(), Vec::new());
    for &mirror in pins {
        let count = &mut counts[mirror.index()];
        *count = count.wrapping_add(1);
        if *count == 0 {
            carries.push(mirror);
        }
    }
    carries
}
