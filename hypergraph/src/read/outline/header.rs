//! Tells a table's header from its title and its rows.

use rustc_hash::FxHashSet;

use super::Outline;
use super::headings::{
    self, HYPEREDGE, THRESHOLD, VERTEX, is_among, is_called, place_of_number, stem,
};
use super::profile::{Profile, even_width};
use crate::read::ReadOptions;
use crate::read::cell::number;
use crate::read::container::{Kind, Row};

/// The rows among which a header is looked for, since a title may come first.
pub(super) const TITLE_ROWS: usize = 100;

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

/// The headings that the flags name columns by.
fn names_in(options: &ReadOptions) -> Vec<&str> {
    let columns = &options.columns;
    let flags = [&columns.hyperedge, &columns.vertex, &columns.threshold, &columns.weight];
    let pair = options.pair_columns.iter().flat_map(|pair| pair.split([',', '+']));
    let tested = options.conditions.iter().filter(|test| !test.tests_value()).map(|t| t.column());
    let names = flags.into_iter().flatten().map(String::as_str).chain(pair).chain(tested);
    names.filter(|name| place_of_number(name.trim()).is_none()).collect()
}

/// Whether `row` has a heading for the hyperedge and one for the vertex. Split by blanks, a title
/// such as "One edge and node a row" has them too, so there the row must hold nothing else.
pub(super) fn heads_pins(row: &Row, by_blanks: bool, options: &ReadOptions) -> bool {
    let columns = &options.columns;
    let has = |flag: &Option<String>, usual| match flag {
        Some(flag) => {
            row.cells().any(|cell| is_called(cell, flag))
                || place_of_number(flag).is_some_and(|place| place < row.len())
        }
        None => row.cells().any(|cell| is_among(cell, usual)),
    };
    let is_known = |cell: &str| {
        let usual =
            [HYPEREDGE, VERTEX, THRESHOLD, headings::VERTEX_WEIGHT, headings::HYPEREDGE_WEIGHT];
        usual.iter().any(|usual| is_among(cell, usual))
            || names_in(options).iter().any(|name| is_called(cell, name))
    };
    let is_numbered = |flag: &Option<String>| flag.as_deref().and_then(place_of_number).is_some();
    !(is_numbered(&columns.hyperedge) && is_numbered(&columns.vertex))
        && has(&columns.hyperedge, HYPEREDGE)
        && has(&columns.vertex, VERTEX)
        && (!by_blanks || row.cells().all(is_known))
}

/// Whether `row`, above `body`, has the headings of a pair or all that the flags name.
pub(super) fn is_named(row: &Row, body: &[Row], options: &ReadOptions) -> bool {
    let names = names_in(options);
    if !names.is_empty() {
        return names.iter().all(|name| row.cells().any(|cell| is_called(cell, name)));
    }
    let cells: Vec<&str> = row.cells().collect();
    headings::pair(&cells).is_some_and(|ends| {
        let ends = ends.concat();
        let stems: Vec<String> = ends.iter().map(|&column| stem(cells[column])).collect();
        // `node1 node2` above `node2 node3` is an edge. PLINK's samples may be called `ID7`.
        let is_alike = |cell: &str| {
            cell.starts_with(char::is_alphabetic)
                && cells.len() < 4
                && stems.contains(&stem(cell))
                && {
                    cells.len() == 2
                        || !Profile::new(body, 2).is_numbers()
                        || number(cells[2]).is_some()
                }
        };
        let mut body = body.iter().filter(|below| !below.cells().eq(row.cells())).take(TITLE_ROWS);
        body.all(|below| !ends.iter().any(|&column| is_alike(below.cell(column))))
    })
}

fn filled(row: &Row) -> usize {
    row.cells().filter(|cell| !cell.is_empty()).count()
}

