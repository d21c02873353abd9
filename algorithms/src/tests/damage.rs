//! A faulty peer: frames that arrive damaged may fail a job, but no shard may panic.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hgmis_hypergraph::Hypergraph;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{EAGER, any_hypergraph, hypergraph, modes, seeded};
use crate::{
    Error, Exchange, Frame, Job, Options, Rules, ShardId, ShardInput, Summary, Threads, Tick,
    run_shard,
};

/// Damage can keep a job from ending, and a user would then cancel it.
const MAX_SWAPS: usize = 20_000;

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
            Self::Flag(place) => *frame = [1, place].map(u32::to_le_bytes).concat(),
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

/// The victim's exchange, which shows `spoil` each frame from the other shard.
struct Faulty<'a, F> {
    exchange: &'a mut dyn Exchange,
    swaps: usize,
    spoil: F,
}

impl<F: Fn(&mut Frame)> Exchange for Faulty<'_, F> {
    fn announce(&mut self, summary: Summary) -> Result<(), Error> {
        self.exchange.announce(summary)
    }

    fn swap(&mut self, frames: Vec<Frame>) -> Result<Vec<Frame>, Error> {
        self.swaps += 1;
        if self.swaps > MAX_SWAPS {
            return Err(Error::Interrupted("cancelled".into()));
        }
        let mut frames = self.exchange.swap(frames)?;
        frames[1..].iter_mut().for_each(&self.spoil);
        Ok(frames)
    }

    fn await_tick(&mut self) -> Result<Tick, Error> {
        self.exchange.await_tick()
    }
}

/// Solves on two shards with `spare` bytes each, and lets `spoil` at each frame for the victim,
/// with the frame's number. Returns how many there were, and the job's error.
fn solve_spoiled(
    hypergraph: &Hypergraph,
    options: &Options,
    spare: u64,
    spoil: impl Fn(usize, &mut Frame) + Sync,
) -> (usize, Option<Error>) {
    let (Hypergraph { vertices, batches }, frames) = (hypergraph, AtomicUsize::new(0));
    let spoil = |frame: &mut Frame| spoil(frames.fetch_add(1, Relaxed), frame);
    let program = |job: &Job, input, exchange: &mut dyn Exchange| {
        let input = ShardInput { memory: spare.saturating_add(job.memory_per_shard()), ..input };
        match input.shard {
            VICTIM => run_shard(job, input, &mut Faulty { exchange, swaps: 0, spoil }),
            _ => run_shard(job, input, exchange),
        }
    };
    let error = Threads::new(2).run(vertices, batches.clone(), options, program).err();
    (frames.into_inner(), error)
}

#[test]
fn a_damaged_frame_panics_no_shard() {
    // With little memory to spare, `local` takes several waves and the search takes regions.
    let spare = select(&[u64::MAX, 8_000]);
    let faults = vec((any::<Index>(), Damage::any()), 4);
    let cases = (any_hypergraph(), spare, faults);
    for options in modes(7) {
        let refused = Cell::new(0);
        proptest!(seeded(400), |((hypergraph, spare, faults) in &cases)| {
            let (frames, _) = solve_spoiled(&hypergraph, &options, spare, |_, _| ());
            for (target, damage) in faults {
                let (_, error) = solve_spoiled(&hypergraph, &options, spare, |number, frame| {
                    if number == target.index(frames) {
                        damage.apply(frame);
                    }
                });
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
    let (frames, _) = solve_spoiled(&groups, &options, u64::MAX, |_, _| ());
    let survives = |&(target, place): &(usize, u32)| {
        let flag = |number, frame: &mut Frame| {
            if number == target {
                Damage::Flag(place).apply(frame);
            }
        };
        solve_spoiled(&groups, &options, u64::MAX, flag).1.is_none()
    };
    let faults = (0..frames).flat_map(|target| (0..24).map(move |place| (target, place)));
    assert!(faults.filter(survives).count() > 0);
}
