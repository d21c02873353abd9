//! One pass over JSON before its parser sees it.

use super::text::line_of;
use super::{Context, Fault};
use crate::limits;

/// The memory that a parsed value takes, besides its text.
const VALUE: usize = 32;

/// Refuses deep nesting, and claims memory for every value that `text` may hold.
pub(super) fn survey(text: &str, context: &mut Context) -> Result<(), Fault> {
    let mut depth = 0usize;
    for (at, byte) in outside_strings(text) {
        match byte {
            b'[' | b'{' if depth == limits::NESTING => {
                let cause = format!("brackets nest deeper than the limit of {}", limits::NESTING);
                return Err(Fault::at(line_of(&text[at..], text), cause));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    let values = memchr::memchr_iter(b',', text.as_bytes()).count();
    context.memory.spend(values.saturating_mul(VALUE))
}

/// `json` with `null` for the `NaN` and `Infinity` that Python writes and that JSON lacks.
pub(super) fn without_non_finite(json: String) -> String {
    const WORDS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    if !WORDS.iter().any(|word| json.contains(word)) {
        return json;
    }
    let (mut mended, mut copied) = (String::new(), 0);
    for (at, _) in outside_strings(&json) {
        let found = WORDS.iter().find(|word| json.as_bytes()[at..].starts_with(word.as_bytes()));
        if let Some(word) = found.filter(|_| at >= copied) {
            mended.extend([&json[copied..at], "null"]);
            copied = at + word.len();
        }
    }
    mended + &json[copied..]
}

/// The bytes that are not between double quotes on one line, with their offsets.
fn outside_strings(text: &str) -> impl Iterator<Item = (usize, u8)> {
    let (mut inside, mut escaped) = (false, false);
    text.bytes().enumerate().filter(move |&(_, byte)| {
        inside = byte != b'\n' && inside != (byte == b'"' && !escaped);
        escaped = inside && byte == b'\\' && !escaped;
        !inside
    })
}
