//! Whether a first row is a header, where neither its headings nor a flag say so.

use rustc_hash::FxHashSet;

use super::Outline;
use super::headings::{self, HYPEREDGE, VERTEX, is_among, stem};
use super::profile::{Profile, even_width, is_rule};
use crate::read::cell::{has_digit, has_separator, number};
use crate::read::container::{Kind, Notation, Row, bracketed};

/// Why the first row is taken for a header, though its headings prove no layout.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::read) enum Evidence {
    /// It is words that no other row has, and the rows are equally wide.
    Faint,
    /// Its words also look unlike the names below them.
    Fair,
    /// They stand over numbers, or are common headings.
    Strong,
}

impl Outline<'_> {
    /// How sure it is that the first row below any title is a header.
    pub fn header_evidence(&self) -> Option<Evidence> {
        if self.has_header() {
            return Some(Evidence::Strong);
        }
        // Where every line has the same punctuation, none is a header.
        self.notation.as_ref().is_none_or(|notation| *notation == Notation::List).then_some(())?;
        let (row, body) = self.rows.get(self.below_title()..)?.split_first()?;
        // Joining two tables repeats the header, but not often.
        let is_data = |below: &&Row| !below.has_cells_of(row) && !is_rule(below);
        let (all, body) =
            (body.len(), &body.iter().filter(is_data).cloned().collect::<Vec<_>>()[..]);
        let below: FxHashSet<&str> = body.iter().flat_map(Row::cells).collect();
        let words = || row.cells().filter(|cell| !cell.is_empty());
        let names_both = is_among(row.cell(0), HYPEREDGE) && is_among(&stem(row.cell(1)), VERTEX);
        if names_both && !below.contains(row.cell(1)) && !below.contains(row.cell(0)) {
            return Some(Evidence::Strong);
        }
        if body.is_empty() || 2 * body.len() < all || row.len() < 2 {
            return None;
        }
        // pandas numbers the columns that have no names.
        let has_corner = row.cell(0).is_empty() && body.iter().all(|b| !b.cell(0).is_empty());
        if words().zip(0..).all(|(cell, count)| cell.parse() == Ok(count)) {
            let has_numbers = || below.iter().any(|cell| number(cell).is_some());
            return (has_corner || !has_numbers()).then_some(Evidence::Strong);
        }
        if words().any(|cell| number(cell).is_some() || cell == "NA" || below.contains(cell)) {
            return None;
        }
        let is_common = |cell: &&str| {
            headings::is_numbered(cell)
                && !below
                    .iter()
                    .any(|name| name.get(..1) == cell.get(..1) && stem(name) == stem(cell))
        };
        let common: Vec<&str> = words().take(3).filter(is_common).collect();
        let counts = |pair: &[&str]| {
            [('0', '1'), ('1', '2')]
                .iter()
                .any(|&(a, b)| pair[0].ends_with(a) && pair[1].ends_with(b))
        };
        if has_corner || common.windows(2).any(counts) {
            return Some(Evidence::Strong);
        }
        let width = even_width(body).filter(|width| (row.len()..=row.len() + 1).contains(width))?;
        let columns = || (width - row.len()..width).map(|column| Profile::new(body, column));

        let are_letters = || below.iter().any(|name| name.len() == 1 && !has_digit(name));
        if columns().any(|column| column.is_numbers() && (body.len() > 1 || column.is_decimals()))
            || columns().all(Profile::is_numbers)
            || columns().any(Profile::is_lists) && !words().any(|cell| bracketed(cell).is_some())
            || (0..row.len() - 1).any(|at| headings::is_likely_pair(row.cell(at), row.cell(at + 1)))
                && (row.cell(0).len() > 1
                    || below.iter().all(|name| has_digit(name)) && !are_letters())
        {
            return Some(Evidence::Strong);
        }
        if width > row.len() {
            return (row.kind(0) == Kind::Quoted && Profile::new(body, 0).is_index())
                .then_some(Evidence::Strong);
        }
        let is_unlike =
            body.len() > 2 && !words().any(has_digit) && columns().all(|c| c.all(has_digit));

        let (names, lists) = (Profile::new(body, 0), Profile::new(body, 1));
        let is_plural = row.len() == 2
            && !has_separator(row.cell(1))
            && lists.most(has_separator)
            && (row.cell(1).ends_with('s') || !has_digit(row.cell(0)) && names.all(has_digit));
        let has_usual = words().any(headings::is_usual);
        let is_fair = is_unlike || is_plural || has_usual && !self.is_split_by_blanks();
        if is_fair { Some(Evidence::Fair) } else { (body.len() == all).then_some(Evidence::Faint) }
    }

    /// Whether the first row, though it is read as data, has no digits and no name of the others. That
    /// is odd only where those share names.
    pub fn may_start_with_header(&self) -> bool {
        let names = || self.rows.iter().flat_map(Row::cells).filter(|cell| !cell.is_empty());
        self.header_evidence() == Some(Evidence::Faint)
            && !self.has_digit_in_first_row()
            && names().collect::<FxHashSet<_>>().len() < names().count()
    }

    /// Few headings have a digit.
    pub fn has_digit_in_first_row(&self) -> bool {
        self.rows.first().is_some_and(|first| first.cells().any(has_digit))
    }
}
