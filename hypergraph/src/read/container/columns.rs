//! Columns in memory as a table.

use super::{Kind, Request, Row, Rows, Table};
use crate::Column;
use crate::read::{Context, Fault};

impl Table for &[Column] {
    fn headings(&self) -> Option<Vec<String>> {
        Some(self.iter().map(|column| column.heading.clone()).collect())
    }

    fn rows(&self, request: Request) -> Result<Box<dyn Rows + '_>, Fault> {
        let is_wanted = |at: &usize| request.columns.is_none_or(|wanted| wanted.contains(at));
        let columns = (0..self.len()).map(|at| is_wanted(&at).then_some(&self[at])).collect();
        let count = self.iter().map(Column::len).max().unwrap_or_default();
        Ok(Box::new(Run { columns, rows: request.from as usize - 1..count }))
    }
}

struct Run<'a> {
    /// `None` for a column that does not matter.
    columns: Vec<Option<&'a Column>>,
    rows: std::ops::Range<usize>,
}

impl Rows for Run<'_> {
    fn next(&mut self, row: &mut Row, _: &mut Context) -> Result<bool, Fault> {
        let Some(at) = self.rows.next() else { return Ok(false) };
        row.start(at as u64 + 1);
        for column in &self.columns {
            match column.filter(|column| at < column.len()) {
                Some(column) => push_cell(column, at, row)?,
                None => row.push("", Kind::Plain),
            }
        }
        Ok(true)
    }
}

fn push_cell(Column { texts, cells, .. }: &Column, at: usize, row: &mut Row) -> Result<(), Fault> {
    match cells.get(at) {
        None => row.push(&texts[at], Kind::Plain),
        Some(&(end, false)) => row.push(&texts[end - 1], Kind::Plain),
        Some(&(end, true)) => {
            let start = at.checked_sub(1).map_or(0, |before| cells[before].0);
            for item in (start..end).map(|item| &texts[item]).filter(|item| !item.is_empty()) {
                row.try_push_item(item).map_err(|fault| fault.on_line(row.place))?;
            }
            row.push("", Kind::List);
        }
    }
    Ok(())
}
