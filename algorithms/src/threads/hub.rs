//! The exchange between threads: shared mailboxes, and a clock that the last to announce ticks.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::{Stop, Threads, Watcher};
use crate::{Clock, Error, Exchange, Frame, Job, ShardId, Summary, Tick};

/// Waking a thread takes longer than most rounds, so a shard that has a core to itself first spins
/// for this long.
const SPIN: Duration = Duration::from_micros(300);

/// A shard that fails wakes the others, so only shards that are out of step could wait this long.
const DEADLINE: Duration = Duration::from_secs(24 * 60 * 60);

pub(super) struct Hub<'a> {
    shards: usize,
    spin: Duration,
    watcher: Watcher<'a>,
    state: Mutex<State>,
    /// Grows whenever a wait may be over.
    events: AtomicU64,
    event: Condvar,
}

struct State {
    /// `mail[swap % 2][to][from]`. A shard is at most one swap ahead of another.
    mail: [Vec<Vec<Frame>>; 2],
    /// How often any shard has posted its frames.
    posts: u64,
    summaries: Vec<Summary>,
    clock: Clock,
    /// The last tick. The next one needs a summary from every shard, so none is missed.
    tick: Option<Tick>,
    sleepers: usize,
    failed: bool,
}

/// One shard's end of the hub. Dropping it before [`finish`](Self::finish) interrupts the others.
pub(super) struct Port<'a> {
    hub: &'a Hub<'a>,
    shard: ShardId,
    swaps: u64,
    announced: Summary,
    finished: bool,
}

impl<'a> Hub<'a> {
    pub fn new(job: &Job, weight_decimals: u32, watcher: Watcher<'a>) -> Self {
        let shards = job.shards as usize;
        let state = State {
            mail: [(); 2].map(|()| vec![vec![Frame::new(); shards]; shards]),
            posts: 0,
            summaries: Vec::new(),
            clock: Clock::start(job.clone(), weight_decimals),
            tick: None,
            sleepers: 0,
            failed: false,
        };
        Self {
            shards,
            spin: if job.shards <= Threads::cores() { SPIN } else { Duration::ZERO },
            watcher,
            state: Mutex::new(state),
            events: AtomicU64::new(0),
            event: Condvar::new(),
        }
    }

    pub fn port(&'a self, shard: ShardId) -> Port<'a> {
        Port { hub: self, shard, swaps: 0, announced: Summary::default(), finished: false }
    }

    pub fn into_clock(self) -> Clock {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).clock
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn notify(&self, state: &State) {
        self.events.fetch_add(1, Ordering::Relaxed);
        if state.sleepers > 0 {
            self.event.notify_all();
        }
    }

    /// Waits until `ready` yields.
    fn wait<'s, T>(
        &'s self,
        mut state: MutexGuard<'s, State>,
        mut ready: impl FnMut(&mut State) -> Option<T>,
    ) -> Result<T, Error> {
        let start = Instant::now();
        loop {
            if let Some(value) = ready(&mut state) {
                return Ok(value);
            }
            if state.failed || start.elapsed() > DEADLINE {
                return Err(Error::Interrupted("another shard stopped".into()));
            }
            if start.elapsed() < self.spin {
                let seen = self.events.load(Ordering::Relaxed);
                drop(state);
                while self.events.load(Ordering::Relaxed) == seen && start.elapsed() < self.spin {
                    std::thread::yield_now();
                }
                state = self.lock();
            } else {
                state.sleepers += 1;
                (state, _) = self
                    .event
                    .wait_timeout(state, DEADLINE)
                    .unwrap_or_else(PoisonError::into_inner);
                state.sleepers -= 1;
            }
        }
    }
}

impl Port<'_> {
    pub fn finish(&mut self) {
        self.finished = true;
    }
}

impl Drop for Port<'_> {
    fn drop(&mut self) {
        if !self.finished {
            let mut state = self.hub.lock();
            state.failed = true;
            self.hub.notify(&state);
        }
    }
}

impl Exchange for Port<'_> {
    fn announce(&mut self, summary: Summary) -> Result<(), Error> {
        self.announced = summary;
        let state = &mut *self.hub.lock();
        state.summaries.push(summary);
        if state.summaries.len() == self.hub.shards {
            state.tick = Some(state.clock.tick(&state.summaries)?);
            state.summaries.clear();
            match (self.hub.watcher)(state.clock.progress()).break_value() {
                Some(Stop::Job) => return Err(Error::Interrupted("the job was stopped".into())),
                Some(Stop::Search) => state.clock.stop_search(),
                None => {}
            }
            self.hub.notify(state);
        }
        Ok(())
    }

    fn swap(&mut self, frames: Vec<Frame>) -> Result<Vec<Frame>, Error> {
        let (side, shard) = (self.swaps as usize % 2, self.shard.index());
        self.swaps += 1;
        let all_posted = self.swaps * self.hub.shards as u64;
        let mut state = self.hub.lock();
        state.mail[side].iter_mut().zip(frames).for_each(|(mailbox, frame)| mailbox[shard] = frame);
        state.posts += 1;
        if state.posts == all_posted {
            self.hub.notify(&state);
        }
        self.hub.wait(state, |state| {
            let mailbox = state.mail[side][shard].iter_mut();
            (state.posts >= all_posted).then(|| mailbox.map(std::mem::take).collect())
        })
    }

    fn await_tick(&mut self) -> Result<Tick, Error> {
        let round = self.announced.round;
        self.hub.wait(self.hub.lock(), |state| state.tick.filter(|tick| tick.round == round))
    }
}
