//! The labels around the entries of a matrix.

use super::Outline;
use super::headings::{is_among, is_called, is_usual, place_of_number};
use super::profile::{Profile, even_width, is_rule};
use crate::name::quoted;
use crate::read::cell::{is_flag, is_missing, value};
use crate::read::container::Row;

/// A table, seen as a matrix.
pub(in crate::read) struct Frame<'a> {
    /// The column of the rows' names.
    pub label: Option<usize>,
    /// The columns of entries, each with its heading.
    pub columns: Vec<(usize, Option<&'a str>)>,
    /// The same, with the rows' names and any index.
    filled: Vec<(usize, Option<&'a str>)>,
    /// The columns of any kind.
    pub width: usize,
    /// The sampled rows of entries.
    pub rows: &'a [Row],
    /// The place of the first.
    pub from: u64,
}

impl<'a> Frame<'a> {
    pub fn of(outline: &'a Outline) -> Self {
        let (mut rows, mut from) = (&outline.rows[..], outline.from);
        let mut headings: Vec<&str> = outline.headings.iter().map(String::as_str).collect();
        if let [first, body @ ..] = &rows[outline.below_title()..]
            && !outline.has_header()
        {
            let rule = body.first().filter(|&row| is_rule(row));
            let body = &body[rule.iter().len()..];
            if is_header(first, body) {
                (rows, from) = (body, rule.unwrap_or(first).place + 1);
                // R writes nothing above the rows' names.
                let corner = (even_width(body) == Some(first.len() + 1)).then_some("");
                headings = corner.into_iter().chain(first.cells()).collect();
            }
        }
        let widest = rows.iter().map(Row::len).max().unwrap_or_default();
        let width = if headings.is_empty() { widest } else { headings.len() };
        let mut columns: Vec<_> = (0..width).map(|at| (at, headings.get(at).copied())).collect();
        // A border leaves a column with nothing in it.
        columns.retain(|&(at, heading)| {
            heading.is_some_and(|heading| !heading.is_empty())
                || rows.iter().any(|row| !row.cell(at).is_empty())
        });
        let filled = columns.clone();
        let label = take_label(&mut columns, rows);
        Self { label, columns, filled, width, rows, from }
    }

    pub fn has_headings(&self) -> bool {
        self.columns.iter().any(|(_, heading)| heading.is_some())
    }

    /// The columns that `flag` may name for the rows' names: by their heading, else by number.
    pub fn labels_called(&self, flag: &str) -> Vec<usize> {
        let is_it = |(_, heading): &&(_, Option<&str>)| heading.is_some_and(|h| is_called(h, flag));
        let named: Vec<usize> = self.filled.iter().filter(is_it).map(|&(at, _)| at).collect();
        let numbered = place_of_number(flag.trim()).and_then(|place| self.filled.get(place));
        let numbered = numbered.map(|&(at, _)| at);
        // Under `,1,2,3`, the number 1 means a first column of words, and not the vertex 1.
        let fits =
            |at: &usize| named.contains(at) || numbered == Some(*at) && is_words(self.rows, *at);
        match self.label.filter(fits) {
            Some(label) => vec![label],
            None if named.is_empty() => Vec::from_iter(numbered),
            None => named,
        }
    }

    /// What a message calls the column of the rows' names, unless it is a data frame's index.
    pub fn describe_label(&self) -> Option<String> {
        let place = self.filled.iter().position(|&(at, _)| Some(at) == self.label)?;
        match self.filled[place] {
            (at, Some(heading)) if is_corner(heading) && !is_words(self.rows, at) => None,
            (_, None | Some("")) => Some((place + 1).to_string()),
            (_, Some(heading)) => Some(quoted(heading)),
        }
    }
}

fn is_words(rows: &[Row], column: usize) -> bool {
    Profile::new(rows, column).most(|cell| value(cell).is_none())
}

/// Whether `heading` is what a data frame writes above its index.
fn is_corner(heading: &str) -> bool {
    is_among(heading, &["", "index", "unnamed0"])
}

/// Takes the column of the rows' names out of `columns`, and an index that stands before it.
fn take_label(columns: &mut Vec<(usize, Option<&str>)>, rows: &[Row]) -> Option<usize> {
    let is_words = |at| is_words(rows, at);
    if let [(first, Some(corner)), (second, _), ..] = columns[..]
        && is_corner(corner)
        && !is_words(first)
        && is_words(second)
    {
        columns.remove(0);
    }
    let (&(first, heading), others) = columns.split_first()?;
    let names = Profile::new(rows, first);
    // Numbers name the rows if they are distinct, and the headings or the entries bear that out.
    let is_named_by_numbers = |heading: &str| {
        let are_flags = || others.iter().all(|&(at, _)| Profile::new(rows, at).all(is_flag));
        let are_headings = || names.cells().map(Some).eq(others.iter().map(|&(_, name)| name));
        !names.repeats()
            && !names.all(is_flag)
            && (is_usual(heading) || are_headings() || {
                others.len() > 1 && names.all(|cell| cell.parse::<u64>().is_ok()) && are_flags()
            })
    };
    if is_words(first) || heading.is_some_and(|h| is_corner(h) || is_named_by_numbers(h)) {
        return Some(columns.remove(0).0);
    }
    // A table that has been through Parquet has the index of its data frame last.
    let is_index = |heading: &str| heading.starts_with("__index_level");
    let last =
        columns.pop_if(|&mut (at, heading)| heading.is_some_and(|h| is_index(h) || is_words(at)));
    last.map(|(at, _)| at)
}

/// Whether `first` names the columns of `body`, by words or by counting them.
fn is_header(first: &Row, body: &[Row]) -> bool {
    let is_word = |cell: &str| value(cell).is_none() && !is_missing(cell);
    let cells = || first.cells().enumerate().filter(|(_, cell)| !cell.is_empty());
    let counts_from = |start: u64| cells().zip(start..).all(|((_, cell), n)| cell.parse() == Ok(n));

    let has_corner = first.cell(0).is_empty()
        && cells().count() + 1 == first.len()
        && body.iter().all(|row| !row.cell(0).is_empty());
    cells().skip(1).any(|(_, cell)| is_word(cell))
        || cells().any(|(at, cell)| is_word(cell) && Profile::new(body, at).is_numbers())
        || has_corner && !body.is_empty()
        || even_width(body) == Some(first.len() + 1)
        || first.len() > 2
            && (counts_from(0) || counts_from(1))
            && body.iter().flat_map(Row::cells).all(is_flag)
}
