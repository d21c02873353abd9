//! What the sampled cells of a column have in common.

use rustc_hash::FxHashSet;

use super::Outline;
use crate::read::cell::{is_decimal, is_missing, number};
use crate::read::container::{Kind, Row, bracketed};

/// The sampled cells of one column.
#[derive(Clone, Copy)]
pub(in crate::read) struct Profile<'a> {
    rows: &'a [Row],
    column: usize,
}

impl Outline<'_> {
    pub fn column(&self, column: usize) -> Profile<'_> {
        Profile::new(&self.rows, column)
    }

    /// The number of cells that every sampled row has, if there is one.
    pub fn even_width(&self) -> Option<usize> {
        even_width(&self.rows)
    }
}

pub(super) fn even_width(rows: &[Row]) -> Option<usize> {
    let width = rows.first()?.len();
    rows.iter().all(|row| row.len() == width).then_some(width)
}

impl<'a> Profile<'a> {
    pub(super) fn new(rows: &'a [Row], column: usize) -> Self {
        Self { rows, column }
    }

    /// The cells that hold a value.
    pub fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |row| row.cell(self.column)).filter(|cell| !is_missing(cell))
    }

    /// Whether there are values, and all pass `test`.
    pub fn all(self, test: impl Fn(&str) -> bool) -> bool {
        self.cells().next().is_some() && self.cells().all(test)
    }

    /// Whether there are values, and at least half pass `test`.
    pub fn most(self, test: impl Fn(&str) -> bool) -> bool {
        2 * self.cells().filter(|cell| test(cell)).count() >= self.cells().count().max(1)
    }

    pub fn is_empty(self) -> bool {
        self.cells().next().is_none()
    }

    pub fn is_numbers(self) -> bool {
        self.all(|cell| number(cell).is_some())
    }

    pub fn is_words(self) -> bool {
        self.most(|cell| number(cell).is_none())
    }

    /// Whether every row has the same punctuation in it.
    pub fn is_sign(self) -> bool {
        let sign = self.rows.first().map_or("", |row| row.cell(self.column));
        let is_same =
            |row: &Row| row.cell(self.column) == sign && row.kind(self.column) == Kind::Plain;
        !sign.is_empty()
            && sign.chars().all(|c| c.is_ascii_punctuation())
            && self.rows.iter().all(is_same)
    }

    /// Whether it is a column of measurements.
    pub fn is_decimals(self) -> bool {
        self.is_numbers() && self.most(is_decimal)
    }

    /// Whether it counts the rows, as the index of a data frame does.
    pub fn is_index(self) -> bool {
        let numbers: Option<Vec<u64>> = self.cells().map(|cell| cell.parse().ok()).collect();
        numbers.is_some_and(|numbers| {
            numbers.len() == self.rows.len() && numbers.is_sorted_by(|a, b| a < b)
        })
    }

    /// Whether its cells are lists: the container's own, or in brackets. One item in brackets in
    /// every cell may as well be a name.
    pub fn is_lists(self) -> bool {
        let is_plainly_list = |inside: &str| inside.contains([',', ' ', '\'', '"']);
        self.rows.iter().any(|row| row.kind(self.column) == Kind::List)
            || self.most(|cell| bracketed(cell).is_some())
                && self.cells().filter_map(bracketed).any(is_plainly_list)
    }

    pub fn distinct(self) -> FxHashSet<&'a str> {
        self.cells().collect()
    }

    pub fn repeats(self) -> bool {
        self.distinct().len() < self.cells().count()
    }

    /// Whether a value turns up in both columns.
    pub fn shares_with(self, other: Self) -> bool {
        let own = self.distinct();
        other.cells().any(|cell| own.contains(cell))
    }
}

/// Whether `row` is the line that Markdown and SQL shells draw below a header.
pub(super) fn is_rule(row: &Row) -> bool {
    let is_drawn = |cell: &str| cell.chars().all(|c| "-=:+| ".contains(c));
    row.cells().all(is_drawn) && row.cells().any(|cell| cell.contains(['-', '=']))
}
