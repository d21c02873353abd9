//! Keeps glibc's heap from taking more than it needs.

#![allow(unsafe_code, reason = "the standard library has no call for this")]

use std::thread;
use std::time::Duration;

use rlimit::{INFINITY, Resource};

const TRIM_EVERY: Duration = Duration::from_secs(2);

/// Starts to give a server's freed memory back to the system. Left alone, glibc keeps much of it,
/// and a node would look as large after a job as during it. Call it before any other thread starts.
pub fn keep_trimmed() {
    // Trimming never shrinks the top of any arena but the first.
    use_one_arena();
    thread::spawn(|| {
        loop {
            thread::sleep(TRIM_EVERY);
            // SAFETY: this takes no pointer, and locks the heap as `malloc` does.
            unsafe { libc::malloc_trim(0) };
        }
    });
}

/// Each thread's arena reserves 64 MiB of address space, which counts against `ulimit -v` though it
/// is never touched. Call it before any other thread starts.
pub fn spare_address_space() {
    if Resource::AS.get().is_ok_and(|(soft, _)| soft != INFINITY) {
        use_one_arena();
    }
}

fn use_one_arena() {
    // SAFETY: this takes no pointer, and no other thread is allocating yet.
    unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
}
