//! What follows from what a table shows: a layout, a refusal or a warning.

use super::finding::{Finding, Name, Strength};
use super::{advice, table};
use crate::Format;
use crate::read::container::Notation;
use crate::read::outline::Outline;
use crate::read::{Context, Fault};

/// The layout of the table that `outline` shows, and that is called as `name` says.
pub(in crate::read) fn layout(
    outline: &mut Outline,
    name: Name,
    context: &mut Context,
) -> Result<Format, Fault> {
    let options = &context.options;
    let has_labels = matches!(outline.notation, Some(Notation::Label(_)));
    let asked = options.format.or((name == Name::Lines && !has_labels).then_some(Format::Lines));
    match asked {
        Some(Format::Lines) if outline.table.delimiter().is_none() => return Ok(Format::Lines),
        Some(Format::Csv) if !table::names_pins(outline, options) => {
            let finding = table::finding(outline, Name::Table, options);
            return Err(refusal(finding, outline));
        }
        None if options.pair_columns.is_some() => return Ok(Format::Edges),
        None | Some(Format::Lines) => {}
        Some(format) => return Ok(format),
    }
    let finding = table::finding(outline, name, options);
    let Some(Finding { strength, looks_like, advice }) = &finding else {
        return match asked {
            None if name == Name::Table => Err(refusal(None, outline)),
            _ => Ok(Format::Lines),
        };
    };
    match (*strength, asked) {
        (Strength::Proof(format), None) => return Ok(format),
        (Strength::Hint, Some(_)) => {}
        (Strength::Sign, None) => return Err(refusal(finding, outline)),
        (Strength::Hint, None) if name == Name::Table => return Err(refusal(finding, outline)),
        _ => {
            let advice = advice.split(advice::OR_LINES).next().unwrap_or_default();
            context.warn(
                None,
                &format!("this is read as lines, but looks like {looks_like}. {advice}"),
            );
        }
    }
    Ok(Format::Lines)
}

fn refusal(finding: Option<Finding>, outline: &mut Outline) -> Fault {
    const UNCLEAR: &str = "cannot tell the columns apart";
    let cause = match finding {
        Some(Finding { looks_like: table::UNKNOWN, advice, .. }) => {
            format!("{UNCLEAR} in what looks like {}. {advice}", table::UNKNOWN)
        }
        Some(Finding { looks_like, advice, .. }) => {
            format!("this looks like {looks_like}. {advice}")
        }
        None if outline.rows.is_empty() && !outline.has_header() => {
            return outline.cut_by.take().unwrap_or_else(|| Fault::new("the table has no rows"));
        }
        None => format!("{UNCLEAR}. {}", advice::for_rows(outline, true)),
    };
    if outline.has_header() && outline.notation.is_none() {
        return outline.fault(&cause);
    }
    outline.blame(cause)
}
