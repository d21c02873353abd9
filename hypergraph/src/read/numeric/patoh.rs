//! PaToH: `BASE CELLS NETS PINS [SCHEME [CONSTRAINTS]]`, one net a line, then the cells' weights.
//! A cell is a vertex, and a net a hyperedge.

use super::stream::Stream;
use super::words::{Word, miscount};
use crate::read::pins::Pins;
use crate::read::text::Lines;
use crate::read::weights::Weights;
use crate::read::{Context, Fault};
use crate::{Hypergraph, Vertices, limits};

#[derive(Clone, Copy)]
struct Header {
    /// The number of the first vertex: 0 or 1.
    base: u32,
    vertices: u32,
    hyperedges: u32,
    pins: u64,
    /// Whether each hyperedge starts with its weight.
    hyperedge_weights: bool,
    /// How many weights each vertex has. The first is used.
    vertex_weights: u64,
}

enum Item<'a> {
    Pin { hyperedge: u32, vertex: u32 },
    HyperedgeWeight(Word<'a>),
    VertexWeight { vertex: u32, weight: &'a str },
}

pub(in crate::read) fn read(lines: Lines, context: &mut Context) -> Result<Hypergraph, Fault> {
    let text = lines.into_text(context)?;
    let mut words = Stream::new(text.as_bytes());
    words.meter = context.meter.clone();
    let header = Header::read(&mut words)?;
    context.expect_hyperedge_weights(header.hyperedge_weights)?;
    let (mut pins, mut weights) = (Pins::default(), Weights::new(context));
    let mut hyperedge_weights = Vec::new();
    header.walk(&mut words, |item, line| match item {
        Item::Pin { hyperedge, vertex } => pins.push(hyperedge, vertex, context),
        Item::HyperedgeWeight(word) => {
            hyperedge_weights.push(word.hyperedge_weight(context)?);
            context.memory.spend(8)
        }
        Item::VertexWeight { vertex, weight } => {
            weights.set(vertex, weight, context).map_err(|fault| fault.on_line(line))
        }
    })?;
    let mut vertices = Vertices::numbered(header.vertices);
    if header.base == 0 {
        // A set must call the vertices what the file does.
        context.memory.spend_on(header.vertices.into(), 56, "vertices")?;
        vertices.names = Some((0..header.vertices).map(|vertex| vertex.to_string()).collect());
    }
    let rule = context.rule();
    let threshold = |hyperedge: u32, size| {
        rule.threshold(size, hyperedge_weights.get(hyperedge as usize).copied().unwrap_or_default())
    };
    Ok(Hypergraph {
        vertices: weights.weigh(vertices, |vertex| vertex, context)?,
        batches: pins.group(header.hyperedges, threshold, context)?,
    })
}

/// Whether `head`, which is whole lines, is a PaToH file or, unless it `is_whole`, the start of one.
pub(in crate::read) fn proves(head: &[u8], is_whole: bool) -> bool {
    let mut words = Stream::new(head);
    let Ok(header) = Header::read(&mut words) else { return false };
    let mut pins = 0;
    let walked = header.walk(&mut words, |item, _| {
        pins += u64::from(matches!(item, Item::Pin { .. }));
        Ok(())
    });
    if is_whole {
        return walked.is_ok() && pins > 0;
    }
    // Were the header a hyperedge, later lines would have vertices as large as its count of pins.
    words.has_ended() && pins <= header.pins && header.pins > header.vertices.into()
}

impl Header {
    fn read(words: &mut Stream) -> Result<Self, Fault> {
        let mut words = words.header("BASE CELLS NETS PINS")?;
        let up_to = |word: Word, most, what| {
            word.integer().filter(|&number| number <= most).ok_or_else(|| word.unexpected(what))
        };
        let base = up_to(words.expect("the base")?, 1, "the first cell's number, 0 or 1")? as u32;
        let (vertices, hyperedges) = (words.vertex_count()?, words.hyperedge_count()?);
        let pins = words.count_of("pins", limits::PINS)?;
        let scheme =
            words.next().map_or(Ok(0), |word| up_to(word, 3, "a weight scheme up to 3"))?;
        let constraints = words
            .next()
            .map_or(Ok(1), |word| up_to(word, u32::MAX.into(), "a number of weights"))?;
        words.end("the header")?;
        let (hyperedge_weights, vertex_weights) = (scheme >= 2, scheme % 2 * constraints.max(1));
        Ok(Self { base, vertices, hyperedges, pins, hyperedge_weights, vertex_weights })
    }

    /// Gives `visit` all that follows the header, with its line.
    fn walk<'a>(
        self,
        words: &mut Stream<'a>,
        mut visit: impl FnMut(Item<'a>, u64) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut pins = 0;
        for hyperedge in 0..self.hyperedges {
            let missing = || miscount(self.hyperedges.into(), hyperedge.into(), "hyperedges");
            let mut net = words.next_line().ok_or_else(missing)?;
            let line = net.line;
            if self.hyperedge_weights {
                visit(Item::HyperedgeWeight(net.expect("the weight")?), line)?;
            }
            for word in net {
                visit(Item::Pin { hyperedge, vertex: self.vertex(word)? }, line)?;
                pins += 1;
            }
        }
        if pins != self.pins {
            return Err(miscount(self.pins, pins, "pins"));
        }
        for place in 0..u64::from(self.vertices) * self.vertex_weights {
            let weight = words.expect("the weight of each vertex")?.number("a vertex weight")?;
            if place % self.vertex_weights == 0 {
                let vertex = (place / self.vertex_weights) as u32;
                visit(Item::VertexWeight { vertex, weight }, words.line())?;
            }
        }
        words.end("all that the header promises")
    }

    fn vertex(self, word: Word) -> Result<u32, Fault> {
        let Self { base, vertices, .. } = self;
        let vertex = word.integer().and_then(|number| number.checked_sub(base.into()));
        let vertex = vertex.filter(|&vertex| vertex < vertices.into()).map(|vertex| vertex as u32);
        vertex.ok_or_else(|| {
            word.unexpected(&format!(
                "one of the header's {vertices} vertices, counted from {base}"
            ))
        })
    }
}
