//! Parquet's values as the text that a user would type for them.

use std::fmt::{Display, Write};

use chrono::{DateTime, TimeDelta};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::data_type::AsBytes;
use parquet::schema::types::ColumnDescriptor;

use super::damaged;
use crate::NameList;
use crate::read::{Fault, decimal_text};

/// What the numbers or bytes of a column stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Themselves,
    Text,
    Unsigned,
    Decimal {
        places: usize,
    },
    /// Time since 1970, in units of so many nanoseconds.
    Moment {
        unit: i64,
    },
    Uuid,
}

const SECOND: i64 = 1_000_000_000;

impl Meaning {
    pub fn of(column: &ColumnDescriptor) -> Self {
        use ConvertedType::*;
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Uuid), _) => Self::Uuid,
            (Some(LogicalType::Timestamp(stamp)), _) if stamp.unit == TimeUnit::NANOS => {
                Self::Moment { unit: 1 }
            }
            (_, TIMESTAMP_MICROS) => Self::Moment { unit: 1_000 },
            (_, TIMESTAMP_MILLIS) => Self::Moment { unit: 1_000_000 },
            (_, DATE) => Self::Moment { unit: 86_400 * SECOND },
            (_, UINT_8 | UINT_16 | UINT_32 | UINT_64) => Self::Unsigned,
            (_, DECIMAL) => Self::Decimal { places: column.type_scale().clamp(0, 76) as usize },
            (_, UTF8 | ENUM | JSON) => Self::Text,
            _ => Self::Themselves,
        }
    }
}

/// The texts of a column's values.
pub(super) struct Texts {
    pub list: NameList,
    meaning: Meaning,
    scratch: String,
}

impl Texts {
    pub fn new(meaning: Meaning) -> Self {
        Self { list: NameList::default(), meaning, scratch: String::new() }
    }

    pub fn show(&mut self, value: impl Display) {
        self.scratch.clear();
        _ = write!(self.scratch, "{value}");
        self.list.push(&self.scratch);
    }

    /// A whole number has no point, since a data frame makes floats of integers where one is
    /// missing. That one is NaN.
    pub fn float(&mut self, value: impl Display + Into<f64> + Copy) {
        match value.into() {
            missing if missing.is_nan() => self.list.push(""),
            whole if whole as i32 as f64 == whole => self.integer(whole as i64, 0),
            _ => self.show(value),
        }
    }

    /// `unsigned` is the same bits as `signed`.
    #[inline]
    pub fn integer(&mut self, signed: i64, unsigned: u64) {
        match self.meaning {
            Meaning::Unsigned => self.list.push(itoa::Buffer::new().format(unsigned)),
            Meaning::Decimal { places } => self.show(decimal_text(signed.into(), places)),
            Meaning::Moment { unit } => self.moment(i128::from(signed) * i128::from(unit)),
            _ => self.list.push(itoa::Buffer::new().format(signed)),
        }
    }

    pub fn moment(&mut self, nanoseconds: i128) {
        let (seconds, rest) =
            (nanoseconds.div_euclid(SECOND.into()), nanoseconds.rem_euclid(SECOND.into()));
        let since =
            i64::try_from(seconds).ok().and_then(|whole| TimeDelta::new(whole, rest as u32));
        match since.and_then(|since| DateTime::UNIX_EPOCH.naive_utc().checked_add_signed(since)) {
            Some(midnight) if seconds % 86_400 == 0 && rest == 0 => self.show(midnight.date()),
            Some(moment) => self.show(moment),
            None => self.show(nanoseconds),
        }
    }

    /// Takes all the values of a batch, which have `length` bytes together.
    pub fn strings(&mut self, strings: &[impl AsBytes], length: usize) -> Result<(), Fault> {
        if self.meaning != Meaning::Text {
            strings.iter().for_each(|string| self.bytes(string.as_bytes()));
            return Ok(());
        }
        let mut joined = Vec::with_capacity(length);
        let ends = strings.iter().map(|string| {
            joined.extend_from_slice(string.as_bytes());
            joined.len()
        });
        let ends = ends.collect();
        let has_zero = memchr::memchr(0, &joined).is_some();
        let list = NameList::from_utf8(joined, ends).filter(|_| !has_zero);
        self.list = list.ok_or_else(|| damaged("a string is no text"))?;
        Ok(())
    }

    fn bytes(&mut self, bytes: &[u8]) {
        let hex = || bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        match self.meaning {
            Meaning::Decimal { places } if bytes.len() <= 16 => {
                let sign = bytes.first().map_or(0, |&first| i128::from(first as i8) >> 8);
                let units = bytes.iter().fold(sign, |n, &byte| n << 8 | i128::from(byte));
                self.show(decimal_text(units, places));
            }
            Meaning::Uuid if bytes.len() == 16 => {
                let hex = hex();
                self.list.push(&[0..8, 8..12, 12..16, 16..20, 20..32].map(|at| &hex[at]).join("-"));
            }
            _ => match str::from_utf8(bytes).ok().filter(|text| !text.contains(char::is_control)) {
                Some(text) => self.list.push(text),
                None => self.show(format_args!("0x{}", hex())),
            },
        }
    }
}
