//! Numbers names in the order in which they first come.
//!
//! Finding a name among millions misses the cache three times in a row: at its slot, at the place
//! of its text, and at that text. A table of its own lets many names take each of those steps
//! together, so that their misses overlap. The standard tables have no way to.

use std::hash::{BuildHasher, Hasher};
use std::hint::black_box;

use foldhash::quality::RandomState;

use crate::name::quoted;
use crate::read::{Context, Fault};
use crate::{NameList, limits};

/// The names that are looked up together: few enough for what they touch to stay in the cache.
const TOGETHER: usize = 128;

pub(super) struct Numbering {
    names: NameList,
    /// Probed linearly, from the slot that the upper bits of a tag name. At most 2/3 are taken.
    slots: Vec<Slot>,
    /// Seeded anew in each process, so that no file can be made to collide.
    hasher: RandomState,
    /// What the names stand for, and the most that there may be.
    what: &'static str,
    limit: u32,
}

/// A name's tag, which is a hash of it and never 0, and its number. A free slot is all zeros.
type Slot = (u32, u32);

impl Numbering {
    pub fn new(what: &'static str, limit: u32) -> Self {
        let (names, hasher) = Default::default();
        Self { names, slots: vec![(0, 0); 16], hasher, what, limit }
    }

    pub fn names(&self) -> &NameList {
        &self.names
    }

    pub fn into_names(self) -> NameList {
        self.names
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.probe(name.as_bytes(), self.tag(name.as_bytes())).ok()
    }

    /// The number of `name`, which is added if it is new.
    pub fn number(&mut self, name: &str, context: &mut Context) -> Result<u32, Fault> {
        check_name(name)?;
        self.number_tagged(name, self.tag(name.as_bytes()), context)
    }

    /// The [`number`](Self::number) of each of `names`, which have been checked.
    pub fn number_all(
        &mut self,
        names: &NameList,
        context: &mut Context,
    ) -> Result<Vec<u32>, Fault> {
        let mut numbers = Vec::with_capacity(names.len());
        let (mut tags, mut likely) = (Vec::new(), Vec::new());
        for first in (0..names.len()).step_by(TOGETHER) {
            let places = first..names.len().min(first + TOGETHER);
            tags.clear();
            tags.extend(places.clone().map(|place| self.tag(names.bytes(place))));
            self.fetch(&tags, &mut likely);
            for (place, &tag) in places.zip(&tags) {
                numbers.push(self.number_tagged(&names[place], tag, context)?);
            }
        }
        Ok(numbers)
    }

    /// Loads into the cache what finding `tags` will read. No load in a loop waits for another.
    fn fetch(&self, tags: &[u32], likely: &mut Vec<usize>) {
        black_box(tags.iter().fold(0, |sum, &tag| sum ^ self.slots[self.home(tag)].0));
        likely.clear();
        likely.extend(tags.iter().filter_map(|&tag| {
            let mut taken = self.slots[self.home(tag)..].iter().take_while(|slot| slot.0 != 0);
            taken.find(|slot| slot.0 == tag).map(|&(_, number)| number as usize)
        }));
        black_box(likely.iter().fold(0, |sum, &number| sum ^ self.names.bytes(number).len()));
        let ends = |name: &[u8]| name.first().unwrap_or(&0) ^ name.last().unwrap_or(&0);
        black_box(likely.iter().fold(0, |sum, &number| sum ^ ends(self.names.bytes(number))));
    }

    #[inline]
    fn number_tagged(&mut self, name: &str, tag: u32, context: &mut Context) -> Result<u32, Fault> {
        self.probe(name.as_bytes(), tag).or_else(|free| {
            let number = next_number(self.names.len(), self.what, self.limit)?;
            context.memory.spend(3 * name.len() + 120)?;
            self.slots[free] = (tag, number);
            self.names.push(name);
            if 3 * self.names.len() > 2 * self.slots.len() {
                self.grow();
            }
            Ok(number)
        })
    }

    /// The number of `name`, or the free slot where it belongs.
    #[inline]
    fn probe(&self, name: &[u8], tag: u32) -> Result<u32, usize> {
        let mut at = self.home(tag);
        loop {
            match self.slots[at] {
                (0, _) => return Err(at),
                (found, number) if found == tag && self.names.bytes(number as usize) == name => {
                    return Ok(number);
                }
                _ => at = (at + 1) & (self.slots.len() - 1),
            }
        }
    }

    /// Slots lie nearly in the order of their tags, so this reads and writes in order.
    #[cold]
    fn grow(&mut self) {
        let doubled = vec![(0, 0); 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, doubled) {
            if slot.0 != 0 {
                let mut at = self.home(slot.0);
                while self.slots[at].0 != 0 {
                    at = (at + 1) & (self.slots.len() - 1);
                }
                self.slots[at] = slot;
            }
        }
    }

    #[inline]
    fn tag(&self, name: &[u8]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(name);
        (hasher.finish() as u32).max(1)
    }

    #[inline]
    fn home(&self, tag: u32) -> usize {
        ((u64::from(tag) << 32) >> (64 - self.slots.len().trailing_zeros())) as usize
    }
}

/// The number that follows `count` of `what`, if `limit` allows one more.
pub(super) fn next_number(count: usize, what: &str, limit: u32) -> Result<u32, Fault> {
    let number = u32::try_from(count).ok().filter(|&number| number < limit);
    number.ok_or_else(|| Fault::new(format!("there are more {what} than the limit of {limit}")))
}

#[inline]
pub(super) fn check_name(name: &str) -> Result<(), Fault> {
    match name.len() {
        0 => Err(Fault::new("a name is empty")),
        1..=limits::NAME => Ok(()),
        _ => Err(Fault::new(format!(
            "the name {} is longer than the limit of {} bytes",
            quoted(name),
            limits::NAME
        ))),
    }
}
