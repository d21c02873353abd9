//! Splits delimited text into fields, as RFC 4180 does, but forgiving blanks around them.
//!
//! The csv crate's core cannot split by runs of blanks. It would keep the quotes of `a, "b"` as part
//! of a name, and would take the rest of a file for one field after a quote that is never closed.
//! Nor does it tell whether a field was quoted, which is all that sets R's `NA` apart from a name.

use std::borrow::Cow;

use wide::i8x16;

use super::too_many_columns;
use crate::limits;
use crate::read::Fault;

/// As a delimiter, any run of blanks.
const BLANKS: char = ' ';

/// `text` without blanks around it, nor the byte-order mark that joining two files leaves.
pub(in crate::read) fn trimmed(text: &str) -> &str {
    text.trim_matches(is_blank)
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// The fields of a text, row by row.
#[derive(Clone)]
pub(in crate::read) struct Fields<'a> {
    rest: &'a str,
    delimiter: char,
    /// The line on which `rest` starts.
    line: u64,
}

impl<'a> Fields<'a> {
    pub fn new(text: &'a str, delimiter: char) -> Self {
        Self { rest: text, delimiter, line: 1 }
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    pub fn has_ended(&self) -> bool {
        self.rest.is_empty()
    }

    /// Whether the next line starts with `mark`, after any blanks.
    #[inline]
    pub fn is_at(&self, mark: char) -> bool {
        match self.rest.bytes().next() {
            Some(first) if first.is_ascii_graphic() => char::from(first) == mark,
            _ => self.peek_line().is_some_and(|line| line.starts_with(mark)),
        }
    }

    /// The next line, trimmed, unless the text has ended.
    pub fn peek_line(&self) -> Option<&'a str> {
        self.rest.lines().next().map(trimmed)
    }

    pub fn skip_line(&mut self) {
        self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
        self.line += 1;
    }

    /// Fills `row` with the next row, which has at most as many fields as a spreadsheet's.
    pub fn next_row(&mut self, row: &mut Vec<Cow<'a, str>>) -> Result<(), Fault> {
        row.clear();
        while row.len() < limits::COLUMNS {
            let (field, is_last) = self.next_field()?;
            row.push(field);
            if is_last {
                return Ok(());
            }
        }
        Err(too_many_columns().on_line(self.line))
    }

    /// The next field, and whether it ends its row.
    #[inline]
    pub fn next_field(&mut self) -> Result<(Cow<'a, str>, bool), Fault> {
        match self.next_plain_field() {
            Some((field, is_last)) => Ok((field.into(), is_last)),
            None => self.next_awkward_field(),
        }
    }

    /// Whether the next field is in quotes.
    pub fn is_at_quote(&mut self) -> bool {
        self.skip_blanks();
        self.rest.starts_with('"')
    }

    /// Like [`next_field`](Self::next_field), but only for one with no quotes and nothing to trim.
    #[inline]
    pub fn next_plain_field(&mut self) -> Option<(&'a str, bool)> {
        let (bytes, delimiter) = (self.rest.as_bytes(), u8::try_from(self.delimiter).ok()?);
        let end = first_stop(bytes, delimiter);
        let is_last = bytes.get(end).is_none_or(|&stop| stop == b'\n');
        let is_plain = bytes[end.checked_sub(1)?].is_ascii_graphic()
            && bytes[0].is_ascii_graphic()
            && bytes[0] != b'"'
            && (is_last
                || bytes[end] == delimiter
                    && (self.delimiter != BLANKS || bytes.get(end + 1)?.is_ascii_graphic()));
        is_plain.then(|| {
            let field = &self.rest[..end];
            self.rest = self.rest.get(end + 1..).unwrap_or_default();
            self.line += u64::from(is_last);
            (field, is_last)
        })
    }

    fn next_awkward_field(&mut self) -> Result<(Cow<'a, str>, bool), Fault> {
        self.skip_blanks();
        let field = match self.rest.strip_prefix('"') {
            Some(inside) => self.quoted(inside)?,
            None => {
                let end = self.rest.find(|c| self.ends_field(c)).unwrap_or(self.rest.len());
                let field;
                (field, self.rest) = self.rest.split_at(end);
                trimmed(field).into()
            }
        };
        let before_blanks = self.rest.len();
        self.skip_blanks();
        match self.rest.chars().next() {
            None | Some('\n') => self.skip_line(),
            Some(_) if self.delimiter == BLANKS && self.rest.len() < before_blanks => {
                return Ok((field, false));
            }
            Some(next) if next == self.delimiter => {
                self.rest = &self.rest[next.len_utf8()..];
                return Ok((field, false));
            }
            Some(_) => {
                return Err(Fault::at(
                    self.line,
                    "text follows a closing quote: within quotes, write a quote twice",
                ));
            }
        }
        Ok((field, true))
    }

    fn ends_field(&self, c: char) -> bool {
        c == '\n' || c == self.delimiter || self.delimiter == BLANKS && is_blank(c)
    }

    fn skip_blanks(&mut self) {
        let kept = if self.delimiter == BLANKS { '\n' } else { self.delimiter };
        self.rest = self.rest.trim_start_matches(|c| is_blank(c) && c != '\n' && c != kept);
    }

    /// The field that `inside`, the text after an opening quote, starts with.
    fn quoted(&mut self, inside: &'a str) -> Result<Cow<'a, str>, Fault> {
        let mut end = 0;
        loop {
            end += inside[end..]
                .find('"')
                .ok_or_else(|| Fault::at(self.line, "a quote is never closed"))?;
            if !inside[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let field = &inside[..end];
        self.rest = &inside[end + 1..];
        self.line += field.matches('\n').count() as u64;
        Ok(if field.contains('"') { field.replace("\"\"", "\"").into() } else { field.into() })
    }
}

/// Where the first line end or `delimiter` is, or else the end. Under [`BLANKS`], any byte that may
/// be part of a blank counts too, and those beyond ASCII are negative.
#[inline]
fn first_stop(bytes: &[u8], delimiter: u8) -> usize {
    let (splat, by_blanks) = (|byte: u8| i8x16::splat(byte as i8), char::from(delimiter) == BLANKS);
    let (blocks, last) = bytes.as_chunks::<16>();
    let in_blocks = blocks.iter().enumerate().find_map(|(place, &block)| {
        let block: i8x16 = bytemuck::cast(block);
        let stops = match by_blanks {
            true => block.simd_lt(splat(b'!')),
            false => block.simd_eq(splat(delimiter)) | block.simd_eq(splat(b'\n')),
        };
        let stops = stops.to_bitmask();
        (stops != 0).then(|| 16 * place + stops.trailing_zeros() as usize)
    });
    in_blocks.unwrap_or_else(|| {
        let goes_on = |&&byte: &&u8| match by_blanks {
            true => byte as i8 >= b'!' as i8,
            false => byte != delimiter && byte != b'\n',
        };
        16 * blocks.len() + last.iter().take_while(goes_on).count()
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn the_short_way_gives_what_the_long_way_does(
            text in "([ab]{1,20}|[,\t \n\"é\u{a0}\u{1}]){0,40}",
            delimiter in prop::sample::select(vec![',', '\t', BLANKS]),
        ) {
            let mut short = Fields::new(&text, delimiter);
            let mut long = short.clone();
            while !long.has_ended() && let Ok(field) = long.next_awkward_field() {
                prop_assert_eq!(short.next_field().ok(), Some(field));
                prop_assert_eq!((short.rest, short.line), (long.rest, long.line));
            }
        }
    }
}
