//! `--rules paper`: Figures 1 and 4, from the start of Part I to the election. The withdrawal and
//! Part III are the same for every rule set, in [`solve`](super::solve).

mod census;
mod figure;
mod stages;
#[cfg(test)]
mod tests;

use bytemuck::{Pod, Zeroable};
use census::Census;
use figure::Figure;

use super::{Iteration, RuleSet};
use crate::runtime::flat::Bits;
use crate::runtime::poll::{Key, Poll, largest, total};
use crate::runtime::residual::Residual;
use crate::runtime::shard::{Owned, Rounds};
use crate::{Error, PaperConstants, Vote};

// What polls count besides the census.
const LEAVING: Key = [0, 1];
const STAYING: Key = [0, 2];
const JOINED: Key = [0, 3];
const WITHDRAWN: Key = [0, 4];
const CANDIDATE: u32 = 0;

pub(crate) struct Paper {
    figure: Figure,
    constants: PaperConstants,
    vertices: u32,
}

/// How a cluster elects.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Ballot {
    /// p₀, or zero in the special case.
    probability: f32,
    /// The largest d₂ (Figure 1) or d₁ (Figure 4).
    max_degree: u32,
}

impl RuleSet for Paper {
    fn beta(&self, phase: u32) -> f64 {
        stages::beta(self.vertices, phase)
    }

    fn elect(&mut self, iteration: Iteration<'_, '_, impl Poll>) -> Result<Bits<Owned>, Error> {
        let Iteration { rounds, poll, residual, draws, last, .. } = iteration;
        let shard = rounds.shard;

        // Part I: create an equitable (strict) subhypergraph.
        let census = self.make_equitable(rounds, poll, residual)?;

        // Part II: compute â and p₀, then elect at random or by degree.
        census.add_to(poll);
        last.joined.for_each(|vertex| poll.add_at_vertex(vertex, JOINED, 1));
        last.withdrawn.for_each(|vertex| poll.add_at_vertex(vertex, WITHDRAWN, 1));
        let (mut elected, candidates) = {
            let ballot = poll.close(rounds, |totals| self.ballot(totals))?;
            let is_lucky = |v| draws.unit(shard.vertex(v)) <= ballot(v).probability.into();
            let is_candidate = |v| {
                let Ballot { probability, max_degree } = ballot(v);
                probability == 0.0 && census.degree(v, self.figure.tightest_class()) == max_degree
            };
            (census.active.filter(is_lucky), census.active.filter(is_candidate))
        };
        elected.add(&one_in_each_cluster(rounds, poll, &candidates)?);
        Ok(elected)
    }
}

impl Paper {
    /// Agrees with the other shards on Figure 1 if every threshold is all but one, else Figure 4.
    pub fn new(rounds: &mut Rounds, constants: PaperConstants) -> Result<Self, Error> {
        let shard = rounds.shard;
        let others = (shard.pins.iter()).filter(|&(held, pins)| {
            shard.thresholds[held] as usize != pins.len().saturating_sub(1)
        });
        let others = rounds.wire.vote(Vote::sum(others.count()))?.vote.sum;
        let figure = if others == 0 { Figure::One } else { Figure::Four };
        Ok(Self { figure, constants, vertices: shard.job.vertices })
    }

    /// Part I. A pass leaves alone a cluster that the last one left alone, so all can loop together.
    fn make_equitable(
        &self,
        rounds: &mut Rounds,
        poll: &mut impl Poll,
        residual: &Residual,
    ) -> Result<Census, Error> {
        let mut active = residual.undecided.clone();
        loop {
            // CountNode, CountUi and CheckEq.
            let census = Census::take(rounds, residual, self.figure, active)?;
            census.add_to(poll);
            let (inequitable, leaving) = {
                let limits = poll.close_with_lists(rounds, |t| self.subhypergraph(t).limits())?;
                let inequitable = census.active.filter(|vertex| !limits(vertex).is_empty());
                let leaving = inequitable.filter(|vertex| census.exceeds(vertex, &limits(vertex)));
                (inequitable, leaving)
            };

            // A limit can lie below every degree. A pass that would idle everyone idles nobody.
            inequitable.for_each(|vertex| {
                let key = if leaving.contains(vertex) { LEAVING } else { STAYING };
                poll.add_at_vertex(vertex, key, 1);
            });
            let idle = {
                let anyone_stays = poll.close(rounds, |t| u8::from(total(t, STAYING) > 0))?;
                leaving.filter(|vertex| anyone_stays(vertex) == 1)
            };
            if rounds.wire.vote(Vote::sum(idle.len()))?.vote.sum == 0 {
                return Ok(census);
            }
            active = census.active.without(&idle);
        }
    }

    fn ballot(&self, totals: &[(Key, u64)]) -> Ballot {
        // Neither figure's sum sees how large a hyperedge is, so with other constants than the
        // paper's all who are elected can withdraw, time after time. One vertex alone never does.
        let is_stuck = total(totals, WITHDRAWN) > 0 && total(totals, JOINED) == 0;
        let probability = self.subhypergraph(totals).probability().filter(|_| !is_stuck);
        Ballot {
            probability: probability.unwrap_or(0.0) as f32,
            max_degree: total(totals, largest(self.figure.tightest_class())) as u32,
        }
    }
}

/// The end of MaxD2 and MaxD1: of each cluster's `candidates`, the one with the largest number.
fn one_in_each_cluster(
    rounds: &mut Rounds,
    poll: &mut impl Poll,
    candidates: &Bits<Owned>,
) -> Result<Bits<Owned>, Error> {
    let shard = rounds.shard;
    let number = |vertex| shard.vertex(vertex).0 + 1;
    candidates.for_each(|vertex| poll.max_at_vertex(vertex, CANDIDATE, number(vertex)));
    let winner = poll.close(rounds, |totals| total(totals, largest(CANDIDATE)) as u32)?;
    Ok(candidates.filter(|vertex| winner(vertex) == number(vertex)))
}
