//! Numbers names in the order in which they first come.
//!
//! Finding a name among millions is a miss in the cache, or several. In a table of its own, a short
//! name stands in its slot, and many names are fetched together, so that their misses overlap. The
//! standard tables have no way to do that.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::quality::RandomState;

use crate::name::quoted;
use crate::read::{Context, Fault};
use crate::{NameList, limits};

/// The names that are looked up together: few enough for what they touch to stay in the cache.
const TOGETHER: usize = 256;
/// The most bytes of a name that is its own key.
const SHORT: usize = 15;

/// A short name or the hash of a longer one, and in the last byte its length plus one. All long
/// names count as one byte over `SHORT`.
type Key = u128;

pub(super) struct Numbering {
    names: NameList,
    /// Probed linearly, from the slot that the upper bits of a key's hash name. At most 2/3 are
    /// taken.
    slots: Vec<Slot>,
    /// Seeded anew in each process, so that no file can be made to collide.
    hasher: RandomState,
    /// What the names stand for, and the most that there may be.
    what: &'static str,
    limit: u32,
}

/// A key and its name's number, packed. A free slot is all zeros, which no key is.
type Slot = [u32; 5];

#[inline]
fn unpacked(&[a, b, c, d, number]: &Slot) -> (Key, u32) {
    (bytemuck::cast([a, b, c, d]), number)
}

impl Numbering {
    pub fn new(what: &'static str, limit: u32) -> Self {
        let (names, hasher) = Default::default();
        Self { names, slots: vec![[0; 5]; 16], hasher, what, limit }
    }

    pub fn names(&self) -> &NameList {
        &self.names
    }

    pub fn into_names(self) -> NameList {
        self.names
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        let key = self.key(name.as_bytes(), name.len());
        self.probe(name.as_bytes(), key, self.hasher.hash_one(key)).ok()
    }

    /// The number of `name`, which is added if it is new.
    pub fn number(&mut self, name: &str, context: &mut Context) -> Result<u32, Fault> {
        check_name(name)?;
        let key = self.key(name.as_bytes(), name.len());
        let found = self.probe(name.as_bytes(), key, self.hasher.hash_one(key));
        found.or_else(|free| self.add(name, key, free, context))
    }

    /// The [`number`](Self::number) of each of `names`, which have been checked.
    pub fn number_all(
        &mut self,
        names: &NameList,
        context: &mut Context,
    ) -> Result<Vec<u32>, Fault> {
        let (mut numbers, mut keys) = (Vec::with_capacity(names.len()), Vec::new());
        for first in (0..names.len()).step_by(TOGETHER) {
            let places = first..names.len().min(first + TOGETHER);
            keys.clear();
            keys.extend(places.clone().map(|place| {
                let key = self.key(names.bytes_from(place), names.bytes(place).len());
                (key, self.hasher.hash_one(key))
            }));
            self.fetch(&keys);
            for (place, &(key, hash)) in places.zip(&keys) {
                numbers.push(match self.probe(names.bytes(place), key, hash) {
                    Ok(number) => number,
                    Err(free) => self.add(&names[place], key, free, context)?,
                });
            }
        }
        Ok(numbers)
    }

    /// Loads into the cache what finding `keys` will read. No load in a loop waits for another.
    fn fetch(&self, keys: &[(Key, u64)]) {
        let slots = keys.iter().map(|&(_, hash)| self.home(hash));
        black_box(slots.fold(0, |sum, at| sum ^ self.slots[at][0] ^ self.slots[self.after(at)][4]));
        let long = keys.iter().filter(|&&(key, _)| is_long(key));
        let known = long.filter_map(|&(key, hash)| self.seek(key, self.home(hash)).ok());
        let known: Vec<usize> = known.map(|at| self.slots[at][4] as usize).collect();
        black_box(known.iter().fold(0, |sum, &number| sum ^ self.names.bytes(number).len()));
        let ends = |name: &[u8]| name.first().unwrap_or(&0) ^ name.last().unwrap_or(&0);
        black_box(known.iter().fold(0, |sum, &number| sum ^ ends(self.names.bytes(number))));
    }

    /// The number of `name`, or the free slot where it belongs.
    #[inline]
    fn probe(&self, name: &[u8], key: Key, hash: u64) -> Result<u32, usize> {
        let mut at = self.home(hash);
        loop {
            at = self.seek(key, at)?;
            let (_, number) = unpacked(&self.slots[at]);
            if !is_long(key) || self.names.bytes(number as usize) == name {
                return Ok(number);
            }
            at = self.after(at);
        }
    }

    /// The first slot from `at` on that has `key`, or else that is free.
    #[inline]
    fn seek(&self, key: Key, mut at: usize) -> Result<usize, usize> {
        loop {
            match unpacked(&self.slots[at]).0 {
                found if found == key => return Ok(at),
                0 => return Err(at),
                _ => at = self.after(at),
            }
        }
    }

    fn add(
        &mut self,
        name: &str,
        key: Key,
        free: usize,
        context: &mut Context,
    ) -> Result<u32, Fault> {
        let number = next_number(self.names.len(), self.what, self.limit)?;
        context.memory.spend(3 * name.len() + 140)?;
        let [a, b, c, d]: [u32; 4] = bytemuck::cast(key);
        self.slots[free] = [a, b, c, d, number];
        self.names.push(name);
        if 3 * self.names.len() > 2 * self.slots.len() {
            self.grow();
        }
        Ok(number)
    }

    /// Slots lie nearly in the order of their hashes, so this reads and writes in order.
    #[cold]
    fn grow(&mut self) {
        let doubled = vec![[0; 5]; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, doubled) {
            if let (key @ 1.., _) = unpacked(&slot) {
                let (Ok(free) | Err(free)) = self.seek(0, self.home(self.hasher.hash_one(key)));
                self.slots[free] = slot;
            }
        }
    }

    /// The key of the name that is the first `length` of `bytes`.
    #[inline]
    fn key(&self, bytes: &[u8], length: usize) -> Key {
        let content = match bytes.first_chunk() {
            _ if length > SHORT => self.hasher.hash_one(&bytes[..length]).into(),
            Some(&block) => Key::from_le_bytes(block) & ((1 << (8 * length)) - 1),
            None => bytes[..length].iter().rev().fold(0, |key, &byte| key << 8 | Key::from(byte)),
        };
        content | (length.min(SHORT + 1) as Key + 1) << (8 * SHORT)
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        (hash >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    #[inline]
    fn after(&self, at: usize) -> usize {
        (at + 1) & (self.slots.len() - 1)
    }
}

#[inline]
fn is_long(key: Key) -> bool {
    key >> (8 * SHORT) > SHORT as Key + 1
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

#[cfg(test)]
mod tests {
    use indexmap::IndexSet;
    use proptest::prelude::*;

    use super::*;
    use crate::ReadOptions;

    proptest! {
        #[test]
        fn agrees_with_an_ordered_set(names in prop::collection::vec("(a{12})?[a\0é]{1,5}", 0..300)) {
            let mut context = Context::new(String::new(), ReadOptions::default());
            let (mut numbering, mut set) = (Numbering::new("names", u32::MAX), IndexSet::new());
            let expected: Vec<u32> = names.iter().map(|name| set.insert_full(name).0 as u32).collect();
            let numbers = numbering.number_all(&names.iter().collect(), &mut context).ok();
            prop_assert_eq!(numbers.as_ref(), Some(&expected));
            prop_assert!(names.iter().map(|name| numbering.find(name)).eq(expected.into_iter().map(Some)));
        }
    }
}
