//! A faulty peer: frames that arrive damaged may fail a job, but no shard may panic.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hgmis_hypergraph::Hypergraph;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::gateways::Fleet;
use super::{EAGER, any_hypergraph, hypergraph, modes, seeded, with_spare};
use crate::runtime::shard::records;
use crate::{
    Budget, Error, Exchange, Frame, Frames, Job, Options, Rules, ShardId, Summary, Threads, Tick,
};

/// Damage can keep a job from ending, and a user would then cancel it.
const MAX_SWAPS: usize = 20_000;

/// Where it has a sibling, it is their gateway.
const VICTIM: ShardId = ShardId(0);

#[derive(Clone, Copy, Debug)]
enum Damage {
    Flip(Index, u8),
    /// Overwrites up to eight bytes, which is one or two numbers.
    Fill(Index, u8),
    Cut(Index),
    Repeat,
    /// Replaces the frame with a well-formed flag on one place.
    Flag(u32),
}

impl Damage {
    fn any() -> impl Strategy<Value = Self> {
        prop_oneof![
            4 => (any::<Index>(), 0..8u8).prop_map(|(at, bit)| Self::Flip(at, bit)),
            4 => (any::<Index>(), select(&[0, 0x7f, 0xff])).prop_map(|(at, to)| Self::Fill(at, to)),
            1 => any::<Index>().prop_map(Self::Cut),
            1 => Just(Self::Repeat),
            6 => (0..24u32).prop_map(Self::Flag),
        ]
    }

    fn apply(self, frame: &mut Frame) {
        let length = frame.len();
        match self {
            Self::Flag(place) => *frame = records::to_frame(&[1, place]),
            _ if length == 0 => {}
            Self::Flip(at, bit) => frame[at.index(length)] ^= 1 << bit,
            Self::Fill(at, to) => {
                frame[at.index(length)..].iter_mut().take(8).for_each(|b| *b = to)
            }
            Self::Cut(at) => frame.truncate(at.index(length)),
            Self::Repeat => frame.extend_from_within(..),
        }
    }
}

/// The number of a swap, and the damage to the frame that it brings from the other node.
type Fault = (usize, Damage);

/// The victim's exchange.
struct Faulty<'a> {
    exchange: &'a mut dyn Exchange,
    /// The one shard of the other node.
    peer: ShardId,
    swaps: &'a AtomicUsize,
    fault: Option<Fault>,
}

impl Exchange for Faulty<'_> {
    fn announce(&mut self, summary: Summary) -> Result<(), Error> {
        self.exchange.announce(summary)
    }

    fn swap(&mut self, frames: Frames) -> Result<Frames, Error> {
        let swap = self.swaps.fetch_add(1, Relaxed);
        if swap >= MAX_SWAPS {
            return Err(Error::Interrupted("cancelled".into()));
        }
        let mut frames = self.exchange.swap(frames)?;
        if let Some((_, damage)) = self.fault.filter(|&(target, _)| target == swap) {
            damage.apply(frames.entry(self.peer));
        }
        Ok(frames)
    }

    fn await_tick(&mut self) -> Result<Tick, Error> {
        self.exchange.await_tick()
    }
}

/// Solves on the victim's node, of so many `shards`, and on one other. Each shard has `spare` bytes.
/// Returns the victim's swaps, and the job's error.
fn solve_spoiled(
    hypergraph: &Hypergraph,
    options: &Options,
    (shards, spare): (u32, u64),
    fault: Option<Fault>,
) -> (usize, Option<Error>) {
    let (Hypergraph { vertices, batches }, swaps) = (hypergraph, AtomicUsize::new(0));
    let (fleet, peer) = (Fleet::new(&[shards, 1]), ShardId(shards));
    let program = |job: &Job, input, exchange: &mut dyn Exchange| {
        let input = with_spare(spare, job, input);
        match input.shard {
            VICTIM => {
                fleet.run_shard(job, input, &mut Faulty { exchange, peer, swaps: &swaps, fault })
            }
            _ => fleet.run_shard(job, input, exchange),
        }
    };
    let error = Threads::new(shards + 1).run(vertices, batches.clone(), options, program).err();
    (swaps.into_inner(), error)
}

#[test]
fn a_damaged_frame_panics_no_shard() {
    // With little memory to spare, `local` takes several turns and the search takes regions.
    let spare = select(&[u64::MAX, 8_000]);
    let faults = vec((any::<Index>(), Damage::any()), 4);
    let cases = (any_hypergraph(), (1..=2u32, spare), faults);
    let waves = Options { waves: true, improve: Some(Budget::Steps(100)), ..Options::default() };
    for options in modes(7).into_iter().chain([waves]) {
        let refused = Cell::new(0);
        proptest!(seeded(400), |((hypergraph, node, faults) in &cases)| {
            let (swaps, _) = solve_spoiled(&hypergraph, &options, node, None);
            for (target, damage) in faults {
                let fault = (target.index(swaps), damage);
                let (_, error) = solve_spoiled(&hypergraph, &options, node, Some(fault));
                refused.update(|n| n + u32::from(matches!(error, Some(Error::Malformed(_)))));
            }
        });
        assert!(refused.get() > 100, "{options:?}: {} frames were refused", refused.get());
    }
}

/// Too rare for the test above: it takes a vertex of an earlier color that had more clusters.
#[test]
fn a_flag_on_a_vertex_that_was_not_elected_panics_no_shard() {
    let groups = hypergraph(48, (0..12).map(|first| ((first..48).step_by(12), 3)));
    let options = Options { rules: Rules::Paper(EAGER), ..Options::default() };
    let (swaps, _) = solve_spoiled(&groups, &options, (1, u64::MAX), None);
    let survives =
        |&fault: &Fault| solve_spoiled(&groups, &options, (1, u64::MAX), Some(fault)).1.is_none();
    let faults = (0..swaps).flat_map(|swap| (0..24).map(move |place| (swap, Damage::Flag(place))));
    assert!(faults.filter(survives).count() > 0);
}
