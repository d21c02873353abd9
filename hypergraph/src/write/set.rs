//! Writes a set of vertices.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Write};

use super::hif;
use super::numbers::write_numbered;
use crate::name::quoted;
use crate::{Original, SetFormat, VertexId, VertexSet, Vertices, csv_field, printable};

/// A set, with what it takes to write it.
#[derive(Clone, Copy, Debug)]
pub struct Answer<'a> {
    /// The set.
    pub set: &'a VertexSet,
    /// The vertices of its hypergraph.
    pub vertices: &'a Vertices,
    /// The input, which only HIF needs.
    pub original: Option<&'a Original>,
    /// Whether to write the vertices that the set leaves out.
    pub complement: bool,
}

impl Answer<'_> {
    /// Writes the set to `out`, which should be buffered.
    pub fn write(&self, format: SetFormat, out: &mut impl Write) -> io::Result<()> {
        let set = if self.complement { &self.set.complement() } else { self.set };
        match format {
            SetFormat::Lines => self.write_lines(set, "", printable, out),
            SetFormat::Pace => self.write_lines(set, &format!("{}\n", set.len()), printable, out),
            SetFormat::Csv => self.write_lines(set, "vertex\n", csv_field, out),
            SetFormat::Json => self.write_json(set, out),
            SetFormat::Hif => {
                let original =
                    self.original.ok_or_else(|| io::Error::other("HIF output needs the input"))?;
                hif::write_answer(&original.0, set, self.vertices, out)
            }
        }
    }

    fn write_lines(
        &self,
        set: &VertexSet,
        header: &str,
        spell: fn(&str) -> Cow<str>,
        out: &mut impl Write,
    ) -> io::Result<()> {
        if let Some(names) = &self.vertices.names {
            check_escapes(names)?;
            out.write_all(header.as_bytes())?;
            return set
                .iter()
                .try_for_each(|vertex| writeln!(out, "{}", spell(&self.vertices.name(vertex))));
        }
        out.write_all(header.as_bytes())?;
        write_numbered(set, out)
    }

    fn write_json(&self, set: &VertexSet, out: &mut impl Write) -> io::Result<()> {
        write!(out, "{{\"size\": {}, \"vertices\": ", set.len())?;
        write_list(set.iter(), self.vertices, out)?;
        out.write_all(b"}\n")
    }
}

/// Writes the `listed` ones of `vertices` as a JSON list.
pub(super) fn write_list(
    listed: impl Iterator<Item = VertexId>,
    vertices: &Vertices,
    out: &mut impl Write,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (place, vertex) in listed.enumerate() {
        out.write_all(if place == 0 { b"" } else { b", " })?;
        write!(out, "{}", hif::id(vertices, vertex))?;
    }
    out.write_all(b"]")
}

/// Refuses names that escaping would make alike, such as one with a line break and one with `\n`.
pub(super) fn check_escapes(names: &[String]) -> io::Result<()> {
    let mut seen = HashSet::new();
    let mut with_backslash =
        names.iter().map(|name| printable(name)).filter(|name| name.contains('\\'));
    match with_backslash.find(|name| !seen.insert(name.clone())) {
        Some(name) => Err(io::Error::other(format!(
            "two vertices would both be written as {}: pass --output-format json",
            quoted(&name)
        ))),
        None => Ok(()),
    }
}
