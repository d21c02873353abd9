//! The distributed check of a schedule. It recounts from the waves alone, on the hypergraph as the
//! user gave it.

use crate::runtime::flat::{Bits, Table};
use crate::runtime::shard::{Mirror, Owned, Rounds};
use crate::{Error, Phase, Vote};

/// Fails on every shard unless each wave is within every threshold beside the included vertices,
/// and just those vertices have a wave that the user's rules and the thresholds allow one.
pub(crate) fn check(rounds: &mut Rounds, waves: &Table<Owned, u32>) -> Result<(), Error> {
    let (shard, marked) = (rounds.shard, &rounds.shard.marked);
    rounds.wire.show(Phase::Checking, 0, shard.owned_count());

    let included = rounds.spread(&marked.included)?;
    let everyone = Bits::all(shard.owned_count());
    let mut told: Table<Mirror, u32> = Table::new(shard.mirror_count());
    let telling = rounds.tell(Vote::default(), &everyone, |vertex| waves[vertex])?;
    telling.for_each(|mirror, wave| told[mirror] = wave);

    let (mut over, mut shut_out, mut row) = (0, shard.no_mirrors(), Vec::new());
    shard.pins.count(&included, |hyperedge, down| {
        let (mirrors, threshold) = (shard.pins.row(hyperedge), shard.thresholds[hyperedge]);
        row.clear();
        row.extend(mirrors.iter().map(|&mirror| told[mirror]).filter(|&wave| wave > 0));
        row.sort_unstable();
        let most = row.chunk_by(|a, b| a == b).map(<[u32]>::len).max().unwrap_or(0);
        over += usize::from(most + down as usize > threshold as usize);
        if down >= threshold {
            shut_out.insert_each(mirrors);
        }
    });
    let (mut barred, _) = rounds.flag(&shut_out)?;
    barred.add(&marked.included);
    barred.add(&marked.excluded);
    let misplaced = everyone.filter(|vertex| (waves[vertex] > 0) == barred.contains(vertex)).len();

    let over = rounds.wire.vote(Vote::sum(over))?.vote.sum;
    let misplaced = rounds.wire.vote(Vote::sum(misplaced))?.vote.sum;
    if (over, misplaced) == (0, 0) { Ok(()) } else { Err(Error::BadSchedule { over, misplaced }) }
}
