//! The lines after the header.

use super::header::Header;
use crate::read::context::REPEATED_PIN;
use crate::read::numeric::adjacency::Adjacency;
use crate::read::numeric::parallel::parse_in_order;
use crate::read::numeric::plain::{Parsed, Plain};
use crate::read::numeric::words::{Words, miscount};
use crate::read::text::{Chunks, Line};
use crate::read::weights::Weights;
use crate::read::{Context, Fault, Sink};
use crate::{Batch, Format, VertexId};

pub(super) const RESEMBLES_METIS: &str = "this is read as hMETIS, but has every mark of a METIS \
                                          graph: pass --format metis or --format hmetis";

/// The size of a run of lines.
#[derive(Clone, Copy, Default)]
pub(super) struct Count {
    pub lines: u64,
    /// The lines that have words: hyperedges, and then vertex weights.
    pub rows: u64,
    pub blank_lines: u64,
}

/// What has been read after the header.
pub(super) struct Body<'a> {
    header: Header,
    line: u64,
    hyperedges: u32,
    blank_lines: u64,
    /// The vertices whose weight has been read.
    weighed: u32,
    /// Those of them whose weight stands before the lines at hand.
    weighed_before: u32,
    pub weights: Weights,
    /// The rows as a METIS graph's, whose header has the same form, while they may be that.
    pub as_graph: Option<Adjacency>,
    row: Vec<VertexId>,
    context: &'a mut Context,
}

impl<'a> Body<'a> {
    /// For lines that have so many `before` them.
    pub fn new(header: Header, before: Count, context: &'a mut Context) -> Self {
        let hyperedges = before.rows.min(header.hyperedges.into());
        let weighed = (before.rows - hyperedges).min(header.vertices.into()) as u32;
        Self {
            header,
            line: header.line + before.lines,
            hyperedges: hyperedges as u32,
            blank_lines: before.blank_lines,
            weighed,
            weighed_before: weighed,
            weights: Weights::new(context),
            as_graph: None,
            row: Vec::new(),
            context,
        }
    }

    /// The lines between the header and what comes next.
    pub fn count(&self) -> Count {
        Count {
            lines: self.line - self.header.line,
            rows: u64::from(self.hyperedges) + u64::from(self.weighed),
            blank_lines: self.blank_lines,
        }
    }

    /// Reads one chunk, and those that follow it.
    pub fn read(&mut self, chunks: (Vec<u8>, Chunks), sink: Sink) -> Result<(), Fault> {
        let (header, rule, threads) =
            (self.header, self.context.rule(), self.context.options.threads);
        let new_parser = || {
            let mut plain = Plain::new(header.vertices, header.hyperedge_weights, rule);
            move |chunk: &[u8]| plain.parse(chunk)
        };
        parse_in_order(chunks, threads, new_parser, |chunk, parsed| sink(self.take(chunk, parsed)?))
    }

    /// The next chunk's hyperedges: those of the fast path, if the header leaves room for them.
    fn take(&mut self, chunk: &[u8], parsed: Option<Parsed>) -> Result<Batch, Fault> {
        let left = (self.header.hyperedges - self.hyperedges) as usize;
        let batch = match parsed {
            Some(Parsed { batch, blank_lines }) if batch.len() <= left => {
                self.line += batch.len() as u64 + blank_lines;
                self.hyperedges += batch.len() as u32;
                self.blank_lines += blank_lines;
                batch
            }
            _ => self.read_lines(chunk)?,
        };
        if let Some(graph) = &mut self.as_graph {
            graph.push_all(&batch);
        }
        self.as_graph.take_if(|graph| !graph.could_have(self.header.vertices));
        Ok(batch)
    }

    fn read_lines(&mut self, chunk: &[u8]) -> Result<Batch, Fault> {
        let mut batch = Batch::default();
        for text in chunk.split_inclusive(|&byte| byte == b'\n') {
            self.line += 1;
            let line = Line { number: self.line, text };
            if !line.has_words() {
                self.blank_lines += u64::from(line.is_blank());
            } else if self.hyperedges < self.header.hyperedges {
                self.read_hyperedge(line.words(), &mut batch)?;
            } else if self.header.vertex_weights && self.weighed < self.header.vertices {
                self.read_weight(line.words()).map_err(|fault| fault.on_line(line.number))?;
            } else {
                let weights =
                    if self.header.vertex_weights { " and their vertices' weights" } else { "" };
                let cause = format!(
                    "the file goes on after the header's {} hyperedges{weights}",
                    self.hyperedges
                );
                return Err(self.doubting(Fault::at(self.line, cause)));
            }
        }
        Ok(batch)
    }

    fn read_hyperedge(&mut self, mut words: Words, batch: &mut Batch) -> Result<(), Fault> {
        let mut weight = 0;
        if self.header.hyperedge_weights {
            weight = words.expect("the weight")?.hyperedge_weight(self.context)?;
        }
        self.row.clear();
        for word in words {
            self.row.push(word.vertex(self.header.vertices)?);
        }
        self.row.sort_unstable();
        let written = self.row.len();
        self.row.dedup();
        if self.row.len() < written {
            self.context.warn(self.line, REPEATED_PIN);
        }
        batch.push(&self.row, self.context.rule().threshold(self.row.len() as u32, weight));
        self.hyperedges += 1;
        Ok(())
    }

    fn read_weight(&mut self, mut words: Words) -> Result<(), Fault> {
        let weight = words.expect("the weight")?.number("a vertex weight")?;
        words.end("the vertex weight that follows the header's count of hyperedges")?;
        self.weighed += 1;
        self.weights.set(self.weighed - self.weighed_before - 1, weight, self.context)
    }

    /// Holds the file, which has ended, to the header's counts.
    pub fn finish(&mut self, sink: Sink) -> Result<(), Fault> {
        let Header { vertices, hyperedges, .. } = self.header;
        let missing = hyperedges - self.hyperedges;
        if missing > 0 && u64::from(missing) != self.blank_lines {
            return Err(self.doubting(miscount(
                hyperedges.into(),
                self.hyperedges.into(),
                "hyperedges",
            )));
        }
        if self.header.vertex_weights && self.weighed < vertices {
            return Err(self.doubting(miscount(
                vertices.into(),
                self.weighed.into(),
                "vertex weights",
            )));
        }
        if missing > 0 {
            let text = "blank lines make up the header's count, and are read as empty hyperedges \
                 after the others";
            self.context.warn(None, text);
            self.add_empty_hyperedges(missing as usize, sink)?;
        }
        let edges = self.as_graph.as_ref().and_then(Adjacency::edges);
        if vertices > 0 && edges == Some(vertices.into()) {
            self.context.warn(None, RESEMBLES_METIS);
        } else if missing > 0 && self.as_graph.is_some() {
            self.context.warn(None, "if this is a METIS graph, pass --format metis");
        }
        Ok(())
    }

    fn add_empty_hyperedges(&mut self, count: usize, sink: Sink) -> Result<(), Fault> {
        let threshold = self.context.rule().threshold(0, 0);
        (0..count).step_by(Batch::FULL).try_for_each(|done| {
            let rows = Batch::FULL.min(count - done);
            sink(Batch::from_checked(vec![0; rows], Vec::new(), vec![threshold; rows]))
        })
    }

    /// Adds to a miscount the one other format that has such a header.
    fn doubting(&self, fault: Fault) -> Fault {
        match (self.header.format, self.context.options.format, &self.context.advice) {
            (Format::Hmetis, None, None) => {
                fault.with_advice("If this is a METIS graph, pass --format metis")
            }
            _ => fault,
        }
    }
}
