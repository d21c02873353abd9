//! Lines for the user, which stay clear of the line of progress.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::MultiProgress;

static QUIET: AtomicBool = AtomicBool::new(false);

/// Hidden unless standard error is a terminal that can redraw a line.
pub(super) static SCREEN: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// From now on, only errors show.
pub fn silence() {
    QUIET.store(true, Ordering::Relaxed);
}

pub fn is_quiet() -> bool {
    QUIET.load(Ordering::Relaxed)
}

/// Writes a line even under `--quiet`. Unlike `eprintln!`, it does not panic on a closed pipe.
pub fn insist(line: impl Display) {
    // With standard error gone, there is nobody left to tell.
    SCREEN.suspend(|| writeln!(io::stderr(), "{line}").ok());
}

/// Writes a line, except under `--quiet`.
pub fn tell(line: impl Display) {
    if !is_quiet() {
        insist(line);
    }
}

/// Tells each of the `warnings`.
pub fn warn(warnings: impl IntoIterator<Item = impl Display>) {
    warnings.into_iter().for_each(|warning| tell(format_args!("warning: {warning}")));
}
