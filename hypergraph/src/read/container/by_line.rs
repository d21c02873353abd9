//! Text as a table whose rows are its lines, of any length and with comments after them.

use super::delimited::push_field;
use super::{Fields, Request, Row, Rows, Table, trimmed};
use crate::read::{Context, Fault};

/// The lines that are neither blank nor comments, trimmed, with their numbers.
pub(in crate::read) fn content(text: &str) -> impl Iterator<Item = (&str, u64)> {
    let lines = text.lines().map(trimmed).zip(1..);
    lines.filter(|(line, _)| !(line.is_empty() || line.starts_with('#') || line.starts_with("% ")))
}

/// The rows that `split` makes of the [`content`] of `text`, from the line `from` on.
pub(super) fn rows<'a>(
    text: &'a str,
    from: u64,
    split: impl Fn(&str, &mut Row, &mut Context) -> Result<(), Fault> + Send + 'a,
) -> Box<dyn Rows + 'a> {
    Box::new(Run { lines: content(text).filter(move |&(_, line)| line >= from), split })
}

struct Run<L, S> {
    lines: L,
    split: S,
}

impl<'a, L, S> Rows for Run<L, S>
where
    L: Iterator<Item = (&'a str, u64)> + Send,
    S: Fn(&str, &mut Row, &mut Context) -> Result<(), Fault> + Send,
{
    fn next(&mut self, row: &mut Row, context: &mut Context) -> Result<bool, Fault> {
        let Some((text, line)) = self.lines.next() else { return Ok(false) };
        // The cells of a long line take many times its bytes.
        if text.len() > 1 << 16 {
            context.memory.afresh().spend(24 * text.len())?;
        }
        row.start(line);
        (self.split)(text, row, context).map(|()| true).map_err(|fault| fault.on_line(line))
    }
}

/// The text of the format `lines`.
pub(in crate::read) struct Names<'a> {
    text: &'a str,
    delimiter: char,
}

impl<'a> Names<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, delimiter: delimiter_of(text) }
    }

    fn split(&self, text: &str, row: &mut Row, context: &mut Context) -> Result<(), Fault> {
        let (text, delimiter) = (without_comment(text), self.delimiter);
        let mut fields = Fields::new(text, delimiter);
        while !push_field(&mut fields, row)? {}
        if row.len() == 1 && row.cell(0) == text && text.contains([' ', '\t', ';']) {
            let caution = format!(
                "a line without {delimiter:?}, which splits the others, is read as one name"
            );
            context.warn(row.place, &caution);
        }
        Ok(())
    }
}

impl Table for Names<'_> {
    fn delimiter(&self) -> Option<char> {
        Some(self.delimiter)
    }

    fn rows(&self, request: Request) -> Result<Box<dyn Rows + '_>, Fault> {
        Ok(rows(self.text, request.from, |text, row, context| self.split(text, row, context)))
    }
}

pub(super) fn without_comment(line: &str) -> &str {
    if !line.as_bytes().contains(&b'#') {
        return line;
    }
    let is_comment = |&at: &usize| {
        line[..at].ends_with([' ', '\t'])
            && line[at + 1..].chars().next().is_none_or(char::is_whitespace)
    };
    let mut marks = unquoted(line).filter(|&(_, byte)| byte == b'#').map(|(at, _)| at);
    trimmed(&line[..marks.find(is_comment).unwrap_or(line.len())])
}

fn unquoted(line: &str) -> impl Iterator<Item = (usize, u8)> {
    let mut inside = false;
    line.bytes().enumerate().filter(move |&(_, byte)| {
        inside ^= byte == b'"';
        !inside
    })
}

/// One delimiter serves the whole file, so that a name may hold the others.
fn delimiter_of(text: &str) -> char {
    let lines = || content(text).map(|(line, _)| without_comment(line));
    let lines_with = |delimiter: u8| {
        lines().filter(move |line| unquoted(line).any(|(_, byte)| byte == delimiter))
    };
    let mut present = vec![b'\t', b';', b','];
    present.retain(|&delimiter| {
        memchr::memchr(delimiter, text.as_bytes()).is_some()
            && lines_with(delimiter).next().is_some()
    });
    // Tabs between numbers are blanks like any other.
    let is_numbers =
        |line: &str| line.bytes().all(|c| c.is_ascii_digit() || c.is_ascii_whitespace());
    let commonest = match present[..] {
        [b'\t'] if lines().all(is_numbers) => None,
        [only] => Some(only),
        _ => present.into_iter().max_by_key(|&delimiter| lines_with(delimiter).count()),
    };
    commonest.map_or(' ', char::from)
}
