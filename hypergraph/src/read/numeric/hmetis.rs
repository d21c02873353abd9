//! hMETIS and PACE: a header, one hyperedge of vertex numbers a line, and perhaps one vertex weight
//! a line after those.

use super::adjacency::{Adjacency, resembles_weighted_metis};
use super::parallel::parse_in_order;
use super::plain::{Parsed, Plain};
use super::words::{Words, header, miscount};
use crate::read::context::REPEATED_PIN;
use crate::read::text::{Line, Lines};
use crate::read::weights::Weights;
use crate::read::{Context, Fault, Sink};
use crate::{Batch, Format, VertexId, Vertices};

const RESEMBLES_METIS: &str = "this is read as hMETIS, but has every mark of a METIS graph: \
                               pass --format metis or --format hmetis";

/// A file whose header has been read.
pub(in crate::read) struct Hmetis {
    header: Header,
    lines: Lines,
}

#[derive(Clone, Copy)]
struct Header {
    format: Format,
    line: u64,
    vertices: u32,
    hyperedges: u32,
    hyperedge_weights: bool,
    vertex_weights: bool,
}

impl Header {
    /// `HYPEREDGES VERTICES [CODE]`
    fn hmetis(mut words: Words) -> Result<Self, Fault> {
        let (hyperedges, vertices) = (words.hyperedge_count()?, words.vertex_count()?);
        let code = match words.next().map(|word| (word, word.integer())) {
            None => 0,
            Some((_, Some(code @ (0 | 1 | 10 | 11)))) => code,
            Some((word, _)) => return Err(word.unexpected("the weight code 0, 1, 10 or 11")),
        };
        let (format, line) = (Format::Hmetis, words.line);
        words.end("the weight code")?;
        Ok(Self {
            format,
            line,
            vertices,
            hyperedges,
            hyperedge_weights: code % 10 == 1,
            vertex_weights: code >= 10,
        })
    }

    /// `p hs VERTICES HYPEREDGES`
    fn pace(mut words: Words) -> Result<Self, Fault> {
        let (format, line) = (Format::Pace, words.line);
        if !words.by_ref().take(2).map(|word| word.text).eq([&b"p"[..], b"hs"]) {
            return Err(Fault::at(line, "expected the header `p hs VERTICES HYPEREDGES`"));
        }
        let (vertices, hyperedges) = (words.vertex_count()?, words.hyperedge_count()?);
        words.end("the number of hyperedges")?;
        Ok(Self {
            format,
            line,
            vertices,
            hyperedges,
            hyperedge_weights: false,
            vertex_weights: false,
        })
    }
}

impl Hmetis {
    pub fn open(mut lines: Lines, format: Format, context: &Context) -> Result<Self, Fault> {
        let header = match format {
            Format::Pace => Header::pace(header(&mut lines, "p hs VERTICES HYPEREDGES")?)?,
            _ => Header::hmetis(header(&mut lines, "HYPEREDGES VERTICES")?)?,
        };
        context.expect_hyperedge_weights(header.hyperedge_weights)?;
        Ok(Self { header, lines })
    }

    pub fn vertex_count(&self) -> u32 {
        self.header.vertices
    }

    pub fn stream(self, context: &mut Context, sink: Sink) -> Result<Vertices, Fault> {
        let Self { header, lines } = self;
        let (rule, threads) = (context.rule(), context.options.threads);
        let could_be_metis = header.format == Format::Hmetis && context.options.format.is_none();
        if could_be_metis
            && header.hyperedge_weights
            && lines.is_last_chunk()
            && resembles_weighted_metis(lines.unread(), header.vertices)
        {
            context.warn(None, RESEMBLES_METIS);
        }
        let mut body = Body {
            header,
            line: header.line,
            hyperedges: 0,
            blank_lines: 0,
            weighed: 0,
            weights: Weights::new(context),
            as_graph: could_be_metis.then(Adjacency::default),
            row: Vec::new(),
            context,
        };
        let new_parser = || {
            let mut plain = Plain::new(header.vertices, header.hyperedge_weights, rule);
            move |chunk: &[u8]| plain.parse(chunk)
        };
        parse_in_order(lines.into_chunks(), threads, new_parser, |chunk, parsed| {
            sink(body.take(chunk, parsed)?)
        })?;
        body.finish(sink)
    }
}

/// What has been read after the header.
struct Body<'a> {
    header: Header,
    line: u64,
    hyperedges: u32,
    blank_lines: u64,
    /// The vertices whose weight has been read.
    weighed: u32,
    weights: Weights,
    /// The rows as a METIS graph's, whose header has the same form, while they may be that.
    as_graph: Option<Adjacency>,
    row: Vec<VertexId>,
    context: &'a mut Context,
}

impl Body<'_> {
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
        self.as_graph.take_if(|graph| !graph.could_have(self.header.vertices));
        if let Some(graph) = &mut self.as_graph {
            batch.iter().for_each(|hyperedge| graph.push(hyperedge.vertices));
        }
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
        self.weights.set(self.weighed - 1, weight, self.context)
    }

    fn finish(mut self, sink: Sink) -> Result<Vertices, Fault> {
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
        self.weights.weigh(Vertices::numbered(vertices), |vertex| vertex, self.context)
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
