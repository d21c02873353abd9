//! A table's outline: where its rows start, its headings, and a sample of its rows. Detection
//! judges by it, and the layouts pick their columns from it.

mod columns;
mod evidence;
mod frame;
mod header;
pub(super) mod headings;
mod profile;
mod text;

pub(super) use evidence::Evidence;
pub(super) use frame::Frame;
pub(super) use text::has_pin_header;

use super::container::{Document, Kind, Notation, Request, Row, Shape, Table};
use super::{Context, Fault};

/// The most rows of the sample, and the bytes at which it ends early.
const SAMPLE_ROWS: usize = 1000;
const SAMPLE_BYTES: usize = 1 << 18;

pub(super) struct Outline<'a> {
    pub table: Box<dyn Table + 'a>,
    pub notation: Option<Notation>,
    /// Empty unless the table is known to have a header.
    pub headings: Vec<String>,
    /// The header as it is written, if it is a row.
    pub header: Option<Row>,
    /// Whether only its looks made that row the header.
    pub doubts_header: bool,
    /// The place of the first row below the header.
    pub from: u64,
    /// The first rows from there that are not blank.
    pub rows: Vec<Row>,
    /// Whether those are all.
    pub is_whole: bool,
    /// Why the sample ends early, if a row cannot be read.
    pub cut_by: Option<Fault>,
}

impl<'a> Outline<'a> {
    pub fn of_table(table: Box<dyn Table + 'a>, context: &mut Context) -> Result<Self, Fault> {
        context.by_rows = true;
        let mut outline = Self::sampled(table, 1, context)?;
        outline.find_named_header(&context.options);
        Ok(outline)
    }

    pub fn of_document(document: Document, context: &mut Context) -> Result<Self, Fault> {
        let notation = (document.shape == Shape::Lists).then_some(Notation::List);
        Ok(Self { notation, ..Self::of_table(Box::new(document), context)? })
    }

    /// Samples `table` from the place `from` on. A text's faults wait for the reading proper, since
    /// they may come of a title, or of a wrong guess at how the text is split.
    fn sampled(table: Box<dyn Table + 'a>, from: u64, context: &Context) -> Result<Self, Fault> {
        let (mut rows, mut row, mut bytes, mut is_whole) = (Vec::new(), Row::default(), 0, true);
        let (mut scratch, mut cut_by) = (context.fork(), None);
        let mut run = table.rows(Request { from, columns: None })?;
        while is_whole {
            match run.next(&mut row, &mut scratch) {
                Ok(false) => break,
                Ok(true) if row.is_blank() => {}
                Ok(true) => {
                    bytes += rows.push_mut(row.clone()).cells().map(|c| c.len() + 1).sum::<usize>();
                    is_whole = rows.len() < SAMPLE_ROWS && (bytes < SAMPLE_BYTES || rows.len() < 4);
                }
                Err(fault) if table.delimiter().is_some() => {
                    (is_whole, cut_by) = (false, Some(fault))
                }
                Err(fault) => return Err(fault),
            }
        }
        drop(run);
        let headings = table.headings().unwrap_or_default();
        Ok(Self {
            table,
            notation: None,
            headings,
            header: None,
            doubts_header: false,
            from,
            rows,
            is_whole,
            cut_by,
        })
    }

    pub fn has_header(&self) -> bool {
        !self.headings.is_empty()
    }

    /// The place that a message about the whole table blames.
    pub fn place(&self) -> Option<u64> {
        let first = self.rows.first().filter(|_| !self.has_header());
        self.header.as_ref().or(first).map(|row| row.place)
    }

    /// `cause`, at that place.
    pub fn blame(&self, cause: String) -> Fault {
        self.place().into_iter().fold(Fault::new(cause), Fault::on_line)
    }

    pub fn is_split_by_blanks(&self) -> bool {
        self.table.delimiter() == Some(' ')
    }

    /// Whether a row may leave out its last cells if they are empty, as a sheet's does.
    pub fn may_have_short_rows(&self) -> bool {
        self.table.delimiter().is_none() && self.notation.is_none()
    }

    /// The most cells in the header or a sampled row.
    pub fn width(&self) -> usize {
        self.rows.iter().map(Row::len).fold(self.headings.len(), usize::max)
    }

    /// Whether a bare `NA` is a missing value: R quotes all names, and nothing else.
    pub fn is_from_r(&self) -> bool {
        let is_quoted = |row: &Row, column| row.kind(column) == Kind::Quoted;
        let fits = |row: &Row| {
            row.cells().enumerate().all(|(column, cell)| {
                is_quoted(row, column) || cell == "NA" || super::cell::value(cell).is_some()
            })
        };
        let mut rows = self.header.iter().chain(&self.rows);
        self.table.delimiter().is_some()
            && rows.clone().any(|row| (0..row.len()).any(|column| is_quoted(row, column)))
            && rows.all(fits)
    }
}
