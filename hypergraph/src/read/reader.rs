//! Opens an input, and hands on its hyperedges.

use std::borrow::Cow;

use super::{
    Body, Context, Details, EmptyHyperedges, Fault, Kept, Listing, Original, ReadError,
    ReadOptions, Sink, Source, Warning, meaning, open, split,
};
use crate::{Batch, Data, Format, Hypergraph, Vertices, limits};

/// An open input whose vertex count is known.
pub struct Reader {
    context: Context,
    format: Format,
    body: Body,
}

impl Reader {
    /// Opens `source`, and reads as much of it as the vertex count takes: the header of hMETIS,
    /// PACE and METIS, and the whole of any other format.
    pub fn open(source: Source, options: ReadOptions) -> Result<Self, ReadError> {
        let mut context = Context::new(source.name(), options);
        let source = match source {
            Source::Stored(location) => match location.list() {
                Ok(Listing::File(file)) => Source::Object(file),
                Ok(folder) => {
                    let body = Body::Loaded(split::folder(&folder, &mut context)?);
                    return Ok(Self { context, format: Format::Groups, body });
                }
                Err(error) => return Err(context.error(error.into())),
            },
            source => source,
        };
        match open::open(source, &mut context) {
            Ok((format, body)) => Ok(Self { context, format, body }),
            Err(fault) => Err(context.error(fault)),
        }
    }

    /// Like [`open`](Self::open), for `data` that messages call `name`.
    pub fn of(name: String, data: &Data, options: ReadOptions) -> Result<Self, ReadError> {
        let mut context = Context::new(name, options);
        let (format, body) =
            open::data(data, &mut context).map_err(|fault| context.error(fault))?;
        Ok(Self { context, format, body })
    }

    /// The number of vertices. A header may claim many more than memory holds.
    pub fn vertex_count(&self) -> u32 {
        match &self.body {
            Body::Hmetis(body) => body.vertex_count(),
            Body::Metis(body) => body.vertex_count(),
            Body::Loaded(body) => body.hypergraph.vertices.count,
        }
    }

    /// The vertices, as far as they are known: their count, and their names if they have any.
    pub fn vertices(&self) -> Cow<'_, Vertices> {
        match &self.body {
            Body::Loaded(body) => Cow::Borrowed(&body.hypergraph.vertices),
            _ => Cow::Owned(Vertices::numbered(self.vertex_count())),
        }
    }

    /// Hands the hyperedges to `sink` in the input's order, on the calling thread. The input is
    /// sound only once this has returned `Ok`.
    pub fn stream<E: From<ReadError>>(
        self,
        mut sink: impl FnMut(Batch) -> Result<(), E>,
    ) -> Result<(Vertices, Details), E> {
        let mut refusal = None;
        let read = self.read(&mut |batch| {
            sink(batch).map_err(|error| {
                refusal = Some(error);
                Fault::new("the sink has refused a batch")
            })
        });
        read.map_err(|error| refusal.unwrap_or_else(|| error.into()))
    }

    /// Reads the whole hypergraph into memory, or refuses one that would leave no memory to work in.
    pub fn collect(self) -> Result<(Hypergraph, Details), ReadError> {
        self.collect_watched(|_| {})
    }

    /// Like [`collect`](Self::collect), and tells `watcher` how many pins it has so far.
    pub fn collect_watched(
        self,
        mut watcher: impl FnMut(u64),
    ) -> Result<(Hypergraph, Details), ReadError> {
        let (count, mut memory) = (self.vertex_count(), self.context.memory.afresh());
        let too_many = |fault| self.context.error(fault);
        memory.spend_on(count.into(), 24, "vertices").map_err(too_many)?;
        let (mut batches, mut pins) = (Vec::new(), 0);
        let (vertices, details) = self.read(&mut |batch| {
            memory.spend(12 * batch.pins().len() + 24 * batch.len())?;
            pins += batch.pins().len() as u64;
            watcher(pins);
            batches.push(batch);
            Ok(())
        })?;
        Ok((Hypergraph { vertices, batches }, details))
    }

    fn read(self, sink: Sink) -> Result<(Vertices, Details), ReadError> {
        let Self { mut context, format, mut body } = self;
        let (hyperedge_names, hif) = match &mut body {
            Body::Loaded(loaded) => (loaded.hyperedge_names.take(), loaded.hif.take()),
            _ => (None, None),
        };
        let mut copies = (context.options.keep_original && hif.is_none()).then(Vec::new);
        let (mut pins, mut memory) = (0, context.memory.afresh());
        let (mut small, mut hyperedges) =
            (context.options.copy_up_to.map(|most| (most, vec![])), 0);
        let mut empty_hyperedges = EmptyHyperedges::default();
        let mut pass_on = |batch: Batch| {
            empty_hyperedges.note(&batch, hyperedges);
            pins += batch.pins().len() as u64;
            hyperedges += batch.len() as u64;
            match &mut small {
                Some((most, copy)) if hyperedges + pins <= *most => copy.push(batch.clone()),
                _ => small = None,
            }
            if pins > limits::PINS {
                return Err(Fault::new(format!("there are over {} pins, the limit", limits::PINS)));
            }
            if let Some(copies) = &mut copies {
                memory.spend(16 * batch.pins().len() + 32 * batch.len())?;
                copies.push(batch.clone());
            }
            if batch.is_empty() { Ok(()) } else { sink(batch) }
        };
        let vertices = body.stream(&mut context, &mut pass_on);
        let mut vertices = vertices.map_err(|fault| context.error(fault))?;
        let copy = copies.map(|batches| Kept::Other {
            hypergraph: Hypergraph { vertices: vertices.clone(), batches },
            hyperedge_names: hyperedge_names.clone(),
        });
        if !context.options.weighted {
            (vertices.weights, vertices.weight_decimals) = (None, 0);
        }
        let original = hif.map(Kept::Hif).or(copy).map(Original);
        let (file, reading) = (context.file.clone(), meaning::describe(format, &context));
        let name_columns = std::mem::take(&mut context.name_columns);
        let warnings = context.warnings().iter().map(Warning::to_string).collect();
        let copy = small.map(|(_, copy)| copy);
        Ok((
            vertices,
            Details {
                file,
                format,
                reading,
                hyperedges,
                pins,
                hyperedge_names,
                name_columns,
                empty_hyperedges,
                warnings,
                original,
                copy,
            },
        ))
    }
}
