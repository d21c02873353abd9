//! The seam between the algorithms and the transport.

use std::ops::Range;

use crate::{Error, Frames, Summary, Tick};

/// How one shard reaches the other shards and the clock.
///
/// All shards of a job make the same calls in the same order. A round is [`announce`], two
/// [`swap`]s, then [`await_tick`]. The summary and the tick travel while the frames go out and
/// back, so a round costs one round trip. A round that only votes has no swaps.
///
/// Every call fails with [`Error::Interrupted`] once the job cannot go on.
///
/// [`announce`]: Self::announce
/// [`swap`]: Self::swap
/// [`await_tick`]: Self::await_tick
pub trait Exchange {
    /// Hands this shard's summary to the clock, without waiting.
    fn announce(&mut self, summary: Summary) -> Result<(), Error>;

    /// Sends each of the `frames` to its shard, which may be this one. Returns the frames that
    /// shards have sent to this one.
    fn swap(&mut self, frames: Frames) -> Result<Frames, Error>;

    /// The shards of this one's node, if it has several and the job has other nodes.
    fn siblings(&self) -> Option<Range<u32>> {
        None
    }

    /// A [`swap`](Self::swap) in which only the [`siblings`](Self::siblings) take part.
    fn swap_among_siblings(&mut self, frames: Frames) -> Result<Frames, Error> {
        Ok(frames)
    }

    /// Waits for the tick that the clock makes of all shards' summaries.
    fn await_tick(&mut self) -> Result<Tick, Error>;

    /// Offers this shard's part of a search's best set, as [`ShardOutput::members`] has it, so that
    /// a job can go on from there after a fault.
    ///
    /// All shards call it between the same two rounds, with the parts of one independent set, which
    /// need not be maximal. That happens once early in a search, then at most every few seconds
    /// and only after a gain. `steps` is what all of them have spent of a budget in steps.
    ///
    /// [`ShardOutput::members`]: crate::ShardOutput::members
    fn keep(&mut self, _members: Vec<u8>, _steps: u64) -> Result<(), Error> {
        Ok(())
    }
}
