//! The words of a line in a numeric format, and the numbers that they spell.

use crate::name::quoted;
use crate::read::decimal::whole_threshold;
use crate::read::text::{Line, Lines};
use crate::read::{Condition, Context, Fault};
use crate::{MAX_VERTICES, VertexId, limits};

impl<'a> Line<'a> {
    /// Its words, up to a `%` or `#`. A line that starts with `c` is all comment.
    pub(super) fn words(self) -> Words<'a> {
        let text = self.text.trim_ascii_start();
        let end = if text.starts_with(b"c") { Some(0) } else { memchr::memchr2(b'%', b'#', text) };
        Words { line: self.number, rest: &text[..end.unwrap_or(text.len())] }
    }

    pub(super) fn is_blank(self) -> bool {
        self.text.trim_ascii_start().is_empty()
    }

    pub(super) fn has_words(self) -> bool {
        self.words().next().is_some()
    }
}

/// The words of the first line that has any, which should look like `form`.
pub(super) fn header<'a>(lines: &'a mut Lines, form: &str) -> Result<Words<'a>, Fault> {
    let line = lines.find(|line| line.has_words())?;
    line.map(Line::words).ok_or_else(|| missing_header(form))
}

pub(super) fn missing_header(form: &str) -> Fault {
    Fault::new(format!("the header `{form}` is missing"))
}

/// The fault of a file that has `found` of `what` where its header says `promised`.
pub(super) fn miscount(promised: u64, found: u64, what: &str) -> Fault {
    Fault::new(format!("the header promises {promised} {what}, but the file has {found}"))
}

/// Whether the edge or entry on `line`, whose number is `value`, passes `--where`.
pub(super) fn passes(value: Option<Word>, line: u64, context: &Context) -> Result<bool, Fault> {
    let conditions = &context.options.conditions;
    if conditions.is_empty() {
        return Ok(true);
    }
    let value =
        value.ok_or_else(|| Fault::at(line, "--where needs a value, and the line has none"))?;
    Condition::all_hold(conditions, value.number("a number")?).map_err(|fault| fault.on_line(line))
}

#[derive(Clone)]
pub(super) struct Words<'a> {
    pub line: u64,
    rest: &'a [u8],
}

impl<'a> Iterator for Words<'a> {
    type Item = Word<'a>;

    fn next(&mut self) -> Option<Word<'a>> {
        let rest = self.rest.trim_ascii_start();
        let length = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        let text;
        (text, self.rest) = rest.split_at(length);
        (length > 0).then_some(Word { line: self.line, text })
    }
}

impl<'a> Words<'a> {
    /// The next word, which should be `what`.
    pub fn expect(&mut self, what: &str) -> Result<Word<'a>, Fault> {
        self.next().ok_or_else(|| Fault::at(self.line, format!("the line ends before {what}")))
    }

    /// Checks that no word follows `what`.
    pub fn end(mut self, what: &str) -> Result<(), Fault> {
        self.next().map_or(Ok(()), |word| Err(word.unexpected(&format!("nothing after {what}"))))
    }

    pub fn vertex_count(&mut self) -> Result<u32, Fault> {
        Ok(self.count_of("vertices", MAX_VERTICES.into())? as u32)
    }

    pub fn hyperedge_count(&mut self) -> Result<u32, Fault> {
        Ok(self.count_of("hyperedges", limits::HYPEREDGES.into())? as u32)
    }

    /// The next word as a number of `what`, up to `limit`.
    pub fn count_of(&mut self, what: &str, limit: u64) -> Result<u64, Fault> {
        let expected = format!("the number of {what}");
        let word = self.expect(&expected)?;
        match word.integer() {
            Some(count) if count <= limit => Ok(count),
            Some(_) => {
                Err(word.fault(format!("{} {what} are beyond the limit of {limit}", word.shown())))
            }
            None => Err(word.unexpected(&expected)),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    line: u64,
    pub text: &'a [u8],
}

impl<'a> Word<'a> {
    /// Its value if it is all digits. One beyond 64 bits is [`u64::MAX`].
    pub fn integer(self) -> Option<u64> {
        self.text.iter().try_fold(0u64, |value, byte| {
            byte.is_ascii_digit()
                .then(|| value.saturating_mul(10).saturating_add((byte - b'0').into()))
        })
    }

    /// The vertex that it numbers, among `count`.
    pub fn vertex(self, count: u32) -> Result<VertexId, Fault> {
        self.index("vertex", "vertices", count).map(VertexId)
    }

    /// The place, from zero, of the `one` that it numbers from one, among `count` of `many`.
    pub fn index(self, one: &str, many: &str, count: u32) -> Result<u32, Fault> {
        match self.integer() {
            None => Err(self.unexpected(&format!("a {one} number"))),
            Some(0) => Err(self.fault(format!("there is no {one} 0: {many} count from 1"))),
            Some(number) if number <= count.into() => Ok(number as u32 - 1),
            Some(_) => {
                Err(self
                    .fault(format!("{one} {} is beyond the header's {count} {many}", self.shown())))
            }
        }
    }

    /// Its text, if that is a number of any kind.
    pub fn number(self, what: &str) -> Result<&'a str, Fault> {
        let text = str::from_utf8(self.text).ok().filter(|text| text.parse::<f64>().is_ok());
        text.ok_or_else(|| self.unexpected(what))
    }

    /// The hyperedge weight that it spells, or 0 where weights are not the thresholds.
    pub fn hyperedge_weight(self, context: &Context) -> Result<u32, Fault> {
        let text = self.number("a weight")?;
        if context.by_weights() {
            whole_threshold(text).map_err(|fault| fault.on_line(self.line))
        } else {
            Ok(0)
        }
    }

    pub fn unexpected(self, expected: &str) -> Fault {
        let found = quoted(&String::from_utf8_lossy(self.text));
        self.fault(format!("expected {expected}, but found {found}"))
    }

    fn fault(self, cause: String) -> Fault {
        Fault::at(self.line, cause)
    }

    fn shown(self) -> String {
        quoted(&String::from_utf8_lossy(self.text)).replace('"', "")
    }
}
