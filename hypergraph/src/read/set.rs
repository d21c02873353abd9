//! Reads a set of vertices, in any format that hgmis writes.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use serde::Deserialize;
use serde_json::value::RawValue;

use super::named::{Fields, trimmed};
use super::text::{Lines, line_of};
use super::{Context, Fault, ReadError, ReadOptions, Source, json, nesting};
use crate::hif::{Document, Node, SELECTED};
use crate::name::{quoted, unguarded};
use crate::{SetFormat, VertexId, VertexSet, Vertices, printable};

/// One way to read a file as a set.
#[derive(Clone, Debug)]
pub struct SetReading {
    /// The format that it was read in.
    pub format: SetFormat,
    /// The vertices that the file then lists.
    pub set: VertexSet,
}

/// Reads a subset of `vertices`, in `format` or else in the one that the content shows.
///
/// A second reading comes along where the first line may be a vertex or a header. `1` and `3`, for
/// one, are two vertices in lines, and a count and one vertex in PACE.
pub fn read_set(
    source: Source,
    format: Option<SetFormat>,
    vertices: &Vertices,
) -> Result<(SetReading, Option<SetReading>), ReadError> {
    let mut context = Context::new(source.name(), ReadOptions::default());
    let text = Lines::open(source, &context).and_then(|lines| lines.into_text(&mut context));
    let readings = text.and_then(|text| {
        let file = SetFile::new(&text, vertices);
        let (likely, possible) = format.map_or_else(|| file.detect(), |format| (format, None));
        let mut read =
            |format| file.read(format, &mut context).map(|set| SetReading { format, set });
        match (read(likely), possible.map(read)) {
            (Ok(first), second) => Ok((first, second.and_then(Result::ok))),
            (Err(_), Some(second)) => Ok((second?, None)),
            (Err(fault), None) => Err(fault),
        }
    });
    readings.map_err(|fault| context.error(fault))
}

struct SetFile<'a> {
    text: &'a str,
    vertices: &'a Vertices,
    /// Each vertex under its name, and under the printable form of its name.
    named: HashMap<Cow<'a, str>, VertexId>,
}

/// A vertex's name, and the slice of the file that gives it.
type Member<'a> = Result<(Cow<'a, str>, &'a str), Fault>;

impl<'a> SetFile<'a> {
    fn new(text: &'a str, vertices: &'a Vertices) -> Self {
        let names = || vertices.names.iter().flatten().zip((0..).map(VertexId));
        let escaped = names().map(|(name, vertex)| (printable(name), vertex));
        let escaped = escaped.filter(|(name, _)| matches!(name, Cow::Owned(_)));
        let named = escaped.chain(names().map(|(name, vertex)| (name.into(), vertex))).collect();
        Self { text, vertices, named }
    }

    fn find(&self, name: &str) -> Option<VertexId> {
        match self.vertices.names {
            Some(_) => self.named.get(name).or_else(|| self.named.get(trimmed(name))).copied(),
            None => self.vertices.find(trimmed(name)),
        }
    }

