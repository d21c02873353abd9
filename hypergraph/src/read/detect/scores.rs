//! The signs that some cells of a table without a header are scores, and no names.

use super::advice::{self, OR_LINES};
use super::finding::{Finding, Name, SCORED};
use crate::Format;
use crate::read::cell::{is_decimal, is_fraction};
use crate::read::container::Row;
use crate::read::outline::Outline;

const TAKE_OUT: &str = "Take the numbers out, since they would be read as vertices";

/// Equal rows, with a column of numbers that are not names as the others are.
pub(super) fn in_column(outline: &Outline, name: Name) -> Option<Finding> {
    let width = outline.even_width().filter(|width| (3..=64).contains(width))?;
    let column = |at| outline.column(at);
    let is_edge_list = name == Name::EdgeList;
    let is_filled = |at: usize| 2 * column(at).cells().count() > outline.rows.len();
    let has_words = (0..width).filter(|&at| column(at).is_words()).count() > 1;
    let is_number = |at: usize| {
        is_filled(at) && (column(at).is_decimals() || has_words && column(at).is_numbers())
    };
    let (numbers, mut names): (Vec<usize>, Vec<usize>) = (0..width).partition(|&at| is_number(at));
    names.retain(|&at| !column(at).is_empty());
    // Whole numbers after a pair and its score are more of the like.
    if numbers.first() == Some(&2) {
        names.retain(|&at| at < 2 || !column(at).is_numbers());
    }
    // Where a column of names has decimals, those are names in the others too.
    if names.iter().any(|&at| column(at).cells().any(is_decimal)) {
        return None;
    }
    // A data frame writes whole numbers as decimals where their column has gaps.
    let has_no_gaps = |&at: &usize| outline.rows.iter().all(|row| !row.cell(at).is_empty());
    let is_apart = |&at: &usize| names.iter().all(|&other| !column(at).shares_with(column(other)));
    let has_fractions = numbers.iter().any(|&at| column(at).cells().any(is_fraction));
    if names.len() < 2
        || !numbers.iter().any(|at| {
            (has_no_gaps(at) || has_fractions) && (is_apart(at) || has_fractions && !has_words)
        })
    {
        return None;
    }
    let is_clear = names.len() == 2 && (has_fractions || has_words && outline.rows.len() > 2);
    let or_lines = if is_clear { "" } else { OR_LINES };
    match names[..] {
        _ if outline.rows.len() < 2 && !is_edge_list && !has_fractions => None,
        [0, 1] if is_edge_list || column(2).is_decimals() && column(0).shares_with(column(1)) => {
            Finding::proof(Format::Edges, SCORED)
        }
        [a, b] => Finding::sign(SCORED, advice::for_two(outline, [a, b]) + or_lines),
        _ if outline.rows.len() < 3 => None,
        _ => Finding::sign(
            "names with a column of numbers beside them",
            format!("{TAKE_OUT}{or_lines}"),
        ),
    }
}

/// Unequal rows, most of which end in a fraction, where no other cell is one.
pub(super) fn at_ends(outline: &Outline) -> Option<Finding> {
    let is_scored =
        |row: &&Row| row.len() > 2 && row.cells().position(is_fraction) == Some(row.len() - 1);
    let (rows, scored) = (outline.rows.len(), outline.rows.iter().filter(is_scored).count());
    (rows > 2 && 3 * scored >= 2 * rows && outline.even_width().is_none()).then_some(())?;
    let advice = if outline.width() == 3 { advice::pair(outline, [0, 1]) } else { TAKE_OUT.into() };
    Finding::sign("names with a number after them", advice + OR_LINES)
}
