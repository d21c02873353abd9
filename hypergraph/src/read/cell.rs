//! What the text of a cell may stand for.

/// The number that `text` spells, with a decimal point or comma. `inf` and `nan` are words.
pub(super) fn number(text: &str) -> Option<f64> {
    if !text.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    text.parse().ok().or_else(|| text.contains(',').then(|| text.replace(',', ".").parse().ok())?)
}

/// Whether `text` is a number that is not written as an integer.
pub(super) fn is_decimal(text: &str) -> bool {
    (text.contains(['.', ',']) || text.contains("e-")) && number(text).is_some()
}

/// A number, or 1 and 0 for the ways to write yes and no.
pub(super) fn value(text: &str) -> Option<f64> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    number(text)
        .or_else(|| is_among(&["true", "yes", "x", "✓"]).then_some(1.0))
        .or_else(|| is_among(&["false", "no"]).then_some(0.0))
}

/// Whether `text` is how a data frame writes that there is no value.
pub(super) fn is_missing(text: &str) -> bool {
    const NONE: [&str; 8] = ["", "na", "n/a", "#n/a", "nan", "nil", "none", "null"];
    NONE.iter().any(|none| none.eq_ignore_ascii_case(text))
}
