//! The Hypergraph Interchange Format.

use serde_json::value::RawValue;

use super::builder::Builder;
use crate::hif::{Document, Edge, Incidence, NetworkType, Node};
use crate::name::quoted;
use crate::read::json::{attributes, is_string, name_of, object, text_of};
use crate::read::progress::LOADED;
use crate::read::text::line_of;
use crate::read::{Context, Fault, Loaded, nesting};

const DIRECTION: &str = "direction is ignored: a hyperedge holds its head and its tail";

pub(in crate::read) fn read(text: String, context: &mut Context) -> Result<Loaded, Fault> {
    nesting::survey(&text, context)?;
    let text = nesting::without_non_finite(text);
    let document: Document = object(&text, "HIF", &text)?;
    if let Some(metadata) = document.metadata {
        object::<serde::de::IgnoredAny>(metadata.get(), "metadata", &text)?;
    }
    if document.network_type == Some(NetworkType::Asc) {
        context.warn(
            None,
            "the simplicial complex is read as the hyperedges that it lists, without adding \
             their faces",
        );
    }
    // Half of the work was to find the records.
    let records = document.nodes.len() + document.edges.len() + document.incidences.len();
    context.meter.begin(LOADED.midpoint(100)..100, records as u64);
    let mut reader = Records {
        text: &text,
        builder: Builder::new(context),
        done: 0,
        is_directed: document.network_type == Some(NetworkType::Directed),
        vertex_ids: Ids::default(),
        hyperedge_ids: Ids::default(),
    };
    reader.each(&document.nodes, "a node", Records::node)?;
    reader.each(&document.edges, "an edge", Records::edge)?;
    reader.each(&document.incidences, "an incidence", Records::incidence)?;
    let Records { builder, is_directed, vertex_ids, hyperedge_ids, .. } = reader;
    if is_directed {
        builder.context.warn(None, DIRECTION);
    }
    if let Some(id) = vertex_ids.mixed.or(hyperedge_ids.mixed) {
        builder.context.warn(
            None,
            &format!("the id {id} is both a number and a string, which are read as one"),
        );
    }
    let loaded = builder.finish()?;
    Ok(Loaded { hif: context.options.keep_original.then_some(text), ..loaded })
}

struct Records<'a, 'b> {
    text: &'a str,
    builder: Builder<'b>,
    /// The records that have been read.
    done: u64,
    is_directed: bool,
    vertex_ids: Ids,
    hyperedge_ids: Ids,
}

impl<'a> Records<'a, '_> {
    fn each<T: serde::Deserialize<'a>>(
        &mut self,
        records: &[&'a RawValue],
        what: &str,
        read: impl Fn(&mut Self, T) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let text = self.text;
        records.iter().try_for_each(|record| {
            self.done += 1;
            self.builder.context.meter.pass(self.done);
            read(self, object(record.get(), what, text)?)
                .map_err(|fault| fault.on_line(line_of(record.get(), text)))
        })
    }

    fn node(&mut self, node: Node) -> Result<(), Fault> {
        let vertex = self.builder.vertex(&name_of(node.node)?)?;
        self.vertex_ids.note(vertex, node.node);
        let weight = number(node.weight)?.or(attributes(node.attrs, self.text)?.weight);
        self.builder.weigh_vertex(vertex, weight.map(text_of).transpose()?.as_deref())
    }

    fn edge(&mut self, edge: Edge) -> Result<(), Fault> {
        let hyperedge = self.hyperedge(edge.edge)?;
        let attributes = attributes(edge.attrs, self.text)?;
        let threshold = attributes.threshold.map(text_of).transpose()?;
        let weight = number(edge.weight)?.or(attributes.weight).map(text_of).transpose()?;
        self.builder.set_threshold(hyperedge, threshold.as_deref(), weight.as_deref())
    }

    fn incidence(&mut self, incidence: Incidence) -> Result<(), Fault> {
        number(incidence.weight)?;
        if attributes(incidence.attrs, self.text)?.threshold.is_some() {
            self.builder
                .context
                .warn(None, "a threshold on an incidence is ignored: put it in the edge's attrs");
        }
        self.is_directed |= incidence.direction.is_some();
        let hyperedge = self.hyperedge(incidence.edge)?;
        let vertex = self.builder.pin(hyperedge, &name_of(incidence.node)?)?;
        self.vertex_ids.note(vertex, incidence.node);
        Ok(())
    }

    fn hyperedge(&mut self, id: &RawValue) -> Result<u32, Fault> {
        let hyperedge = self.builder.hyperedge(&name_of(id)?)?;
        self.hyperedge_ids.note(hyperedge, id);
        Ok(hyperedge)
    }
}

/// Notices ids such as `7` and `"7"`, which differ in JSON but give one name.
#[derive(Default)]
struct Ids {
    is_string: Vec<bool>,
    mixed: Option<String>,
}

impl Ids {
    fn note(&mut self, number: u32, id: &RawValue) {
        match self.is_string.get(number as usize) {
            None => self.is_string.push(is_string(id)),
            Some(&was_string) if was_string != is_string(id) => self.mixed = Some(id.get().into()),
            Some(_) => {}
        }
    }
}

fn number(weight: Option<&RawValue>) -> Result<Option<&RawValue>, Fault> {
    match weight.map(RawValue::get) {
        Some(text) if !text.starts_with(|c: char| c == '-' || c.is_ascii_digit()) => {
            Err(Fault::new(format!(
                "a weight must be a number, not {}",
                quoted(text.trim_matches('"'))
            )))
        }
        _ => Ok(weight),
    }
}
