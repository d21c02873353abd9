//! A line for the user, before SIGTERM ends the process.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::reprieve::Reprieve;
use crate::terminal;

/// The longest that the signal waits.
const GLANCE: Duration = Duration::from_millis(50);

/// Does the `work`. If SIGTERM comes meanwhile, the process writes the `words` before it ends.
pub fn with_last_words<T>(words: &str, work: impl FnOnce() -> T) -> T {
    let reprieve = Reprieve::against(&[libc::SIGTERM]);
    thread::scope(|scope| {
        let (_at_work, done) = mpsc::channel::<()>();
        let watch = move || {
            while !reprieve.is_over() && done.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout)
            {
            }
            if reprieve.is_over() {
                terminal::insist(words);
            }
            drop(reprieve);
        };
        // Without a thread the reprieve ends here, and only the words are lost.
        thread::Builder::new().spawn_scoped(scope, watch).ok();
        work()
    })
}
