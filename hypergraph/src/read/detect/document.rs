//! Tells apart the kinds of JSON and YAML.

use rustc_hash::FxHashMap;

use crate::Format;
use crate::read::container::{Document, Row, Shape, content};
use crate::read::outline::headings::{self, HYPEREDGE, VERTEX, is_among};
use crate::read::{Context, Fault};

/// Whether `head` starts as an object, or a list of lists or objects, does. A line such as
/// `{a, b}` or `[1, 2]` is a row of a table.
pub(super) fn is_json(head: &str) -> bool {
    let mut signs = head.chars().filter(|c| !c.is_whitespace());
    match (signs.next(), signs.next()) {
        (Some('['), Some('[' | '{' | ']') | None) | (Some('{'), Some('}') | None) => true,
        (Some('{'), Some(quote @ ('"' | '\''))) => {
            signs.skip_while(|&c| c != quote).nth(1) == Some(':')
        }
        _ => false,
    }
}

fn first_lines(head: &str) -> [&str; 2] {
    let mut lines = content(head).map(|(line, _)| line).filter(|&line| line != "---");
    [(); 2].map(|()| lines.next().unwrap_or_default())
}

/// Whether `head` starts as a YAML map of lists, or a list of lists, does.
pub(super) fn is_yaml(head: &str) -> bool {
    let [first, second] = first_lines(head);
    first.ends_with(':') && second.starts_with("- ") || is_yaml_list(head)
}

pub(super) fn is_yaml_list(head: &str) -> bool {
    let [first, _] = first_lines(head);
    ["- [", "- - ", "[["].iter().any(|start| first.starts_with(start))
}

/// The table that the JSON `text` holds, or `None` if it is to be read as HIF.
pub(in crate::read) fn json(text: &str, context: &mut Context) -> Result<Option<Document>, Fault> {
    let is_asked = context.options.format.is_some();
    if !is_asked && text.contains("\"incidences\"") {
        return Ok(None);
    }
    if !is_asked && text.contains("\"hyperedges\"") {
        context.advice =
            Some("If this is the YAML format written as JSON, pass --format yaml".into());
        return Ok(None);
    }
    // What Python prints has single quotes, as YAML may.
    let is_python = text.find(['\'', '"']).is_some_and(|at| text[at..].starts_with('\''));
    let document =
        if is_python { Document::of_yaml(text, context) } else { Document::of_json(text, context) };
    match document {
        Ok(map) if map.shape == Shape::Map && !is_asked => {
            refusal_of_map(&map).map_or(Ok(None), Err)
        }
        Err(_) if !is_asked && text.trim_start().starts_with('{') => {
            context.advice =
                Some("If this is a table, write it as CSV or as a list of records".into());
            Ok(None)
        }
        document => document.map(Some),
    }
}

/// What to say in place of the fault of a `text` that is not in the format `yaml`, if it is a map
/// of groups.
pub(in crate::read) fn refusal_of_yaml(text: &str, context: &Context) -> Option<Fault> {
    let is_guess = context.options.format != Some(Format::Yaml);
    let map = is_guess.then(|| Document::of_yaml(text, &mut context.fork()).ok())??;
    refusal_of_map(&map).filter(|_| map.shape == Shape::Map)
}

/// A map is not read unasked: its keys could as well be misspelled keys of another format.
fn refusal_of_map(map: &Document) -> Option<Fault> {
    let names: Vec<&str> = map.rows.iter().map(|row| row.cell(0)).take(20).collect();
    let has = |usual| names.iter().any(|name| is_among(name, usual));
    if headings::pair(&names).is_some() || has(HYPEREDGE) && has(VERTEX) {
        return Some(Fault::new(
            "this looks like a table that is written column by column: write it row by row, as CSV or \
             as JSON records",
        ));
    }
    let is_own_key = |name: &&str| ["hyperedges", "vertices", "weights"].contains(name);
    let cause = if lists_neighbors(map) {
        "this looks like a map from a graph's vertices to their neighbors: pass --format groups --graph"
    } else {
        "this looks like a map from the hyperedges' names to their members: pass --format groups"
    };
    (!names.is_empty() && !names.iter().any(is_own_key)).then(|| Fault::new(cause))
}

/// Whether each of the first names of `map` is listed by all that it lists.
fn lists_neighbors(map: &Document) -> bool {
    let by_name: FxHashMap<&str, &Row> = map.rows.iter().map(|row| (row.cell(0), row)).collect();
    let pairs = map.rows.iter().flat_map(|row| row.items(1).map(|member| (row.cell(0), member)));
    let mut pairs = pairs.take(200).peekable();
    pairs.peek().is_some()
        && pairs.all(|(name, member)| {
            by_name.get(member).is_some_and(|row| row.items(1).any(|n| n == name))
        })
}
