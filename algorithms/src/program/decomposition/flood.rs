//! Spreads the values of one phase, level by level.
//!
//! The paper floods every value at once, which touches each pin many times. Here a value is sent
//! only at the level of its integer part, counting down, so that a vertex has heard everything
//! larger before it speaks. It speaks at most twice, and the clusters are the same.

use super::leads::{Leads, Tags};
use super::radii::Radii;
use crate::runtime::flat::Bits;
use crate::runtime::shard::{Held, Mirror, Owned, Rounds, Shard};
use crate::{Error, Vote};

pub(super) struct Flood<'a> {
    shard: &'a Shard<'a>,
    /// For each level, the vertices whose own r is there.
    origins: Vec<Vec<Owned>>,
    /// The vertices that have passed a value on, which takes one of at least 1.
    spoken: Bits<Owned>,
    /// An owned vertex is its own mirror here, so only values for other shards are ever copied.
    at_mirror: Leads<Mirror>,
    at_hyperedge: Leads<Held>,
}

impl<'a> Flood<'a> {
    pub fn new(shard: &'a Shard<'a>) -> Self {
        Self {
            shard,
            origins: Vec::new(),
            spoken: shard.no_owned(),
            at_mirror: Leads::new(shard.mirror_count()),
            at_hyperedge: Leads::new(shard.pins.len()),
        }
    }

    /// Begins a phase in which the `uncolored` vertices draw. Returns this shard's largest ⌊r⌋.
    pub fn draw(&mut self, uncolored: &Bits<Owned>, radii: &Radii) -> u32 {
        self.spoken.clear();
        self.origins.clear();
        uncolored.for_each(|vertex| {
            let level = radii.level(self.shard.vertex(vertex)) as usize;
            if self.origins.len() <= level {
                self.origins.resize(level + 1, Vec::new());
            }
            self.origins[level].push(vertex);
        });
        self.origins.len().saturating_sub(1) as u32
    }

    /// Counts down from level `top`, through the uncolored vertices, whose mirrors are given.
    /// Returns the vertices with g1 − g2 > 1, where g2 is 0 if no second value arrived.
    pub fn spread(
        &mut self,
        rounds: &mut Rounds,
        radii: &Radii,
        top: u32,
        uncolored_mirrors: &Bits<Mirror>,
    ) -> Result<Bits<Owned>, Error> {
        self.at_hyperedge.open_all();
        self.at_mirror.open(uncolored_mirrors);
        let mut level = top;
        while level > 0 {
            self.hear_origins(radii, level);
            let next = self.pass_on(rounds, level)?;
            // The clock skips silent levels, but the model would sit through them.
            rounds.slots += 2 * u64::from(level - 1 - next);
            level = next;
        }
        self.hear_origins(radii, 0);
        Ok(self.spoken.without(&self.shard.owned_among(self.at_mirror.rivalled())))
    }

    /// The tag of the origin of g1.
    #[inline]
    pub fn winner(&self, vertex: Owned) -> u32 {
        self.at_mirror.first(self.shard.mirror(vertex))
    }

    /// The vertices whose own r is at `level` take it in, unless they are too far ahead of it.
    fn hear_origins(&mut self, radii: &Radii, level: u32) {
        let Self { shard, origins, spoken, at_mirror, .. } = self;
        if let Some(origins) = origins.get_mut(level as usize) {
            keep(origins, |v| !spoken.contains(v) | at_mirror.spoke_last(shard.mirror(v)));
            for &vertex in &*origins {
                at_mirror.hear(shard.mirror(vertex), Tags(radii.tag(shard.vertex(vertex)), 0));
            }
        }
        origins.truncate(level as usize);
    }

    /// One step: the values at `level` go one hop. Returns the next level at which any may be sent.
    fn pass_on(&mut self, rounds: &mut Rounds, level: u32) -> Result<u32, Error> {
        let shard = self.shard;
        let speakers = shard.owned_among(self.at_mirror.speakers());
        self.spoken.add(&speakers);
        let next = if speakers.is_empty() { self.next_origin_level() } else { level - 1 };
        let Self { at_mirror, at_hyperedge, .. } = self;

        let word_of = |vertex| at_mirror.word_of(shard.mirror(vertex));
        let told = rounds.tell_others(Vote::max(next.into()), &speakers, word_of)?;
        // A mirror learns what its vertex has said, and so does not echo it.
        told.for_each(|mirror, tags| at_mirror.hear(mirror, tags));
        at_mirror.speak(shard.incidence(), at_hyperedge);
        at_mirror.descend();

        at_hyperedge.speak(&shard.pins, at_mirror);
        at_hyperedge.descend();

        let word_of = |mirror| at_mirror.word_of(mirror);
        let answers = rounds.answer_others(at_mirror.speakers(), word_of, Tags::with)?;
        answers.for_each(|vertex, tags| at_mirror.hear(shard.mirror(vertex), tags));
        Ok(answers.vote.max.min(u64::from(level - 1)) as u32)
    }

    /// The highest level at which a vertex that no value has reached would send its own r.
    fn next_origin_level(&mut self) -> u32 {
        while let [_, .., highest] = &mut self.origins[..] {
            while highest.pop_if(|vertex| self.spoken.contains(*vertex)).is_some() {}
            if !highest.is_empty() {
                break;
            }
            self.origins.pop();
        }
        self.origins.len().saturating_sub(1) as u32
    }
}

/// `Vec::retain`, without a branch to mispredict.
#[inline]
fn keep(vertices: &mut Vec<Owned>, wanted: impl Fn(Owned) -> bool) {
    let mut kept = 0;
    for at in 0..vertices.len() {
        vertices[kept] = vertices[at];
        kept += usize::from(wanted(vertices[at]));
    }
    vertices.truncate(kept);
}
