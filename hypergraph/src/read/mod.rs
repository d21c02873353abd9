//! Reads hypergraphs and sets.
//!
//! | step | module | gives |
//! |---|---|---|
//! | unpack | `text` | the bytes without compression, and the lines of a text |
//! | container | `container` | rows of cells, from text, JSON, Parquet or a workbook |
//! | | `outline` | a table's header, and a sample of its rows |
//! | detect | `detect` | the format that the content proves, or a refusal |
//! | layout | `layout`, `named`, `numeric` | a hypergraph, from a table or a format's own grammar |
//! | meaning | `meaning` | the hypergraph that `--graph`, `--transpose` and the like ask for |
//!
//! `open` takes an input through them. `split` reads one in parts, and a folder of Parquet files.

mod allowance;
mod body;
mod cell;
mod condition;
mod container;
mod context;
mod decimal;
mod detect;
mod directory;
mod empty;
mod error;
mod graph;
mod json;
mod layout;
mod meaning;
mod named;
mod nesting;
mod numeric;
mod open;
mod options;
mod outline;
mod pins;
mod progress;
mod schedule;
mod set;
mod split;
mod stored;
mod text;
mod warning;
mod weights;

use std::borrow::Cow;

use body::Body;
pub use condition::Condition;
use context::Context;
pub use empty::EmptyHyperedges;
use error::Fault;
pub use error::ReadError;
pub(crate) use json::name_of;
pub use named::yaml_mapping;
pub use options::{Columns, NameColumns, ReadOptions};
pub use progress::ProgressWatcher;
pub use schedule::{ScheduleReading, read_schedule};
pub use set::{SetReading, Tolerance, read_set};
pub use split::{
    Halt, Ids, Numbered, Part, Survey, THROUGH_THE_CLIENT, Tally, Team, read_part, survey, united,
};
pub use stored::{Listing, Location, Object};
pub use text::Source;
pub use warning::Warning;
pub use weights::weigh;

use crate::{Batch, Data, Format, Hypergraph, NameList, Vertices, limits};

/// Takes each batch as it is read.
type Sink<'a> = &'a mut dyn FnMut(Batch) -> Result<(), Fault>;

/// An open input whose vertex count is known.
pub struct Reader {
    context: Context,
    format: Format,
    body: Body,
}

/// An input of a format that cannot stream.
struct Loaded {
    hypergraph: Hypergraph,
    hyperedge_names: Option<NameList>,
    /// The document, if it is HIF and is to be kept.
    hif: Option<String>,
}

impl From<Hypergraph> for Loaded {
    fn from(hypergraph: Hypergraph) -> Self {
        Self { hypergraph, hyperedge_names: None, hif: None }
    }
}

/// What an input says besides its hypergraph.
#[derive(Clone, Debug)]
pub struct Details {
    /// What messages call the input.
    pub file: String,
    /// The format that it was read in.
    pub format: Format,
    /// The same, with the columns used and the flags that gave them a meaning.
    pub reading: String,
    /// The number of hyperedges.
    pub hyperedges: u64,
    /// The number of pins.
    pub pins: u64,
    /// Each hyperedge's name. Without names, a hyperedge goes by its number counted from one.
    pub hyperedge_names: Option<NameList>,
    /// In a table, where the names stand, before the flags give them another meaning.
    pub name_columns: NameColumns,
    /// The hyperedges that have no vertex.
    pub empty_hyperedges: EmptyHyperedges,
    /// What the user should know of how it was read.
    pub warnings: Vec<String>,
    /// The input itself, if [`ReadOptions::keep_original`] asked for it.
    pub original: Option<Original>,
    /// The hyperedges, if they are within [`ReadOptions::copy_up_to`].
    pub copy: Option<Vec<Batch>>,
}

impl Details {
    /// What the input calls the hyperedge that has `hyperedge` others before it.
    pub fn hyperedge_name(&self, hyperedge: u64) -> Cow<'_, str> {
        match self.hyperedge_names.as_ref().and_then(|names| names.get(hyperedge as usize)) {
            Some(name) => Cow::Borrowed(name),
            None => Cow::Owned((hyperedge + 1).to_string()),
        }
    }
}

/// An input, kept to be written again as HIF.
#[derive(Clone, Debug)]
pub struct Original(pub(crate) Kept);

#[derive(Clone, Debug)]
pub(crate) enum Kept {
    Hif(String),
    Other { hypergraph: Hypergraph, hyperedge_names: Option<NameList> },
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

    /// Reads the whole hypergraph into memory, or refuses one that would leave no room to work.
    pub fn collect(self) -> Result<(Hypergraph, Details), ReadError> {
        self.collect_watched(|_| {})
    }

    /// Like [`collect`](Self::collect), and tells `watcher` how many pins it has so far.
    pub fn collect_watched(
        self,
        mut watcher: impl FnMut(u64),
    ) -> Result<(Hypergraph, Details), ReadError> {
        let (count, mut room) = (self.vertex_count(), self.context.room_to_work());
        let too_many = |fault| self.context.error(fault);
        room.spend_on(count.into(), 24, "vertices").map_err(too_many)?;
        let (mut batches, mut pins) = (Vec::new(), 0);
        let (vertices, details) = self.read(&mut |batch| {
            room.spend(12 * batch.pins().len() + 24 * batch.len())?;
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
        let (mut pins, mut room) = (0, context.room_to_work());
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
                room.spend(16 * batch.pins().len() + 32 * batch.len())?;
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
