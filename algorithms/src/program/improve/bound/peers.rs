//! The other shards that hold a part of a hypergraph, if there are any.

use std::time::{Duration, Instant};

use crate::runtime::flat::{Bits, Table};
use crate::runtime::gather::Vertex;
use crate::runtime::search::{Allowance, Pace};
use crate::runtime::shard::{Mirror, Rounds};
use crate::{Error, Vote};

/// Joins the mirrors `M` of one vertex. A [`tell`](Self::tell) and an [`answer`](Self::answer)
/// make a step.
pub(crate) trait Peers<M> {
    /// Copies the `values` of the owned vertices `among` these to their other mirrors.
    fn tell(&mut self, _among: &Bits<M>, _values: &mut Table<M, i64>) -> Result<(), Error> {
        Ok(())
    }

    /// Folds the `values` of the mirrors `among` these into their owners' mirrors.
    fn answer(
        &mut self,
        _among: &Bits<M>,
        _values: &mut Table<M, u64>,
        _fold: impl Fn(u64, u64) -> u64,
    ) -> Result<(), Error> {
        Ok(())
    }

    /// Combines all shards' votes.
    fn vote(&mut self, vote: Vote) -> Result<Vote, Error> {
        Ok(vote)
    }

    /// Whether the budget has room for another step, of so much `work`. All shards agree.
    fn affords(&mut self, work: usize) -> Result<bool, Error>;
}

/// A gathered part has no other mirrors.
impl Peers<Vertex> for Pace<'_> {
    fn affords(&mut self, work: usize) -> Result<bool, Error> {
        Ok(self.spend(work).is_ok())
    }
}

/// All shards of a job, for so many `steps` and so much `time`.
pub(super) struct AllShards<'a, 'r> {
    pub rounds: &'a mut Rounds<'r>,
    /// That of the search, if this is part of one.
    pub allowance: Option<&'a mut Allowance>,
    pub steps: u64,
    pub time: Duration,
    pub started: Instant,
}

impl Peers<Mirror> for AllShards<'_, '_> {
    fn tell(&mut self, among: &Bits<Mirror>, values: &mut Table<Mirror, i64>) -> Result<(), Error> {
        let shard = self.rounds.shard;
        let value = |vertex| values[shard.mirror(vertex)];
        let told = self.rounds.tell_others(Vote::default(), &shard.owned_among(among), value)?;
        told.for_each(|mirror, value| values[mirror] = value);
        Ok(())
    }

    fn answer(
        &mut self,
        among: &Bits<Mirror>,
        values: &mut Table<Mirror, u64>,
        fold: impl Fn(u64, u64) -> u64,
    ) -> Result<(), Error> {
        let shard = self.rounds.shard;
        let answers = self.rounds.answer_others(among, |mirror| values[mirror], &fold)?;
        answers.for_each(|vertex, value| {
            let folded = &mut values[shard.mirror(vertex)];
            *folded = fold(*folded, value);
        });
        Ok(())
    }

    fn vote(&mut self, vote: Vote) -> Result<Vote, Error> {
        Ok(self.rounds.wire.vote(vote)?.vote)
    }

    fn affords(&mut self, _work: usize) -> Result<bool, Error> {
        let is_over = self.steps == 0 || self.started.elapsed() >= self.time;
        self.steps = self.steps.saturating_sub(1);
        let Some(allowance) = &mut self.allowance else { return Ok(!is_over) };
        Ok(!allowance.tick(&mut self.rounds.wire, is_over)? && !allowance.is_spent())
    }
}
