//! How long a client waits for what is missing, and what it says meanwhile.

use std::time::{Duration, Instant};

use humantime::format_duration;

use crate::event::Listener;
use crate::{Error, Event};

/// A wait that comes back within this time is no news.
const LULL: Duration = Duration::from_secs(2);

/// The time that a client has waited since things last went well.
pub struct Patience {
    pub limit: Duration,
    spent: Duration,
    /// What the user last heard that the client waits for.
    told: String,
    last_wait: Instant,
}

impl Patience {
    pub fn new(limit: Duration) -> Self {
        Self { limit, spent: Duration::ZERO, told: String::new(), last_wait: Instant::now() }
    }

    pub fn left(&self) -> Duration {
        self.limit.saturating_sub(self.spent)
    }

    pub fn spend(&mut self, time: Duration) {
        self.spent += time;
    }

    /// Nothing is missing any more.
    pub fn restore(&mut self) {
        self.spent = Duration::ZERO;
        if self.last_wait.elapsed() > LULL {
            self.told.clear();
        }
    }

    pub fn wait_for_coordinator(
        &mut self,
        url: &str,
        cause: &str,
        listener: &Listener,
    ) -> Result<(), Error> {
        if self.limit.is_zero() {
            return Err(Error::failed(format!("cannot reach the coordinator at {url}: {cause}")));
        }
        self.wait(format!("waiting for the coordinator at {url}: {cause}"), listener)
    }

    /// Says that the client is `waiting`, unless it has just said so, or fails if the time is up.
    pub fn wait(&mut self, waiting: String, listener: &Listener) -> Result<(), Error> {
        if self.left().is_zero() {
            let limit = format_duration(self.limit);
            return Err(Error::failed(format!("gave up after {limit} of {waiting}")));
        }
        self.last_wait = Instant::now();
        if waiting != self.told {
            listener(Event::Waiting { waiting: &waiting, limit: self.limit });
            self.told = waiting;
        }
        Ok(())
    }
}
