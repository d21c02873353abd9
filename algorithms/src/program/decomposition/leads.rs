//! The largest value that has reached each vertex, and whether another is close behind.
//!
//! A value is r − distance. Its integer part, the *level*, goes without saying, since all shards
//! count levels down together. Hops do not change its fraction, and Lemma 1 only ever compares
//! fractions. So a value is just its origin's *tag*: a place in a random order of the vertices,
//! which stands for the fraction and also tells origins apart.
//!
//! A *rival* is a value from another origin that is at most 1 behind the leading one. Any rival
//! will do: it only has to show, here and further on, that the lead is too small. A value further
//! behind is dropped, since the leading one goes wherever it would go and stays more than 1 ahead.

use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};

use crate::runtime::flat::{Bits, Table};
use crate::runtime::shard::Mirror;

/// The largest and the smallest of some tags, or by default of none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Tags {
    pub largest: u32,
    /// With its bits inverted, so that both fields start at zero and only grow.
    smallest: u32,
}

impl Tags {
    #[inline]
    pub fn one(tag: u32) -> Self {
        Self { largest: tag, smallest: !tag }
    }

    /// Whether they are all from one origin.
    #[inline]
    pub fn agree(self) -> bool {
        self.largest == !self.smallest
    }

    /// Whether these rival the `leading` value, which is one level up. A larger fraction is then
    /// less than 1 behind.
    #[inline]
    pub fn rival(self, leading: Self) -> bool {
        self.largest > leading.largest
    }

    #[inline]
    pub fn with(self, other: Self) -> Self {
        Self {
            largest: self.largest.max(other.largest),
            smallest: self.smallest.max(other.smallest),
        }
    }

    /// These if they are `wanted`, and else none, without a branch to mispredict.
    #[inline]
    pub fn only_if(self, wanted: bool) -> Self {
        bytemuck::cast(select_unpredictable(wanted, bytemuck::cast(self), 0u64))
    }
}

/// What each mirror has heard. An owned vertex is its own mirror here, so only values for other
/// shards are ever copied.
pub(super) struct Leads {
    /// The tags of the leading value and its rivals.
    pub tags: Table<Mirror, Tags>,
    /// The uncolored vertices that no higher level has reached.
    pub listening: Bits<Mirror>,
    /// Those that spoke one level up, without a rival.
    pub unrivalled: Bits<Mirror>,
    /// Those with a value of this level to pass on: their first, or a rival of it.
    pub speakers: Bits<Mirror>,
}

impl Leads {
    pub fn new(mirrors: usize) -> Self {
        let none = || Bits::none(mirrors);
        Self { tags: Table::new(mirrors), listening: none(), unrivalled: none(), speakers: none() }
    }

    /// Begins a phase in which only the `uncolored` listen.
    pub fn open(&mut self, uncolored: &Bits<Mirror>) {
        uncolored.for_each(|mirror| self.tags[mirror] = Tags::default());
        self.listening.clone_from(uncolored);
        self.unrivalled.clear();
        self.speakers.clear();
    }

    /// Moves one level down. Returns the speakers of the level above.
    pub fn descend(&mut self) -> Bits<Mirror> {
        self.unrivalled = self.speakers.filter(|speaker| self.tags[speaker].agree());
        self.listening.subtract(&self.speakers);
        self.speakers.take()
    }

    /// Those to whom a value of this level, or of a lower one, could matter.
    pub fn heeding(&self) -> Bits<Mirror> {
        let mut heeding = self.listening.clone();
        heeding.add(&self.unrivalled);
        heeding
    }

    /// Takes in values of this level.
    #[inline]
    pub fn hear(&mut self, mirror: Mirror, tags: Tags) {
        let own = &mut self.tags[mirror];
        let rival = self.unrivalled.contains(mirror) & tags.rival(*own);
        let news = self.listening.contains(mirror) | rival;
        *own = own.with(tags.only_if(news));
        self.speakers.insert_if(mirror, news);
    }
}
