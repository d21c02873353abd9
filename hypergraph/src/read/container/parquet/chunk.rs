//! Decodes one column of one row group, a batch of rows at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::{AsBytes, DataType};

use super::cells::{Cells, Levels};
use super::damaged;
use super::pages::{Growth, PAGE, Pages};
use super::values::{Meaning, Texts};
use crate::read::Fault;
use crate::read::allowance::Loan;

/// The memory of a number as text, once its vectors have doubled.
const NUMBER: usize = 64;

pub(super) struct Chunk {
    reader: ColumnReader,
    meaning: Meaning,
    defined: i16,
    is_new_batch: Arc<AtomicBool>,
    growth: Growth,
}

impl Chunk {
    pub fn new(pages: Pages) -> Self {
        Self {
            meaning: Meaning::of(&pages.column),
            defined: pages.column.max_def_level(),
            is_new_batch: pages.is_new_batch.clone(),
            growth: pages.growth.clone(),
            reader: get_column_reader(pages.column.clone(), Box::new(pages)),
        }
    }

    /// The next `rows`, which the column must have, and if they are the last no more.
    pub fn decode(&mut self, rows: usize, is_last: bool, loan: Loan) -> Result<Cells, Fault> {
        self.is_new_batch.store(true, Ordering::Relaxed);
        let levels = Levels { defined: self.defined, ..Levels::default() };
        let mut batch = Batch { rows, is_last, levels, loan, growth: &self.growth };
        let mut texts = Texts::new(self.meaning);
        match &mut self.reader {
            ColumnReader::ByteArrayColumnReader(reader) => {
                batch.read_strings(reader, &mut texts)?
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                batch.read_strings(reader, &mut texts)?
            }
            ColumnReader::BoolColumnReader(reader) => {
                batch.read(reader)?.into_iter().for_each(|value| texts.show(value));
            }
            ColumnReader::Int32ColumnReader(reader) => {
                let values = batch.read(reader)?.into_iter();
                values.for_each(|value| texts.integer(value.into(), (value as u32).into()));
            }
            ColumnReader::Int64ColumnReader(reader) => {
                batch
                    .read(reader)?
                    .into_iter()
                    .for_each(|value| texts.integer(value, value as u64));
            }
            ColumnReader::Int96ColumnReader(reader) => {
                batch.read(reader)?.iter().for_each(|value| texts.moment(value.to_nanos().into()));
            }
            ColumnReader::FloatColumnReader(reader) => {
                batch.read(reader)?.into_iter().for_each(|value| texts.float(value));
            }
            ColumnReader::DoubleColumnReader(reader) => {
                batch.read(reader)?.into_iter().for_each(|value| texts.float(value));
            }
        }
        Ok(Cells::new(batch.levels, texts.list, batch.loan))
    }
}

struct Batch<'a> {
    rows: usize,
    is_last: bool,
    levels: Levels,
    loan: Loan,
    growth: &'a Growth,
}

impl Batch<'_> {
    fn read<T: DataType>(&mut self, reader: &mut ColumnReaderImpl<T>) -> Result<Vec<T::T>, Fault> {
        let Levels { definition, repetition, .. } = &mut self.levels;
        let (mut values, asked) = (Vec::new(), self.rows + usize::from(self.is_last));
        let (rows, ..) =
            reader.read_records(asked, Some(definition), Some(repetition), &mut values)?;
        if rows != self.rows {
            return Err(damaged("a column has not as many rows as the footer says"));
        }
        self.loan.add(NUMBER * values.len(), PAGE).map(|()| values)
    }

    fn read_strings<T: DataType>(
        &mut self,
        reader: &mut ColumnReaderImpl<T>,
        texts: &mut Texts,
    ) -> Result<(), Fault> {
        let strings = self.read(reader)?;
        // With a dictionary, a few bytes of the file stand for a string of any length.
        let length: usize = strings.iter().map(|string| string.as_bytes().len()).sum();
        self.growth.add(length / 16)?;
        self.loan.add(4 * length, PAGE)?;
        texts.strings(&strings, length)
    }
}
