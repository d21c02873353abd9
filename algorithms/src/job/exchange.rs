//! The seam between the algorithms and the transport.

use crate::{Error, Summary, Tick};

/// What one shard tells another in one hop. Only the algorithms read it; it may be empty or huge.
pub type Frame = Vec<u8>;

/// How one shard reaches the other shards and the clock.
///
/// All shards of a job make the same calls in the same order. A round is [`announce`], two
/// [`swap`]s, then [`await_tick`]. The summary and the tick travel while the frames go out and
/// back, so a round costs one round trip.
///
/// Every call fails with [`Error::Interrupted`] once the job cannot go on.
///
/// [`announce`]: Self::announce
/// [`swap`]: Self::swap
/// [`await_tick`]: Self::await_tick
pub trait Exchange {
    /// Hands this shard's summary to the clock, without waiting.
    fn announce(&mut self, summary: Summary) -> Result<(), Error>;

    /// Sends `frames[i]` to shard `i`, this one included, and returns each shard's frame for it.
    fn swap(&mut self, frames: Vec<Frame>) -> Result<Vec<Frame>, Error>;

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
