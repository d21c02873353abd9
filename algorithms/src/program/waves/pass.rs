//! One pass, which gives every vertex a wave, block by block.
//!
//! The blocks and the order within them follow from the hypergraph and the seed alone, so the waves
//! are the same on any shards.

use super::block::{self, Block, Key};
use super::survey::Survey;
use super::{Waves, clique, place};
use crate::runtime::flat::Table;
use crate::runtime::random::{Purpose, Shuffle};
use crate::runtime::shard::{Mirror, Owned, Rounds};
use crate::{Error, Frames, Job, Phase, ShardId, Vote};

/// Pressures fall into so many classes, 64 to each power of two.
const PRESSURE_CLASSES: u32 = 33 * 64 + 1;

/// The order of a pass. Vertices of one *class* come in a random order.
pub(super) enum Order<'a> {
    /// Blocks go by falling pressure. Within one, the vertex that the most waves bar is next.
    Saturation,
    /// By the `ranks` of the vertices' earlier `waves`.
    ByWave { waves: &'a Waves, ranks: &'a [u32] },
}

/// Returns the waves. By saturation, the first shard also returns a clique of the first block.
pub(super) fn pass(
    rounds: &mut Rounds,
    survey: &Survey,
    order: Order,
) -> Result<(Waves, Vec<u32>), Error> {
    let shard = rounds.shard;
    let ties = Shuffle::new(shard.job.options.seed, Purpose::Waves, 0);
    let (classes, class): (_, &dyn Fn(Owned) -> u32) = match order {
        Order::Saturation => {
            (PRESSURE_CLASSES as usize, &|vertex| pressure_class(survey.burdens[vertex].pressure))
        }
        Order::ByWave { waves, ranks } => {
            (ranks.len(), &move |vertex| ranks[waves[shard.mirror(vertex)] as usize - 1])
        }
    };
    let key = |vertex| Key::new(class(vertex), ties.tag(shard.vertex(vertex)));
    let blocks = cut_blocks(rounds, survey, classes, key)?;

    let by_saturation = matches!(order, Order::Saturation);
    let (mut waves, mut clique, mut placed) = (Table::new(shard.mirror_count()), Vec::new(), 0);
    for (index, members) in blocks.iter().enumerate() {
        if by_saturation {
            rounds.wire.show(Phase::Solving, 0, placed);
            placed += members.iter().filter(|member| shard.owns(member.0)).count();
        }
        let frames = Frames::for_first(1, block::describe(shard, members, &mut waves));
        let block = Block::read(&rounds.wire.out(Vote::default(), frames)?, shard.job.vertices)?;
        if by_saturation && index == 0 {
            let found = clique::find(&block).into_iter();
            clique = found.map(|vertex| ties.vertex(block.keys[vertex].tag()).0).collect();
            clique.sort_unstable();
        }
        let (frames, _) = rounds.wire.back(block.answer(&place::place(&block, by_saturation)))?;
        block::take_answer(frames.get(ShardId(0)), members, &mut waves, shard.job.vertices)?;
    }
    Ok((waves, clique))
}

/// Higher pressures have lower classes. The bits of a float are in the order of its value.
fn pressure_class(pressure: u32) -> u32 {
    let steps = ((pressure as f32 + 1.0).to_bits() - 1f32.to_bits()) >> (f32::MANTISSA_DIGITS - 7);
    PRESSURE_CLASSES - 1 - steps
}

/// Two whole rounds. Returns the mirrors of each block, with their keys.
fn cut_blocks(
    rounds: &mut Rounds,
    survey: &Survey,
    classes: usize,
    key: impl Fn(Owned) -> Key,
) -> Result<Vec<Vec<(Mirror, Key)>>, Error> {
    let mut work = vec![0; classes];
    survey.waiting.for_each(|vertex| {
        work[key(vertex).class() as usize] += u64::from(survey.burdens[vertex].work);
    });
    let work = rounds.wire.add_up(&work)?;
    let mut total = 0u64;
    let mut starts = Vec::with_capacity(classes);
    for &work in &work {
        starts.push(total);
        total = total.saturating_add(work);
    }
    let job = rounds.shard.job;
    if total > job.pins.saturating_add(2 * u64::from(job.vertices)).saturating_mul(32) {
        return Err(Error::Malformed("sums"));
    }

    let block_work = Job::block_work(total);
    let mut blocks = vec![Vec::new(); total.div_ceil(block_work) as usize];
    let mut strays = false;
    rounds.tell(Vote::default(), &survey.waiting, key)?.for_each(|mirror, key| {
        // The tags spread a class evenly over its stretch of the work.
        let class = key.class() as usize;
        let place = starts.get(class).map(|start| {
            start + ((u128::from(work[class]) * u128::from(key.tag())) >> u32::BITS) as u64
        });
        match place.and_then(|place| blocks.get_mut((place / block_work) as usize)) {
            Some(block) => block.push((mirror, key)),
            None => strays = true,
        }
    });
    rounds.flag(&rounds.shard.no_mirrors())?;
    if strays { Err(Error::Malformed("keys")) } else { Ok(blocks) }
}