impl Outline<'_> {
    /// Takes the first row whose headings are known, or named by the flags, for the header.
    pub(super) fn find_named_header(&mut self, options: &ReadOptions) {
        if self.has_header() {
            return;
        }
        let by_blanks = self.table.delimiter() == Some(' ');
        let is_header = |&at: &usize| {
            let (row, body) = (&self.rows[at], &self.rows[at + 1..]);
            // Below more than a title, a row of headings is a row of names.
            let is_near_top =
                || self.rows[..at].iter().filter(|above| filled(above) > 1).count() <= 3;
            let fits = || {
                let mut widths = body.iter().filter(|below| !is_rule(below)).map(Row::len);
                let next = widths.next().unwrap_or(row.len());
                !by_blanks || !names_in(options).is_empty() && next >= row.len() || {
                    (row.len()..=row.len() + 1).contains(&next) && widths.all(|width| width <= next)
                }
            };
            (heads_pins(row, by_blanks, options) || is_named(row, body, options) && fits())
                && (is_near_top() || self.table.delimiter().is_none())
        };
        if let Some(at) = (0..self.rows.len().min(TITLE_ROWS)).find(is_header) {
            self.take_header_at(at);
        }
    }

    /// Settles whether the table has a header, for a layout that works either way.
    pub fn expect_header(&mut self, options: &ReadOptions) {
        // A heading that a flag misspells is then reported with the real ones.
        if !names_in(options).is_empty() || self.header_evidence() >= Some(Evidence::Fair) {
            self.take_header();
        }
    }

    /// The place in the sample of the first row that is no title. A title is one cell, or a sentence
    /// above narrower rows.
    pub(super) fn below_title(&self) -> usize {
        let mut rows = self.rows.iter().take(TITLE_ROWS);
        let first = rows.position(|row| filled(row) > 1).unwrap_or(0);
        let is_sentence = |&at: &usize| {
            let (row, body) = (&self.rows[at], &self.rows[at + 1..]);
            self.table.delimiter() == Some(' ')
                && body.len() > 2
                && even_width(body).is_some_and(|width| row.len() > width || row.len() + 1 < width)
        };
        Some(first)
            .filter(|&at| at < self.rows.len())
            .filter(is_sentence)
            .map_or(first, |at| at + 1)
    }

    /// How sure it is that the first row below any title is a header.
    pub fn header_evidence(&self) -> Option<Evidence> {
        if self.has_header() {
            return Some(Evidence::Strong);
        }
        let (row, body) = self.rows.get(self.below_title()..)?.split_first()?;
        // Joining two tables repeats the header, but not often.
        let is_data = |below: &&Row| !below.has_cells_of(row) && !is_rule(below);
        let (all, body) =
            (body.len(), &body.iter().filter(is_data).cloned().collect::<Vec<_>>()[..]);
        let below: FxHashSet<&str> = body.iter().flat_map(Row::cells).collect();
        let words = || row.cells().filter(|cell| !cell.is_empty());
        if body.is_empty() || 2 * body.len() < all || row.len() < 2 {
            return None;
        }
        // pandas numbers the columns that have no names.
        let has_corner = row.cell(0).is_empty() && body.iter().all(|b| !b.cell(0).is_empty());
        if words().zip(0..).all(|(cell, count)| cell.parse() == Ok(count)) {
            let has_numbers = || below.iter().any(|cell| number(cell).is_some());
            return (has_corner || !has_numbers()).then_some(Evidence::Strong);
        }
        if words().any(|cell| number(cell).is_some() || below.contains(cell)) {
            return None;
        }
        let is_common = |cell: &&str| {
            headings::is_numbered(cell)
                && !below
                    .iter()
                    .any(|name| name.get(..1) == cell.get(..1) && stem(name) == stem(cell))
        };
        let names_both = is_among(row.cell(0), HYPEREDGE) && is_among(row.cell(1), VERTEX);
        if has_corner || names_both || words().take(3).filter(is_common).count() > 1 {
            return Some(Evidence::Strong);
        }
        let width = even_width(body).filter(|width| (row.len()..=row.len() + 1).contains(width))?;
        let columns = || (width - row.len()..width).map(|column| Profile::new(body, column));
        let has_digit = |cell: &str| cell.contains(|c: char| c.is_ascii_digit());
        let are_letters = || below.iter().any(|name| name.len() == 1 && !has_digit(name));
        if columns().any(|column| column.is_numbers() && (body.len() > 1 || column.is_decimals()))
            || columns().all(Profile::is_numbers)
            || columns().any(Profile::is_lists)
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
        let is_listed = |cell: &str| cell.contains([',', ';', '|']);
        let (names, lists) = (Profile::new(body, 0), Profile::new(body, 1));
        let is_plural = row.len() == 2
            && !is_listed(row.cell(1))
            && lists.most(is_listed)
            && (row.cell(1).ends_with('s') || !has_digit(row.cell(0)) && names.all(has_digit));
        let has_usual = words().any(|cell| is_among(cell, HYPEREDGE) || is_among(cell, VERTEX));
        let is_fair = is_unlike || is_plural || has_usual && self.table.delimiter() != Some(' ');
        if is_fair { Some(Evidence::Fair) } else { (body.len() == all).then_some(Evidence::Faint) }
    }

    /// Whether the first row, though it is read as data, has no digits and no name of the others. That
    /// is odd only where those share names.
    pub fn may_start_with_header(&self) -> bool {
        let names = || self.rows.iter().flat_map(Row::cells).filter(|cell| !cell.is_empty());
        self.header_evidence() == Some(Evidence::Faint)
            && !self.starts_with_digits()
            && names().collect::<FxHashSet<_>>().len() < names().count()
    }

    /// Whether the first row has a digit, as few headings do.
    pub fn starts_with_digits(&self) -> bool {
        let mut cells = self.rows.iter().take(1).flat_map(Row::cells);
        cells.any(|cell| cell.contains(|c: char| c.is_ascii_digit()))
    }

    /// Takes the first row below any title for the header, unless the table has one.
    pub fn take_header(&mut self) {
        if !self.has_header() && !self.rows.is_empty() {
            self.take_header_at(self.below_title());
        }
    }

    pub(super) fn take_header_at(&mut self, at: usize) {
        let header = self.rows[at].clone();
        self.rows.drain(..=at);
        self.set_header(header);
    }

    /// Puts `header` above the sample, which starts right below it.
    pub(super) fn set_header(&mut self, header: Row) {
        let breaks: usize = header.cells().map(|cell| cell.matches('\n').count()).sum();
        self.from = header.place + 1 + self.table.delimiter().map_or(0, |_| breaks as u64);
        if self.rows.first().is_some_and(is_rule) {
            self.from = self.rows.remove(0).place + 1;
        }
        self.headings = header.cells().map(String::from).collect();
        if self.has_row_names(&header) {
            self.headings.insert(0, String::new());
        }
        self.header = Some(header);
    }

    /// R writes a row's name, mostly its number, before it, and no heading above that.
    fn has_row_names(&self, header: &Row) -> bool {
        let names = self.column(0);
        let others_repeat = || (1..=header.len()).any(|column| self.column(column).repeats());
        self.even_width() == Some(header.len() + 1)
            && !self.column(header.len()).is_empty()
            && (header.kind(0) == Kind::Quoted && !names.repeats()
                || names.is_index() && (others_repeat() || names.cells().next() == Some("1")))
    }
}

/// Whether `row` is the line that Markdown and SQL shells draw below a header.
pub(super) fn is_rule(row: &Row) -> bool {
    let is_drawn = |cell: &str| cell.chars().all(|c| "-=:+| ".contains(c));
    row.cells().all(is_drawn) && row.cells().any(|cell| cell.contains(['-', '=']))
}
