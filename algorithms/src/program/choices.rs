//! `--include`, `--exclude` and `--start`. Each hands the algorithm a plain hypergraph that is left.
//!
//! `--at-most` needs nothing here: it is one more hyperedge, which a shard adds as it loads.

use crate::program::greedy;
use crate::runtime::flat::{Bits, Id};
use crate::runtime::gather::mirror_ids;
use crate::runtime::residual::Included;
use crate::runtime::shard::{Held, Mirror, Rounds};
use crate::{Error, Vote};

/// The vertices that an error names.
const MOST_NAMED: usize = 20;

/// Runs `program` on what the included and excluded vertices leave of the hypergraph.
pub(super) fn under_rules<T>(
    rounds: &mut Rounds,
    program: impl FnOnce(&mut Rounds) -> Result<T, Error>,
) -> Result<T, Error> {
    let shard = rounds.shard;
    if !shard.job_has.rules {
        return program(rounds);
    }
    let both = shard.marked.included.iter().find(|&vertex| shard.marked.excluded.contains(vertex));
    if let Some(vertex) = both.map(|vertex| shard.vertex(vertex).0) {
        return Err(Error::Options(format!("vertex {vertex} is both included and excluded")));
    }
    let included = rounds.spread(&shard.marked.included)?;
    let excluded = rounds.spread(&shard.marked.excluded)?;
    refuse_overfilling(rounds, &included)?;
    rounds.on(&shard.given(&included, &excluded), program)
}

/// Keeps as much of the start as fits, and runs `program` on what that leaves of the hypergraph.
pub(super) fn from_start<T>(
    rounds: &mut Rounds,
    program: impl FnOnce(&mut Rounds) -> Result<T, Error>,
) -> Result<T, Error> {
    let shard = rounds.shard;
    if !shard.job_has.start {
        return program(rounds);
    }
    let start = shard.marked.start.clone();
    let mirrors = rounds.spread(&start)?;
    let (kept, _) = greedy::extend(rounds, Included::nobody(shard), start, mirrors)?;
    let rest = shard.given(&rounds.spread(&kept)?, &shard.no_mirrors());
    rounds.on(&rest, program)
}

/// Fails if the `included` vertices overfill a hyperedge, and names the first such one.
fn refuse_overfilling(rounds: &mut Rounds, included: &Bits<Mirror>) -> Result<(), Error> {
    let shard = rounds.shard;
    let mut first: Option<Held> = None;
    shard.pins.count(included, |hyperedge, count| {
        first = first.or((count > shard.thresholds[hyperedge]).then_some(hyperedge));
    });
    let lateness = u64::from(shard.job.shards - shard.id.0);
    let earliest = rounds.wire.vote(Vote::max(first.map_or(0, |_| lateness)))?.vote.max;
    if earliest == 0 {
        return Ok(());
    }
    let ids = mirror_ids(rounds)?;
    let before = if lateness > earliest { shard.pins.len() } else { 0 };
    let before = rounds.wire.vote(Vote::sum(before))?.vote.sum;
    let Some(hyperedge) = first.filter(|_| lateness == earliest) else {
        // One more round, so that the shard that has the reason is the first to end.
        rounds.wire.vote(Vote::default())?;
        return Err(Error::Malformed("vote"));
    };
    let members = shard.pins.row(hyperedge).iter().filter(|&&mirror| included.contains(mirror));
    let members: Vec<_> = members.map(|&mirror| ids[mirror].0).collect();
    let rule = match shard.at_most == Some(hyperedge) {
        true => "at_most".into(),
        false => format!("hyperedge {}", before.saturating_add(hyperedge.index() as u64)),
    };
    Err(Error::Options(format!(
        "{rule} allows {}, and {} of its vertices are included: {:?} (all count from 0)",
        shard.thresholds[hyperedge],
        members.len(),
        &members[..members.len().min(MOST_NAMED)],
    )))
}
