//! A shard's end of the exchange, which counts rounds, bytes and waiting time.

use std::ops::Range;
use std::time::{Duration, Instant};

use crate::{Error, Exchange, Frames, Phase, ShardId, Standing, Summary, Tick, Vote};

/// The two halves of a round, in raw frames.
pub(crate) struct Wire<'a> {
    exchange: &'a mut dyn Exchange,
    shard: ShardId,
    summary: Summary,
    bytes_sent: u64,
    started: Instant,
    waited: Duration,
}

impl<'a> Wire<'a> {
    pub fn new(exchange: &'a mut dyn Exchange, shard: ShardId) -> Self {
        Self {
            exchange,
            shard,
            summary: Summary::default(),
            bytes_sent: 0,
            started: Instant::now(),
            waited: Duration::ZERO,
        }
    }

    /// Lends this wire to `work`, for a shorter time than it lasts. `work` hands it back.
    pub fn lend<'b, T>(&'b mut self, work: impl FnOnce(Wire<'b>) -> (T, Wire<'b>)) -> T {
        let Self { exchange, summary, bytes_sent, waited, shard, started } = self;
        let (result, lent) = work(Wire {
            exchange: &mut **exchange,
            shard: *shard,
            summary: *summary,
            bytes_sent: *bytes_sent,
            started: *started,
            waited: *waited,
        });
        (*summary, *bytes_sent, *waited) = (lent.summary, lent.bytes_sent, lent.waited);
        result
    }

    /// Sets the progress that the next rounds announce. A search that calls on an algorithm is
    /// still improving.
    pub fn show(&mut self, phase: Phase, color: u32, settled: usize) {
        if (self.summary.phase, phase) == (Phase::Improving, Phase::Solving) {
            return;
        }
        self.summary = Summary { phase, color, settled: settled as u32, ..self.summary };
    }

    /// Sets the standing of a search that the next rounds announce.
    pub fn show_standing(&mut self, standing: Standing) {
        self.summary.standing = Some(standing);
    }

    /// Offers this shard's part of the best set so far, between two rounds.
    pub fn keep(&mut self, members: Vec<u8>, steps: u64) -> Result<(), Error> {
        self.exchange.keep(members, steps)
    }

    /// Begins a round: casts `vote`, sends `frames`, and returns those for this shard.
    pub fn out(&mut self, vote: Vote, frames: Frames) -> Result<Frames, Error> {
        self.announce(vote)?;
        self.send(frames, |exchange, frames| exchange.swap(frames))
    }

    /// Ends the round: trades `frames` once more, and learns how all have voted.
    pub fn back(&mut self, frames: Frames) -> Result<(Frames, Tick), Error> {
        let frames = self.send(frames, |exchange, frames| exchange.swap(frames))?;
        Ok((frames, self.await_tick()?))
    }

    /// A round that only votes.
    pub fn vote(&mut self, vote: Vote) -> Result<Tick, Error> {
        self.announce(vote)?;
        self.await_tick()
    }

    /// The shards of this one's node, if it has several and the job has other nodes.
    pub(super) fn siblings(&self) -> Option<Range<u32>> {
        self.exchange.siblings()
    }

    /// Trades `frames` with the [`siblings`](Self::siblings) alone.
    pub(super) fn among_siblings(&mut self, frames: Frames) -> Result<Frames, Error> {
        self.send(frames, |exchange, frames| exchange.swap_among_siblings(frames))
    }

    pub fn bytes_sent(&self) -> u64 {
        self.bytes_sent
    }

    pub fn busy(&self) -> Duration {
        self.started.elapsed().saturating_sub(self.waited)
    }

    fn announce(&mut self, vote: Vote) -> Result<(), Error> {
        self.exchange.announce(Summary { vote, ..self.summary })
    }

    fn await_tick(&mut self) -> Result<Tick, Error> {
        let tick = self.wait(|exchange| exchange.await_tick())?;
        self.summary.round.0 += 1;
        Ok(tick)
    }

    fn send<T>(&mut self, frames: Frames, swap: fn(&mut dyn Exchange, Frames) -> T) -> T {
        self.bytes_sent += (frames.bytes() - frames.get(self.shard).len()) as u64;
        self.wait(|exchange| swap(exchange, frames))
    }

    fn wait<T>(&mut self, call: impl FnOnce(&mut dyn Exchange) -> T) -> T {
        let start = Instant::now();
        let result = call(self.exchange);
        self.waited += start.elapsed();
        result
    }
}