    /// The lines that are neither blank nor comments. A vertex's name is never one of those.
    fn lines(&self) -> impl Iterator<Item = &'a str> {
        let is_comment = |line: &str| {
            line.starts_with(['#', '%']) || matches!(line.split(' ').next(), Some("" | "c"))
        };
        self.text
            .lines()
            .filter(move |line| !is_comment(trimmed(line)) || self.find(line).is_some())
    }

    /// The likely format, and another that is possible.
    fn detect(&self) -> (SetFormat, Option<SetFormat>) {
        let mut lines = self.lines();
        let Some(first) = lines.next() else { return (SetFormat::Lines, None) };
        let (second, vertex) = (lines.next(), self.find(first));
        if trimmed(first).starts_with(['{', '[']) {
            if serde_json::from_str::<Document>(self.text).is_ok() {
                return (SetFormat::Hif, None);
            } else if vertex.is_none() {
                return (SetFormat::Json, None);
            }
        }
        let header = if is_heading(first) {
            SetFormat::Csv
        } else if trimmed(first).parse() == Ok(lines.count() + usize::from(second.is_some())) {
            SetFormat::Pace
        } else {
            return (SetFormat::Lines, None);
        };
        // Lines are written in order, so a first line that is out of order is no vertex.
        let in_order = vertex.is_some()
            && second.and_then(|line| self.find(line)).is_none_or(|next| vertex < Some(next));
        if in_order { (SetFormat::Lines, Some(header)) } else { (header, None) }
    }

    fn read(&self, format: SetFormat, context: &mut Context) -> Result<VertexSet, Fault> {
        let as_member = |line: &'a str| Ok((line.into(), line));
        let mut lines = self.lines();
        match format {
            SetFormat::Lines => self.collect(lines.map(as_member)),
            SetFormat::Pace => {
                let count = lines.next().unwrap_or(self.text);
                let set = self.collect(lines.map(as_member))?;
                if trimmed(count).parse() != Ok(set.len()) {
                    let cause =
                        format!("expected the count, {}, but found {}", set.len(), quoted(count));
                    return Err(Fault::at(line_of(count, self.text), cause));
                }
                Ok(set)
            }
            SetFormat::Csv => self.read_csv(),
            SetFormat::Json => {
                nesting::survey(self.text, 32, context).and_then(|()| self.read_json())
            }
            SetFormat::Hif => {
                nesting::survey(self.text, 32, context).and_then(|()| self.read_hif())
            }
        }
    }

    fn read_csv(&self) -> Result<VertexSet, Fault> {
        let mut lines = self.text.lines().filter(|line| !trimmed(line).is_empty());
        if !lines.next().is_some_and(is_heading) {
            return Err(Fault::at(1, "expected the heading `vertex`"));
        }
        self.collect(lines.map(|line| {
            let on_line = |fault: Fault| fault.on_line(line_of(line, self.text));
            let mut row = Vec::new();
            Fields::new(line, ',').next_row(&mut row).map_err(on_line)?;
            match &row[..] {
                [field] => Ok((unguarded(field).to_owned().into(), line)),
                _ => Err(on_line(Fault::new("expected one vertex in a row"))),
            }
        }))
    }

    fn read_json(&self) -> Result<VertexSet, Fault> {
        #[derive(Deserialize)]
        struct Object<'a> {
            #[serde(borrow)]
            vertices: Vec<&'a RawValue>,
        }
        let ids = match serde_json::from_str(self.text) {
            Ok(list) => list,
            Err(_) => json::object::<Object>(self.text, "a set", self.text)?.vertices,
        };
        self.collect(ids.into_iter().map(|id| Ok((json::name_of(id)?, id.get()))))
    }

    fn read_hif(&self) -> Result<VertexSet, Fault> {
        let document: Document = json::object(self.text, "HIF", self.text)?;
        if document.nodes.is_empty() && !document.incidences.is_empty() {
            return Err(Fault::new(format!("the nodes have no attribute `{SELECTED}`")));
        }
        let (mut members, mut seen) = (Vec::new(), HashSet::new());
        for record in document.nodes {
            let node: Node = json::object(record.get(), "a node", self.text)?;
            let name = json::name_of(node.node)?;
            match json::attributes(node.attrs, self.text)?.hgmis_selected.map(RawValue::get) {
                // HIF may list a node twice.
                Some("true") if seen.insert(name.clone()) => members.push(Ok((name, record.get()))),
                Some("true" | "false") => {}
                _ => {
                    let cause = format!(
                        "node {} has no attribute `{SELECTED}` of true or false",
                        quoted(&name)
                    );
                    return Err(Fault::at(line_of(record.get(), self.text), cause));
                }
            }
        }
        self.collect(members.into_iter())
    }

    fn collect(&self, members: impl Iterator<Item = Member<'a>>) -> Result<VertexSet, Fault> {
        let mut set = VertexSet::new(self.vertices.count);
        for member in members {
            let (name, place) = member?;
            let cause = match self.find(&name) {
                Some(vertex) if set.insert(vertex) => continue,
                Some(_) => "is listed twice".into(),
                None if self.vertices.names.is_some() => "is no vertex of the input".into(),
                None => format!(
                    "is no vertex of the input, whose {} vertices count from 1",
                    self.vertices.count
                ),
            };
            return Err(Fault::at(line_of(place, self.text), format!("{} {cause}", quoted(&name))));
        }
        Ok(set)
    }
}

fn is_heading(line: &str) -> bool {
    trimmed(line).trim_matches('"').eq_ignore_ascii_case("vertex")
}
