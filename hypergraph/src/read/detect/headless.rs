//! The signs that rows without a header are not hyperedges of names.

use rustc_hash::FxHashSet;

use super::advice::{self, OR_LINES};
use super::finding::{Finding, Name};
use crate::Format;
use crate::read::ReadOptions;
use crate::read::cell::number;
use crate::read::container::{Kind, Row};
use crate::read::outline::Outline;

const SCORED: &str = "pairs with a number each";

pub(super) fn finding(outline: &Outline, name: Name, options: &ReadOptions) -> Option<Finding> {
    punctuation(outline)
        .or_else(|| brackets(outline))
        .or_else(|| scores(outline, name))
        .or_else(|| pairs(outline, name, options))
        .or_else(|| labels(outline))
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

/// Equal rows, with a column of numbers that are not names as the others are.
fn scores(outline: &Outline, name: Name) -> Option<Finding> {
    let width = outline.even_width().filter(|width| (3..=64).contains(width))?;
    let column = |at| outline.column(at);
    let is_edge_list = name == Name::EdgeList;
    let has_words = (0..width).filter(|&at| column(at).is_words()).count() > 1;
    let is_number = |at: usize| column(at).is_decimals() || has_words && column(at).is_numbers();
    let (numbers, mut names): (Vec<usize>, Vec<usize>) = (0..width).partition(|&at| is_number(at));
    names.retain(|&at| !column(at).is_empty());
    // Whole numbers after a pair and its score are more of the like.
    if numbers.first() == Some(&2) {
        names.retain(|&at| at < 2 || !column(at).is_numbers());
    }
    let is_full = |&at: &usize| column(at).cells().count() * 4 > outline.rows.len() * 3;
    let is_apart = |&at: &usize| names.iter().all(|&other| !column(at).shares_with(column(other)));
    let has_fractions = numbers
        .iter()
        .any(|&at| column(at).cells().filter_map(number).any(|number| number.fract() != 0.0));
    if names.len() < 2
        || !numbers.iter().any(|at| is_full(at) && (is_apart(at) || has_fractions && !has_words))
    {
        return None;
    }
    let is_clear = names.len() == 2 && (has_fractions || has_words && outline.rows.len() > 2);
    let or_lines = if is_clear { "" } else { OR_LINES };
    match names[..] {
        _ if outline.rows.len() < 2 && !is_edge_list && !has_fractions => None,
        [0, 1] if is_edge_list || has_fractions && column(0).shares_with(column(1)) => {
            Finding::proof(Format::Edges, SCORED)
        }
        [a, b] => Finding::sign(SCORED, advice::for_two(outline, [a, b]) + or_lines),
        _ if outline.rows.len() < 3 => None,
        _ => Finding::sign(
            "names with a column of numbers beside them",
            format!("Take that column out, since it would be read as vertices{or_lines}"),
        ),
    }
}

/// Equal rows of two or three names.
fn pairs(outline: &Outline, name: Name, options: &ReadOptions) -> Option<Finding> {
    let width = outline.even_width()?;
    let [a, b, c] = [0, 1, 2].map(|at| outline.column(at));
    let is_for_graphs = options.drop_loops || options.neighborhoods;
    let is_weighted = width > 2 && (2..width).all(|at| outline.column(at).is_numbers());
    let (rows, both) = (outline.rows.len(), advice::for_two(outline, [0, 1]));
    match width {
        2 if is_for_graphs => Finding::proof(Format::Edges, "a graph's edges"),
        2 if rows > 3 && !a.shares_with(b) && a.repeats() && b.repeats() => Finding::hint(
            "one pin a row, since no name is in both columns",
            advice::pins(outline, [0, 1]),
        ),
        _ if is_weighted && !options.conditions.is_empty() => Finding::proof(Format::Edges, SCORED),
        3 if is_weighted && name == Name::EdgeList => Finding::sign(SCORED, both + OR_LINES),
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
    Finding::hint(
        "a hyperedge a row, with its name first",
        "If the first name is no vertex, pass --format groups",
    )
}
