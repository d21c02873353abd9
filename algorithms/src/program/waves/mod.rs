//! `--waves`: every vertex gets one wave, and every wave is within every threshold.
//!
//! A [pass] takes the vertices in [blocks](block) of bounded size, and one shard gives each vertex of
//! a block the first wave that has room for it. The first pass goes by saturation: next is the
//! vertex that the most waves bar. A later pass goes wave by wave, which never adds a wave.

// Across shards.
mod block;
mod check;
mod pass;
mod search;
mod survey;

// On one shard.
mod anneal;
mod clique;
mod counts;
mod exhaust;
mod place;

use std::cmp::Reverse;

pub(crate) use check::check;
use pass::{Order, pass};
pub(crate) use search::most_gathered;
use survey::Survey;

use crate::runtime::flat::{Bits, Table};
use crate::runtime::shard::{Mirror, Owned, Rounds, Shard};
use crate::{Error, SearchFigures, Vote, WaveFigures};

/// Putting the waves in order takes up to this much work, but at least two passes and at most 64.
const SETTLING_WORK: u64 = 1 << 24;

/// Each mirror's wave, counted from one. Zero is none.
type Waves = Table<Mirror, u32>;

/// What a schedule leaves on one shard.
pub(crate) struct Scheduled {
    pub waves: Table<Owned, u32>,
    pub passes: u64,
    pub search: Option<SearchFigures>,
    pub figures: WaveFigures,
}

/// A schedule on its way.
struct Draft {
    waves: Waves,
    /// The vertices of each wave, on all shards.
    sizes: Vec<u64>,
    passes: u64,
}

/// Schedules the shard of `rounds`, which the user's rules have left of the `original` one.
pub(crate) fn schedule(rounds: &mut Rounds, original: &Shard) -> Result<Scheduled, Error> {
    let shard = rounds.shard;
    let mut survey = Survey::take(rounds, original)?;
    let (waves, clique) = pass(rounds, &survey, Order::Saturation)?;
    survey.add_clique(rounds, clique)?;
    let mut draft = Draft::count(rounds, waves, 1)?;
    draft.settle(rounds, &survey)?;

    let search = shard.job.options.improve;
    let search = search.map(|budget| search::improve(rounds, &mut survey, &mut draft, budget));
    let search = search.transpose()?;

    let owned = Bits::all(shard.owned_count());
    let waves: Vec<_> = owned.iter().map(|vertex| draft.waves[shard.mirror(vertex)]).collect();
    let figures = WaveFigures { count: draft.len(), bound: survey.bound, schedule: survey.figures };
    Ok(Scheduled { waves: waves.into(), passes: draft.passes, search, figures })
}

impl Draft {
    /// Two whole rounds, which count the vertices of the `waves`.
    fn count(rounds: &mut Rounds, waves: Waves, passes: u64) -> Result<Self, Error> {
        let shard = rounds.shard;
        let last = waves.values().iter().copied().max().unwrap_or(0);
        let count = rounds.wire.vote(Vote::max(last.into()))?.vote.max;
        if !(last.into()..=shard.job.vertices.into()).contains(&count) {
            return Err(Error::Malformed("vote"));
        }
        let mut sizes = vec![0; count as usize + 1];
        Bits::all(shard.owned_count()).for_each(|v| sizes[waves[shard.mirror(v)] as usize] += 1);
        Ok(Self { waves, sizes: rounds.wire.add_up(&sizes[1..])?, passes })
    }

    fn len(&self) -> u32 {
        self.sizes.len() as u32
    }

    /// Places every vertex anew, a wave after another by the `key` of its index and size.
    fn replace<K: Ord>(
        &mut self,
        rounds: &mut Rounds,
        survey: &Survey,
        key: impl Fn(u32, u64) -> K,
    ) -> Result<(), Error> {
        let order = Order::ByWave { waves: &self.waves, ranks: &self.ranks(key) };
        let (waves, _) = pass(rounds, survey, order)?;
        *self = Self::count(rounds, waves, self.passes + 1)?;
        Ok(())
    }

    /// Puts larger waves first. A pass in that order also moves each vertex to its earliest wave,
    /// which changes the sizes, so this goes on until a pass leaves them in order.
    fn settle(&mut self, rounds: &mut Rounds, survey: &Survey) -> Result<(), Error> {
        for _ in 0..(SETTLING_WORK / survey.total_work.max(1)).clamp(2, 64) {
            if self.sizes.is_sorted_by(|a, b| a >= b) {
                return Ok(());
            }
            self.replace(rounds, survey, |_, size| Reverse(size))?;
        }
        let ranks = self.ranks(|_, size| Reverse(size));
        let renumber = |&wave: &u32| wave.checked_sub(1).map_or(0, |old| ranks[old as usize] + 1);
        self.waves = self.waves.values().iter().map(renumber).collect::<Vec<_>>().into();
        self.sizes.sort_by_key(|&size| Reverse(size));
        Ok(())
    }

    /// Each wave's place, from zero, in the order of `key`.
    fn ranks<K: Ord>(&self, key: impl Fn(u32, u64) -> K) -> Vec<u32> {
        let mut order: Vec<_> = (0..self.len()).collect();
        order.sort_by_key(|&index| key(index, self.sizes[index as usize]));
        let mut ranks = vec![0; order.len()];
        order.into_iter().zip(0..).for_each(|(index, rank)| ranks[index as usize] = rank);
        ranks
    }
}
