//! The line of progress.

use std::io::{self, IsTerminal};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use bytesize::ByteSize;
use hgmis::client::{Phase, Progress, Standing};
use hgmis::internal::words::{count, number};
use hgmis::{Input, Weight};
use hgmis_hypergraph::printable;
use indicatif::{ProgressBar, ProgressStyle};

use super::screen::{SCREEN, is_quiet};

const TICK: Duration = Duration::from_millis(100);

const SPINNER: &str = "{spinner:.cyan} {elapsed:>3.dim} {wide_msg}";
const BAR: &str =
    "{spinner:.cyan} {elapsed:>3.dim} {msg:22} {bar:24.cyan/dim} {percent:>3}% {prefix}";

/// How much of the input has been read. A format that streams is read while it is uploaded.
static PERCENT_READ: AtomicU8 = AtomicU8::new(0);
static COMPLEMENT: AtomicBool = AtomicBool::new(false);

/// From now on, a search's progress is in terms of the vertices that it leaves out.
pub fn follow_complement() {
    COMPLEMENT.store(true, Relaxed);
}

/// The line of progress. It disappears when dropped, and costs nothing where it cannot show.
pub struct Activity {
    bar: Option<ProgressBar>,
    /// The phase and color on show.
    stage: Mutex<Option<(Phase, u32)>>,
}

impl Activity {
    /// Shows a spinner beside what the process is `doing`.
    pub fn start(doing: &str) -> Self {
        let bar = (!is_quiet() && !SCREEN.is_hidden()).then(|| {
            let bar = SCREEN.add(ProgressBar::no_length());
            bar.set_style(style(SPINNER));
            bar.enable_steady_tick(TICK);
            bar
        });
        let activity = Self { bar, stage: Mutex::new(None) };
        activity.show(doing);
        activity
    }

    /// Shows how much of `input` has been read, unless the user is typing it. It is the input that
    /// this gives back which tells.
    pub fn reading(input: Input) -> (Input, Option<Self>) {
        let doing = format!("Reading {}", printable(&input.name()));
        let typed = input.is_stdin() && io::stdin().is_terminal();
        let activity = (!typed).then(|| Self::start(&doing));
        let Some(bar) = activity.as_ref().and_then(|activity| activity.bar.clone()) else {
            return (input, activity);
        };
        let show = move |percent| {
            PERCENT_READ.store(percent, Relaxed);
            bar.set_message(format!("{doing}: {percent}%"));
        };
        (input.on_progress(show), activity)
    }

    /// Shows how many pins of the input called `name` have been read, if its size is not known.
    pub fn show_pins(&self, name: &str, pins: u64) {
        if self.bar.is_some() && PERCENT_READ.load(Relaxed) == 0 {
            self.show(&format!("Reading {name}: {}", count(pins, "pin", "pins")));
        }
    }

    /// Shows work that has no measure.
    pub fn show(&self, doing: &str) {
        let Some(bar) = &self.bar else { return };
        if self.enter(None) {
            bar.set_style(style(SPINNER));
        }
        bar.set_message(printable(doing).into_owned());
    }

    /// Shows how much of an upload has left.
    pub fn show_upload(&self, bytes: u64) {
        if self.bar.is_some() {
            let share = match PERCENT_READ.load(Relaxed) {
                0 | 100 => String::new(),
                percent => format!(", {percent}% of the input"),
            };
            self.show(&format!("Uploading: {}{share}", ByteSize(bytes)));
        }
    }

    /// Shows how far a job of so many `vertices` has come. It is cheap enough for every round.
    pub fn show_job(&self, progress: Progress, vertices: u32) {
        let Some(bar) = &self.bar else { return };
        let (doing, settled) = match progress.phase() {
            Phase::Loading => return self.show("Loading the shards"),
            Phase::Decomposing => ("Decomposing", "of vertices colored"),
            Phase::Solving => ("Solving", "of vertices decided"),
            Phase::Improving => return self.show(&improving(progress.standing)),
            Phase::Checking => return self.show("Checking the set"),
        };
        bar.set_position(progress.settled);
        if self.enter(Some((progress.phase(), progress.color))) {
            bar.set_length(vertices.into());
            bar.set_prefix(settled);
            bar.set_message(format!("{doing}, color {}", u64::from(progress.color) + 1));
            bar.set_style(style(BAR));
        }
    }

    /// Whether `stage` is new.
    fn enter(&self, stage: Option<(Phase, u32)>) -> bool {
        let mut shown = self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::replace(&mut *shown, stage) != stage
    }
}

impl Drop for Activity {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
            SCREEN.remove(bar);
        }
    }
}

/// The best set of a search, and the bound that it closes in on.
fn improving(standing: Option<Standing>) -> String {
    let Some(Standing { best, bound, total, decimals }) = standing else {
        return "Improving the set".into();
    };
    let show = |units| number(Weight::new(units, decimals));
    if COMPLEMENT.load(Relaxed) {
        let [best, bound] = [best, bound].map(|units| show(total.saturating_sub(units)));
        format!("Improving the set: {best} left out, bound {bound}")
    } else {
        format!("Improving the set: {}, bound {}", show(best), show(bound))
    }
}

fn style(template: &str) -> ProgressStyle {
    let style = ProgressStyle::with_template(template);
    style.unwrap_or_else(|_| ProgressStyle::default_spinner()).progress_chars("━╸─")
}
