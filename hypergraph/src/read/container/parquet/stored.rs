//! A Parquet file in a store, of which only the footer and the column at hand are in memory.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use bytes::Bytes;
use parquet::basic::Type;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::DataType;
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaData};

use super::chunk::Chunk;
use super::columns::{self, Column};
use super::pages::{Growth, Pages};
use super::values::Meaning;
use super::{FILE, damaged, footer, unreadable};
use crate::read::Fault;
use crate::read::allowance::{Allowance, Loan};
use crate::read::container::Row;
use crate::read::container::contain::contain;
use crate::read::stored::{Object, bytes_of};

/// The bytes at a file's end that most footers fit in.
const TAIL: u64 = 16 << 10;
/// The rows that are decoded at a time.
const ROWS: usize = 1 << 13;

pub(in crate::read) struct StoredParquet<'a> {
    file: &'a dyn Object,
    metadata: ParquetMetaData,
    columns: Vec<Column>,
    memory: Allowance,
    growth: Growth,
}

/// Consecutive lists of integers.
#[derive(Default)]
pub(in crate::read) struct Lists {
    /// Where each list ends among the integers.
    pub ends: Vec<usize>,
    /// The 64 bits of each, in two's complement unless `is_unsigned`.
    pub integers: Vec<u64>,
    pub is_unsigned: bool,
    /// The lists that have a null among their integers, which is left out.
    pub with_null: Vec<usize>,
}

impl<'a> StoredParquet<'a> {
    pub fn open(file: &'a dyn Object, memory: &Allowance) -> Result<Self, Fault> {
        let (size, mut memory) = (file.size(), memory.afresh());
        let mut tail = bytes_of(file, size.saturating_sub(TAIL)..size)?;
        match tail[..] {
            [.., a, b, c, d, b'P', b'A', b'R', b'1'] => {
                let length = size.min(u64::from(u32::from_le_bytes([a, b, c, d])) + 8);
                if length > TAIL {
                    memory.spend(length as usize)?;
                    tail = bytes_of(file, size - length..size)?;
                }
            }
            [.., b'P', b'A', b'R', b'E'] => {}
            _ => {
                return Err(Fault::new(
                    "this is no Parquet file, or one that is cut short. A folder is read as one \
                     table in Parquet, without the names that start with . or _",
                ));
            }
        }
        let metadata = contain(FILE, || footer::read(&tail, &mut memory))?;
        if metadata.row_groups().iter().any(|group| group.num_rows() < 0) {
            return Err(damaged("a row group has fewer than no rows"));
        }
        let columns = columns::of(metadata.file_metadata())?;
        Ok(Self { file, metadata, columns, memory, growth: Growth::of(size as usize) })
    }

    pub fn headings(&self) -> Vec<&str> {
        self.columns.iter().map(|column| column.heading.as_str()).collect()
    }

    pub fn holds_lists(&self, column: usize) -> bool {
        let schema = self.metadata.file_metadata().schema_descr();
        self.columns[column].leaf.is_some_and(|leaf| schema.column(leaf).max_rep_level() > 0)
    }

    pub fn holds_integers(&self, column: usize) -> bool {
        self.columns[column].leaf.is_some_and(|leaf| {
            let leaf = self.metadata.file_metadata().schema_descr().column(leaf);
            matches!(leaf.physical_type(), Type::INT32 | Type::INT64)
                && matches!(Meaning::of(&leaf), Meaning::Themselves | Meaning::Unsigned)
        })
    }

    /// The rows of each row group.
    pub fn groups(&self) -> impl Iterator<Item = u64> {
        self.metadata.row_groups().iter().map(|group| group.num_rows().unsigned_abs())
    }

    pub fn row_count(&self) -> u64 {
        self.groups().fold(0, u64::saturating_add)
    }

    /// The values of `column`, with its nulls and its empty lists.
    pub fn value_count(&self, column: usize) -> u64 {
        let chunks = (0..self.metadata.num_row_groups()).flat_map(|at| self.chunk(at, column));
        let claimed = chunks.map(|chunk| chunk.num_values().unsigned_abs());
        claimed.fold(0, u64::saturating_add).min(crate::limits::expansion_of(self.file.size()))
    }

