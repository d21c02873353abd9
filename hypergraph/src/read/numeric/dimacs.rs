//! DIMACS graphs: `p edge VERTICES EDGES`, then `e VERTEX VERTEX` and `n VERTEX WEIGHT` lines.
//!
//! Many published graphs list each edge from both ends, so the edges are gathered in memory.

use super::words::{Words, header, miscount, passes};
use crate::read::text::Lines;
use crate::read::weights::Weights;
use crate::read::{Context, Fault};
use crate::{Hypergraph, VertexId, Vertices};

const HEADER: &str = "p edge VERTICES EDGES";
/// The problems whose input is a graph, in the DIMACS and PACE challenges.
const PROBLEMS: [&[u8]; 8] = [b"edge", b"edges", b"col", b"sp", b"ds", b"td", b"tw", b"tdp"];

pub(in crate::read) fn read(mut lines: Lines, context: &mut Context) -> Result<Hypergraph, Fault> {
    let (vertices, promised, may_count_twice) = read_header(header(&mut lines, HEADER)?, context)?;
    let (mut edges, mut weights) = (Vec::new(), Weights::new(context));
    while let Some(line) = lines.find(|line| line.has_words())? {
        let mut words = line.words();
        let kind = words.expect("its letter")?;
        match kind.text {
            b"e" | b"a" => edges.push(read_edge(words, vertices, context)?),
            [b'0'..=b'9', ..] => edges.push(read_edge(line.words(), vertices, context)?),
            b"n" => {
                let vertex = words.expect("the vertex")?.vertex(vertices)?;
                let weight = words.expect("the weight")?.number("a vertex weight")?;
                words.end("the weight")?;
                weights
                    .set(vertex.0, weight, context)
                    .map_err(|fault| fault.on_line(line.number))?;
            }
            // These describe how a geometric graph was made.
            b"d" | b"v" | b"x" => {}
            _ => return Err(kind.unexpected("`e` for an edge or `n` for a weight")),
        }
    }
    let listed = edges.len() as u64;
    // Of an edge that is listed twice, one that counts comes first.
    edges.sort_unstable_by_key(|edge| (edge.ends, !edge.counts, edge.weight));
    edges.dedup_by_key(|edge| edge.ends);
    let distinct = edges.len() as u64;
    if promised > 0 && promised == 2 * listed && may_count_twice {
        context.warn(
            None,
            &format!(
                "the header's {promised} edges are taken to count each of the file's {listed} twice"
            ),
        );
    } else if promised != listed && promised != distinct {
        return Err(miscount(promised, listed, "edges"));
    }
    if distinct < listed {
        context.warn(None, &format!("{} edges are repeated, and count once", listed - distinct));
    }
    let vertices = weights.weigh(Vertices::numbered(vertices), |vertex| vertex, context)?;
    let mut hypergraph = Hypergraph { vertices, batches: Vec::new() };
    for Edge { ends, weight, .. } in edges.into_iter().filter(|edge| edge.counts) {
        let ends = if ends[0] == ends[1] { &ends[..1] } else { &ends };
        hypergraph.push(ends, context.rule().threshold(ends.len() as u32, weight));
    }
    Ok(hypergraph)
}

/// The counts of vertices and edges, and whether the second may count each edge from both ends, as
/// some of DIMACS's own graphs do and none of PACE's.
fn read_header(mut words: Words, context: &mut Context) -> Result<(u32, u64, bool), Fault> {
    let letter = words.expect("the header")?;
    if letter.text != b"p" {
        return Err(letter.unexpected(&format!("the header `{HEADER}`")));
    }
    let problem = words.expect("the problem")?;
    if !PROBLEMS.contains(&problem.text) {
        return Err(problem.unexpected(&format!("a graph, as in `{HEADER}`")));
    }
    if problem.text == b"ds" && !context.options.neighborhoods {
        let caution = "`p ds` is read as a plain graph: its hitting sets are vertex covers, \
                       which may be far larger than dominating sets. For those, pass --neighborhoods";
        context.warn(words.line, caution);
    }
    let counts = (
        words.vertex_count()?,
        words.hyperedge_count()?.into(),
        PROBLEMS[..3].contains(&problem.text),
    );
    words.end("the number of edges").map(|()| counts)
}

struct Edge {
    /// Ascending.
    ends: [VertexId; 2],
    weight: u32,
    /// Whether it passes `--where` and `--drop-loops`.
    counts: bool,
}

fn read_edge(mut words: Words, vertices: u32, context: &mut Context) -> Result<Edge, Fault> {
    let line = words.line;
    let mut end = || words.expect("the edge's two vertices")?.vertex(vertices);
    let (a, b) = (end()?, end()?);
    let value = words.next();
    let weight = value.map(|word| word.hyperedge_weight(context)).transpose()?;
    words.end("the edge's weight")?;
    context.expect_hyperedge_weights(weight.is_some()).map_err(|fault| fault.on_line(line))?;
    let counts = passes(value, line, context)? && (a != b || context.keeps_loop(line));
    context.memory.spend(48)?;
    Ok(Edge { ends: [a.min(b), a.max(b)], weight: weight.unwrap_or(0), counts })
}
