//! Reads a set of vertices, in any format that hgmis writes.

use std::borrow::Cow;
use std::collections::HashSet;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::container::{Fields, trimmed};
use super::directory::Directory;
use super::text::{Lines, line_of};
use super::{Context, Fault, ReadError, ReadOptions, Source, json, nesting};
use crate::hif::{Document, Node, SELECTED};
use crate::name::{quoted, unguarded};
use crate::{SetFormat, VertexId, VertexSet, Vertices};

/// One way to read a file as a set.
#[derive(Clone, Debug)]
pub struct SetReading {
    /// The format that it was read in.
    pub format: SetFormat,
    /// The vertices that the file then lists.
    pub set: VertexSet,
    /// The names in it that are no vertex, if those are tolerated.
    pub strangers: Vec<String>,
}

/// What a set's file may hold beside each of its vertices once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Tolerance {
    /// Nothing.
    None,
    /// A vertex again.
    Repeats,
    /// Also names that are no vertex, unless all are.
    Strangers,
}

/// Reads a subset of `vertices`, in `format` or else in the one that the content shows.
///
/// A second reading comes along where the first line may be a vertex or a header. `1` and `3`, for
/// one, are two vertices in lines, and a count and one vertex in PACE.
pub fn read_set(
    source: Source,
    format: Option<SetFormat>,
    tolerance: Tolerance,
    vertices: &Vertices,
) -> Result<(SetReading, Option<SetReading>), ReadError> {
    let mut context = Context::new(source.name(), ReadOptions::default());
    let text = Lines::open(source, &context).and_then(|lines| lines.into_text(&mut context));
    let readings = text.and_then(|text| {
        let file = SetFile { text: &text, directory: Directory::new(vertices), tolerance };
        let (likely, possible) = format.map_or_else(|| file.detect(), |format| (format, None));
        let mut read = |format| {
            let (set, strangers) = file.read(format, &mut context)?;
            Ok(SetReading { format, set, strangers })
        };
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
    directory: Directory<'a>,
    tolerance: Tolerance,
}

/// The vertices of a file, and its strangers.
type Listed = (VertexSet, Vec<String>);

/// A vertex's name, and the slice of the file that gives it.
type Member<'a> = Result<(Cow<'a, str>, &'a str), Fault>;

impl<'a> SetFile<'a> {
    fn find(&self, name: &str) -> Option<VertexId> {
        self.directory.find(name)
    }

    /// The lines that are neither blank nor comments. A vertex's name is never one of those.
    fn lines(&self) -> impl Iterator<Item = &'a str> {
        // In a list that a user has typed, a line that starts like PACE's comments may be a name.
        let is_typed = self.tolerance > Tolerance::None && self.directory.vertices.names.is_some();
        let is_comment = move |line: &str| match line.split(' ').next() {
            Some("") => true,
            Some("c") => !is_typed,
            _ => line.starts_with(['#', '%']),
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

    /// Whether it starts as the schedules that hgmis writes do.
    fn is_schedule(&self) -> bool {
        let first = self.lines().next().unwrap_or_default();
        let starts_so = trimmed(first) == "vertex,wave" || first.starts_with("{\"waves\":");
        starts_so && self.find(first).is_none()
    }

    fn read(&self, format: SetFormat, context: &mut Context) -> Result<Listed, Fault> {
        if self.is_schedule() {
            let cause =
                "this is a schedule, not a set: `verify` and `explain` take it with --waves";
            return Err(Fault::new(cause));
        }
        let as_member = |line: &'a str| Ok((line.into(), line));
        let mut lines = self.lines();
        match format {
            SetFormat::Lines => self.collect(lines.map(as_member)),
            SetFormat::Pace => {
                let count = lines.next().unwrap_or(self.text);
                let (set, strangers) = self.collect(lines.map(as_member))?;
                let listed = set.len() + strangers.len();
                if trimmed(count).parse() != Ok(listed) {
                    let cause =
                        format!("expected the count, {listed}, but found {}", quoted(count));
                    return Err(Fault::at(line_of(count, self.text), cause));
                }
                Ok((set, strangers))
            }
            SetFormat::Csv => self.read_csv(),
            SetFormat::Json => nesting::survey(self.text, context).and_then(|()| self.read_json()),
            SetFormat::Hif => nesting::survey(self.text, context).and_then(|()| self.read_hif()),
        }
    }

    fn read_csv(&self) -> Result<Listed, Fault> {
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

    fn read_json(&self) -> Result<Listed, Fault> {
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

    fn read_hif(&self) -> Result<Listed, Fault> {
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

    fn collect(&self, members: impl Iterator<Item = Member<'a>>) -> Result<Listed, Fault> {
        let (mut set, mut strangers) = (VertexSet::new(self.directory.vertices.count), Vec::new());
        let fault = |place, cause| Fault::at(line_of(place, self.text), cause);
        for member in members {
            let (name, place) = member?;
            match self.find(&name) {
                Some(vertex) if set.insert(vertex) || self.tolerance >= Tolerance::Repeats => {}
                Some(_) => return Err(fault(place, format!("{} is listed twice", quoted(&name)))),
                None if self.tolerance == Tolerance::Strangers => strangers.push((name, place)),
                None => return Err(fault(place, self.directory.unknown(&name))),
            }
        }
        match strangers.first() {
            Some((name, place)) if set.is_empty() => {
                Err(fault(place, self.directory.unknown(name)))
            }
            _ => Ok((set, strangers.into_iter().map(|(name, _)| name.into()).collect())),
        }
    }
}

fn is_heading(line: &str) -> bool {
    trimmed(line).trim_matches('"').eq_ignore_ascii_case("vertex")
}
