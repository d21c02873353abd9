//! JSON values as slices of their document, so that an error can name its line.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::Fault;
use super::text::line_of;
use crate::hif::Attributes;
use crate::name::quoted;

/// The object that `part`, a slice of `document`, spells. `what` names it in a message.
pub(super) fn object<'a, T: Deserialize<'a>>(
    part: &'a str,
    what: &str,
    document: &str,
) -> Result<T, Fault> {
    // serde would take a list for an object, field by field.
    if !part.trim_start().starts_with('{') {
        let cause = format!("{what} must be a JSON object, not {}", quoted(part.trim()));
        return Err(Fault::at(line_of(part, document), cause));
    }
    serde_json::from_str(part).map_err(|error| {
        let line = line_of(part, document) + (error.line() as u64).saturating_sub(1);
        Fault::from_serde(&format!("{what}: {error}")).on_line(line)
    })
}

/// What the `attrs` of a HIF record say.
pub(super) fn attributes<'a>(
    attrs: Option<&'a RawValue>,
    document: &str,
) -> Result<Attributes<'a>, Fault> {
    attrs.map_or(Ok(Attributes::default()), |attrs| object(attrs.get(), "attrs", document))
}

pub(super) fn is_string(value: &RawValue) -> bool {
    value.get().starts_with('"')
}

/// A string's content, or any other value as it is written.
pub(super) fn text_of(value: &RawValue) -> Result<Cow<'_, str>, Fault> {
    let written = value.get();
    if !is_string(value) {
        return Ok(written.into());
    }
    if !written.contains('\\') {
        return Ok(written[1..written.len() - 1].into());
    }
    serde_json::from_str(written)
        .map(Cow::Owned)
        .map_err(|error| Fault::from_serde(&error.to_string()))
}

/// The name that an id gives. To JSON Schema, `7.0` is the integer 7.
pub(crate) fn name_of(id: &RawValue) -> Result<Cow<'_, str>, Fault> {
    if is_string(id) {
        return text_of(id);
    }
    let (whole, fraction) = id.get().split_once('.').unwrap_or((id.get(), ""));
    if whole.bytes().all(|c| c == b'-' || c.is_ascii_digit()) && fraction.bytes().all(|c| c == b'0')
    {
        return Ok(whole.into());
    }
    Err(Fault::new(format!("an id must be a string or an integer, not {}", quoted(id.get()))))
}
