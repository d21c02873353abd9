//! Spreads the values of one phase, level by level.
//!
//! The paper floods every value at once, which touches each pin many times. Here a value is sent
//! only at the level of its integer part, counting down, so that a vertex has heard everything
//! larger before it speaks. It speaks at most twice, and the clusters are the same.

use super::leads::{Leads, Tags};
use super::origins::Origins;
use super::relay::Relay;
use crate::runtime::flat::Bits;
use crate::runtime::shard::{Held, Mirror, Owned, Rounds, Shard};
use crate::{Error, Vote};

pub(super) struct Flood<'a> {
    shard: &'a Shard<'a>,
    leads: Leads,
    relay: Relay<'a>,
}

impl<'a> Flood<'a> {
    pub fn new(shard: &'a Shard<'a>) -> Self {
        Self { shard, leads: Leads::new(shard.mirror_count()), relay: Relay::new(shard) }
    }

    /// Counts down from level `top`, through the uncolored vertices, whose mirrors are given.
    /// Returns the vertices with g1 − g2 > 1, where g2 is 0 if no second value arrived.
    pub fn spread(
        &mut self,
        rounds: &mut Rounds,
        origins: &mut Origins,
        top: u32,
        uncolored: &Bits<Mirror>,
    ) -> Result<Bits<Owned>, Error> {
        self.leads.open(uncolored);
        self.relay.open(uncolored);
        let mut level = top;
        while level > 0 {
            self.hear_origins(origins, level);
            let next = self.pass_on(rounds, origins)?.min(level - 1);
            // The clock skips silent levels, but the model would sit through them.
            rounds.slots += 2 * u64::from(level - 1 - next);
            level = next;
        }
        self.hear_origins(origins, 0);
        // Only a value of at least 1 is passed on.
        let spoken = self.shard.owned_among(&uncolored.without(&self.leads.listening));
        Ok(spoken.filter(|vertex| self.tags(vertex).agree()))
    }

    /// The tag of the origin of g1, at a vertex that has no rival.
    #[inline]
    pub fn winner(&self, vertex: Owned) -> u32 {
        self.tags(vertex).largest
    }

    /// The hyperedges that the last flood could cross.
    pub fn live(&self) -> &Bits<Held> {
        &self.relay.live
    }

    #[inline]
    fn tags(&self, vertex: Owned) -> Tags {
        self.leads.tags[self.shard.mirror(vertex)]
    }

    /// The vertices whose own r is at `level` take it in, unless they are too far ahead of it.
    fn hear_origins(&mut self, origins: &mut Origins, level: u32) {
        let Self { shard, leads, .. } = self;
        for vertex in origins.take(level, || shard.owned_among(&leads.heeding())) {
            leads.hear(shard.mirror(vertex), Tags::one(origins.radii.tag(shard.vertex(vertex))));
        }
    }

    /// One step: the values of a level go one hop. Returns the highest level at which any may be
    /// sent next.
    fn pass_on(&mut self, rounds: &mut Rounds, origins: &mut Origins) -> Result<u32, Error> {
        let shard = self.shard;
        let speakers = shard.owned_among(&self.leads.speakers);
        if speakers.is_empty() {
            origins.skip(|vertex| !self.leads.listening.contains(shard.mirror(vertex)));
        }
        let next = Vote::max(origins.top().into());
        let told = rounds.tell_others(next, &speakers, |vertex| self.tags(vertex))?;
        let Self { leads, relay, .. } = self;
        // A mirror learns what its vertex has said, and so does not echo it.
        told.for_each(|mirror, tags| leads.hear(mirror, tags));

        relay.pass_on(leads);

        let answers =
            rounds.answer_others(&leads.speakers, |mirror| leads.tags[mirror], Tags::with)?;
        answers.for_each(|vertex, tags| leads.hear(shard.mirror(vertex), tags));
        Ok(answers.vote.max.try_into().unwrap_or(u32::MAX))
    }
}
