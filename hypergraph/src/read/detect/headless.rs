//! The signs that rows without a header are not hyperedges of names.

use rustc_hash::FxHashSet;

use super::advice::{self, OR_LINES};
use super::finding::{EDGES, Finding, GROUPS, NAMED_LISTS, Name, SCORED};
use super::scores;
use crate::Format;
use crate::name::shell_word;
use crate::read::ReadOptions;
use crate::read::cell::{has_separator, number};
use crate::read::container::{Kind, Row};
use crate::read::outline::Outline;

pub(super) fn finding(outline: &Outline, name: Name, options: &ReadOptions) -> Option<Finding> {
    punctuation(outline)
        .or_else(|| brackets(outline))
        .or_else(|| scores::in_column(outline, name))
        .or_else(|| scores::at_ends(outline))
        .or_else(|| lists(outline))
        .or_else(|| pairs(outline, name, options))
        .or_else(|| labels(outline))
        .or_else(|| lone_first_row(outline))
}

/// One sign at the same place of every row.
fn punctuation(outline: &Outline) -> Option<Finding> {
    let shortest = outline.rows.iter().map(Row::len).min().filter(|_| outline.rows.len() > 1)?;
    let is_sign =
        |&column: &usize| outline.column(column).is_sign() && outline.rows[0].cell(column) != "#";
    let names: Vec<usize> = (0..shortest.min(64)).filter(|column| !is_sign(column)).collect();
    let advice = match names[..] {
        _ if names.len() == shortest.min(64) => return None,
        [a, b] if outline.even_width().is_some() => advice::pair(outline, [a, b]),
        _ => "Take it out, since it would be read as a vertex".into(),
    };
    Finding::sign("names with the same sign between them in every row", advice)
}

/// Names that open a bracket and do not close it, in most rows.
fn brackets(outline: &Outline) -> Option<Finding> {
    let is_torn = |cell: &str| {
        cell.starts_with(['(', '[', '{']) && !cell.contains([')', ']', '}'])
            || cell.trim_end_matches([',', ';', '.']).ends_with([')', ']', '}'])
                && !cell.contains(['(', '[', '{'])
    };
    let is_tag = |cell: &str| cell.starts_with('<') && cell[1..].starts_with(char::is_alphabetic);
    let is_odd = |row: &&Row| {
        let mut bare =
            (0..row.len()).filter(|&at| row.kind(at) == Kind::Plain).map(|at| row.cell(at));
        bare.clone().any(is_torn) || bare.next().is_some_and(is_tag)
    };
    (2 * outline.rows.iter().filter(is_odd).count() > outline.rows.len()).then_some(())?;
    Finding::sign(
        "another language, since its names start or end with brackets",
        "Write one hyperedge a line, with commas between the names and quotes around any that has brackets",
    )
}

/// Rows of a name and a list.
fn lists(outline: &Outline) -> Option<Finding> {
    let is_bare = |row: &Row| row.kind(1) == Kind::Plain && !has_separator(row.cell(0));
    let has_lists = outline.column(1).most(has_separator) && outline.column(1).is_words();
    let has_lists =
        has_lists || outline.column(1).cells().any(|cell| cell.matches(',').count() > 1);
    (outline.width() == 2
        && outline.rows.len() > 1
        && has_lists
        && outline.rows.iter().all(is_bare))
    .then_some(())?;
    Finding::sign_of_groups(NAMED_LISTS)
}

/// Pairs that share their names, below one that shares none.
fn lone_first_row(outline: &Outline) -> Option<Finding> {
    let first = outline.rows.first().filter(|first| first.len() == 2 && outline.rows.len() > 3)?;
    (outline.may_start_with_header() && first.cells().all(|cell| cell.len() > 1)).then_some(())?;
    let pair = shell_word(&[first.cell(0), first.cell(1)].join(",")).into_owned();
    Finding::hint(
        "pairs below a header",
        format!("If the first line is one, pass --pair-columns {pair}"),
    )
}

/// Equal rows of two or three names.
fn pairs(outline: &Outline, name: Name, options: &ReadOptions) -> Option<Finding> {
    let width = outline.even_width()?;
    let [a, b, c] = [0, 1, 2].map(|at| outline.column(at));
    let is_for_graphs = (options.drop_loops || options.neighborhoods)
        && options.format.is_none()
        && name != Name::Lines;
    let largest = a.cells().chain(b.cells()).filter_map(number).fold(1.0, f64::max);
    let is_far = |cell: &str| number(cell).is_some_and(|number| number > 1000.0 * largest);
    let is_weighted = width > 2 && (2..width).all(|at| outline.column(at).is_numbers());
    let (rows, both) = (outline.rows.len(), advice::for_two(outline, [0, 1]));
    match width {
        2 if is_for_graphs => Finding::proof(Format::Edges, EDGES),
        2 if rows > 3 && !a.shares_with(b) && a.repeats() && b.repeats() => {
            // The pins of a hyperedge are mostly written together.
            let is_grouped = |column: usize| {
                let runs = outline.rows.chunk_by(|x, y| x.cell(column) == y.cell(column));
                runs.count() == outline.column(column).distinct().len()
            };
            let advice = advice::pins(
                outline,
                if is_grouped(1) && !is_grouped(0) { [1, 0] } else { [0, 1] },
            );
            let looks_like = "one pin a row, since no name is in both columns";
            if a.is_numbers() && b.is_words() || a.is_words() && b.is_numbers() {
                Finding::sign(looks_like, advice + OR_LINES)
            } else {
                Finding::hint(looks_like, advice)
            }
        }
        _ if is_weighted && !options.conditions.is_empty() => Finding::proof(Format::Edges, SCORED),
        3 if is_weighted && (name == Name::EdgeList || rows > 2 && c.all(is_far)) => {
            Finding::sign(SCORED, both + OR_LINES)
        }
        // A weight has few values, or values far from those of the vertices.
        3 if is_weighted
            && rows > 7
            && (4 * c.distinct().len() <= a.distinct().len().min(b.distinct().len()) + 3
                || a.shares_with(b) && !c.shares_with(a) && !c.shares_with(b)) =>
        {
            Finding::hint(SCORED, both)
        }
        3 if rows > 2
            && a.shares_with(c)
            && !b.shares_with(a)
            && !b.shares_with(c)
            && 3 * b.distinct().len() <= rows =>
        {
            Finding::hint("pairs with a relation between them", advice::pair(outline, [0, 2]))
        }
        3 if rows > 2
            && a.shares_with(b)
            && !c.shares_with(a)
            && !c.shares_with(b)
            && 3 * c.distinct().len() <= rows =>
        {
            Finding::hint("pairs with a label each", both)
        }
        _ => None,
    }
}

/// First cells that are all different and of one family, and that never turn up among the others.
fn labels(outline: &Outline) -> Option<Finding> {
    let first = outline.column(0);
    let others: FxHashSet<&str> = outline.rows.iter().flat_map(|row| row.cells().skip(1)).collect();
    let initial = |cell: &str| cell.chars().next().filter(|c| c.is_alphabetic());
    let family = first.cells().next().and_then(initial).filter(|_| outline.rows.len() > 2)?;
    let is_label = |cell: &str| initial(cell) == Some(family) && !others.contains(cell);
    let is_apart =
        others.iter().filter(|&&other| initial(other) == Some(family)).count() * 4 < others.len();
    (outline.width() > 2 && !first.repeats() && first.all(is_label) && is_apart).then_some(())?;
    Finding::hint(GROUPS, "If the first name is no vertex, pass --format groups")
}
