//! What the searches for a better set and for fewer waves share: a budget, dice and a pace.

mod allowance;
mod dice;
mod pace;

use std::time::Duration;

pub(crate) use allowance::{Allowance, Gauge};
pub(crate) use dice::Dice;
pub(crate) use pace::{Halt, Pace};

use super::gather::spare_memory;
use super::shard::Rounds;
use crate::{Error, Vote};

/// *Lanes* search the same hypergraph side by side, and compare their results after each *lap*: of
/// so many steps or, under a budget in time, of so much time.
pub(crate) const LAP_STEPS: u64 = 20_000;
pub(crate) const LAP_TIME: Duration = Duration::from_millis(100);

/// A whole round. Returns the bytes that every shard can give to a search.
pub(crate) fn least_spare_memory(rounds: &mut Rounds) -> Result<u64, Error> {
    let lacking = u64::MAX - spare_memory(rounds.shard);
    Ok(u64::MAX - rounds.wire.vote(Vote::max(lacking))?.vote.max)
}
