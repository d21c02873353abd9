//! Lets the rounds of a small job, and the node's messages, go before the work of a long job.

use hgmis_algorithms::Job;

/// From this many pins on, a round is long enough to hold up another job's.
const LONG_PINS: u64 = 1_000_000;

/// Lowers the priority of the calling thread, if it works on a long `job`.
pub fn adjust(job: &Job) {
    if job.pins >= LONG_PINS || job.options.improve.is_some() {
        lower();
    }
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "the standard library has no call for this")]
fn lower() {
    // SAFETY: this takes no pointer. Where it fails, the thread keeps its priority.
    unsafe { libc::nice(10) };
}

/// Only Linux gives each thread a niceness of its own.
#[cfg(not(target_os = "linux"))]
fn lower() {}
