//! One row of a table, in a buffer that serves row after row.

use crate::limits;
use crate::name::quoted;
use crate::read::Fault;

/// A row's cells. A number or a date is the text that the user would type for it, and a missing
/// value is empty.
#[derive(Clone, Debug, Default)]
pub(in crate::read) struct Row {
    /// The row's line in a text, or its number in another table, counted from one.
    pub place: u64,
    text: String,
    /// Where each cell ends in `text`.
    cells: Vec<(usize, Kind)>,
}

/// How a cell was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) enum Kind {
    Plain,
    /// In quotes, in a text.
    Quoted,
    /// A list of names, each of which [`END_OF_ITEM`] follows.
    List,
}

/// No item holds it: each container refuses it as binary.
const END_OF_ITEM: char = '\0';

impl Row {
    /// Empties the row, to become the one at `place`.
    #[inline]
    pub fn start(&mut self, place: u64) {
        self.place = place;
        self.text.clear();
        self.cells.clear();
    }

    #[inline]
    pub fn push(&mut self, text: &str, kind: Kind) {
        self.text.push_str(text);
        self.cells.push((self.text.len(), kind));
    }

    /// Adds an item to the cell to come, which `push("", Kind::List)` ends.
    #[inline]
    pub fn push_item(&mut self, item: &str) {
        self.text.push_str(item);
        self.text.push(END_OF_ITEM);
    }

    /// The same for an item that may hold any character, as an escape or a program can give.
    pub fn try_push_item(&mut self, item: &str) -> Result<(), Fault> {
        if item.contains(END_OF_ITEM) {
            return Err(Fault::new(format!(
                "the name {} holds binary data, not text",
                quoted(item)
            )));
        }
        self.push_item(item);
        Ok(())
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// The text in `column`, which is empty beyond the row's end.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        let Some(&(end, _)) = self.cells.get(column) else { return "" };
        &self.text[column.checked_sub(1).map_or(0, |before| self.cells[before].0)..end]
    }

    /// The text in `column`, if the table has such a column.
    #[inline]
    pub fn optional(&self, column: Option<usize>) -> Option<&str> {
        column.map(|column| self.cell(column))
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|column| self.cell(column))
    }

    #[inline]
    pub fn kind(&self, column: usize) -> Kind {
        self.cells.get(column).map_or(Kind::Plain, |&(_, kind)| kind)
    }

    /// The items of the list in `column`.
    pub fn items(&self, column: usize) -> impl Iterator<Item = &str> {
        self.cell(column).split_terminator(END_OF_ITEM)
    }

    #[inline]
    pub fn has_cells_of(&self, other: &Self) -> bool {
        self.text == other.text && self.cells().eq(other.cells())
    }

    /// Whether no cell holds more than bare blanks.
    #[inline]
    pub fn is_blank(&self) -> bool {
        self.text.trim_start().is_empty()
            && (0..self.len()).all(|at| self.kind(at) != Kind::Quoted || self.cell(at).is_empty())
    }
}

pub(super) fn too_many_columns() -> Fault {
    Fault::new(format!("the row has more columns than the limit of {}", limits::COLUMNS))
}
