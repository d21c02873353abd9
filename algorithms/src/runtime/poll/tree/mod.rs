//! Counts as the paper's appendix does: they climb a tree to the cluster's leader hop by hop, and
//! its verdict comes back down the same way. Lists that exceed the budget take more slots.

mod build;
mod relay;

use build::Color;
use bytemuck::Pod;
use relay::{Relays, send_down};

use super::{Key, Poll, largest};
use crate::runtime::clusters::Decomposition;
use crate::runtime::flat::{Lists, Table};
use crate::runtime::residual::{Included, Residual};
use crate::runtime::shard::{Held, Mail, Owned, Rounds, records};
use crate::{Error, Vote};

pub(crate) struct TreePoll {
    vertices: Relays<Owned>,
    hyperedges: Relays<Held>,
}

impl TreePoll {
    pub fn new() -> Self {
        Self { vertices: Relays::new(Table::new(0)), hyperedges: Relays::new(Table::new(0)) }
    }

    /// Moves all counts to their leaders.
    fn climb(&mut self, rounds: &mut Rounds) -> Result<(), Error> {
        let budget = rounds.meter.budget_bytes();
        loop {
            let on_their_way = Vote::sum(self.vertices.waiting() + self.hyperedges.waiting());
            let mail = rounds.mail_out(on_their_way, self.vertices.send_up(budget)?)?;
            self.hyperedges.receive(&mail)?;
            let (mail, on_their_way) = rounds.mail_back(self.hyperedges.send_up(budget)?)?;
            self.vertices.receive(&mail)?;
            if on_their_way.sum == 0 {
                return Ok(());
            }
        }
    }

    /// A whole poll. Returns the verdict of each vertex that added or relayed a count.
    fn poll<V: Pod, L: AsRef<[V]>>(
        &mut self,
        rounds: &mut Rounds,
        mut decide: impl FnMut(&[(Key, u64)]) -> L,
    ) -> Result<Lists<Owned, V>, Error> {
        self.climb(rounds)?;
        let (totals, below_vertex) = self.vertices.finish();
        let (_, below_hyperedge) = self.hyperedges.finish();

        let verdict = |counts: &[relay::Count<Owned>]| {
            let ((leader, _), _) = counts[0];
            (leader, decide(&Vec::from_iter(counts.iter().map(|&((_, key), total)| (key, total)))))
        };
        let of_leaders = totals.chunk_by(|((a, _), _), ((b, _), _)| a == b);
        let verdicts = Vec::from_iter(of_leaders.map(verdict));
        let per_message = (rounds.meter.budget_bytes() / size_of::<V>()).max(1);
        let mut unsent = Vec::from_iter(
            verdicts.iter().map(|(leader, list)| (*leader, list.as_ref().chunks(per_message))),
        );

        let (mut heard, mut from_parents) = (Vec::new(), Mail::new());
        loop {
            // A leader acts as if it heard the next piece of its verdict from above.
            let mut pieces = Vec::from_iter(from_parents.iter().map(|(v, _, bytes)| (v, bytes)));
            unsent.retain_mut(|(leader, rest)| {
                let piece = rest.next().map(|piece| (*leader, bytemuck::cast_slice(piece)));
                pieces.extend(piece);
                piece.is_some()
            });
            for &(vertex, bytes) in &pieces {
                heard.extend(records::from_frame::<V>(bytes)?.map(|value| (vertex, value)));
            }
            let mail = send_down(&below_vertex, pieces.into_iter());
            let mail = rounds.mail_out(Vote::sum(mail.len() + unsent.len()), mail)?;
            let mail = send_down(&below_hyperedge, mail.iter().map(|(e, _, bytes)| (e, bytes)));
            let on_their_way;
            (from_parents, on_their_way) = rounds.mail_back(mail)?;
            if on_their_way.sum == 0 {
                return Ok(Lists::new(heard));
            }
        }
    }
}

impl Poll for TreePoll {
    fn enter<'i>(
        &mut self,
        rounds: &mut Rounds,
        decomposition: &Decomposition,
        color: u32,
        included: &'i mut Included,
    ) -> Result<Residual<'i>, Error> {
        let shard = rounds.shard;
        let vertices = &decomposition.colors[color as usize];
        let (mut mirrors, mut numbers) = (shard.no_mirrors(), Table::new(shard.mirror_count()));
        rounds.tell(Vote::default(), vertices, |v| shard.vertex(v))?.for_each(|mirror, number| {
            mirrors.insert(mirror);
            numbers[mirror] = number;
        });
        let mut residual =
            Residual::of_color(shard, included, decomposition, color, mirrors.clone());
        residual.exclude_from_full(rounds)?;

        let color = Color { vertices, mirrors, numbers };
        let leaders = color.elect_leaders(rounds)?;
        let (of_vertex, of_hyperedge) = color.grow_trees(rounds, leaders, &residual)?;
        *self = Self { vertices: Relays::new(of_vertex), hyperedges: Relays::new(of_hyperedge) };
        Ok(residual)
    }

    fn add_at_vertex(&mut self, vertex: Owned, key: Key, amount: u32) {
        self.vertices.add(vertex, key, amount.into());
    }

    fn add_at_hyperedge(&mut self, hyperedge: Held, key: Key, amount: u32) {
        self.hyperedges.add(hyperedge, key, amount.into());
    }

    fn max_at_vertex(&mut self, vertex: Owned, label: u32, value: u32) {
        self.vertices.add(vertex, largest(label), value.into());
    }

    fn close<V: Pod>(
        &mut self,
        rounds: &mut Rounds,
        mut decide: impl FnMut(&[(Key, u64)]) -> V,
    ) -> Result<impl Fn(Owned) -> V, Error> {
        let verdicts = self.poll(rounds, |totals| [decide(totals)])?;
        Ok(move |vertex| verdicts.of(vertex).first().copied().unwrap_or_else(V::zeroed))
    }

    fn close_with_lists<V: Pod>(
        &mut self,
        rounds: &mut Rounds,
        decide: impl FnMut(&[(Key, u64)]) -> Vec<V>,
    ) -> Result<impl Fn(Owned) -> Vec<V>, Error> {
        let verdicts = self.poll(rounds, decide)?;
        Ok(move |vertex| verdicts.of(vertex).to_vec())
    }
}
