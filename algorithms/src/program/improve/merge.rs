//! Takes the good parts of one set into another.
//!
//! The vertices on which two sets differ fall into *groups*. Two are in one group if they share a
//! hyperedge that has no room for both sets together. Each group can be switched from one set to
//! the other on its own, so a set that is worse, or not even independent, can still hold gains.

use std::rc::Rc;

use crate::runtime::flat::Bits;
use crate::runtime::gather::{Hyperedge, Part, Vertex};

/// Finds groups, in buffers that last from one call to the next.
pub(super) struct Merger {
    part: Rc<Part>,
    /// The differing vertices that are in no group yet.
    ungrouped: Bits<Vertex>,
    seen: Bits<Hyperedge>,
    seen_list: Vec<Hyperedge>,
}

impl Merger {
    pub fn new(part: &Rc<Part>) -> Self {
        let seen = Bits::none(part.pins.len());
        Self { part: part.clone(), ungrouped: part.nobody(), seen, seen_list: Vec::new() }
    }

    /// The vertices to switch in the independent set `base` for all that `other` does better.
    pub fn gains(&mut self, base: &Bits<Vertex>, other: &Bits<Vertex>) -> Vec<Vertex> {
        let mut differing = base.without(other);
        differing.add(&other.without(base));
        self.switches(base, other, &Vec::from_iter(differing.iter()), 1)
    }

    /// The vertices of the groups that keep `base` independent, and each add at least `least_gain`
    /// to its weight. The `suspects` include every vertex on which the two sets differ.
    pub fn switches(
        &mut self,
        base: &Bits<Vertex>,
        other: &Bits<Vertex>,
        suspects: &[Vertex],
        least_gain: i64,
    ) -> Vec<Vertex> {
        for &vertex in suspects {
            self.ungrouped.insert_if(vertex, base.contains(vertex) != other.contains(vertex));
        }
        let (part, mut switches) = (self.part.clone(), Vec::new());
        for &first in suspects {
            let start = switches.len();
            self.claim(first, &mut switches);
            let (mut visited, mut gain, mut fits) = (start, 0, true);
            while let Some(&vertex) = switches.get(visited) {
                visited += 1;
                let weight = part.weights[vertex] as i64;
                gain += if other.contains(vertex) { weight } else { -weight };
                for &hyperedge in part.incidence.row(vertex) {
                    fits &= self.follow(&part, hyperedge, base, other, &mut switches);
                }
            }
            if !fits || gain < least_gain {
                switches.truncate(start);
            }
        }
        self.seen_list.drain(..).for_each(|hyperedge| self.seen.toggle(hyperedge));
        switches
    }

    /// Adds the vertices that `hyperedge` ties to the `group`. False if `other` overfills it.
    fn follow(
        &mut self,
        part: &Part,
        hyperedge: Hyperedge,
        base: &Bits<Vertex>,
        other: &Bits<Vertex>,
        group: &mut Vec<Vertex>,
    ) -> bool {
        if self.seen.contains(hyperedge) {
            return true;
        }
        self.seen.insert(hyperedge);
        self.seen_list.push(hyperedge);
        let (row, room) = (part.pins.row(hyperedge), part.room[hyperedge]);
        let (mut in_other, mut in_either) = (0, 0);
        for &vertex in row {
            in_other += u32::from(other.contains(vertex));
            in_either += u32::from(other.contains(vertex) | base.contains(vertex));
        }
        if in_either > room {
            row.iter().for_each(|&vertex| self.claim(vertex, group));
        }
        in_other <= room
    }

    #[inline]
    fn claim(&mut self, vertex: Vertex, group: &mut Vec<Vertex>) {
        if self.ungrouped.contains(vertex) {
            self.ungrouped.toggle(vertex);
            group.push(vertex);
        }
    }
}
