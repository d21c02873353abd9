//! Keeps a search to its budget, and the shards in step while each works alone.

use std::time::{Duration, Instant};

use super::pace::{Halt, Pace};
use crate::runtime::shard::Wire;
use crate::{Budget, Error, Vote};

/// The longest that a shard works between two ticks, which bring stops and cancellations.
const SLICE: Duration = Duration::from_millis(100);

/// Tells how much of a budget is spent.
#[derive(Clone, Copy)]
pub(crate) struct Gauge {
    budget: Budget,
    started: Instant,
}

impl Gauge {
    /// The share that is spent by this shard's watch, or else once all shards have taken `steps`.
    pub fn share(self, steps: u64) -> f64 {
        match self.budget {
            Budget::Time(time) => self.started.elapsed().div_duration_f64(time),
            Budget::Steps(budget) => steps as f64 / budget as f64,
        }
    }
}

/// What is left of a budget. All shards agree on whether it [is spent](Self::is_spent).
pub(crate) struct Allowance {
    budget: Budget,
    started: Instant,
    /// The steps that have been handed out, to all shards.
    granted: u64,
    time_is_up: bool,
    stopped: bool,
}

impl Allowance {
    pub fn start(budget: Budget) -> Self {
        Self { budget, started: Instant::now(), granted: 0, time_is_up: false, stopped: false }
    }

    pub fn is_spent(&self) -> bool {
        self.time_is_up
            || self.stopped
            || matches!(self.budget, Budget::Steps(steps) if self.granted >= steps)
    }

    /// What has been handed out of a budget in steps.
    pub fn granted(&self) -> u64 {
        self.granted
    }

    pub fn budget(&self) -> Budget {
        self.budget
    }

    pub fn gauge(&self) -> Gauge {
        Gauge { budget: self.budget, started: self.started }
    }

    /// Whether the user ended the search.
    pub fn was_stopped(&self) -> bool {
        self.stopped
    }

    /// The time that is left by this shard's watch, or `None` under a budget in steps.
    pub fn time_left(&self) -> Option<Duration> {
        match self.budget {
            Budget::Time(time) => Some(time.saturating_sub(self.started.elapsed())),
            Budget::Steps(_) => None,
        }
    }

    /// Hands out up to `wanted` steps to each of `takers` searches, as evenly as the budget allows.
    /// Under a budget in time, steps have no limit.
    pub fn grant_steps(&mut self, takers: usize, wanted: u64) -> Vec<u64> {
        let Budget::Steps(budget) = self.budget else { return vec![u64::MAX; takers] };
        let takers = takers as u64;
        let steps = wanted.saturating_mul(takers).min(budget - self.granted);
        self.granted += steps;
        (0..takers).map(|taker| steps / takers + u64::from(taker < steps % takers)).collect()
    }

    /// Runs `work`, ticks while it runs, and then until the work of every shard has ended.
    ///
    /// Its pace halts it once the search must end or, under a budget in time, after `limit`.
    pub fn side_by_side<T>(
        &mut self,
        wire: &mut Wire,
        limit: Duration,
        work: impl FnOnce(&mut Pace) -> T,
    ) -> Result<T, Error> {
        let limit = self.time_left().map_or(Duration::MAX, |left| left.min(limit));
        let started = Instant::now();
        let (mut last_tick, mut failure) = (started, None);
        let result = work(&mut Pace::new(&mut || {
            let now = Instant::now();
            let goes_on = |this: &Self| now - started < limit && !this.stopped && !this.time_is_up;
            if failure.is_none() && goes_on(self) && now - last_tick >= SLICE {
                failure = self.tick(wire, true).err();
                last_tick = Instant::now();
            }
            if failure.is_none() && goes_on(self) { Ok(()) } else { Err(Halt) }
        }));
        failure.map_or(Ok(()), Err)?;
        while self.tick(wire, false)? {}
        Ok(result)
    }

    /// A round that brings the allowance up to date. Returns whether any shard is `busy`.
    pub fn tick(&mut self, wire: &mut Wire, busy: bool) -> Result<bool, Error> {
        let late = self.time_left() == Some(Duration::ZERO);
        let tick = wire.vote(Vote { sum: busy.into(), max: late.into() })?;
        self.time_is_up |= tick.vote.max > 0;
        self.stopped |= tick.stop_search;
        Ok(tick.vote.sum > 0)
    }
}
