//! Numbers whose point or comma may as well group the thousands.

use crate::name::quoted;
use crate::read::Fault;
use crate::read::cell::may_group_thousands;
use crate::read::named::Recorder;

/// Where semicolons split the fields, a point may group the thousands.
#[inline]
pub(super) fn check_thousands(
    threshold: Option<&str>,
    delimiter: Option<char>,
) -> Result<(), Fault> {
    match threshold.filter(|text| delimiter == Some(';') && text.ends_with(".000")) {
        Some(threshold) => Err(Fault::new(format!(
            "the threshold {} is ambiguous: write it with no separator",
            quoted(threshold)
        ))),
        None => Ok(()),
    }
}

/// Warns of a comma in `cell`, which `--where` tests. Where semicolons split the fields, it is a
/// decimal one.
#[inline]
pub(super) fn warn_of_thousands(cell: &str, delimiter: Option<char>, recorder: &mut Recorder) {
    if may_group_thousands(cell) && delimiter != Some(';') {
        let text = "--where takes a number's comma for a decimal point; if it groups the thousands, \
                    write the number without it";
        recorder.context.warn(recorder.place, text);
    }
}
