//! Turns another crate's panic on a damaged file into a fault.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::read::Fault;

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// What `decode` gives, or the fault of a damaged `file` if it panics. The decoders of Parquet and
/// xlsx index by numbers that the file gives them. What `decode` used must not be used again after
/// a fault.
pub(super) fn contain<T>(
    file: &str,
    decode: impl FnOnce() -> Result<T, Fault>,
) -> Result<T, Fault> {
    static SILENCE: Once = Once::new();
    // Every other panic still goes to the hook that was there.
    SILENCE.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_CONTAINED.get() {
                earlier(panic);
            }
        }));
    });
    let outer = IS_CONTAINED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_CONTAINED.set(outer);
    outcome.unwrap_or_else(|_| Err(damaged(file, "its parts do not fit together")))
}

pub(super) fn damaged(file: &str, cause: impl ToString) -> Fault {
    let cause: String = cause.to_string().chars().take(200).collect();
    Fault::new(format!("the {file} is cut short or damaged: {cause}"))
}
