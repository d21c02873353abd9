//! Lets the rounds of a small job, and the node's messages, go before the work of a long job.

use hgmis_algorithms::{Job, Waiting};

/// From this many pins on, a round is long enough to hold up another job's.
const LONG_PINS: u64 = 1_000_000;

/// Lowers the priority of the calling thread, if it works on a long `job`.
pub fn adjust(job: &Job) {
    if is_long(job) {
        lower();
    }
}

/// How the shards of `job` wait. Those of a small job must not yield their cores to a long one's.
pub fn waiting(job: &Job) -> Waiting {
    if is_long(job) { Waiting::Eager } else { Waiting::Asleep }
}

fn is_long(job: &Job) -> bool {
    job.pins >= LONG_PINS || job.options.improve.is_some()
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
