//! Work on a thread of its own. The caller waits without the GIL and hears Ctrl-C, and a panic stays
//! on that thread.

use std::any::Any;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use hgmis::Stop;
use pyo3::exceptions::{PyBaseException, PyKeyboardInterrupt};
use pyo3::prelude::*;

use crate::failure::Failure;

/// The longest that a signal waits for its handler.
const GLANCE: Duration = Duration::from_millis(50);

/// How long an interrupted search gets to give its best set.
const GRACE: Duration = Duration::from_secs(10);

/// The usual stack of a main thread, on which the command does this work.
const STACK: usize = 8 << 20;

/// What the work and its caller know of each other.
#[derive(Default)]
pub struct Control {
    is_searching: AtomicBool,
    has_had_enough: AtomicBool,
    is_abandoned: AtomicBool,
    warnings: Mutex<Vec<String>>,
}

impl Control {
    pub fn warn(&self, warning: &str) {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).push(warning.into());
    }

    /// The warnings so far.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// What the watcher of a job answers, which `is_searching` or not.
    pub fn verdict(&self, is_searching: bool) -> ControlFlow<Stop> {
        self.is_searching.fetch_or(is_searching, Relaxed);
        match (self.is_abandoned(), self.has_had_enough.load(Relaxed)) {
            (true, _) => ControlFlow::Break(Stop::Job),
            (_, true) => ControlFlow::Break(Stop::Search),
            _ => ControlFlow::Continue(()),
        }
    }

    /// Whether nobody waits for the work any more.
    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned.load(Relaxed)
    }

    /// Unwinds the work's own thread, in silence, if it is abandoned. This is for watchers that have
    /// no way to say so.
    pub fn leave_if_abandoned(&self) {
        if self.is_abandoned() {
            panic::resume_unwind(Box::new(()));
        }
    }
}

/// What `work` gives.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Arc<Control>) -> Result<T, Failure> + Send + 'static,
) -> PyResult<T> {
    Task::start(work)?.wait(py)
}

/// What a job gives, and the `KeyboardInterrupt` if one has ended its search.
pub type Searched<T> = (T, Option<Py<PyBaseException>>);

/// Like [`run`], for a job that may search. Ctrl-C then asks for its best set so far.
pub fn search<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Arc<Control>) -> Result<T, Failure> + Send + 'static,
) -> PyResult<Searched<T>> {
    let mut task = Task::start(work)?;
    let interrupt = match task.wait(py) {
        Ok(value) => return Ok((value, None)),
        Err(error) => error,
    };
    if interrupt.is_instance_of::<PyKeyboardInterrupt>(py)
        && task.control.is_searching.load(Relaxed)
    {
        task.control.has_had_enough.store(true, Relaxed);
        let deadline = Instant::now() + GRACE;
        while Instant::now() < deadline {
            match task.glance(py)? {
                Some(Ok(value)) => return Ok((value, Some(interrupt.into_value(py)))),
                Some(Err(_)) => break,
                None => {}
            }
        }
    }
    Err(interrupt)
}

/// The work is abandoned when this is dropped.
struct Task<T> {
    outcome: Receiver<Result<T, Failure>>,
    control: Arc<Control>,
}

impl<T: Send + 'static> Task<T> {
    fn start(
        work: impl FnOnce(&Arc<Control>) -> Result<T, Failure> + Send + 'static,
    ) -> Result<Self, Failure> {
        let (sender, outcome) = mpsc::sync_channel(1);
        let task = Self { outcome, control: Arc::default() };
        let control = task.control.clone();
        let contained = move || {
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&control)));
            _ = sender.send(outcome.unwrap_or_else(|panic| Err(bug(&*panic))));
        };
        let thread = thread::Builder::new().name("hgmis".into()).stack_size(STACK).spawn(contained);
        thread.map_err(|why| Failure::too_large(format!("cannot start a thread: {why}")))?;
        Ok(task)
    }

    fn wait(&mut self, py: Python<'_>) -> PyResult<T> {
        loop {
            if let Some(outcome) = self.glance(py)? {
                return Ok(outcome?);
            }
        }
    }

    /// The outcome if it comes soon, or the exception of a signal's handler.
    fn glance(&mut self, py: Python<'_>) -> PyResult<Option<Result<T, Failure>>> {
        let outcome = &mut self.outcome;
        match py.detach(move || outcome.recv_timeout(GLANCE)) {
            Ok(outcome) => Ok(Some(outcome)),
            Err(RecvTimeoutError::Timeout) => py.check_signals().map(|()| None),
            Err(RecvTimeoutError::Disconnected) => Ok(Some(Err(bug(&())))),
        }
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.control.is_abandoned.store(true, Relaxed);
    }
}

fn bug(panic: &dyn Any) -> Failure {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref().copied()).unwrap_or("its thread has ended");
    Failure::internal(format!("a bug in hgmis has stopped the work: {text}"))
}
