//! Tells an input's format from its name and its first lines.

use super::text::Lines;
use super::{Context, Fault, named, numeric};
use crate::Format;

/// The bytes that are looked at.
const HEAD: usize = 1 << 16;

const NOT_HMETIS: &str = "If this is no hMETIS file, pass --format lines (one hyperedge a line) \
                          or --format metis (a graph)";
const OR_LINES: &str = "or have one hyperedge a line (pass --format lines)";

/// The format that the options name, else the one that the content proves, else the one that the
/// name suggests, else a guess.
pub(super) fn format(lines: &Lines, context: &mut Context) -> Result<Format, Fault> {
    if let Some(format) = context.options.format {
        return Ok(format);
    }
    let head = lines.unread();
    let head = String::from_utf8_lossy(&head[..head.len().min(HEAD)]);
    if head.trim().is_empty() && lines.is_last_chunk() {
        return Err(Fault::new("the input is empty"));
    }
    let by_name = Format::of_path(lines.path());
    if let Some(named @ (Format::Hif | Format::Csv | Format::Lines | Format::Yaml)) = by_name {
        if named == Format::Hif
            && head.contains("\"hyperedges\"")
            && !head.contains("\"incidences\"")
        {
            context.advice = Some("If this is the YAML format written as JSON, pass --format yaml");
        }
        return Ok(named);
    }
    let content: Vec<&str> = head.lines().filter(|line| !is_comment(line.trim())).collect();
    let first = content.first().and_then(|line| line.split(['%', '#']).next());
    let words: Vec<&str> = first.unwrap_or_default().split_whitespace().collect();
    if let Some(format) = by_content(&head, &content, &words, context).or(by_name) {
        return Ok(format);
    }
    if numeric::is_orlib(lines.unread(), lines.is_last_chunk()) {
        return Ok(Format::Orlib);
    }
    if numeric::is_patoh(lines.unread(), lines.is_last_chunk()) {
        return Ok(Format::Patoh);
    }
    let all_numbers = words.iter().all(|word| is_number(word));
    if all_numbers && matches!(words[..], [_, _] | [_, _, "0" | "00" | "1" | "01" | "10" | "11"]) {
        context.advice = Some(NOT_HMETIS);
        if lines.path().extension().is_some() {
            context.warn(None, &format!("its first line is read as a header. {NOT_HMETIS}"));
        }
        return Ok(Format::Hmetis);
    }
    // A METIS header has a binary code, and counts the lines that follow.
    if let [count, _, code] | [count, _, code, _] = words[..]
        && all_numbers
        && code.len() <= 3
        && code.trim_matches(['0', '1']).is_empty()
        && (head.len() >= HEAD || count.parse() == Ok(content.len() - 1))
    {
        return Err(Fault::new(format!("this may be a graph (pass --format metis) {OR_LINES}")));
    }
    if named::has_header(&head, &context.options.columns) {
        return Err(Fault::new(format!(
            "this may be a table whose header is a comment (pass --format csv) {OR_LINES}"
        )));
    }
    if named::resembles_table(&head) {
        return Err(Fault::new(format!(
            "this may be a table with one pin a row (pass --hyperedge-column and --vertex-column) \
             {OR_LINES}"
        )));
    }
    Ok(Format::Lines)
}

/// `content` is the lines of `head` that are no comments, and `words` are those of the first.
fn by_content(head: &str, content: &[&str], words: &[&str], context: &Context) -> Option<Format> {
    let start = head.trim_start();
    let columns = &context.options.columns;
    let is_yaml_key = |line: &str| {
        line.split_once(':').is_some_and(|(key, _)| {
            matches!(key.trim_matches(['{', '"', ' ']), "hyperedges" | "vertices")
        })
    };
    Some(match words {
        _ if start
            .get(..14)
            .is_some_and(|banner| banner.eq_ignore_ascii_case("%%MatrixMarket")) =>
        {
            Format::Mtx
        }
        ["p", "hs", count, ..] if is_number(count) => Format::Pace,
        ["p", kind, a, b, ..] if !is_number(kind) && is_number(a) && is_number(b) => Format::Dimacs,
        [first, ..] if first.starts_with('{') && head.contains("\"incidences\"") => Format::Hif,
        _ if head.lines().any(is_yaml_key) => Format::Yaml,
        _ if start.starts_with(['{', '[']) => Format::Hif,
        _ if columns.vertex.is_some() || columns.hyperedge.is_some() => Format::Csv,
        _ if named::has_header(&content.join("\n"), columns) => Format::Csv,
        _ => return None,
    })
}

fn is_comment(line: &str) -> bool {
    line.is_empty() || line.starts_with(['%', '#']) || line.split_whitespace().next() == Some("c")
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit())
}
