//! The cells of one column in one row group, a batch at a time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parquet::column::reader::{ColumnReader, ColumnReaderImpl, get_column_reader};
use parquet::data_type::{AsBytes, DataType};

use super::damaged;
use super::pages::{Growth, PAGE, Pages};
use super::values::{Meaning, Texts};
use crate::read::Fault;
use crate::read::allowance::Loan;
use crate::read::container::{Kind, Row};

pub(super) struct Cells {
    reader: ColumnReader,
    is_new_batch: Arc<AtomicBool>,
    growth: Growth,
    loan: Loan,
    levels: Levels,
    texts: Texts,
    /// The next of the levels, and the next of the texts.
    level: usize,
    text: usize,
}

/// Where a batch's values stand among its rows.
struct Levels {
    /// An entry for each value and each gap, unless the column allows no gaps.
    definition: Vec<i16>,
    /// The definition level of a value.
    defined: i16,
    /// In a column of lists, 0 for each entry that starts a row.
    repetition: Vec<i16>,
}

impl Cells {
    pub fn new(pages: Pages, loan: Loan) -> Self {
        let column = pages.column.clone();
        let (definition, repetition) = Default::default();
        Self {
            is_new_batch: pages.is_new_batch.clone(),
            growth: pages.growth.clone(),
            loan,
            levels: Levels { definition, defined: column.max_def_level(), repetition },
            texts: Texts::new(Meaning::of(&column)),
            reader: get_column_reader(column, Box::new(pages)),
            level: 0,
            text: 0,
        }
    }

    /// Replaces the batch by the next `rows`.
    pub fn decode(&mut self, rows: usize, is_last: bool) -> Result<(), Fault> {
        self.is_new_batch.store(true, Ordering::Relaxed);
        self.texts.list.clear();
        (self.level, self.text) = (0, 0);
        let Self { levels, texts, loan, growth, .. } = self;
        let mut batch = Batch { levels, rows, is_last };
        let mut strings = |strings: &mut dyn Iterator<Item = &[u8]>, length: usize| {
            // With a dictionary, a few bytes of the file stand for a string of any length.
            growth.add(length / 16)?;
            loan.raise_to(8 * length as u64, PAGE)?;
            for string in strings {
                texts.bytes(string)?;
            }
            Ok::<_, Fault>(())
        };
        match &mut self.reader {
            ColumnReader::ByteArrayColumnReader(reader) => {
                let values = batch.read(reader)?;
                strings(&mut values.iter().map(AsBytes::as_bytes), length_of(&values))?;
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                let values = batch.read(reader)?;
                strings(&mut values.iter().map(AsBytes::as_bytes), length_of(&values))?;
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
        Ok(())
    }

    /// Adds the batch's next cell to `row`.
    #[inline]
    pub fn push_next(&mut self, row: &mut Row) {
        if self.levels.repetition.is_empty() {
            return row.push(self.next_text(), Kind::Plain);
        }
        loop {
            match self.next_text() {
                "" => {}
                item => row.push_item(item),
            }
            if self.levels.repetition.get(self.level).is_none_or(|&level| level == 0) {
                return row.push("", Kind::List);
            }
        }
    }

    /// The text of the next entry, which is empty for a gap.
    #[inline]
    fn next_text(&mut self) -> &str {
        let Levels { definition, defined, .. } = &self.levels;
        let is_gap = definition.get(self.level).is_some_and(|level| level != defined);
        self.level += 1;
        if is_gap {
            return "";
        }
        self.text += 1;
        self.texts.list.get(self.text - 1).unwrap_or_default()
    }
}

struct Batch<'a> {
    levels: &'a mut Levels,
    rows: usize,
    is_last: bool,
}

impl Batch<'_> {
    /// The values of the rows, which the column must have, and after the last no more.
    fn read<T: DataType>(&mut self, reader: &mut ColumnReaderImpl<T>) -> Result<Vec<T::T>, Fault> {
        let Levels { definition, repetition, .. } = &mut *self.levels;
        definition.clear();
        repetition.clear();
        let (mut values, asked) = (Vec::new(), self.rows + usize::from(self.is_last));
        let (rows, ..) =
            reader.read_records(asked, Some(definition), Some(repetition), &mut values)?;
        if rows != self.rows {
            return Err(damaged("a column has not as many rows as the footer says"));
        }
        Ok(values)
    }
}

fn length_of(strings: &[impl AsBytes]) -> usize {
    strings.iter().map(|string| string.as_bytes().len()).sum()
}
