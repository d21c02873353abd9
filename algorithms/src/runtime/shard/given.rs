//! What is left of a shard once some vertices are given: in the set, or out of it.

use std::cell::OnceCell;
use std::iter;
use std::ops::Range;

use super::{Mirror, Owned, Shard};
use crate::runtime::flat::{Bits, Id, Rows};
use crate::{Error, Marks};

/// The owned vertices that the user has singled out.
#[derive(Clone)]
pub(crate) struct Marked {
    pub included: Bits<Owned>,
    pub excluded: Bits<Owned>,
    pub start: Bits<Owned>,
}

impl Marked {
    /// The `marks` of a shard that has these `owned` vertices.
    pub(super) fn read(marks: &Marks, owned: &Range<u32>) -> Result<Self, Error> {
        let read = |vertices: &[u32]| {
            let mut set = Bits::none(owned.len());
            for vertex in vertices {
                if !owned.contains(vertex) {
                    return Err(Error::Malformed("marks"));
                }
                set.insert(Owned::new((vertex - owned.start) as usize));
            }
            Ok(set)
        };
        let Marks { included, excluded, start } = marks;
        Ok(Self { included: read(included)?, excluded: read(excluded)?, start: read(start)? })
    }
}

impl<'a> Shard<'a> {
    /// A shard whose maximal sets are those of this one that hold the `included` vertices and none
    /// of the `excluded`, so that no algorithm needs to know of either.
    ///
    /// Both lose their pins. An included vertex takes its room along, and an excluded one gets a
    /// hyperedge of its own with no room. The other hyperedges keep their numbers.
    pub fn given(&self, included: &Bits<Mirror>, excluded: &Bits<Mirror>) -> Shard<'a> {
        let mut thresholds = Vec::with_capacity(self.pins.len());
        self.pins.count(included, |hyperedge, taken| {
            thresholds.push(self.thresholds[hyperedge].saturating_sub(taken));
        });
        let free = Bits::all(self.mirror_count()).without(included).without(excluded);
        let mut pins: Rows<_, _> = self.pins.select(
            &Bits::all(self.pins.len()),
            &free,
            self.pins.entries().len(),
            |_, _| true,
        );
        for vertex in self.owned_among(excluded).iter() {
            pins.push(iter::once(self.mirror(vertex)));
            thresholds.push(0);
        }
        Shard {
            pins,
            thresholds: thresholds.into(),
            weights: self.weights.clone(),
            marked: self.marked.clone(),
            owned: self.owned.clone(),
            owners: self.owners.clone(),
            holders: self.holders.clone(),
            gateway: self.gateway.clone(),
            incidence: OnceCell::new(),
            ..*self
        }
    }
}
