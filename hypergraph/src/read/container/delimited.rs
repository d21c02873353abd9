//! Text as a table: CSV and its kin.

use super::{Fields, Kind, Request, Row, Rows, Table, too_many_columns};
use crate::limits;
use crate::read::{Context, Fault};

/// A text, and what splits its fields.
pub(in crate::read) struct Delimited<'a> {
    pub text: &'a str,
    pub delimiter: char,
}

impl Table for Delimited<'_> {
    fn delimiter(&self) -> Option<char> {
        Some(self.delimiter)
    }

    fn rows(&self, request: Request) -> Result<Box<dyn Rows + '_>, Fault> {
        let mut fields = Fields::new(self.text, self.delimiter);
        (1..request.from).for_each(|_| fields.skip_line());
        Ok(Box::new(Run { fields, delimiter: self.delimiter }))
    }
}

struct Run<'a> {
    fields: Fields<'a>,
    delimiter: char,
}

impl Run<'_> {
    /// Skips the next line if it is a comment, and says whether it was.
    fn skip_comment(&mut self, context: &mut Context) -> bool {
        let text = self.fields.peek_line().unwrap_or_default();
        let may_be_row = text.contains(self.delimiter);
        if may_be_row && !text.starts_with("# ") {
            return false;
        }
        if may_be_row {
            context.warn(
                self.fields.line(),
                "a row that starts with `# ` is a comment; if it is a name, put it in quotes",
            );
        }
        self.fields.skip_line();
        true
    }
}

impl Rows for Run<'_> {
    fn next(&mut self, row: &mut Row, context: &mut Context) -> Result<bool, Fault> {
        while self.fields.is_at('#') && self.skip_comment(context) {}
        if self.fields.has_ended() {
            return Ok(false);
        }
        row.start(self.fields.line());
        while row.len() < limits::COLUMNS {
            if push_field(&mut self.fields, row)? {
                return Ok(true);
            }
        }
        Err(too_many_columns().on_line(row.place))
    }
}

/// Adds the next of `fields` to `row`, and says whether it ends its line.
#[inline]
pub(super) fn push_field(fields: &mut Fields, row: &mut Row) -> Result<bool, Fault> {
    if let Some((field, is_last)) = fields.next_plain_field() {
        row.push(field, Kind::Plain);
        return Ok(is_last);
    }
    let kind = if fields.is_at_quote() { Kind::Quoted } else { Kind::Plain };
    let (field, is_last) = fields.next_field()?;
    row.push(&field, kind);
    Ok(is_last)
}
