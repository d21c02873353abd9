//! Tells a table's header from its title and its rows.

use super::headings::{
    self, HYPEREDGE, THRESHOLD, VERTEX, is_among, is_called, is_usual, place_of_number, stem,
};
use super::profile::{Profile, even_width, is_rule};
use super::{Evidence, Outline};
use crate::read::ReadOptions;
use crate::read::cell::{ends_in_digit, number};
use crate::read::container::{Kind, Row};

/// The rows among which a header is looked for, since a title may come first.
pub(super) const TITLE_ROWS: usize = 100;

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

/// Whether `row`, between the rows `above` and `body`, has all the headings that the flags name, or
/// those of a pair.
pub(super) fn is_named(row: &Row, above: &[Row], body: &[Row], options: &ReadOptions) -> bool {
    let names = names_in(options);
    if !names.is_empty() && names.iter().all(|name| row.cells().any(|cell| is_called(cell, name))) {
        return true;
    }
    let cells: Vec<&str> = row.cells().collect();
    let Some(ends) = headings::pair(&cells) else { return false };
    let heads_scores =
        |at: usize| number(cells[at]).is_none() && Profile::new(body, at).is_numbers();
    if (2..cells.len().min(64)).any(heads_scores) {
        return true;
    }
    // `node1 node2` is a hyperedge where `node3` is a vertex, and may be one beside `db1` and `web1`.
    let stems: Vec<String> = ends.concat().iter().map(|&column| stem(cells[column])).collect();
    let others = body.iter().filter(|other| !other.has_cells_of(row)).take(TITLE_ROWS);
    let words =
        || others.clone().flat_map(Row::cells).filter(|cell| cell.starts_with(char::is_alphabetic));

    let is_among_hosts = ends_in_digit(cells[ends[0][0]]) && VERTEX.contains(&&*stems[0]) && {
        let first = words().next().map(stem);
        above.iter().any(|title| filled(title) > 1)
            || words().all(ends_in_digit) && words().any(|word| Some(stem(word)) != first)
    };
    !is_among_hosts
        && !words().any(|word| stems.contains(&stem(word)))
        && (above.iter().all(|title| filled(title) < 2) || body.len() > 1)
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
        let by_blanks = self.is_split_by_blanks();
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
            (heads_pins(row, by_blanks, options)
                || is_named(row, &self.rows[..at], body, options) && fits())
                && (is_near_top() || self.table.delimiter().is_none())
        };
        if let Some(at) = (0..self.rows.len().min(TITLE_ROWS)).find(is_header) {
            self.take_header_at(at);
        }
    }

    /// Settles whether the table has a header, for a layout that works either way.
    pub fn expect_header(&mut self, options: &ReadOptions) {
        let first = self.rows.get(self.below_title()).filter(|_| options.columns.vertex.is_some());
        // A heading that a flag misspells is then reported with the real ones.
        let is_named =
            !names_in(options).is_empty() || first.is_some_and(|row| row.cells().any(is_usual));
        let evidence = if is_named { Some(Evidence::Strong) } else { self.header_evidence() };
        if evidence >= Some(Evidence::Fair) {
            self.take_header();
            self.doubts_header |= evidence == Some(Evidence::Fair);
        }
    }

    /// Starts the rows below a title that has no header under it.
    pub fn skip_title(&mut self) {
        let is_title = |row: &&Row| filled(row) == 1 && !self.has_header();
        let titles = self.rows.iter().take_while(is_title).count();
        if let Some(first) = self.rows.get(titles).filter(|_| titles > 0) {
            self.from = first.place;
            self.rows.drain(..titles);
        }
    }

    /// The place in the sample of the first row that is no title. A title is one cell, or a sentence
    /// above narrower rows.
    pub(super) fn below_title(&self) -> usize {
        let mut rows = self.rows.iter().take(TITLE_ROWS);
        let first = rows.position(|row| filled(row) > 1).unwrap_or(0);
        let is_sentence = |&at: &usize| {
            let (row, body) = (&self.rows[at], &self.rows[at + 1..]);
            self.is_split_by_blanks()
                && body.len() > 2
                && even_width(body).is_some_and(|width| row.len() > width || row.len() + 1 < width)
        };
        Some(first)
            .filter(|&at| at < self.rows.len())
            .filter(is_sentence)
            .map_or(first, |at| at + 1)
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
