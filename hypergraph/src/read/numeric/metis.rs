//! METIS graphs: `VERTICES EDGES [CODE [WEIGHTS]]`, then each vertex's neighbors on a line.

use super::adjacency::Adjacency;
use super::words::{Words, header, miscount, passes};
use crate::read::text::{Line, Lines};
use crate::read::weights::Weights;
use crate::read::{Context, Fault, Sink};
use crate::{Batch, VertexId, Vertices};

/// A file whose header has been read.
pub(in crate::read) struct Metis {
    header: Header,
    lines: Lines,
}

struct Header {
    vertices: u32,
    edges: u32,
    /// Whether a line starts with the vertex's size, which is not used.
    sizes: bool,
    /// How many weights come before the neighbors. The first is used.
    vertex_weights: u64,
    /// Whether a weight follows each neighbor.
    edge_weights: bool,
}

impl Metis {
    pub fn open(mut lines: Lines, context: &Context) -> Result<Self, Fault> {
        let mut words = header(&mut lines, "VERTICES EDGES")?;
        let (vertices, edges) = (words.vertex_count()?, words.hyperedge_count()?);
        let code = match words.next().map(|word| (word, word.integer())) {
            None => 0,
            Some((_, Some(code @ (0 | 1 | 10 | 11 | 100 | 101 | 110 | 111)))) => code,
            Some((word, _)) => return Err(word.unexpected("a weight code of three binary digits")),
        };
        let mut vertex_weights = code / 10 % 10;
        if words.clone().next().is_some() {
            vertex_weights *= words.count_of("weights of a vertex", u32::MAX.into())?.max(1);
        }
        words.end("the header")?;
        let header = Header {
            vertices,
            edges,
            sizes: code >= 100,
            vertex_weights,
            edge_weights: code % 10 == 1,
        };
        context.expect_hyperedge_weights(header.edge_weights)?;
        Ok(Self { header, lines })
    }

    pub fn vertex_count(&self) -> u32 {
        self.header.vertices
    }

    /// Each edge becomes a hyperedge on the line of its lower vertex.
    pub fn stream(self, context: &mut Context, sink: Sink) -> Result<Vertices, Fault> {
        let Self { header, mut lines } = self;
        let (mut weights, mut graph) = (Weights::new(context), Adjacency::default());
        let (mut batch, mut edges, mut neighbors) = (Batch::default(), Vec::new(), Vec::new());
        let (mut read, mut listed, mut loops) = (0, 0, 0);
        // A blank line is a vertex without neighbors, unless every line starts with a number.
        let may_be_blank = !header.sizes && header.vertex_weights == 0;
        let is_vertex = |line: Line| line.has_words() || may_be_blank && line.is_blank();
        while read < header.vertices
            && let Some(line) = lines.find(is_vertex)?
        {
            let vertex = VertexId(read);
            read += 1;
            if let Some(weight) = header.read_vertex(vertex, line.words(), &mut edges, context)? {
                weights
                    .set(vertex.0, weight, context)
                    .map_err(|fault| fault.on_line(line.number))?;
            }
            loops += edges.extract_if(.., |&mut (neighbor, _)| neighbor == vertex).count() as u64;
            let written = edges.len();
            edges.sort_unstable();
            edges.dedup_by_key(|&mut (neighbor, _)| neighbor);
            if edges.len() < written {
                context.warn(line.number, "a neighbor is repeated, and counts once");
            }
            listed += written as u64;
            neighbors.clear();
            neighbors.extend(edges.iter().map(|&(neighbor, _)| neighbor));
            graph.push(&neighbors);
            for &(neighbor, weight) in edges.iter().filter(|&&(neighbor, _)| neighbor > vertex) {
                let Some(weight) = weight else { continue };
                batch.push(&[vertex, neighbor], context.rule().threshold(2, weight));
                if batch.is_full() {
                    sink(std::mem::take(&mut batch))?;
                }
            }
        }
        if let Some(line) = lines.find(|line| line.has_words())? {
            return Err(Fault::at(
                line.number,
                format!("the file goes on after the header's {read} vertices"),
            ));
        }
        // Editors drop the blank lines at the end, which loses no edge.
        let promised = u64::from(header.edges);
        let is_whole = graph.edges().is_some_and(|found| {
            (found..=found + loops).contains(&promised) || listed == 2 * promised
        });
        if read < header.vertices && !(is_whole && may_be_blank) {
            return Err(miscount(header.vertices.into(), read.into(), "vertices"));
        }
        if !is_whole {
            let one_sided = || {
                Fault::new(
                    "a METIS graph lists each edge from both ends, and this does not; if it \
                     is a hypergraph, pass --format hmetis",
                )
            };
            return Err(graph
                .edges()
                .map_or_else(one_sided, |found| miscount(promised, found, "edges")));
        }
        sink(batch)?;
        weights.weigh(Vertices::numbered(header.vertices), |vertex| vertex, context)
    }
}

impl Header {
    /// Fills `edges` with the neighbors of `vertex`, and gives its weight. An edge that passes
    /// `--where` comes with its own.
    fn read_vertex<'a>(
        &self,
        vertex: VertexId,
        mut words: Words<'a>,
        edges: &mut Vec<(VertexId, Option<u32>)>,
        context: &Context,
    ) -> Result<Option<&'a str>, Fault> {
        if self.sizes {
            words.expect("the vertex's size")?.number("the vertex's size")?;
        }
        let mut weight = None;
        for _ in 0..self.vertex_weights {
            weight = weight.or(Some(words.expect("a vertex weight")?.number("a vertex weight")?));
        }
        edges.clear();
        while let Some(word) = words.next() {
            let neighbor = word.vertex(self.vertices)?;
            if neighbor == vertex && !context.options.drop_loops {
                let cause = format!(
                    "vertex {} is its own neighbor, which METIS forbids: pass --drop-loops, or \
                     --format hmetis if this is a hypergraph",
                    vertex.0 + 1
                );
                return Err(Fault::at(words.line, cause));
            }
            let value = self.edge_weights.then(|| words.expect("the edge's weight")).transpose()?;
            let edge_weight = value.map_or(Ok(0), |value| value.hyperedge_weight(context))?;
            edges.push((neighbor, passes(value, words.line, context)?.then_some(edge_weight)));
        }
        Ok(weight)
    }
}
