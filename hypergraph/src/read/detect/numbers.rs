//! Tells apart the formats whose first line is a few bare numbers.

use crate::Format;
use crate::read::text::Lines;
use crate::read::{Context, Fault, numeric};

/// The lines of `head` that are no comments in a numbered format, without the comments after them.
pub(super) fn rows(head: &str) -> impl Iterator<Item = &str> {
    let is_comment = |line: &str| {
        line.is_empty()
            || line.starts_with(['%', '#'])
            || line.split_whitespace().next() == Some("c")
    };
    let lines = head.lines().map(str::trim).filter(move |line| !is_comment(line));
    lines.filter_map(|line| line.split(['%', '#']).next())
}

/// The numbered format that the text of `lines` is in, if any. `head` is its start.
pub(super) fn format(
    lines: &Lines,
    head: &str,
    is_whole: bool,
    context: &mut Context,
) -> Result<Option<Format>, Fault> {
    let mut rows: Vec<Vec<&str>> = rows(head).map(|row| row.split_whitespace().collect()).collect();
    if !is_whole && rows.len() > 1 {
        rows.pop();
    }
    let Some((first, body)) = rows.split_first() else { return Ok(None) };
    let Ok(header) = first.iter().map(|word| word.parse()).collect::<Result<Vec<u128>, _>>() else {
        return Ok(None);
    };
    let even_width = body.iter().all(|row| row.len() == first.len()).then_some(first.len());
    let is_matrix = even_width.is_some()
        && !body.is_empty()
        && rows.iter().flatten().all(|word| matches!(*word, "0" | "1"));
    let options = &context.options;
    let needs_table = options.graph || options.drop_loops || !options.conditions.is_empty();
    // Only a weight is no integer in hMETIS, and it starts its line.
    let has_scores = even_width == Some(3) && body.iter().any(|row| row[2].contains('.'));
    if is_matrix || has_scores || needs_table && even_width.is_some() {
        return Ok(None);
    }
    if numeric::is_orlib(lines.unread(), lines.is_last_chunk()) {
        return Ok(Some(Format::Orlib));
    }
    if numeric::is_patoh(lines.unread(), lines.is_last_chunk()) {
        return Ok(Some(Format::Patoh));
    }
    // A METIS header counts the lines that follow, of which some may be blank.
    let blanks = head.lines().filter(|line| line.trim().is_empty()).count();
    let counts_lines = |count: u128| {
        let lines = body.len() as u128;
        count >= lines && (!is_whole || count <= lines + blanks as u128)
    };
    if matches!(first[..], [_, _] | [_, _, "0" | "00" | "1" | "01" | "10" | "11"]) {
        let all_pairs = !body.is_empty() && body.iter().all(|row| row.len() == 2);
        let advice = match even_width {
            _ if all_pairs
                && is_whole
                && header[1] == body.len() as u128
                && header[0] != header[1]
                && fits(body, header[0]) =>
            {
                "If its first line counts a graph's vertices and edges, put # before it, and pass \
                 --format edges"
            }
            Some(2) => {
                "If this is no hMETIS file, pass --format edges (a graph, one pair a line) or \
                        --format lines (the same, with repeats kept). If a line is one pin, give its \
                 columns' numbers to --hyperedge-column and --vertex-column"
            }
            Some(_) => {
                "If this is no hMETIS file, pass --format edges (a pair and a weight a line) or \
                        --format lines (three vertices a line)"
            }
            None if counts_lines(header[0]) && fits(body, header[0]) => {
                "If this is no hMETIS file, pass --format metis (a graph) or --format lines (one \
                 hyperedge a line)"
            }
            None => "If this is no hMETIS file, pass --format lines (one hyperedge a line)",
        };
        context.advice = Some(advice.into());
        if lines.path().extension().is_some() {
            context.warn(None, &format!("its first line is read as a header. {advice}"));
        }
        return Ok(Some(Format::Hmetis));
    }
    if let [_, _, code] | [_, _, code, _] = first[..]
        && code.len() <= 3
        && code.trim_matches(['0', '1']).is_empty()
        && counts_lines(header[0])
        && !body.iter().flatten().all(|word| matches!(*word, "0" | "1"))
    {
        return Err(Fault::new(
            "this may be a graph (pass --format metis) or have one hyperedge a line (pass --format lines)",
        ));
    }
    Ok(None)
}

/// Whether `rows` number no vertex beyond `count`.
fn fits(rows: &[Vec<&str>], count: u128) -> bool {
    rows.iter().all(|row| {
        row.first().and_then(|word| word.parse().ok()).is_some_and(|vertex: u128| vertex <= count)
    })
}
