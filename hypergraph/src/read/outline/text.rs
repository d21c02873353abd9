//! Finds how a text is split into cells, and where its table starts.

use super::Outline;
use super::header::{TITLE_ROWS, heads_pins, is_named};
use crate::Format;
use crate::read::cell::is_decimal;
use crate::read::container::{
    Delimited, Fields, Kind, Notated, Notation, Row, content, outside, trimmed,
};
use crate::read::{Context, Fault, ReadOptions};

/// The last stands for any run of blanks.
const DELIMITERS: [char; 5] = [',', ';', '\t', '|', ' '];
/// The bytes of a line that tell how it is split.
const LINE_START: usize = 1 << 12;

impl<'a> Outline<'a> {
    pub fn of_text(text: &'a str, context: &mut Context) -> Result<Self, Fault> {
        let options = &context.options;
        let lines: Vec<&str> = content(text).map(|(line, _)| line).take(TITLE_ROWS).collect();
        let may_be_pins = matches!(options.format, None | Some(Format::Csv));
        let pin_header = may_be_pins.then(|| pin_header(text, options)).flatten();
        if let Some(notation) = Notation::of(text, &lines).filter(|_| pin_header.is_none()) {
            let table = Box::new(Notated { text, notation: notation.clone() });
            return Ok(Self { notation: Some(notation), ..Self::sampled(table, 1, context)? });
        }
        let delimiter = delimiter_of(&lines);
        let (comment, from) = leading_comments(text);
        let mut outline = Self::sampled(Box::new(Delimited { text, delimiter }), from, context)?;
        let comment = comment
            .and_then(|(line, place)| split(line.trim_start_matches(['#', '%']), delimiter, place));
        match comment.filter(|row| outline.is_headed_by(row, options)) {
            Some(header) => outline.set_header(header),
            None => outline.find_named_header(options),
        }
        let Some((header, delimiter)) = pin_header else { return Ok(outline) };
        if outline.header.as_ref().is_some_and(|found| found.place < header.place) {
            return Ok(outline);
        }
        let above = outline.rows.iter().filter(|row| row.place < header.place && row.len() > 1);
        if !outline.has_header() && above.count() > 3 {
            context.warn(header.place, "this is read as the header, and all above it as a title");
        }
        let table = Box::new(Delimited { text, delimiter });
        let mut outline = Self::sampled(table, header.place + 1, context)?;
        outline.set_header(header);
        Ok(outline)
    }

    /// Whether a comment right above the rows is their header.
    fn is_headed_by(&self, comment: &Row, options: &ReadOptions) -> bool {
        self.rows.first().is_none_or(|first| first.len() == comment.len())
            && is_named(comment, &[], &self.rows, options)
    }
}

/// The last of the comments that `text` starts with and its line, and the line after them. A line
/// such as `#,name` is no comment.
fn leading_comments(text: &str) -> (Option<(&str, u64)>, u64) {
    let is_comment = |line: &str| {
        line.starts_with(['#', '%'])
            && (line[1..].starts_with([' ', '\t']) || !line.contains([',', ';']))
    };
    let lines = text.lines().map(trimmed).zip(1..).filter(|(line, _)| !line.is_empty());
    let last = lines.take_while(|(line, _)| is_comment(line)).last();
    (last, last.map_or(1, |(_, line)| line + 1))
}

/// Whether `text` starts like a table of pins whose columns are known.
pub(in crate::read) fn has_pin_header(text: &str, options: &ReadOptions) -> bool {
    pin_header(text, options).is_some()
}

/// The first line that some delimiter splits into the headings of pins.
fn pin_header(text: &str, options: &ReadOptions) -> Option<(Row, char)> {
    let lines = text.lines().zip(1..).take(TITLE_ROWS);
    let mut lines =
        lines.filter(|(line, _)| line.len() < 1 << 20 && line.contains(char::is_alphabetic));
    lines.find_map(|(line, place)| {
        DELIMITERS.into_iter().filter(|&c| line.contains(c)).find_map(|delimiter| {
            let row = split(line, delimiter, place)?;
            heads_pins(&row, delimiter == ' ', options).then_some((row, delimiter))
        })
    })
}

fn split(line: &str, delimiter: char, place: u64) -> Option<Row> {
    let (mut cells, mut row) = (Vec::new(), Row::default());
    Fields::new(line, delimiter).next_row(&mut cells).ok()?;
    row.start(place);
    let kind = if line.starts_with('"') { Kind::Quoted } else { Kind::Plain };
    cells.iter().for_each(|cell| row.push(cell, kind));
    Some(row)
}

/// The delimiter that most of `lines` have, and then most evenly. The others may be within cells.
fn delimiter_of(lines: &[&str]) -> char {
    let lines: Vec<&str> =
        lines.iter().map(|line| &line[..line.floor_char_boundary(LINE_START)]).collect();
    let score = |delimiter: char| {
        let places = |line| outside(line).filter(move |&(_, c)| c == delimiter).map(|(at, _)| at);
        let mut counts: Vec<usize> = lines.iter().map(|line| places(line).count()).collect();
        counts.retain(|&count| count > 0);
        counts.sort_unstable();
        let evenly = counts.chunk_by(|a, b| a == b).map(<[_]>::len).max();
        let first = lines.iter().rev().find_map(|line| places(line).next());
        (counts.len(), delimiter == '\t', evenly, std::cmp::Reverse(first), delimiter)
    };
    let present = DELIMITERS[..4].iter().filter(|&&c| lines.iter().any(|line| line.contains(c)));
    let Some((having, .., best)) = present.map(|&delimiter| score(delimiter)).max() else {
        return ' ';
    };
    let has_blanks = |line: &&&str| line.contains(' ') && !line.contains(best);
    let by_blanks = match best {
        // Tabs between numbers are blanks like any other.
        '\t' => lines.iter().any(|line| has_blanks(&line) && !line.contains(char::is_alphabetic)),
        _ => lines.iter().filter(has_blanks).count() > having || is_within_words(&lines, best),
    };
    if having == 0 || by_blanks { ' ' } else { best }
}

/// Whether blanks split `lines`, though most have `sign`: as in `a b 0,5`, or in `name a,b` where
/// `a` turns up in other lists.
fn is_within_words(lines: &[&str], sign: char) -> bool {
    let is_score = |line: &&str| {
        line.split_whitespace().count() > 2
            && line.split_whitespace().all(|word| !word.contains(sign) || is_decimal(word))
    };
    let lists: Option<Vec<&str>> = lines
        .iter()
        .map(|line| {
            line.split_once(' ').filter(|(name, list)| !name.contains(sign) && !list.contains(' '))
        })
        .map(|parts| parts.map(|(_, list)| list))
        .collect();
    let recurs = |lists: Vec<&str>| {
        let later: Vec<&str> = lists.iter().flat_map(|list| list.split(sign).skip(1)).collect();
        let mut first = lists.iter().filter_map(|list| list.split(sign).next());
        first.any(|name| later.contains(&name) && !name.starts_with(|c: char| c.is_ascii_digit()))
    };
    lines.iter().all(is_score) || lists.is_some_and(recurs)
}
