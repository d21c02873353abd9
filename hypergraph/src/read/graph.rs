//! Hypergraphs that are graphs, or that list a graph's neighbors.

use rustc_hash::FxHashMap;

use super::pins::Pins;
use super::{Context, Fault, Loaded};
use crate::name::quoted;
use crate::{Hypergraph, VertexId};

/// Replaces the hyperedges of `graph` by `edges`, each its ascending ends and its threshold. Of an
/// edge that is repeated, the least threshold counts.
fn set_edges(graph: &mut Hypergraph, mut edges: Vec<(u64, u32)>) {
    graph.batches = Vec::new();
    edges.sort_unstable();
    edges.dedup_by_key(|&mut (ends, _)| ends);
    for (ends, threshold) in edges {
        let ends = [VertexId((ends >> 32) as u32), VertexId(ends as u32)];
        graph.push(if ends[0] == ends[1] { &ends[..1] } else { &ends }, threshold);
    }
}

fn packed(a: VertexId, b: VertexId) -> u64 {
    u64::from(a.min(b).0) << 32 | u64::from(a.max(b).0)
}

/// Keeps one of each edge of `graph`, whose hyperedges have one or two vertices.
pub(super) fn drop_repeats(graph: &mut Hypergraph, context: &mut Context) -> Result<(), Fault> {
    context.memory.afresh().spend_on(graph.hyperedge_count(), 48, "edges")?;
    let edges = graph.hyperedges().filter_map(|edge| {
        Some((packed(*edge.vertices.first()?, *edge.vertices.last()?), edge.threshold))
    });
    let mut listed = Vec::with_capacity(graph.hyperedge_count() as usize);
    listed.extend(edges);
    set_edges(graph, listed);
    Ok(())
}

/// For each hyperedge, the vertex whose neighbors it would list: the one of its name, else of its
/// number.
fn owners(loaded: &Loaded) -> Result<Vec<VertexId>, Fault> {
    let Hypergraph { vertices, .. } = &loaded.hypergraph;
    let (rows, columns) = (loaded.hypergraph.hyperedge_count(), vertices.count);
    if rows != u64::from(columns) {
        return Err(Fault::new(format!(
            "--graph needs a row for each vertex, but there are {rows} rows and {columns} vertices"
        )));
    }
    let (Some(rows), Some(columns)) = (&loaded.hyperedge_names, &vertices.names) else {
        return Ok((0..columns).map(VertexId).collect());
    };
    let by_name: FxHashMap<&str, u32> = columns.iter().map(String::as_str).zip(0..).collect();
    let owner = |row: &str| {
        // R puts a letter before a heading that starts with a digit, and points for other signs.
        let in_r = || {
            let heading = row.replace(|c: char| !c.is_alphanumeric() && c != '_', ".");
            ["", "X", "V"].iter().find_map(|letter| by_name.get(&*format!("{letter}{heading}")))
        };
        by_name.get(row).or_else(in_r).map(|&vertex| VertexId(vertex)).ok_or_else(|| {
            Fault::new(format!(
                "--graph needs rows and columns of the same names, but no column is {}",
                quoted(row)
            ))
        })
    };
    rows.iter().map(owner).collect()
}

/// The graph in which each hyperedge of `loaded` lists one vertex's neighbors.
pub(super) fn of_adjacency(mut loaded: Loaded, context: &mut Context) -> Result<Loaded, Fault> {
    let owners = owners(&loaded)?;
    context.memory.afresh().spend_on(loaded.hypergraph.pin_count(), 64, "edges")?;
    let (threshold, mut edges) = (context.rule().threshold(2, 0), Vec::new());
    for (row, &owner) in loaded.hypergraph.hyperedges().zip(&owners) {
        let others = row.vertices.iter().filter(|&&neighbor| neighbor != owner);
        edges.extend(others.map(|&neighbor| (packed(owner, neighbor), threshold)));
    }
    set_edges(&mut loaded.hypergraph, edges);
    Ok(loaded.hypergraph.into())
}

/// Whether the hyperedges of `loaded` are the rows of a symmetric matrix that is not diagonal.
pub(super) fn is_adjacency(loaded: &Loaded) -> bool {
    let hypergraph = &loaded.hypergraph;
    if hypergraph.hyperedge_count() != u64::from(hypergraph.vertices.count) {
        return false;
    }
    let Ok(owners) = owners(loaded) else { return false };
    // Each pair is met from both of its ends, so the hashes cancel.
    let (mut imbalance, mut has_pairs) = (0, false);
    for (row, &owner) in hypergraph.hyperedges().zip(&owners) {
        for &neighbor in row.vertices.iter().filter(|&&neighbor| neighbor != owner) {
            let product = u128::from(packed(owner, neighbor)) * 0x9e37_79b9_7f4a_7c15;
            imbalance ^= (product >> 64) as u64 ^ product as u64;
            has_pairs = true;
        }
    }
    has_pairs && imbalance == 0
}

/// One hyperedge for each vertex of the graph `loaded`, with the vertex and its neighbors.
pub(super) fn neighborhoods(loaded: Loaded, context: &mut Context) -> Result<Loaded, Fault> {
    let mut graph = loaded.hypergraph;
    if let Some(other) = graph.hyperedges().find(|hyperedge| hyperedge.vertices.len() > 2) {
        return Err(Fault::new(format!(
            "--neighborhoods needs a graph, but a hyperedge has {} vertices",
            other.vertices.len()
        )));
    }
    drop_repeats(&mut graph, context)?;
    let mut pins = Pins::default();
    (0..graph.vertices.count).try_for_each(|vertex| pins.push(vertex, vertex, context))?;
    for edge in graph.hyperedges() {
        if let &[VertexId(a), VertexId(b)] = edge.vertices {
            pins.push(a, b, context)?;
            pins.push(b, a, context)?;
        }
    }
    let rule = context.rule();
    graph.batches = pins.group(graph.vertices.count, |_, size| rule.threshold(size, 0), context)?;
    let hyperedge_names = graph.vertices.names.as_ref().map(|names| names.iter().collect());
    Ok(Loaded { hyperedge_names, ..graph.into() })
}
