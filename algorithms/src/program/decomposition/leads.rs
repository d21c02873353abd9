//! The two largest values, from different origins, that have reached each vertex or hyperedge.
//!
//! A value is r − distance. Its integer part, the *level*, goes without saying, since all shards
//! count levels down together. Hops do not change its fraction, and Lemma 1 only ever compares
//! fractions. So a value is just its origin's *tag*: a place in a random order of the vertices,
//! which stands for the fraction and also tells origins apart.

use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};

use crate::runtime::flat::{Bits, Id, Rows, Table};

/// One value of the level at hand, and a smaller one or zero.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Tags(pub u32, pub u32);

impl Tags {
    /// The largest value of both, and the next from another origin.
    pub fn with(self, other: Self) -> Self {
        let first = self.0.max(other.0);
        let below = |Self(tag, second)| if tag == first { second } else { tag };
        Self(first, below(self).max(below(other)))
    }
}

/// For each listener, the leading value and a *rival*: one from another origin that is at most 1
/// behind. A value further behind is dropped, since the leading one goes wherever it would go and
/// stays more than 1 ahead.
pub(super) struct Leads<I> {
    /// Zero until a value arrives.
    first: Table<I, u32>,
    /// Meaningful where `rivalled`.
    rival: Table<I, u32>,
    rivalled: Bits<I>,
    /// Those whose first value is one level up.
    previous: Bits<I>,
    /// Those with a value of this level to pass on: their first, or if they are `previous`, a rival.
    speakers: Bits<I>,
}

impl<I: Id> Leads<I> {
    pub fn new(count: usize) -> Self {
        Self {
            first: Table::new(count),
            rival: Table::new(count),
            rivalled: Bits::none(count),
            previous: Bits::none(count),
            speakers: Bits::none(count),
        }
    }

    /// Begins a phase in which all listen.
    pub fn open_all(&mut self) {
        self.first.reset();
        self.forget_levels();
    }

    /// Begins a phase in which only `listeners` do. The others keep an old value, and ignore all.
    pub fn open(&mut self, listeners: &Bits<I>) {
        listeners.for_each(|listener| self.first[listener] = 0);
        self.forget_levels();
    }

    fn forget_levels(&mut self) {
        for set in [&mut self.rivalled, &mut self.previous, &mut self.speakers] {
            set.clear();
        }
    }

    /// Moves one level down.
    pub fn descend(&mut self) {
        self.speakers.subtract(&self.previous);
        std::mem::swap(&mut self.speakers, &mut self.previous);
        self.speakers.clear();
    }

    /// Takes in values of this level.
    #[inline(always)]
    pub fn hear(&mut self, listener: I, Tags(tag, second): Tags) {
        // Inside a cluster, a value is either the first to arrive or the same again.
        let slot = &mut self.first[listener];
        let fresh = *slot == 0;
        let first = select_unpredictable(fresh, tag, *slot);
        *slot = first;
        self.speakers.insert_if(listener, fresh);
        if (first ^ tag) | second != 0 {
            self.contest(listener, Tags(tag, second));
        }
    }

    /// [`hear`](Self::hear) for a few hundred listeners.
    fn hear_each(&mut self, listeners: &[I], tags: &[Tags]) {
        self.first.warm(listeners);
        listeners.iter().zip(tags).for_each(|(&listener, &tags)| self.hear(listener, tags));
    }

    #[inline(always)]
    fn contest(&mut self, listener: I, Tags(tag, second): Tags) {
        let first = self.first[listener];
        let other = if tag == first { second } else { tag };
        if self.previous.contains(listener) {
            // One level down with a larger fraction is less than 1 behind. Any rival will do: it
            // only has to show, here and further on, that the lead is too small.
            if other > first && !self.rivalled.contains(listener) {
                self.rival[listener] = other;
                self.rivalled.insert(listener);
                self.speakers.insert(listener);
            }
        } else if self.speakers.contains(listener) {
            self.first[listener] = first.max(other);
            self.rival[listener] = first.min(other);
            self.rivalled.insert(listener);
        }
    }

    pub fn speakers(&self) -> &Bits<I> {
        &self.speakers
    }

    /// Each of the [`speakers`](Self::speakers) passes its value on to its row of `listeners`.
    pub fn speak<J: Id>(&self, rows: &Rows<I, J>, listeners: &mut Leads<J>) {
        let hear = |to: &[J], tags: &[Tags]| listeners.hear_each(to, tags);
        rows.fan_out(&self.speakers, |speaker| self.word_of(speaker), hear);
    }

    /// What one of the [`speakers`](Self::speakers) passes on.
    #[inline]
    pub fn word_of(&self, speaker: I) -> Tags {
        let rivalled = self.rivalled.contains(speaker);
        // Without a rival, any cached value will do.
        let rival = self.rival[select_unpredictable(rivalled, speaker, I::new(0))];
        let both = Tags(self.first[speaker], select_unpredictable(rivalled, rival, 0));
        select_unpredictable(self.previous.contains(speaker), Tags(rival, 0), both)
    }

    /// Whether a value of this level could still be a rival at `listener`, which has spoken.
    #[inline]
    pub fn spoke_last(&self, listener: I) -> bool {
        self.previous.contains(listener)
    }

    #[inline]
    pub fn first(&self, listener: I) -> u32 {
        self.first[listener]
    }

    pub fn rivalled(&self) -> &Bits<I> {
        &self.rivalled
    }
}
