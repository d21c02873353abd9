//! hMETIS and PACE: a header, one hyperedge of vertex numbers a line, and perhaps one vertex weight
//! a line after those.

mod body;
mod header;
mod part;

use self::body::{Body, Count, RESEMBLES_METIS};
pub(in crate::read) use self::header::Header;
use super::adjacency::{Adjacency, resembles_weighted_metis};
use super::words;
use crate::read::text::Lines;
use crate::read::weights::NO_WEIGHTS;
use crate::read::{Context, Fault, Sink};
use crate::{Format, Vertices};

/// A file whose header has been read.
pub(in crate::read) struct Hmetis {
    header: Header,
    lines: Lines,
}

impl Hmetis {
    pub fn open(mut lines: Lines, format: Format, context: &mut Context) -> Result<Self, Fault> {
        let header = match format {
            Format::Pace => Header::pace(words::header(&mut lines, "p hs VERTICES HYPEREDGES")?)?,
            _ => Header::hmetis(words::header(&mut lines, "HYPEREDGES VERTICES")?)?,
        };
        context.expect_hyperedge_weights(header.hyperedge_weights)?;
        if header.could_be_metis(context)
            && header.hyperedge_weights
            && lines.is_last_chunk()
            && resembles_weighted_metis(lines.unread(), header.vertices)
        {
            context.warn(None, RESEMBLES_METIS);
        }
        Ok(Self { header, lines })
    }

    pub fn vertex_count(&self) -> u32 {
        self.header.vertices
    }

    /// The header alone, for a file that is read in parts.
    pub fn into_header(self, context: &Context) -> Result<Header, Fault> {
        let has_weights = self.header.vertex_weights && self.header.vertices > 0;
        if context.options.weighted && !has_weights {
            Err(Fault::new(NO_WEIGHTS))
        } else {
            Ok(self.header)
        }
    }

    pub fn stream(self, context: &mut Context, sink: Sink) -> Result<Vertices, Fault> {
        let Self { header, lines } = self;
        let as_graph = header.could_be_metis(context).then(Adjacency::default);
        let mut body = Body::new(header, Count::default(), context);
        body.as_graph = as_graph;
        body.read(lines.into_chunks(), sink)?;
        body.finish(sink)?;
        body.weights.weigh(Vertices::numbered(header.vertices), |vertex| vertex, context)
    }
}
