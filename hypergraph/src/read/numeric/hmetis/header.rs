//! The first line of hMETIS and of PACE.

use crate::Format;
use crate::read::numeric::words::Words;
use crate::read::{Context, Fault};

#[derive(Clone, Copy)]
pub(in crate::read) struct Header {
    pub format: Format,
    pub line: u64,
    pub vertices: u32,
    pub hyperedges: u32,
    pub hyperedge_weights: bool,
    pub vertex_weights: bool,
}

impl Header {
    /// `HYPEREDGES VERTICES [CODE]`
    pub(super) fn hmetis(mut words: Words) -> Result<Self, Fault> {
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
    pub(super) fn pace(mut words: Words) -> Result<Self, Fault> {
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

    /// The numbers after it that are weights.
    pub fn weight_count(self) -> u64 {
        u64::from(self.hyperedge_weights) * u64::from(self.hyperedges)
            + u64::from(self.vertex_weights) * u64::from(self.vertices)
    }

    /// Whether the file may be a METIS graph, whose header has the same form.
    pub(super) fn could_be_metis(self, context: &Context) -> bool {
        self.format == Format::Hmetis && context.options.format.is_none()
    }
}
