//! CountNode and CountUi: what a cluster's active vertices and their hyperedges add to a poll.

use super::Paper;
use super::figure::{Class, Figure, Limit, Subhypergraph};
use crate::runtime::flat::{Bits, Lists};
use crate::runtime::poll::{Key, Poll, largest, total};
use crate::runtime::residual::Residual;
use crate::runtime::shard::{Held, Mail, Owned, Rounds, records};
use crate::{Error, Vote};

/// n′ is under this key, uᵢ under `[HYPEREDGES, i]`, and the largest dᵢ under the label i.
const VERTICES: Key = [0, 0];
const HYPEREDGES: u32 = 1;

/// One shard's part of the strict subhypergraph on the active vertices.
pub(super) struct Census {
    pub active: Bits<Owned>,
    /// The hyperedges that bind among them, with their classes.
    pub hyperedges: Vec<(Held, u32)>,
    /// Each vertex's classes i, with dᵢ(v).
    degrees: Lists<Owned, (u32, u32)>,
}

impl Census {
    /// A whole step: the `active` vertices make themselves known, and each hyperedge that binds
    /// among them tells them its class.
    pub fn take(
        rounds: &mut Rounds,
        residual: &Residual,
        figure: Figure,
        active: Bits<Owned>,
    ) -> Result<Self, Error> {
        let mirrors = rounds.signal(Vote::default(), &active)?;
        let (mut hyperedges, mut mail) = (Vec::new(), Mail::new());
        residual.pins.count(&mirrors, |hyperedge, size| {
            let (held, room) = (residual.held[hyperedge], residual.room[hyperedge]);
            if size > room {
                let class = figure.class(size, room);
                hyperedges.push((held, class));
                let pins = residual.pins.row(hyperedge).iter().filter(|&&m| mirrors.contains(m));
                pins.for_each(|&mirror| mail.push(held, mirror, &class.to_le_bytes()));
            }
        });

        let mut heard = Vec::new();
        for (vertex, _, bytes) in rounds.mail_back(mail)?.0.iter() {
            heard.extend(records::from_frame::<u32>(bytes)?.map(|class| (vertex, class)));
        }
        heard.sort_unstable();
        let degrees =
            heard.chunk_by(|a, b| a == b).map(|run| (run[0].0, (run[0].1, run.len() as u32)));
        Ok(Self { active, hyperedges, degrees: Lists::new(degrees.collect()) })
    }

    /// dᵢ(v).
    pub fn degree(&self, vertex: Owned, i: u32) -> u32 {
        self.degrees.of(vertex).iter().find(|degree| degree.0 == i).map_or(0, |degree| degree.1)
    }

    pub fn exceeds(&self, vertex: Owned, limits: &[Limit]) -> bool {
        limits.iter().any(|limit| self.degree(vertex, limit.i) > limit.degree)
    }

    /// Adds the counts that [`Paper::subhypergraph`] reads.
    pub fn add_to(&self, poll: &mut impl Poll) {
        self.active.for_each(|vertex| {
            poll.add_at_vertex(vertex, VERTICES, 1);
            self.degrees.of(vertex).iter().for_each(|&(i, d)| poll.max_at_vertex(vertex, i, d));
        });
        for &(hyperedge, i) in &self.hyperedges {
            poll.add_at_hyperedge(hyperedge, [HYPEREDGES, i], 1);
        }
    }
}

impl Paper {
    /// What the `totals` of a census say of their cluster.
    pub(super) fn subhypergraph(&self, totals: &[(Key, u64)]) -> Subhypergraph {
        let class = |&([_, i], hyperedges): &(Key, u64)| Class {
            i,
            hyperedges,
            max_degree: total(totals, largest(i)) as u32,
        };
        Subhypergraph {
            figure: self.figure,
            constants: self.constants,
            vertices: total(totals, VERTICES),
            classes: totals.iter().filter(|(key, _)| key[0] == HYPEREDGES).map(class).collect(),
        }
    }
}
