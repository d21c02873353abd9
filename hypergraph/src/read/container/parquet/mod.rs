//! A table in Parquet.
//!
//! The parquet crate parses the footer and the pages, and decodes their values. It believes the
//! sizes that a file claims, so `footer` and `pages` check each of those before the crate sees it.

mod batches;
mod cells;
mod chunk;
mod codec;
mod columns;
mod delta;
mod footer;
mod pages;
mod stored;
mod values;

use std::sync::Arc;

use bytes::Bytes;
use parquet::errors::ParquetError;
use parquet::file::metadata::ParquetMetaData;

use super::contain::{self, contain};
use super::{Kind, Request, Row, Rows, Table};
use crate::name::quoted;
use crate::read::allowance::Allowance;
use crate::read::progress::LOADED;
use crate::read::text::Held;
use crate::read::{Context, Fault};
use batches::{Batch, Batches};
use columns::Column;
pub(in crate::read) use stored::{Lists, StoredParquet};

const FILE: &str = "Parquet file";
/// The rows that are not worth a thread.
const FEW_ROWS: u64 = 1 << 13;

/// Whether `start` is that of a Parquet file. Text may start with its mark, but not go on as
/// Thrift does, with a control character.
pub(in crate::read) fn is_parquet(start: &[u8]) -> bool {
    matches!(start, [b'P', b'A', b'R', b'1' | b'E', rest @ ..]
        if rest.iter().take(16).any(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()))
}

pub(super) struct Parquet {
    file: Arc<File>,
    columns: Vec<Column>,
}

struct File {
    bytes: Arc<Bytes>,
    metadata: ParquetMetaData,
    memory: Allowance,
}

impl Parquet {
    pub fn open(file: Held, context: &mut Context) -> Result<Self, Fault> {
        let bytes = Arc::new(Bytes::from_owner(file));
        let metadata = contain(FILE, || footer::read(&bytes, &mut context.memory))?;
        let columns = columns::of(metadata.file_metadata())?;
        for column in columns.iter().filter(|column| column.leaf.is_none()) {
            context.warn(None, &format!("{}, and is left out", unreadable(column)));
        }
        let rows = metadata.file_metadata().num_rows();
        context.meter.begin(LOADED..100, rows.unsigned_abs());
        let memory = context.memory.afresh();
        Ok(Self { file: Arc::new(File { bytes, metadata, memory }), columns })
    }
}

impl Table for Parquet {
    fn headings(&self) -> Option<Vec<String>> {
        Some(self.columns.iter().map(|column| column.heading.clone()).collect())
    }

    fn rows(&self, request: Request) -> Result<Box<dyn Rows + '_>, Fault> {
        let mut wanted = vec![request.columns.is_none(); self.columns.len()];
        for &place in request.columns.unwrap_or_default() {
            let Some(column) = self.columns.get(place) else { continue };
            if column.leaf.is_none() {
                return Err(Fault::new(unreadable(column)));
            }
            wanted[place] = true;
        }
        let leaves = self.columns.iter().zip(wanted);
        let leaves = leaves.map(|(column, wanted)| column.leaf.filter(|_| wanted)).collect();
        let batches = Batches::new(self.file.clone(), leaves);
        Ok(Box::new(Run { batches, batch: Batch::default(), place: 0, from: request.from }))
    }
}

struct Run {
    batches: Batches,
    /// What is left of the batch at hand.
    batch: Batch,
    place: u64,
    from: u64,
}

impl Rows for Run {
    fn next(&mut self, row: &mut Row, context: &mut Context) -> Result<bool, Fault> {
        loop {
            if self.batch.rows == 0 {
                let may_spawn = context.options.threads > 1 && self.place >= FEW_ROWS;
                let Some(batch) = self.batches.next(may_spawn)? else { return Ok(false) };
                self.batch = batch;
            }
            self.batch.rows -= 1;
            self.place += 1;
            row.start(self.place);
            for cells in &mut self.batch.cells {
                match cells {
                    Some(cells) => cells.push_next(row),
                    None => row.push("", Kind::Plain),
                }
            }
            if self.place >= self.from {
                return Ok(true);
            }
        }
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
