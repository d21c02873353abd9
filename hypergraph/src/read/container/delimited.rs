//! Text as a table: CSV and its kin.

use super::{Kind, Request, Row, Rows, Table};
use crate::read::named::Fields;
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

    fn runs(&self, request: Request) -> Result<Vec<Box<dyn Rows + '_>>, Fault> {
        let mut fields = Fields::new(self.text, self.delimiter);
        (1..request.from).for_each(|_| fields.skip_line());
        Ok(vec![Box::new(Run { fields, delimiter: self.delimiter, cells: Vec::new() })])
    }
}

struct Run<'a> {
    fields: Fields<'a>,
    delimiter: char,
    cells: Vec<std::borrow::Cow<'a, str>>,
}

impl Rows for Run<'_> {
    fn next(&mut self, row: &mut Row, context: &mut Context) -> Result<bool, Fault> {
        while let Some(text) = self.fields.peek_line() {
            let line = self.fields.line();
            if text.starts_with('#') && (text.starts_with("# ") || !text.contains(self.delimiter)) {
                if text.contains(self.delimiter) {
                    context.warn(
                        line,
                        "a row that starts with `# ` is a comment; if it is a name, put it in quotes",
                    );
                }
                self.fields.skip_line();
                continue;
            }
            row.start(line);
            self.fields.next_row(&mut self.cells)?;
            self.cells.iter().for_each(|cell| row.push(cell, Kind::Plain));
            return Ok(true);
        }
        Ok(false)
    }
}
