//! Names stay text: on a terminal, in a line of output, and in a spreadsheet.

use std::borrow::Cow;

/// `text` with its control characters and line breaks written as escapes, such as `\n`.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_control = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    if !text.contains(is_control) {
        return text.into();
    }
    let mut escaped = String::new();
    for c in text.chars() {
        if is_control(c) { escaped.extend(c.escape_default()) } else { escaped.push(c) }
    }
    escaped.into()
}

/// `text` for a message: in quotes, and cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("\"{}…\"", &text[..cut]),
        None => format!("\"{text}\""),
    }
}

/// `text` as one word of a command.
pub(crate) fn shell_word(text: &str) -> Cow<'_, str> {
    if text.chars().all(|c| c.is_alphanumeric() || "_-+.,".contains(c)) {
        return text.into();
    }
    format!("'{}'", text.replace('\'', "'\\''")).into()
}

/// `name` as a field of a CSV file: printable, quoted where it must be, and behind an apostrophe
/// where a spreadsheet would run it as a formula.
pub fn csv_field(name: &str) -> Cow<'_, str> {
    let name = printable(name);
    let guard = if needs_guard(&name) { "'" } else { "" };
    if name.contains([',', ';', '"']) || name.trim() != name {
        format!("\"{guard}{}\"", name.replace('"', "\"\"")).into()
    } else if guard.is_empty() {
        name
    } else {
        format!("{guard}{name}").into()
    }
}

/// Takes away the apostrophe that [`csv_field`] adds.
pub(crate) fn unguarded(field: &str) -> &str {
    field.strip_prefix('\'').filter(|name| needs_guard(name)).unwrap_or(field)
}

/// A name that looks guarded is guarded once more, so that [`unguarded`] is exact.
fn needs_guard(name: &str) -> bool {
    let start = name.trim_start_matches(|c: char| c == '\'' || c.is_whitespace());
    start.starts_with(['=', '+', '-', '@']) && plain_integer(name).is_none()
}

/// The value of a name that is an integer as a program would print it: `7`, but not `007`.
pub(crate) fn plain_integer(name: &str) -> Option<i128> {
    let plain = name == "0"
        || name.strip_prefix('-').unwrap_or(name).starts_with(|c| ('1'..='9').contains(&c));
    name.parse().ok().filter(|_| plain)
}
