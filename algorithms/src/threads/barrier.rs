//! Where threads wait for each other.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::Error;

/// An eager thread yields its core for this long, and at least this often, before it sleeps. Where
/// threads outnumber the cores, each yield gives all the others a turn.
const EAGER_TIME: Duration = Duration::from_micros(300);
const EAGER_YIELDS: u32 = 4;

/// A shard that fails wakes the others, so only shards that are out of step could wait this long.
const DEADLINE: Duration = Duration::from_secs(24 * 60 * 60);

/// How a thread waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Waiting {
    /// It stays awake for a while, since to sleep and be woken takes longer than most hops.
    Eager,
    /// It sleeps at once, and so gets its core back at once from a thread that is never done.
    Asleep,
}

/// Opens each time that all its parties have arrived. To arrive is not to wait.
pub(super) struct Barrier {
    parties: u64,
    waiting: Waiting,
    arrivals: AtomicU64,
    closed: AtomicBool,
    sleepers: Mutex<usize>,
    bell: Condvar,
}

/// No lock here is held across anything that a panic could leave half done.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Barrier {
    pub fn new(parties: usize, waiting: Waiting) -> Self {
        Self {
            parties: parties as u64,
            waiting,
            arrivals: AtomicU64::new(0),
            closed: AtomicBool::new(false),
            sleepers: Mutex::new(0),
            bell: Condvar::new(),
        }
    }

    pub fn arrive(&self) {
        if (self.arrivals.fetch_add(1, SeqCst) + 1).is_multiple_of(self.parties) {
            self.ring();
        }
    }

    /// Fails every wait that is not over yet.
    pub fn close(&self) {
        self.closed.store(true, SeqCst);
        self.ring();
    }

    /// Waits until it has opened so many `times`.
    pub fn wait(&self, times: u64) -> Result<(), Error> {
        let is_open = || self.arrivals.load(SeqCst) >= times * self.parties;
        let is_pending = || !is_open() && !self.closed.load(SeqCst);
        if self.waiting == Waiting::Eager && is_pending() {
            let (start, mut yields) = (Instant::now(), 0);
            while is_pending() && (yields < EAGER_YIELDS || start.elapsed() < EAGER_TIME) {
                std::thread::yield_now();
                yields += 1;
            }
        }
        if is_pending() {
            let mut sleepers = lock(&self.sleepers);
            *sleepers += 1;
            let woken = self.bell.wait_timeout_while(sleepers, DEADLINE, |_| is_pending());
            *woken.unwrap_or_else(PoisonError::into_inner).0 -= 1;
        }
        is_open().then_some(()).ok_or_else(|| Error::Interrupted("another shard stopped".into()))
    }

    fn ring(&self) {
        // The lock is free again before the sleepers wake, or each would sleep once more, on that.
        let sleepers = *lock(&self.sleepers);
        if sleepers > 0 {
            self.bell.notify_all();
        }
    }
}
