//! The signs that a table is a matrix.

use rustc_hash::FxHashSet;

use super::finding::Finding;
use crate::Format;
use crate::read::ReadOptions;
use crate::read::cell::{is_decimal, is_missing, number, value};
use crate::read::outline::headings::{THRESHOLD, is_among};
use crate::read::outline::{Frame, Outline};

pub(super) fn finding(outline: &Outline, options: &ReadOptions) -> Option<Finding> {
    let frame = Frame::of(outline);
    if !outline.may_have_short_rows() && frame.rows.iter().any(|row| row.len() != frame.width) {
        return None;
    }
    let mut columns = frame.columns.clone();
    columns.retain(|(_, heading)| heading.is_none_or(|heading| !is_among(heading, THRESHOLD)));
    let entries: Vec<Vec<&str>> = frame
        .rows
        .iter()
        .map(|row| columns.iter().map(|&(at, _)| row.cell(at)).collect())
        .collect();
    let width = columns.len();
    let all = || entries.iter().flatten().copied().filter(|entry| !is_missing(entry));
    let least = if frame.has_headings() { 1 } else { 2 };
    if width < 2 || entries.len() < least || all().next().is_none() {
        return None;
    }
    // Without headings, `x` and `no` are names.
    if !frame.has_headings() && all().any(|entry| entry.len() < 4 && number(entry).is_none()) {
        return None;
    }
    let values: Vec<f64> = all().map(value).collect::<Option<_>>()?;
    let at = |row: usize, column: usize| entries[row].get(column).and_then(|entry| value(entry));
    let side = entries.len();
    let is_square = side == width || !outline.is_whole && side < width;
    let is_symmetric = is_square && (0..side).all(|i| (0..i).all(|j| at(i, j) == at(j, i)));
    let headings: FxHashSet<&str> = columns.iter().filter_map(|&(_, heading)| heading).collect();
    let has_twin_labels = is_square
        && frame
            .label
            .is_some_and(|at| frame.rows.iter().all(|row| headings.contains(row.cell(at))));
    let is_graph = has_twin_labels || is_symmetric && (0..side).all(|i| at(i, i) == at(0, 0));

    let zeros = entries.len() * width - values.iter().filter(|&&value| value != 0.0).count();
    let are_flags = values.iter().all(|&value| value == 0.0 || value == 1.0);
    let has_zeros =
        |row: &&Vec<&str>| row.iter().filter(|entry| value(entry) == Some(0.0)).count() > 1;
    let is_sparse = 2 * entries.iter().filter(has_zeros).count() >= side;
    let are_shares = values.iter().all(|value| value.abs() <= 1.0);
    // A name such as 1.2 has few decimals, and the ends of an edge have none that count.
    let is_measured =
        |entry: &str| is_decimal(entry) && (entry.len() > 5 || are_shares && width > 2);
    let is_fractional =
        |column| (0..side).any(|row| at(row, column).is_some_and(|v| v.fract() != 0.0));
    let is_dense =
        2 * all().filter(|entry| is_measured(entry)).count() > values.len() && is_fractional(0);
    if !(is_graph && (side > 2 || has_twin_labels || is_fractional(0))
        || are_flags && zeros > 0
        || is_sparse
        || is_dense)
    {
        return None;
    }
    if options.graph {
        return Finding::proof(Format::Matrix, "a matrix");
    }
    let cut = match values.iter().any(|value| value.fract() != 0.0) && options.conditions.is_empty()
    {
        true => {
            ". Any entry but 0 counts: to set a cutoff, add a condition such as --where 'value>0.1'"
        }
        false => "",
    };
    let rows = "If a row is a hyperedge, pass --format matrix. If a row is a vertex, pass --format matrix \
                --transpose";
    let advice = match (is_graph, has_twin_labels || !are_flags) {
        (true, true) => {
            format!("If it relates vertices to vertices, pass --format matrix --graph{cut}")
        }
        (true, false) => {
            format!("If it is a graph's adjacency, pass --format matrix --graph. {rows}")
        }
        _ => format!("{rows}{cut}"),
    };
    Finding::sign("a matrix", advice)
}
