//! What is left of an input once its vertex count is known.

use super::numeric::{Hmetis, Metis};
use super::{Context, Fault};
use crate::{Batch, Hypergraph, NameList, Vertices};

/// Takes each batch as it is read.
pub(super) type Sink<'a> = &'a mut dyn FnMut(Batch) -> Result<(), Fault>;

/// The hyperedges, still to be read or in memory.
pub(super) enum Body {
    Hmetis(Hmetis),
    Metis(Metis),
    Loaded(Loaded),
}

/// An input of a format that cannot stream.
pub(super) struct Loaded {
    pub hypergraph: Hypergraph,
    pub hyperedge_names: Option<NameList>,
    /// The document, if it is HIF and is to be kept.
    pub hif: Option<String>,
}

impl From<Hypergraph> for Loaded {
    fn from(hypergraph: Hypergraph) -> Self {
        Self { hypergraph, hyperedge_names: None, hif: None }
    }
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
        let (mut batches, mut memory) = (Vec::new(), context.memory.afresh());
        let vertices = self.stream(context, &mut |batch| {
            memory.spend(32 * batch.pins().len() + 16 * batch.len()).map(|()| batches.push(batch))
        })?;
        Ok(Hypergraph { vertices, batches }.into())
    }
}
