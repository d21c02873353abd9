//! A shard's end of the exchange, which counts rounds, bytes and waiting time.

use std::time::{Duration, Instant};

use crate::{Error, Exchange, Frame, Phase, ShardId, Standing, Summary, Tick, Vote};

/// The two halves of a round, in raw frames.
pub(crate) struct Wire<'a> {
    exchange: &'a mut dyn Exchange,
    shard: ShardId,
    shards: usize,
    summary: Summary,
    bytes_sent: u64,
    started: Instant,
    waited: Duration,
}

impl<'a> Wire<'a> {
    pub fn new(exchange: &'a mut dyn Exchange, shard: ShardId, shards: u32) -> Self {
        Self {
            exchange,
            shard,
            shards: shards as usize,
            summary: Summary::default(),
            bytes_sent: 0,
            started: Instant::now(),
            waited: Duration::ZERO,
        }
    }

    /// Lends this wire to `work`, for a shorter time than it lasts. `work` hands it back.
    pub fn lend<'b, T>(&'b mut self, work: impl FnOnce(Wire<'b>) -> (T, Wire<'b>)) -> T {
        let Self { exchange, summary, bytes_sent, waited, shard, shards, started } = self;
        let (result, lent) = work(Wire {
            exchange: &mut **exchange,
            shard: *shard,
            shards: *shards,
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

    /// Begins a round: casts `vote`, and trades a frame with each shard.
    pub fn out(&mut self, vote: Vote, frames: Vec<Frame>) -> Result<Vec<Frame>, Error> {
        self.exchange.announce(Summary { vote, ..self.summary })?;
        self.swap(frames)
    }

    /// Ends the round: trades a second frame with each shard, and learns how all have voted.
    pub fn back(&mut self, frames: Vec<Frame>) -> Result<(Vec<Frame>, Tick), Error> {
        let frames = self.swap(frames)?;
        let tick = self.wait(|exchange| exchange.await_tick())?;
        if tick.round != self.summary.round {
            return Err(Error::Malformed("tick"));
        }
        self.summary.round.0 += 1;
        Ok((frames, tick))
    }

    /// A round that only votes.
    pub fn vote(&mut self, vote: Vote) -> Result<Tick, Error> {
        self.out(vote, self.silence())?;
        Ok(self.back(self.silence())?.1)
    }

    /// An empty frame for each shard.
    pub fn silence(&self) -> Vec<Frame> {
        vec![Frame::new(); self.shards]
    }

    pub fn bytes_sent(&self) -> u64 {
        self.bytes_sent
    }

    pub fn busy(&self) -> Duration {
        self.started.elapsed().saturating_sub(self.waited)
    }

    fn swap(&mut self, frames: Vec<Frame>) -> Result<Vec<Frame>, Error> {
        let bytes = frames.iter().map(Vec::len).sum::<usize>() - frames[self.shard.index()].len();
        self.bytes_sent += bytes as u64;
        let frames = self.wait(|exchange| exchange.swap(frames))?;
        if frames.len() == self.shards { Ok(frames) } else { Err(Error::Malformed("frames")) }
    }

    fn wait<T>(&mut self, call: impl FnOnce(&mut dyn Exchange) -> T) -> T {
        let start = Instant::now();
        let result = call(self.exchange);
        self.waited += start.elapsed();
        result
    }
}
