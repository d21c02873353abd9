//! How much of an input has been read.

use std::fmt;
use std::io::{self, Read};
use std::ops::Range;
use std::sync::{Arc, Mutex};

/// The percentage at which a file that is held whole has come in. Parsing it takes longer.
pub(super) const LOADED: u64 = 20;

/// Is told each percentage that the reading reaches, on whichever thread reaches it.
#[derive(Clone)]
pub struct ProgressWatcher(pub Arc<dyn Fn(u8) + Send + Sync>);

impl fmt::Debug for ProgressWatcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ProgressWatcher")
    }
}

/// Turns steps of work into percentages, which only rise. Its clones are one meter.
#[derive(Clone)]
pub(super) struct Meter(Option<(ProgressWatcher, Arc<Mutex<Stage>>)>);

/// So many `steps` that take the reading through a `span` of percentages.
struct Stage {
    span: Range<u64>,
    steps: u64,
    told: u64,
}

impl Meter {
    pub fn new(watcher: Option<ProgressWatcher>) -> Self {
        let stage = || Arc::new(Mutex::new(Stage { span: 0..100, steps: 0, told: 0 }));
        Self(watcher.map(|watcher| (watcher, stage())))
    }

    pub fn is_watched(&self) -> bool {
        self.0.is_some()
    }

    /// `input`, whose `size` bytes are the steps from here on. A size of 0 is not known.
    pub fn count<R: Read>(&self, input: R, size: u64) -> impl Read + use<R> {
        self.with_stage(|stage, _| (stage.span.start, stage.steps) = (stage.told, size));
        self.lead_to(LOADED);
        let meter = self.clone();
        Counted::new(input, move |bytes| meter.reach(bytes))
    }

    /// Has the stage end at `percent`, unless it started beyond that.
    pub fn lead_to(&self, percent: u64) {
        self.with_stage(|Stage { span, .. }, _| span.end = percent.max(span.start));
    }

    /// Starts a stage of so many `steps`.
    pub fn begin(&self, span: Range<u64>, steps: u64) {
        self.with_stage(|stage, _| (stage.span, stage.steps) = (span, steps));
    }

    /// Notes that `done` steps of the stage are done.
    #[inline]
    pub fn reach(&self, done: u64) {
        self.with_stage(|Stage { span, steps, told }, watcher| {
            let scaled = done.min(*steps).saturating_mul(span.end - span.start);
            if let Some(within) = scaled.checked_div(*steps)
                && span.start + within > *told
            {
                *told = span.start + within;
                watcher.0(*told as u8);
            }
        });
    }

    /// Like [`reach`](Self::reach), for steps that are taken one by one and are too small to tell.
    #[inline]
    pub fn pass(&self, step: u64) {
        if step.is_multiple_of(1024) {
            self.reach(step);
        }
    }

    #[inline]
    fn with_stage(&self, act: impl FnOnce(&mut Stage, &ProgressWatcher)) {
        if let Some((watcher, stage)) = &self.0
            && let Ok(mut stage) = stage.lock()
        {
            act(&mut stage, watcher);
        }
    }
}

/// A reader that tells how many bytes it has given so far.
pub(super) struct Counted<R, F> {
    input: R,
    tell: F,
    bytes: u64,
}

impl<R, F: Fn(u64)> Counted<R, F> {
    pub fn new(input: R, tell: F) -> Self {
        Self { input, tell, bytes: 0 }
    }
}

impl<R: Read, F: Fn(u64)> Read for Counted<R, F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.input.read(buffer)?;
        self.bytes += read as u64;
        (self.tell)(self.bytes);
        Ok(read)
    }
}
