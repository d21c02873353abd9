//! The exchange between threads: shared mailboxes, and a clock that the last to announce ticks.

use std::sync::{Mutex, PoisonError};

use super::barrier::{Waiting, lock};
use super::mailboxes::{Mailboxes, Ticks};
use super::{Stop, Watcher};
use crate::{Clock, Error, Exchange, Frames, Job, Round, ShardId, Summary, Tick};

pub(super) struct Hub<'a> {
    shards: usize,
    watcher: Watcher<'a>,
    mailboxes: Mailboxes,
    ticks: Ticks,
    /// With the summaries of the round so far.
    clock: Mutex<(Clock, Vec<Summary>)>,
}

/// One shard's end of the hub. Dropping it before [`finish`](Self::finish) interrupts the others.
pub(super) struct Port<'a> {
    hub: &'a Hub<'a>,
    shard: ShardId,
    hops: u64,
    round: Round,
    finished: bool,
}

impl<'a> Hub<'a> {
    pub fn new(job: &Job, weight_decimals: u32, watcher: Watcher<'a>) -> Self {
        let shards = job.shards as usize;
        Self {
            shards,
            watcher,
            mailboxes: Mailboxes::new(0..job.shards, shards, Waiting::Eager),
            ticks: Ticks::new(Waiting::Eager),
            clock: Mutex::new((Clock::start(job.clone(), weight_decimals), Vec::new())),
        }
    }

    pub fn port(&'a self, shard: ShardId) -> Port<'a> {
        Port { hub: self, shard, hops: 0, round: Round(0), finished: false }
    }

    pub fn into_clock(self) -> Clock {
        self.clock.into_inner().unwrap_or_else(PoisonError::into_inner).0
    }
}

impl Port<'_> {
    pub fn finish(&mut self) {
        self.finished = true;
    }
}

impl Drop for Port<'_> {
    fn drop(&mut self) {
        if !self.finished {
            self.hub.mailboxes.close();
            self.hub.ticks.close();
        }
    }
}

impl Exchange for Port<'_> {
    fn announce(&mut self, summary: Summary) -> Result<(), Error> {
        self.round = summary.round;
        let tick = {
            let (clock, summaries) = &mut *lock(&self.hub.clock);
            summaries.push(summary);
            if summaries.len() < self.hub.shards {
                return Ok(());
            }
            let tick = clock.tick(summaries)?;
            summaries.clear();
            match (self.hub.watcher)(clock.progress()).break_value() {
                Some(Stop::Job) => return Err(Error::Interrupted("the job was stopped".into())),
                Some(Stop::Search) => clock.stop_search(),
                None => {}
            }
            tick
        };
        self.hub.ticks.deliver(tick);
        Ok(())
    }

    fn swap(&mut self, frames: Frames) -> Result<Frames, Error> {
        self.hops += 1;
        self.hub.mailboxes.swap(self.hops - 1, self.shard, frames)
    }

    fn await_tick(&mut self) -> Result<Tick, Error> {
        self.hub.ticks.collect(self.round)
    }
}
