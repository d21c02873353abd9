//! Tells what an input is, on evidence. Its content proves a format, or shows signs of one that
//! the user must confirm, or shows no sign of any: only then is it `lines`.
//!
//! [`syntax`] tells the formats with a grammar of their own from tables, and [`layout`] tells what a
//! table's rows stand for.

mod advice;
mod document;
mod finding;
mod foreign;
mod headless;
mod matrix;
mod numbers;
mod scores;
mod table;
mod verdict;

pub(super) use document::{json, refusal_of_yaml};
pub(super) use finding::Name;
pub(super) use verdict::layout;

use foreign::Foreign;

use super::container::content;
use super::outline::has_pin_header;
use super::text::Lines;
use super::{Context, Fault};
use crate::Format;

/// The bytes that are looked at.
const HEAD: usize = 1 << 16;

/// How a text is written.
pub(super) enum Syntax {
    /// In the grammar of this format.
    Own(Format),
    /// In JSON, whose content tells more.
    Json,
    /// In YAML that is a map or a list of lists.
    YamlTable,
    /// In rows of cells.
    Table(Name),
}

/// The syntax that the options name, else the one that the content proves, else the one that the
/// name suggests.
pub(super) fn syntax(lines: &Lines, context: &mut Context) -> Result<Syntax, Fault> {
    let head = lines.unread();
    let is_whole = lines.is_last_chunk() && head.len() <= HEAD;
    let head = String::from_utf8_lossy(&head[..head.len().min(HEAD)]);
    let (asked, by_name) = (context.options.format, Format::of_path(lines.path()));
    if let Some(format) = asked.filter(|format| !format.is_layout()) {
        return Ok(Syntax::Own(format));
    }
    let name = Name::of(lines.path(), &head);
    if let Some(foreign) = Foreign::of(&head) {
        if asked != Some(Format::Lines) {
            return Err(foreign.refusal());
        }
        context.warn(None, &format!("this is read as lines, but looks like {}", foreign.name));
        return Ok(Syntax::Own(Format::Lines));
    }
    if asked.is_none() && head.trim().is_empty() && lines.is_last_chunk() {
        return Err(Fault::new("the input is empty"));
    }
    Ok(match (asked, by_name) {
        (Some(Format::Lines), _) | (None, Some(Format::Csv | Format::Lines)) => Syntax::Table(name),
        (None, Some(Format::Yaml)) if !document::is_yaml_list(&head) => Syntax::Own(Format::Yaml),
        (_, Some(Format::Yaml)) => Syntax::YamlTable,
        (_, Some(Format::Hif)) => Syntax::Json,
        (Some(_), _) if document::is_json(&head) => Syntax::Json,
        (Some(_), _) if document::is_yaml(&head) => Syntax::YamlTable,
        (Some(_), _) => Syntax::Table(name),
        (None, _) => match by_content(&head, context).or(by_name.map(Syntax::Own)) {
            Some(Syntax::Table(_)) => Syntax::Table(name),
            Some(syntax) => syntax,
            None if name != Name::Other => Syntax::Table(name),
            None => numbers::format(lines, &head, is_whole, context)?
                .map_or(Syntax::Table(name), Syntax::Own),
        },
    })
}

fn by_content(head: &str, context: &Context) -> Option<Syntax> {
    let (options, start) = (&context.options, head.trim_start());
    let rows: Vec<&str> = numbers::rows(head).collect();
    let words: Vec<&str> =
        rows.first().map_or(Vec::new(), |first| first.split_whitespace().take(5).collect());
    let is_number = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let banner = start.trim_start_matches('%').get(..12).filter(|_| start.starts_with('%'));
    let is_yaml_key = |line: &str| {
        line.split_once(':').is_some_and(|(key, _)| {
            matches!(key.trim_matches(['{', '"', ' ']), "hyperedges" | "vertices")
        })
    };
    let names_columns = options.columns.vertex.is_some()
        || options.columns.hyperedge.is_some()
        || options.pair_columns.is_some();
    let without_comments =
        || content(head).map(|(line, _)| line).filter(|line| !line.starts_with('%'));
    Some(Syntax::Own(match words[..] {
        _ if banner.is_some_and(|banner| banner.eq_ignore_ascii_case("MatrixMarket")) => {
            Format::Mtx
        }
        ["p", "hs", count, ..] if is_number(count) => Format::Pace,
        ["p", kind, a, b, ..] if !is_number(kind) && is_number(a) && is_number(b) => Format::Dimacs,
        [first, ..] if first.starts_with('{') && head.contains("\"incidences\"") => Format::Hif,
        _ if without_comments().any(is_yaml_key) => Format::Yaml,
        _ if document::is_json(head) => return Some(Syntax::Json),
        _ if document::is_yaml_list(head) => return Some(Syntax::YamlTable),
        _ if document::is_yaml(head) => Format::Yaml,
        _ if names_columns || has_pin_header(&rows.join("\n"), options) => {
            return Some(Syntax::Table(Name::Other));
        }
        _ => return None,
    }))
}
