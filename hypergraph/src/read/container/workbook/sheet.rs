//! The cells of a sheet that are not empty.

use super::too_large;
use crate::read::allowance::Allowance;
use crate::read::container::{Kind, Request, Row, Rows, Table, too_many_columns, trimmed};
use crate::read::{Context, Fault};
use crate::{NameList, limits};

/// A row and a column, counted from zero.
pub(super) type Place = (u32, u32);

/// What a cell holds.
pub(super) enum Value<'a> {
    Text(&'a str),
    /// A number, and the digits that leading zeros fill it up to.
    Number(f64, usize),
    /// A number that is shown as a percentage.
    Share(f64),
    /// A formula's failure, such as `#N/A`.
    Error,
    /// A formula that no program has worked out yet.
    Pending,
}

pub(in crate::read) struct Sheet {
    pub(super) name: String,
    /// Each with its place in `texts`. A finished sheet has them in order.
    cells: Vec<(Place, usize)>,
    texts: NameList,
    /// The top cell of each merged range, and its last row.
    merged: Vec<(Place, u32)>,
    /// From the first column that has a cell to the last.
    columns: std::ops::Range<u32>,
    /// The bytes that it may still grow by, were it written as text.
    growth_left: u64,
}

impl Sheet {
    pub(super) fn new(name: &str, growth_left: u64) -> Self {
        let (cells, texts, merged) = Default::default();
        Self { name: name.into(), cells, texts, merged, columns: 0..0, growth_left }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    /// Counted from one, in a finished sheet.
    pub(super) fn last_row(&self) -> u64 {
        self.cells.last().map_or(0, |&((row, _), _)| u64::from(row) + 1)
    }

    pub(super) fn set(
        &mut self,
        place: Place,
        value: &Value,
        context: &mut Context,
    ) -> Result<(), Fault> {
        let (shown, row) = (&mut String::new(), u64::from(place.0) + 1);
        let written = if let Value::Text(text) = value { text.len() } else { 0 };
        grow(&mut self.growth_left, written, &mut context.memory)?;
        let text = match *value {
            Value::Text(text) => trimmed(text),
            Value::Number(number, digits) if digits > 1 && number.fract() == 0.0 => {
                *shown = format!("{:0digits$}", as_shown(number));
                shown
            }
            Value::Number(number, _) => {
                *shown = as_shown(number).to_string();
                shown
            }
            Value::Share(number) => {
                *shown = format!("{}%", as_shown(100.0 * number));
                shown
            }
            Value::Error => {
                context.warn(row, "a cell that shows an error is read as empty");
                ""
            }
            Value::Pending => {
                return Err(Fault::at(
                    row,
                    "a formula has no value yet: open the workbook in a spreadsheet program, and \
                     save it",
                ));
            }
        };
        if text.contains('\0') {
            return Err(Fault::at(row, "a cell holds binary data, not text"));
        }
        if !text.is_empty() {
            self.cells.push((place, self.texts.len()));
            self.texts.push(text);
        }
        Ok(())
    }

    /// Notes that the cell at `top` reaches down to `last_row`.
    pub(super) fn merge(&mut self, top: Place, last_row: u32) {
        if last_row > top.0 {
            self.merged.push((top, last_row));
        }
    }

    /// Puts the cells in order, and gives a merged one to each row that it stands beside.
    pub(super) fn finish(&mut self, memory: &mut Allowance) -> Result<(), Fault> {
        self.cells.sort_unstable();
        let mut rows: Vec<u32> = self.cells.iter().map(|&((row, _), _)| row).collect();
        rows.dedup();
        let mut cells = Vec::new();
        for &(top, last_row) in &self.merged {
            let Ok(at) = self.cells.binary_search_by_key(&top, |&(place, _)| place) else {
                continue;
            };
            let below = &rows[rows.partition_point(|&row| row <= top.0)..];
            for &row in below.iter().take_while(|&&row| row <= last_row) {
                grow(&mut self.growth_left, self.texts[self.cells[at].1].len(), memory)?;
                cells.push(((row, top.1), self.cells[at].1));
            }
        }
        // A merged cell hides those under it, so it comes first.
        cells.append(&mut self.cells);
        cells.sort_by_key(|&(place, _)| place);
        cells.dedup_by_key(|&mut (place, _)| place);
        let columns = cells.iter().map(|&((_, column), _)| column);
        let last = columns.clone().max().unwrap_or_default();
        if last as usize >= limits::COLUMNS {
            return Err(too_many_columns());
        }
        (self.columns, self.cells) = (columns.min().unwrap_or_default()..last + 1, cells);
        if rows.len() as u64 * self.columns.len() as u64
            > self.growth_left + self.cells.len() as u64
        {
            return Err(too_large());
        }
        Ok(())
    }
}

/// Takes one more cell, of `length` bytes, from a sheet's `growth_left` and from the `memory`.
fn grow(growth_left: &mut u64, length: usize, memory: &mut Allowance) -> Result<(), Fault> {
    *growth_left = growth_left.checked_sub(length as u64 + 8).ok_or_else(too_large)?;
    memory.spend(2 * length + 96)
}

/// `number` to the 15 digits that a spreadsheet shows, unless it is whole.
fn as_shown(number: f64) -> f64 {
    if number.fract() == 0.0 {
        return number + 0.0;
    }
    format!("{number:.14e}").parse().unwrap_or(number)
}

impl Table for Sheet {
    fn rows(&self, request: Request) -> Result<Box<dyn Rows + '_>, Fault> {
        let next = self.cells.partition_point(|&((row, _), _)| u64::from(row) + 1 < request.from);
        Ok(Box::new(Run { sheet: self, next }))
    }
}

struct Run<'a> {
    sheet: &'a Sheet,
    /// The place of the next row's first cell.
    next: usize,
}

impl Rows for Run<'_> {
    fn next(&mut self, row: &mut Row, _: &mut Context) -> Result<bool, Fault> {
        let Sheet { cells, texts, columns, .. } = self.sheet;
        let Some(&((number, _), _)) = cells.get(self.next) else { return Ok(false) };
        row.start(u64::from(number) + 1);
        for column in columns.clone() {
            let cell = cells.get(self.next).filter(|&&(place, _)| place == (number, column));
            row.push(cell.map_or("", |&(_, text)| &texts[text]), Kind::Plain);
            self.next += usize::from(cell.is_some());
        }
        Ok(true)
    }
}
