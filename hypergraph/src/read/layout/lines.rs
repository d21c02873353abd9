//! The layout `lines`: one hyperedge of names a line.

use super::fill::fill;
use crate::name::quoted;
use crate::read::container::{Names, Request, trimmed};
use crate::read::named::Builder;
use crate::read::{Context, Fault, Loaded};

pub(in crate::read) fn read(text: &str, context: &mut Context) -> Result<Loaded, Fault> {
    let mut builder = Builder::new(context);
    let request = Request { from: 1, columns: None };
    fill(&Names::new(text), request, &mut builder, |row, recorder| {
        let mut names = row.cells().filter(|name| !name.is_empty());
        let is_loop = row.len() == 2 && row.cell(0) == row.cell(1);
        if is_loop && !recorder.context.keeps_loop(row.place) {
            return recorder.vertex(row.cell(0)).map(drop);
        }
        let hyperedge = recorder.unnamed_hyperedge();
        if is_loop {
            names.next();
        }
        names.try_for_each(|name| recorder.pin(hyperedge, name).map(drop))
    })?;
    warn_of_hashtags(text, &mut builder);
    builder.finish()
}

/// A line that starts with `#tea` is a comment, which is doubtful where other names start so, or
/// where the line goes on with names.
fn warn_of_hashtags(text: &str, builder: &mut Builder) {
    if memchr::memchr(b'#', text.as_bytes()).is_none() {
        return;
    }
    let is_vertex = |name: &str| builder.known_vertex(name).is_some();
    let doubtful = text.lines().map(trimmed).zip(1..).find_map(|(line, number)| {
        let mut words = line.strip_prefix('#').and(Some(line))?.split([' ', '\t', ',', ';']);
        let tag = words.next().filter(|tag| tag[1..].starts_with(char::is_alphanumeric))?;
        let goes_on = !is_vertex(&tag[1..]) && words.any(is_vertex);
        (is_vertex(tag) || goes_on).then_some((tag, number))
    });
    if let Some((tag, line)) = doubtful {
        let text =
            format!("this line is a comment; if {} is a name, put it in quotes", quoted(tag));
        builder.context.warn(line, &text);
    }
}
