//! Lemma 1: Elkin and Neiman's decomposition into connected clusters of small diameter, colored so
//! that no hyperedge touches two clusters of one color.

mod flood;
mod leads;
mod origins;
mod radii;
mod relay;

use flood::Flood;
use origins::Origins;
pub(crate) use radii::Radii;

use crate::runtime::clusters::Decomposition;
use crate::runtime::flat::{Bits, Table};
use crate::runtime::shard::{Owned, Rounds};
use crate::{Error, Phase, Placement, Vote};

/// Colors every vertex. `beta` gives each phase's rate: the smaller, the larger the clusters.
pub(crate) fn decompose(
    rounds: &mut Rounds,
    beta: impl Fn(u32) -> f64,
) -> Result<Decomposition, Error> {
    let shard = rounds.shard;
    let slots_before = rounds.slots;
    let mut placements = Table::<Owned, Placement>::new(shard.owned_count());
    let (mut colors, mut hyperedges) = (Vec::new(), Vec::new());
    let mut uncolored = Bits::all(shard.owned_count());
    let mut uncolored_mirrors = Bits::all(shard.mirror_count());
    let mut uncolored_anywhere = u64::from(shard.job.vertices);
    let mut colored = shard.no_owned();
    let mut flood = Flood::new(shard);

    for phase in 0.. {
        let radii = Radii::new(shard.job.options.seed, phase, beta(phase));
        let mut origins = Origins::draw(shard, &uncolored, radii);

        // The last phase's winners leave, and all shards learn who is left and how far r reaches.
        let left = uncolored.len();
        rounds.wire.show(Phase::Decomposing, colors.len() as u32, shard.owned_count() - left);
        let vote = Vote { sum: left as u64, max: origins.top().into() };
        uncolored_mirrors.subtract(&rounds.signal(vote, &colored)?);
        let (_, vote) = rounds.flag(&shard.no_mirrors())?;
        if std::mem::replace(&mut uncolored_anywhere, vote.sum) > vote.sum {
            colors.push(colored);
            hyperedges.push(flood.live().clone());
        }
        if uncolored_anywhere == 0 {
            break;
        }

        let top = vote.max.min(Radii::MAX_LEVEL.into()) as u32;
        colored = flood.spread(rounds, &mut origins, top, &uncolored_mirrors)?;
        colored.for_each(|vertex| {
            let center = origins.radii.origin(flood.winner(vertex));
            placements[vertex] = Placement { color: colors.len() as u32, center };
        });
        uncolored.subtract(&colored);
    }
    Ok(Decomposition { placements, colors, hyperedges, slots: rounds.slots - slots_before })
}
