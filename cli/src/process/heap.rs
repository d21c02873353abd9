//! Gives a server's freed memory back to the system.
//!
//! Left alone, glibc keeps much of it, and a node would look as large after a job as during it.

use std::thread;
use std::time::Duration;

const TRIM_EVERY: Duration = Duration::from_secs(2);

/// Starts to trim the heap. Call it before any other thread starts.
#[allow(unsafe_code, reason = "the standard library has no call for this")]
pub fn keep_trimmed() {
    // Trimming never shrinks the top of any arena but the first.
    // SAFETY: this takes no pointer, and no other thread is allocating yet.
    unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    thread::spawn(|| {
        loop {
            thread::sleep(TRIM_EVERY);
            // SAFETY: this takes no pointer, and locks the heap as `malloc` does.
            unsafe { libc::malloc_trim(0) };
        }
    });
}
