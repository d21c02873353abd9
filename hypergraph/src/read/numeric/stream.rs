//! The words of a text in memory, for the formats whose lines may break anywhere.

use super::words::{Word, Words, missing_header};
use crate::read::Fault;
use crate::read::progress::Meter;
use crate::read::text::Line;

pub(super) struct Stream<'a> {
    /// What is left of the current line, and the text below it.
    current: Words<'a>,
    below: &'a [u8],
    has_ended: bool,
    /// Is told the lines.
    pub meter: Meter,
}

impl<'a> Stream<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self {
            current: Line { number: 0, text: b"" }.words(),
            below: text,
            has_ended: false,
            meter: Meter::new(None),
        }
    }

    /// The line that was read last.
    pub fn line(&self) -> u64 {
        self.current.line
    }

    /// Whether more has been asked for than the text has.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    pub fn is_between_lines(&self) -> bool {
        self.current.clone().next().is_none()
    }

    /// All of the next line that has any words.
    pub fn next_line(&mut self) -> Option<Words<'a>> {
        while !self.below.is_empty() {
            let end = memchr::memchr(b'\n', self.below).map_or(self.below.len(), |at| at + 1);
            let (number, text) = (self.line() + 1, &self.below[..end]);
            (self.current, self.below) = (Line { number, text: b"" }.words(), &self.below[end..]);
            self.meter.pass(number);
            let line = Line { number, text };
            if line.has_words() {
                return Some(line.words());
            }
        }
        self.has_ended = true;
        None
    }

    /// The next line, which should look like `form`.
    pub fn header(&mut self, form: &str) -> Result<Words<'a>, Fault> {
        self.next_line().ok_or_else(|| missing_header(form))
    }

    /// The next word, on whichever line, which should be `what` or a part of it.
    pub fn expect(&mut self, what: &str) -> Result<Word<'a>, Fault> {
        self.next().ok_or_else(|| Fault::at(self.line(), format!("the file ends before {what}")))
    }

    /// Checks that no word follows `what`.
    pub fn end(&mut self, what: &str) -> Result<(), Fault> {
        self.next().map_or(Ok(()), |word| Err(word.unexpected(&format!("nothing after {what}"))))
    }

    fn next(&mut self) -> Option<Word<'a>> {
        self.current.next().or_else(|| {
            self.current = self.next_line()?;
            self.current.next()
        })
    }
}
