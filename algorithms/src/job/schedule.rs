//! What a job reports of its schedule, beside the number of waves.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

/// The most hyperedges of each kind that a report names.
const MOST_NAMED: usize = 5;

/// Why a schedule has as many waves as it has, and why it leaves vertices out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ScheduleFigures {
    /// The vertices that no wave can hold.
    pub unscheduled: u64,
    /// The first few hyperedges that have no room for them.
    pub closed: Vec<Crowd>,
    /// The few hyperedges that need the most waves, the neediest first.
    pub forcing: Vec<Crowd>,
    /// Vertices of which no two can share a wave, if they need more waves than any hyperedge.
    pub clique: Vec<u32>,
    /// The waves that the search began with, if there was one.
    pub waves_before_search: Option<u32>,
}

/// A hyperedge, and the vertices that wait for its room.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Crowd {
    /// The hyperedge, counted from zero. `None` stands for `--at-most`.
    pub hyperedge: Option<u64>,
    /// Its vertices that need a wave.
    pub vertices: u32,
    /// Its threshold.
    pub threshold: u32,
    /// What the included vertices leave of that.
    pub room: u32,
}

impl Crowd {
    /// The fewest waves that take all its vertices. Zero if it has no room.
    pub fn waves(&self) -> u32 {
        if self.room == 0 { 0 } else { self.vertices.div_ceil(self.room) }
    }
}

impl ScheduleFigures {
    /// Notes `crowd`, if it is among the few that tell the most. Earlier ones win ties.
    #[inline]
    pub(crate) fn note(&mut self, crowd: Crowd) {
        if crowd.room == 0 && crowd.vertices > 0 && self.closed.len() < MOST_NAMED {
            self.closed.push(crowd);
        }
        if crowd.waves() > self.forcing.get(MOST_NAMED - 1).map_or(1, Crowd::waves) {
            self.forcing.push(crowd);
            self.forcing.sort_by_key(|crowd| Reverse(crowd.waves()));
            self.forcing.truncate(MOST_NAMED);
        }
    }

    /// Joins the figures of all `shards`, each after the number of its hyperedges.
    pub(crate) fn join<'a>(shards: impl Iterator<Item = (u64, &'a Self)>) -> Self {
        let (mut all, mut before) = (Self::default(), 0u64);
        for (hyperedges, shard) in shards {
            all.unscheduled = all.unscheduled.saturating_add(shard.unscheduled);
            all.clique.extend(&shard.clique);
            all.waves_before_search = shard.waves_before_search;
            for &crowd in shard.closed.iter().chain(&shard.forcing) {
                let hyperedge = crowd.hyperedge.map(|held| held.saturating_add(before));
                all.note(Crowd { hyperedge, ..crowd });
            }
            before = before.saturating_add(hyperedges);
        }
        all
    }
}

/// One shard's figures of a schedule.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct WaveFigures {
    /// The job's waves.
    pub count: u32,
    /// The job's bound on them.
    pub bound: u32,
    /// Its own share of the rest. Its hyperedges count from its own first one.
    pub schedule: ScheduleFigures,
}
