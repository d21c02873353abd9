//! Keeps an ended job from being removed under the clients that wait for it.

use std::{
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

/// How long a job stays after a call, so that its client can make the next one.
pub const GRACE: Duration = Duration::from_secs(5);

/// The calls that need one job. Each has a clone, which it drops when it ends.
#[derive(Clone)]
pub struct Hold(Arc<Mutex<Instant>>);

impl Hold {
    /// A new job counts as just called for, and so does a recovered one: its client is on the way.
    pub fn new() -> Self {
        Self(Arc::new(Mutex::new(Instant::now())))
    }

    pub fn is_held(&self) -> bool {
        Arc::strong_count(&self.0) > 1
            || self.0.lock().unwrap_or_else(PoisonError::into_inner).elapsed() < GRACE
    }
}

impl Drop for Hold {
    fn drop(&mut self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Instant::now();
    }
}
