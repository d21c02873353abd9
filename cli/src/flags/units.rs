//! Times and sizes, as flags give them.

use std::time::Duration;

use bytesize::ByteSize;

/// No deadline is further off than a century, so that every clock can hold it.
const LONGEST: Duration = Duration::from_hours(100 * 365 * 24);

/// Seconds, or a time with its unit.
pub fn duration(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let time = seconds.or_else(|| humantime::parse_duration(text).ok());
    time.map(|time| time.min(LONGEST)).ok_or("expected a time such as 90, 500ms, 5m or 7d".into())
}

/// A [`duration`] that is not zero.
pub fn time_limit(text: &str) -> Result<Duration, String> {
    Some(duration(text)?).filter(|time| !time.is_zero()).ok_or("expected a time above 0".into())
}

/// Bytes, or a size with its unit.
pub fn size(text: &str) -> Result<u64, String> {
    let size = text.parse().map(|ByteSize(bytes)| bytes).ok().filter(|&bytes| bytes > 0);
    size.ok_or("expected a size such as 500MB or 16GiB".into())
}
