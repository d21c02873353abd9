//! Puts off the signals that would end the process, until it has cleaned up.
//!
//! signal-hook cannot do this: it never gives a signal its default action back, and cannot tell
//! which signals are ignored, as under `nohup`.

#![allow(unsafe_code, reason = "the standard library has no call for this")]

use std::ffi::c_int;
use std::sync::atomic::{AtomicI32, Ordering};

#[cfg(unix)]
const ENDING: [c_int; 6] =
    [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGXCPU, libc::SIGXFSZ];
#[cfg(not(unix))]
const ENDING: [c_int; 2] = [libc::SIGINT, libc::SIGTERM];

/// The signal that has come, or 0.
static CAUGHT: AtomicI32 = AtomicI32::new(0);

extern "C" fn catch(signal: c_int) {
    CAUGHT.store(signal, Ordering::Relaxed);
}

/// While it lasts, a signal that would end the process waits. It does so when this is dropped.
pub struct Reprieve {
    signals: Vec<c_int>,
}

impl Reprieve {
    /// Leaves alone the signals that are ignored, or that the process handles itself.
    pub fn begin() -> Self {
        Self::against(&ENDING)
    }

    /// Like [`begin`](Self::begin), for these `signals` only.
    pub fn against(signals: &[c_int]) -> Self {
        let signals = Vec::from_iter(signals.iter().copied().filter(|&signal| is_default(signal)));
        for &signal in &signals {
            // SAFETY: the handler only stores to an atomic.
            unsafe { libc::signal(signal, catch as *const () as libc::sighandler_t) };
        }
        Self { signals }
    }

    /// Whether a signal waits.
    pub fn is_over(&self) -> bool {
        CAUGHT.load(Ordering::Relaxed) != 0
    }
}

impl Drop for Reprieve {
    fn drop(&mut self) {
        for &signal in &self.signals {
            // SAFETY: this is the action that the signal had before.
            unsafe { libc::signal(signal, libc::SIG_DFL) };
        }
        if self.is_over() {
            // SAFETY: this takes no pointer.
            unsafe { libc::raise(CAUGHT.swap(0, Ordering::Relaxed)) };
        }
    }
}

#[cfg(unix)]
fn is_default(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_DFL
    }
}

#[cfg(not(unix))]
fn is_default(signal: c_int) -> bool {
    // SAFETY: `SIG_GET` only reads the action.
    unsafe { libc::signal(signal, libc::SIG_GET) == libc::SIG_DFL }
}