    /// Hands `take` the lists of a `column` that [holds integers](Self::holds_integers).
    pub fn lists(
        &self,
        group: usize,
        column: usize,
        mut take: impl FnMut(Lists) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (pages, _held) = self.pages(group, column)?;
        let (leaf, is_new_batch) = (pages.column.clone(), pages.is_new_batch.clone());
        let is_unsigned = Meaning::of(&leaf) == Meaning::Unsigned;
        let defined = leaf.max_def_level();
        let null = leaf.self_type().is_optional().then_some(defined - 1);
        let mut reader = get_column_reader(leaf, Box::new(pages));
        self.in_steps(group, |rows, is_last| {
            is_new_batch.store(true, Relaxed);
            let (mut levels, asked) = ([vec![], vec![]], rows + usize::from(is_last));
            let integers = match &mut reader {
                ColumnReader::Int32ColumnReader(reader) if is_unsigned => {
                    read(reader, asked, &mut levels, |value| u64::from(value as u32))?
                }
                ColumnReader::Int32ColumnReader(reader) => {
                    read(reader, asked, &mut levels, |value| i64::from(value) as u64)?
                }
                ColumnReader::Int64ColumnReader(reader) => {
                    read(reader, asked, &mut levels, |value| value as u64)?
                }
                _ => Vec::new(),
            };
            let (mut ends, mut with_null, mut end) = (Vec::with_capacity(rows), Vec::new(), 0);
            for (at, (&definition, &repetition)) in levels[0].iter().zip(&levels[1]).enumerate() {
                if repetition == 0 && at > 0 {
                    ends.push(end);
                }
                end += usize::from(definition == defined);
                if Some(definition) == null && with_null.last() != Some(&ends.len()) {
                    with_null.push(ends.len());
                }
            }
            ends.extend(levels[0].first().map(|_| end));
            if (ends.len(), end) != (rows, integers.len()) {
                return Err(damaged("a column has not as many rows as the footer says"));
            }
            take(Lists { ends, integers, is_unsigned, with_null })
        })
    }

    /// Hands `take` each cell of `column` as text, which is empty for a null.
    pub fn cells(
        &self,
        group: usize,
        column: usize,
        mut take: impl FnMut(&str) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (pages, _held) = self.pages(group, column)?;
        let (mut chunk, mut row) = (Chunk::new(pages), Row::default());
        self.in_steps(group, |rows, is_last| {
            let mut cells = chunk.decode(rows, is_last, self.memory.loan())?;
            (0..rows).try_for_each(|_| {
                row.start(0);
                cells.push_next(&mut row);
                take(row.cell(0))
            })
        })
    }

    /// Calls `step` with some rows of `group` at a time, and with whether they are the last.
    fn in_steps(
        &self,
        group: usize,
        mut step: impl FnMut(usize, bool) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let rows = self.metadata.row_group(group).num_rows() as usize;
        self.growth.add(rows)?;
        let mut rows_left = (0..rows).step_by(ROWS).map(|done| rows - done);
        contain(FILE, || rows_left.try_for_each(|left| step(left.min(ROWS), left <= ROWS)))
    }

    fn chunk(&self, group: usize, column: usize) -> Result<&ColumnChunkMetaData, Fault> {
        let column = &self.columns[column];
        let leaf = column.leaf.ok_or_else(|| Fault::new(unreadable(column)))?;
        let chunk = self.metadata.row_group(group).columns().get(leaf);
        chunk.ok_or_else(|| damaged("a row group lacks a column"))
    }

    /// Fetches one column of one row group.
    fn pages(&self, group: usize, column: usize) -> Result<(Pages, Loan), Fault> {
        let chunk = self.chunk(group, column)?;
        let (start, length) = contain(FILE, || Ok(chunk.byte_range()))?;
        if start.saturating_add(length) > self.file.size() {
            return Err(damaged("a column lies beyond its end"));
        }
        let mut held = self.memory.loan();
        held.raise_to(length, "a row group of the Parquet file")?;
        let bytes = Arc::new(Bytes::from(bytes_of(self.file, start..start + length)?));
        let alone = chunk.clone().into_builder();
        let alone = alone.set_dictionary_page_offset(None).set_data_page_offset(0).build()?;
        Ok((Pages::new(&bytes, &alone, &self.memory, self.growth.clone())?, held))
    }
}

/// The values of so many `rows`. Their definition and repetition levels go to `levels`.
fn read<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    rows: usize,
    [definition, repetition]: &mut [Vec<i16>; 2],
    bits: impl Fn(T::T) -> u64,
) -> Result<Vec<u64>, Fault> {
    let mut values = Vec::new();
    reader.read_records(rows, Some(definition), Some(repetition), &mut values)?;
    let mut integers: Vec<u64> = values.into_iter().map(bits).collect();
    integers.shrink_to_fit();
    Ok(integers)
}
