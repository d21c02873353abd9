//! Writes HIF, one record a line.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, Write};

use indexmap::IndexMap;
use serde::Serialize;
use serde_json::Value;
use serde_json::value::RawValue;

use crate::hif::{Document, Incidence, Node, SELECTED};
use crate::read::{Kept, decimal_text, name_of};
use crate::{Hypergraph, NameList, VertexId, VertexSet, Vertices};

/// The JSON id of `vertex`: its name, or else its number.
pub(super) fn id(vertices: &Vertices, vertex: VertexId) -> Value {
    name_or_number(vertices.names.as_ref().map(|names| &*names[vertex.index()]), vertex.index())
}

fn name_or_number(name: Option<&str>, place: usize) -> Value {
    name.map_or_else(|| (place + 1).into(), Into::into)
}

/// Writes the input with `set` marked on its nodes.
pub(super) fn write_answer(
    original: &Kept,
    set: &VertexSet,
    vertices: &Vertices,
    out: &mut impl Write,
) -> io::Result<()> {
    match original {
        Kept::Hif(text) => rewrite(text, set, vertices, out),
        Kept::Other { hypergraph, hyperedge_names } => {
            write(hypergraph, hyperedge_names.as_ref(), Some(set), out)
        }
    }
}

/// Writes `hypergraph`, with its thresholds unless they are all the default.
pub(super) fn write(
    hypergraph: &Hypergraph,
    hyperedge_names: Option<&NameList>,
    set: Option<&VertexSet>,
    out: &mut impl Write,
) -> io::Result<()> {
    let vertices = &hypergraph.vertices;
    let vertex_id = |vertex| id(vertices, vertex);
    let nodes = (0..vertices.count).map(VertexId).map(|vertex| {
        let weight = vertices.weights.as_ref().and_then(|weights| weights.get(vertex.index()));
        let weight = weight.map(|&units| {
            format!(
                r#","weight":{}"#,
                decimal_text(units.into(), vertices.weight_decimals as usize)
            )
        });
        let attrs = set.map(|set| format!(r#","attrs":{{"{SELECTED}":{}}}"#, set.contains(vertex)));
        format!(
            r#"{{"node":{}{}{}}}"#,
            vertex_id(vertex),
            weight.unwrap_or_default(),
            attrs.unwrap_or_default()
        )
    });
    let hyperedges = || {
        hypergraph.hyperedges().enumerate().map(|(place, hyperedge)| {
            (name_or_number(hyperedge_names.and_then(|names| names.get(place)), place), hyperedge)
        })
    };
    let classical = hypergraph.is_classical();
    let edges = hyperedges().map(|(id, hyperedge)| match classical {
        true => format!(r#"{{"edge":{id}}}"#),
        false => format!(r#"{{"edge":{id},"attrs":{{"threshold":{}}}}}"#, hyperedge.threshold),
    });
    let incidences = hyperedges().flat_map(|(id, hyperedge)| {
        hyperedge
            .vertices
            .iter()
            .map(move |&vertex| format!(r#"{{"edge":{id},"node":{}}}"#, vertex_id(vertex)))
    });
    out.write_all(b"{\n  \"network-type\": \"undirected\",\n")?;
    write_lists(nodes, edges, incidences, out)
}

/// Writes the document `text` as it was, but for the mark on each node. A node that only the
/// incidences name gets a record to carry it.
fn rewrite(
    text: &str,
    set: &VertexSet,
    vertices: &Vertices,
    out: &mut impl Write,
) -> io::Result<()> {
    let document: Document = serde_json::from_str(text)?;
    let names = (0..vertices.count).map(VertexId).map(|vertex| (vertices.name(vertex), vertex));
    let by_name: HashMap<_, _> = names.collect();
    let vertex_of = |id| {
        let vertex = name_of(id).ok().and_then(|name| by_name.get(&name).copied());
        vertex.ok_or_else(|| {
            io::Error::other(format!("the input's node {id} is no vertex of this result"))
        })
    };
    let (mut nodes, mut listed) = (Vec::new(), VertexSet::new(vertices.count));
    for record in &document.nodes {
        let node: Node = serde_json::from_str(record.get())?;
        let vertex = vertex_of(node.node)?;
        listed.insert(vertex);
        nodes.push(marked(&node, set.contains(vertex))?);
    }
    for record in &document.incidences {
        let Incidence { node, .. } = serde_json::from_str(record.get())?;
        let vertex = vertex_of(node)?;
        if listed.insert(vertex) {
            nodes.push(marked(&Node { node, weight: None, attrs: None }, set.contains(vertex))?);
        }
    }
    out.write_all(b"{\n")?;
    if let Some(network_type) = document.network_type {
        writeln!(out, "  \"network-type\": {},", serde_json::to_string(&network_type)?)?;
    }
    if let Some(metadata) = document.metadata {
        writeln!(out, "  \"metadata\": {metadata},")?;
    }
    write_lists(nodes, &document.edges, &document.incidences, out)
}

fn marked(node: &Node, selected: bool) -> serde_json::Result<String> {
    #[derive(Serialize)]
    struct Marked<'a> {
        node: &'a RawValue,
        #[serde(skip_serializing_if = "Option::is_none")]
        weight: Option<&'a RawValue>,
        attrs: IndexMap<String, &'a RawValue>,
    }
    let mut attrs: IndexMap<_, _> = serde_json::from_str(node.attrs.map_or("{}", RawValue::get))?;
    attrs.insert(SELECTED.into(), if selected { RawValue::TRUE } else { RawValue::FALSE });
    serde_json::to_string(&Marked { node: node.node, weight: node.weight, attrs })
}

/// The three lists, and the end of the document.
fn write_lists(
    nodes: impl IntoIterator<Item: Display>,
    edges: impl IntoIterator<Item: Display>,
    incidences: impl IntoIterator<Item: Display>,
    out: &mut impl Write,
) -> io::Result<()> {
    write_list("nodes", nodes, ",", out)?;
    write_list("edges", edges, ",", out)?;
    write_list("incidences", incidences, "\n}", out)
}

fn write_list(
    key: &str,
    records: impl IntoIterator<Item: Display>,
    after: &str,
    out: &mut impl Write,
) -> io::Result<()> {
    write!(out, "  \"{key}\": [")?;
    for (place, record) in records.into_iter().enumerate() {
        write!(out, "{}\n    {record}", if place == 0 { "" } else { "," })?;
    }
    writeln!(out, "\n  ]{after}")
}
