//! The vertices of one shard, by the level at which their own r enters the flood.
//!
//! Most vertices draw a small r, and a larger value has passed them long before its level comes.
//! So the low levels are listed only then, and only for the vertices that still heed them.

use std::ops::Range;

use super::radii::Radii;
use crate::runtime::flat::Bits;
use crate::runtime::shard::{Owned, Shard};

/// About one vertex in this many is listed from the start.
const EARLY: u64 = 16;

pub(super) struct Origins<'a> {
    shard: &'a Shard<'a>,
    pub radii: Radii,
    by_level: Vec<Vec<Owned>>,
    /// The levels below this are not listed yet.
    floor: u32,
}

impl<'a> Origins<'a> {
    /// The draws of the `uncolored` vertices.
    pub fn draw(shard: &'a Shard<'a>, uncolored: &Bits<Owned>, radii: Radii) -> Self {
        let floor = radii.level_of_one_in(EARLY);
        let mut origins = Self { shard, radii, by_level: Vec::new(), floor };
        origins.list(uncolored, floor..Radii::MAX_LEVEL + 1);
        if origins.by_level.is_empty() {
            origins.list(uncolored, 0..floor);
        }
        origins
    }

    /// The largest ⌊r⌋ that is still to come.
    pub fn top(&self) -> u32 {
        self.by_level.len().saturating_sub(1) as u32
    }

    /// Takes the vertices of `level`, and drops those above. Only the `heeding` ones must be there.
    pub fn take(&mut self, level: u32, heeding: impl FnOnce() -> Bits<Owned>) -> Vec<Owned> {
        if level < self.floor {
            self.list(&heeding(), 0..level + 1);
        }
        self.by_level.resize(level as usize + 1, Vec::new());
        self.by_level.pop().unwrap_or_default()
    }

    /// Drops the highest levels as long as all their vertices are listed, and have `spoken`.
    pub fn skip(&mut self, spoken: impl Fn(Owned) -> bool) {
        while self.by_level.len() > self.floor.max(1) as usize
            && let Some(highest) = self.by_level.last_mut()
        {
            while highest.pop_if(|vertex| spoken(*vertex)).is_some() {}
            if !highest.is_empty() {
                break;
            }
            self.by_level.pop();
        }
    }

    fn list(&mut self, vertices: &Bits<Owned>, levels: Range<u32>) {
        let Self { shard, radii, by_level, .. } = self;
        let reaches = radii.reaches(levels.start);
        vertices.filter(|vertex| reaches(shard.vertex(vertex))).for_each(|vertex| {
            let level = radii.level(shard.vertex(vertex));
            if levels.contains(&level) {
                if by_level.len() <= level as usize {
                    by_level.resize(level as usize + 1, Vec::new());
                }
                by_level[level as usize].push(vertex);
            }
        });
        self.floor = levels.start;
    }
}
