//! What is left of an input once its vertex count is known.

use super::numeric::{Hmetis, Metis};
use super::{Context, Fault, Loaded, Sink};
use crate::{Hypergraph, Vertices};

/// The hyperedges, still to be read or in memory.
pub(super) enum Body {
    Hmetis(Hmetis),
    Metis(Metis),
    Loaded(Loaded),
}

impl Body {
    /// Hands the hyperedges to `sink`.
    pub fn stream(self, context: &mut Context, sink: Sink) -> Result<Vertices, Fault> {
        match self {
            Self::Hmetis(body) => body.stream(context, sink),
            Self::Metis(body) => body.stream(context, sink),
            Self::Loaded(Loaded { hypergraph: Hypergraph { vertices, batches }, .. }) => {
                batches.into_iter().try_for_each(sink).map(|()| vertices)
            }
        }
    }

    /// Reads the rest into memory.
    pub fn load(self, context: &mut Context) -> Result<Loaded, Fault> {
        if let Self::Loaded(loaded) = self {
            return Ok(loaded);
        }
        let (mut batches, mut room) = (Vec::new(), context.room_to_work());
        let vertices = self.stream(context, &mut |batch| {
            room.spend(32 * batch.pins().len() + 16 * batch.len()).map(|()| batches.push(batch))
        })?;
        Ok(Hypergraph { vertices, batches }.into())
    }
}
