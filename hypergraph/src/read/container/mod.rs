//! What holds an input: text, or a table of cells. Any table gives its rows in one way, so the
//! layouts are written once.

mod by_line;
mod columns;
mod contain;
mod delimited;
mod document;
mod fields;
mod list;
mod notation;
mod parquet;
mod row;
mod workbook;

pub(super) use by_line::{Names, content};
pub(super) use delimited::Delimited;
pub(super) use document::{Document, Shape};
pub(super) use fields::{Fields, trimmed};
pub(super) use list::{bracketed, bracketed_items, items, outside};
pub(super) use notation::{Notated, Notation};
pub(super) use parquet::{Lists, StoredParquet, is_parquet};
use row::too_many_columns;
pub(super) use row::{Kind, Row};

use super::text::{Held, Lines, Unpacked};
use super::{Context, Fault, Source};

/// An unpacked input.
pub(super) enum Container {
    Text(Lines),
    Table(Box<dyn Table>),
}

impl Container {
    /// Unpacks `source`, and tells its container from its first bytes.
    pub fn open(source: Source, context: &mut Context) -> Result<Self, Fault> {
        let unpacked = Unpacked::open(source, context)?;
        let hold = |input, what| Held::read(input, &context.memory, what);
        match unpacked.start[..] {
            // Any other zip archive has been unpacked.
            [b'P', b'K', 3, 4, ..] => {
                let file = hold(unpacked.input, "the workbook, which is held whole,")?;
                Ok(Self::Table(Box::new(workbook::open(&file, context)?)))
            }
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(Fault::new(
                "this is a workbook in the old xls format, or one with a password: save it as \
                 xlsx, without one",
            )),
            _ if context.options.sheet.is_some() => {
                Err(Fault::new("--sheet names a sheet of a workbook, and this is none"))
            }
            _ if is_parquet(&unpacked.start) => {
                let file = hold(unpacked.input, "the Parquet file, which is held whole,")?;
                Ok(Self::Table(Box::new(parquet::Parquet::open(file, context)?)))
            }
            [b'A', b'R', b'R', b'O', b'W', b'1', 0, 0, ..] | [b'F', b'E', b'A', b'1', ..] => {
                Err(Fault::new(
                    "this is Feather (Arrow IPC), which hgmis does not read. Convert it in Python: \
                     pandas.read_feather(FILE).to_parquet(\"table.parquet\")",
                ))
            }
            _ => {
                let lines = Lines::new(unpacked, &context.options)?;
                // Lines are parsed as they come, unless a format asks for all of them.
                context.meter.lead_to(100);
                Ok(Self::Text(lines))
            }
        }
    }
}

/// Rows of cells, which can be read more than once.
pub(super) trait Table: Sync {
    /// The columns' names, if the container keeps them apart from the rows.
    fn headings(&self) -> Option<Vec<String>> {
        None
    }

    /// What splits the cells, if the table is text. Its rows then go by their lines.
    fn delimiter(&self) -> Option<char> {
        None
    }

    /// The rows that `request` asks for, in order.
    fn rows(&self, request: Request) -> Result<Box<dyn Rows + '_>, Fault>;
}

/// Which part of a table to read.
#[derive(Clone, Copy)]
pub(super) struct Request<'a> {
    /// The [place](Row::place) of the first row.
    pub from: u64,
    /// The columns that matter, if not all do. The cells of the others may be left empty.
    pub columns: Option<&'a [usize]>,
}

/// Consecutive rows of a table.
pub(super) trait Rows: Send {
    /// Replaces `row` by the next one, and says whether there was one. Empty rows may be left out.
    fn next(&mut self, row: &mut Row, context: &mut Context) -> Result<bool, Fault>;
}
