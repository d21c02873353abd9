//! What the text of a cell may stand for.

/// What may split a list in a cell, besides blanks.
pub(super) const SEPARATORS: [char; 3] = [',', ';', '|'];

/// Whether `text` may be a list of names.
pub(super) fn has_separator(text: &str) -> bool {
    text.contains(SEPARATORS)
}

pub(super) fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

pub(super) fn ends_in_digit(text: &str) -> bool {
    text.ends_with(|c: char| c.is_ascii_digit())
}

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

/// Whether `text` is a number such as `1,200`, whose comma may as well group the thousands.
pub(super) fn may_group_thousands(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'1'..=b'9', .., b',', _, _, _] | [b'-', b'1'..=b'9', .., b',', _, _, _]
    ) && number(text).is_some()
}

/// Whether `text` is a number whose value is not whole.
pub(super) fn is_fraction(text: &str) -> bool {
    number(text).is_some_and(|number| number.fract() != 0.0)
}

/// A number, or 1 and 0 for the ways to write yes and no.
pub(super) fn value(text: &str) -> Option<f64> {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    number(text)
        .or_else(|| is_among(&["true", "yes", "x", "✓"]).then_some(1.0))
        .or_else(|| is_among(&["false", "no"]).then_some(0.0))
}

/// Whether the [`value`] of `text` is 0 or 1.
pub(super) fn is_flag(text: &str) -> bool {
    matches!(value(text), Some(0.0 | 1.0))
}

/// Whether `text` is how a data frame writes that there is no value.
pub(super) fn is_missing(text: &str) -> bool {
    const NONE: [&str; 8] = ["", "na", "n/a", "#n/a", "nan", "nil", "none", "null"];
    NONE.iter().any(|none| none.eq_ignore_ascii_case(text))
}

/// `text`, unless it [is missing](is_missing).
pub(super) fn given(text: Option<&str>) -> Option<&str> {
    text.map(str::trim).filter(|text| !is_missing(text))
}
