//! A table in Parquet.
//!
//! The parquet crate parses the footer and the pages, and decodes their values. It believes the
//! sizes that a file claims, so `footer` and `pages` check each of those before the crate sees it.

mod cells;
mod codec;
mod columns;
mod delta;
mod footer;
mod pages;
mod values;

use std::sync::Arc;

use bytes::Bytes;
use parquet::errors::ParquetError;
use parquet::file::metadata::{ParquetMetaData, RowGroupMetaData};

use super::contain::{self, contain};
use super::{Kind, Request, Row, Rows, Table};
use crate::name::quoted;
use crate::read::allowance::Allowance;
use crate::read::text::Held;
use crate::read::{Context, Fault};
use cells::Cells;
use columns::Column;
use pages::{Growth, Pages};

const FILE: &str = "Parquet file";
/// The rows that are decoded at a time.
const BATCH: usize = 1024;

/// Whether `start` is that of a Parquet file. Text may start with its mark, but not go on as
/// Thrift does, with a control character.
pub(super) fn is_parquet(start: &[u8]) -> bool {
    matches!(start, [b'P', b'A', b'R', b'1' | b'E', rest @ ..]
        if rest.iter().take(16).any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()))
}

pub(super) struct Parquet {
    file: Arc<Bytes>,
    metadata: ParquetMetaData,
    columns: Vec<Column>,
    memory: Allowance,
}

impl Parquet {
    pub fn open(file: Held, context: &mut Context) -> Result<Self, Fault> {
        let file = Arc::new(Bytes::from_owner(file));
        let metadata = contain(FILE, || footer::read(&file, &mut context.memory))?;
        let columns = columns::of(metadata.file_metadata())?;
        for column in columns.iter().filter(|column| column.leaf.is_none()) {
            context.warn(None, &format!("{}, and is left out", unreadable(column)));
        }
        Ok(Self { file, metadata, columns, memory: context.memory.afresh() })
    }
}

impl Table for Parquet {
    fn headings(&self) -> Option<Vec<String>> {
        Some(self.columns.iter().map(|column| column.heading.clone()).collect())
    }

    fn runs(&self, request: Request) -> Result<Vec<Box<dyn Rows + '_>>, Fault> {
        let mut wanted = vec![request.columns.is_none(); self.columns.len()];
        for &place in request.columns.unwrap_or_default() {
            let Some(column) = self.columns.get(place) else { continue };
            if column.leaf.is_none() {
                return Err(Fault::new(unreadable(column)));
            }
            wanted[place] = true;
        }
        let leaves = self.columns.iter().zip(wanted);
        Ok(vec![Box::new(Run {
            table: self,
            leaves: leaves.map(|(column, wanted)| column.leaf.filter(|_| wanted)).collect(),
            groups: self.metadata.row_groups().iter(),
            growth: Growth::of(self.file.len()),
            cells: Vec::new(),
            left_in_group: 0,
            left_in_batch: 0,
            place: 0,
            from: request.from,
        })])
    }
}

struct Run<'a> {
    table: &'a Parquet,
    /// For each column that is read, its leaf of the schema.
    leaves: Vec<Option<usize>>,
    groups: std::slice::Iter<'a, RowGroupMetaData>,
    growth: Growth,
    cells: Vec<Option<Cells>>,
    left_in_group: usize,
    left_in_batch: usize,
    place: u64,
    from: u64,
}

impl Run<'_> {
    /// Decodes the next rows, and says whether there were any.
    fn next_batch(&mut self) -> Result<bool, Fault> {
        while self.left_in_group == 0 {
            let Some(group) = self.groups.next() else { return Ok(false) };
            self.left_in_group = usize::try_from(group.num_rows()).map_err(damaged)?;
            self.growth.add(self.left_in_group.saturating_mul(self.leaves.len().max(1)))?;
            self.cells.clear();
            for leaf in &self.leaves {
                let Parquet { file, memory, .. } = self.table;
                let cells = leaf.map(|leaf| {
                    let pages = Pages::new(file, group.column(leaf), memory, self.growth.clone())?;
                    Ok::<_, Fault>(Cells::new(pages, memory.loan()))
                });
                self.cells.push(cells.transpose()?);
            }
        }
        self.left_in_batch = self.left_in_group.min(BATCH);
        self.left_in_group -= self.left_in_batch;
        let is_last = self.left_in_group == 0;
        let mut cells = self.cells.iter_mut().flatten();
        cells.try_for_each(|cells| cells.decode(self.left_in_batch, is_last)).map(|()| true)
    }
}

impl Rows for Run<'_> {
    fn next(&mut self, row: &mut Row, _: &mut Context) -> Result<bool, Fault> {
        while self.left_in_batch > 0 || contain(FILE, || self.next_batch())? {
            self.left_in_batch -= 1;
            self.place += 1;
            row.start(self.place);
            for cells in &mut self.cells {
                match cells {
                    Some(cells) => cells.push_next(row),
                    None => row.push("", Kind::Plain),
                }
            }
            if self.place >= self.from {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn unreadable(column: &Column) -> String {
    format!("the column {} holds neither plain values nor lists of them", quoted(&column.heading))
}

fn damaged(cause: impl ToString) -> Fault {
    contain::damaged(FILE, cause)
}

/// A fault of `pages`, on its way through the parquet crate.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Carried(String);

impl From<ParquetError> for Fault {
    fn from(error: ParquetError) -> Self {
        match error {
            ParquetError::External(cause) if cause.is::<Carried>() => Self::new(cause.to_string()),
            ParquetError::NYI(feature) => Self::new(format!(
                "the Parquet file uses what hgmis does not read ({feature}): write it anew"
            )),
            ParquetError::General(cause) | ParquetError::EOF(cause) => damaged(cause),
            other => damaged(other),
        }
    }
}
