//! Ctrl-C during a search: the first asks for the best set so far, and the second ends the process.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::{io, process, thread};

use hgmis::{Phase, Progress, Stop};
use signal_hook::consts::SIGINT;
use signal_hook::flag;
#[cfg(unix)]
use tokio::signal::unix::{Signal, SignalKind, signal};
#[cfg(windows)]
use tokio::signal::windows::ctrl_c as interrupts;

use crate::terminal::tell;

/// The exit status of a process that SIGINT ended.
const INTERRUPTED: i32 = 130;

/// Whether the user has had enough of a search. Until it listens, Ctrl-C ends the process as usual.
#[derive(Default)]
pub struct Interrupt {
    pressed: OnceLock<Arc<AtomicBool>>,
}

impl Interrupt {
    /// Watches a job on this process's threads, and listens once its search has begun.
    pub fn watch(&self, progress: Progress) -> ControlFlow<Stop> {
        if progress.phase == Phase::Improving {
            self.pressed.get_or_init(|| {
                let pressed = Arc::default();
                tell(match catch_once(&pressed) {
                    Ok(()) => {
                        "Searching for a better set. Ctrl-C gives the best one so far.".into()
                    }
                    Err(why) => format!("warning: Ctrl-C will end the search without a set: {why}"),
                });
                pressed
            });
        }
        self.verdict()
    }

    /// Listens from now on, for a job on a fleet. It answers even while the coordinator is away.
    pub fn listen(&self) -> io::Result<()> {
        let pressed = self.pressed.get_or_init(Arc::default).clone();
        let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
        let mut interrupts = runtime.block_on(async { interrupts() })?;
        let listen = move || {
            runtime.block_on(interrupts.recv());
            tell("Asking for the best set so far. Press Ctrl-C again to leave without it.");
            pressed.store(true, Ordering::Relaxed);
            runtime.block_on(interrupts.recv());
            process::exit(INTERRUPTED)
        };
        thread::Builder::new().spawn::<_, ()>(listen).map(drop)
    }

    /// What a job's watcher answers.
    pub fn verdict(&self) -> ControlFlow<Stop> {
        match self.pressed.get().is_some_and(|pressed| pressed.load(Ordering::Relaxed)) {
            true => ControlFlow::Break(Stop::Search),
            false => ControlFlow::Continue(()),
        }
    }
}

/// Handlers run in this order, so the first finds the flag set only from the second signal on.
fn catch_once(pressed: &Arc<AtomicBool>) -> io::Result<()> {
    flag::register_conditional_default(SIGINT, pressed.clone())?;
    flag::register(SIGINT, pressed.clone()).map(drop)
}

#[cfg(unix)]
fn interrupts() -> io::Result<Signal> {
    signal(SignalKind::interrupt())
}
