//! A list that is written within one cell or line: `a, b`, or as Python, NumPy, R or SQL print it.

use std::borrow::Cow;

const OPENERS: [char; 3] = ['[', '(', '{'];
const CLOSERS: [char; 3] = [']', ')', '}'];

/// What stands between the brackets, if `text` is one list such as `['a', 'b']` or `c("a", "b")`.
pub(in crate::read) fn bracketed(text: &str) -> Option<&str> {
    if !text.ends_with(CLOSERS) {
        return None;
    }
    let (maker, list) = text.split_at(text.find(OPENERS)?);
    let pair = matches!(list.as_bytes(), [b'[', .., b']'] | [b'(', .., b')'] | [b'{', .., b'}']);
    if !pair || outside(list).next().is_some() || !is_closed_last(list) {
        return None;
    }
    let inside = list[1..list.len() - 1].trim();
    match maker {
        "" | "c" | "list" => Some(inside),
        "set" | "frozenset" | "array" => bracketed(inside).or(inside.is_empty().then_some("")),
        _ => None,
    }
}

/// Whether the bracket that starts `list` is open until its end.
fn is_closed_last(list: &str) -> bool {
    depths(list).find(|&(_, _, depth)| depth == 0).is_some_and(|(at, ..)| at + 1 == list.len())
}

/// The items of what [`bracketed`] gives. NumPy puts only blanks between them.
pub(in crate::read) fn bracketed_items(inside: &str) -> impl Iterator<Item = Cow<'_, str>> {
    let has_commas = outside(inside).any(|(_, c)| c == ',');
    items(inside, if has_commas { ',' } else { ' ' })
}

/// The items between the `separator`s that are in neither quotes nor brackets, without their
/// quotes. A blank stands for any white space.
pub(in crate::read) fn items(text: &str, separator: char) -> impl Iterator<Item = Cow<'_, str>> {
    parts(text, separator).map(unquoted)
}

/// Like [`items`], but as they are written.
pub(super) fn parts(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let splits = move |c: char| c == separator || separator == ' ' && c.is_ascii_whitespace();
    let ends = outside(text).filter(move |&(_, c)| splits(c)).map(|(at, _)| at);
    let mut start = 0;
    let parts = ends.chain([text.len()]).map(move |end| {
        let part = text[start..end].trim();
        start = end + 1;
        part
    });
    parts.filter(|part| !part.is_empty())
}

/// The name that `item` spells, be it `'a'` or NumPy's `np.int64(7)`.
pub(super) fn unquoted(item: &str) -> Cow<'_, str> {
    let scalar = item.strip_prefix("np.").and_then(|call| call.strip_suffix(')')?.split_once('('));
    let item = scalar.map_or(item, |(_, value)| value);
    let inside = |quote| item.strip_prefix(quote)?.strip_suffix(quote);
    match inside('\'').or_else(|| inside('"')) {
        Some(name) if name.contains('\\') => serde_json::from_str(item)
            .unwrap_or_else(|_| name.replace("\\'", "'").replace("\\\\", "\\"))
            .into(),
        Some(name) => name.into(),
        None => item.into(),
    }
}

/// The characters that are in neither quotes nor brackets, with their offsets.
pub(in crate::read) fn outside(text: &str) -> impl Iterator<Item = (usize, char)> {
    depths(text)
        .filter(|&(_, c, depth)| depth == 0 && !CLOSERS.contains(&c))
        .map(|(at, c, _)| (at, c))
}

/// The characters outside quotes, each with the brackets that are open after it. A quote opens
/// only at the start of a word and if another follows, so that `O'Neil` and `'t Hooft` are names.
fn depths(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let (mut depth, mut quote, mut before) = (0usize, None, ' ');
    let last = [text.rfind('\''), text.rfind('"')];
    text.char_indices().filter_map(move |(at, c)| {
        let previous = before;
        before = if previous == '\\' { '_' } else { c };
        match (quote, c) {
            (Some(open), _) => quote = (c != open || previous == '\\').then_some(open),
            (None, '\'' | '"') if !previous.is_alphanumeric() && !last.contains(&Some(at)) => {
                quote = Some(c);
            }
            _ => {
                depth += usize::from(OPENERS.contains(&c));
                depth = depth.saturating_sub(usize::from(CLOSERS.contains(&c)));
                return Some((at, c, depth));
            }
        }
        None
    })
}
