//! Text whose lines have punctuation of their own, as a table.

use super::list::{bracketed, bracketed_items, outside, parts, unquoted};
use super::{Kind, Request, Row, Rows, Table, by_line, trimmed};
use crate::read::Fault;

/// How every line of a text is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::read) enum Notation {
    /// NetworkX's `a b {'weight': 2}`. The attributes with these keys become columns.
    Attributes(Vec<String>),
    /// `a -> b`, with this arrow.
    Arrow(&'static str),
    /// `name: a, b`, with this sign after the name.
    Label(&'static str),
    /// `name ['a', 'b']`
    NamedList,
    /// `(a, b)` or `["a", "b"]`
    List,
}

const ARROWS: [&str; 8] = ["<->", "-->", "->", " -- ", " - ", " => ", "→", "↔"];
const LABELS: [&str; 4] = [": ", ":\t", " = ", " -> "];
/// The most attributes that become columns.
const KEYS: usize = 64;

impl Notation {
    /// The notation of `text`, by its first `lines`.
    pub fn of(text: &str, lines: &[&str]) -> Option<Self> {
        let all = |test: &dyn Fn(&str) -> bool| lines.iter().all(|line| test(line));
        lines.first()?;
        if all(&|line| attributed(line).is_some()) {
            let mut keys = Vec::new();
            let lines = lines.iter().copied().chain(first_with_threshold(text));
            for (key, _) in lines.filter_map(attributed).flat_map(|(_, rest)| attributes(rest)) {
                if keys.len() < KEYS && !keys.iter().any(|known| *known == key) {
                    keys.push(key.into_owned());
                }
            }
            return Some(Self::Attributes(keys));
        }
        let is_flat = |inside: &str| parts(inside, ',').all(|item| bracketed(item).is_none());
        if all(&|line| listed(line).is_some_and(is_flat)) {
            return Some(Self::List);
        }
        // Among tabs and commas, these signs are parts of names.
        let starts_line = |line: &str, sign: &str| {
            line.split_once(sign).is_some_and(|(name, _)| !name.contains(['"', ',', ';', '\t']))
        };
        let is_pair =
            |line: &str, arrow: &str| starts_line(line, arrow) && !points_to_several(line, arrow);
        if let Some(arrow) = ARROWS.into_iter().find(|arrow| all(&|line| is_pair(line, arrow))) {
            return Some(Self::Arrow(arrow));
        }
        let labels_most = |sign: &&str| {
            2 * lines
                .iter()
                .filter(|line| starts_line(line, sign) && line.matches("->").count() < 2)
                .count()
                > lines.len()
        };
        let label = LABELS.into_iter().find(labels_most).map(Self::Label);
        label.or_else(|| all(&|line| named_list(line).is_some()).then_some(Self::NamedList))
    }

    fn split(&self, line: &str, row: &mut Row) -> Result<(), Fault> {
        let unlike = |form: &str| Fault::new(format!("expected `{form}`, as on the other lines"));
        match self {
            Self::Attributes(keys) => {
                let (ends, rest) = attributed(line).ok_or_else(|| unlike("NAME NAME {…}"))?;
                let separator = ['\t', ',', ';', '|'].into_iter().find(|&c| ends.ends_with(c));
                parts(ends, separator.unwrap_or(' ')).for_each(|end| row.push(end, Kind::Quoted));
                if row.len() != 2 {
                    return Err(Fault::new(
                        "an edge has two names before its attributes: if a name has a blank, write \
                         the file with tabs between the names",
                    ));
                }
                for key in keys {
                    let found = attributes(rest).find(|(found, _)| found == key);
                    row.push(&unquoted(found.map_or("", |(_, value)| value)), Kind::Quoted);
                }
            }
            Self::Arrow(arrow) => {
                let line = uncommented(line);
                if points_to_several(line, arrow) {
                    return Err(unlike(&format!("NAME {} NAME", arrow.trim())));
                }
                for end in line.trim_end_matches(';').split(arrow) {
                    row.push(&unquoted(trimmed(end)), Kind::Quoted);
                }
            }
            Self::Label(sign) => {
                let line = uncommented(line);
                let bare = line.strip_suffix(sign.trim()).map(|name| (name, ""));
                let (name, members) = line
                    .split_once(sign)
                    .or(bare)
                    .ok_or_else(|| unlike(&format!("NAME{sign}MEMBERS")))?;
                row.push(&unquoted(trimmed(name)), Kind::Quoted);
                row.push(trimmed(members), Kind::Plain);
            }
            Self::NamedList => {
                let (name, list) = named_list(line).ok_or_else(|| unlike("NAME […]"))?;
                row.push(&unquoted(name), Kind::Quoted);
                row.push(list, Kind::Plain);
            }
            Self::List => {
                let inside = listed(line).ok_or_else(|| unlike("[…]"))?;
                bracketed_items(inside).for_each(|item| row.push(&item, Kind::Quoted));
            }
        }
        Ok(())
    }
}

/// `line` without a comment after it. In quotes or brackets, a `#` is part of a name.
fn uncommented(line: &str) -> &str {
    let may_have_one = line.contains('#') && outside(line).any(|(_, c)| c == '#');
    if may_have_one { by_line::without_comment(line) } else { line }
}

/// Whether more than one name follows the first `arrow` of `line`.
fn points_to_several(line: &str, arrow: &str) -> bool {
    let to = line.split_once(arrow).map_or("", |(_, to)| to.trim_end_matches(';'));
    to.contains(arrow) || to.contains([',', ';', '\t', '['])
}

/// The first line that gives its edge a threshold. No flag names that attribute, so nothing would
/// tell of its loss if the first lines lacked it.
fn first_with_threshold(text: &str) -> Option<&str> {
    const KEY: &str = "threshold";
    let has_key = |(_, inside)| attributes(inside).any(|(key, _)| key == KEY);
    let mut lines = text.contains(KEY).then(|| by_line::content(text))?.map(|(line, _)| line);
    lines.find(|line| line.contains(KEY) && attributed(line).is_some_and(has_key))
}

/// What precedes a Python dictionary that ends `line`, and the inside of that.
fn attributed(line: &str) -> Option<(&str, &str)> {
    let (ends, dictionary) = line.split_at(line.find('{').filter(|&at| at > 0)?);
    let inside = bracketed(dictionary)?;
    let is_dictionary = inside.is_empty() || attributes(inside).next().is_some();
    (is_dictionary && ends.ends_with([' ', '\t', ',', ';', '|'])).then_some((ends, inside))
}

fn attributes(inside: &str) -> impl Iterator<Item = (std::borrow::Cow<'_, str>, &str)> {
    parts(inside, ',').filter_map(|entry| {
        let (colon, _) = outside(entry).find(|&(_, c)| c == ':')?;
        Some((unquoted(entry[..colon].trim()), entry[colon + 1..].trim()))
    })
}

/// The inside of a line that is one list, which a comma may follow.
fn listed(line: &str) -> Option<&str> {
    bracketed(line.trim_end_matches(','))
}

/// A name and a list. A name in parentheses, as in `Paris (TX)`, is no list.
fn named_list(line: &str) -> Option<(&str, &str)> {
    let (before, list) = line.split_at(line.find(['[', '{'])?);
    let name = before.strip_suffix([' ', '\t', ',', ';'])?.trim_end_matches([' ', ',']);
    let is_name = !name.is_empty() && !name.contains([' ', '\t', ',', ';']);
    (is_name && bracketed(list).is_some()).then_some((name, list))
}

/// A text in a notation.
pub(in crate::read) struct Notated<'a> {
    pub text: &'a str,
    pub notation: Notation,
}

impl Table for Notated<'_> {
    fn headings(&self) -> Option<Vec<String>> {
        let Notation::Attributes(keys) = &self.notation else { return None };
        Some(["1".into(), "2".into()].into_iter().chain(keys.iter().cloned()).collect())
    }

    fn delimiter(&self) -> Option<char> {
        Some(' ')
    }

    fn rows(&self, request: Request) -> Result<Box<dyn Rows + '_>, Fault> {
        Ok(by_line::rows(self.text, request.from, |text, row, _| self.notation.split(text, row)))
    }
}
