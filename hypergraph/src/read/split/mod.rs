//! Reads a stored input in parts, so that no one machine sees all of it.
//!
//! hMETIS and PACE split by ranges of bytes, and Parquet by row groups. The parts are read side by
//! side, and learn what they need of each other from their [`Team`]. Together they give the
//! hypergraph that one reader would, and the same first fault.

mod ids;
mod rows;
mod schema;
mod table;
mod team;
mod text;

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use ids::{Ids, united};
pub(super) use table::read_whole as folder;
pub(super) use team::agree;
pub use team::{Halt, Numbered, Team};

use self::table::Table;
use self::text::Text;
use super::container::is_parquet;
use super::stored::{Listing, Object, bytes_of};
use super::{Context, EmptyHyperedges, Fault, ReadError, ReadOptions, Warning, meaning};
use crate::{Batch, Format};

/// How to have a fleet solve what its nodes cannot read.
pub const THROUGH_THE_CLIENT: &str = "Give submit a path on its own machine in place of the URL, and the client reads and uploads it";

/// What a few small reads tell of an input.
#[derive(Clone, Debug)]
pub struct Survey {
    /// Its format.
    pub format: Format,
    /// As [`Details::reading`](crate::Details::reading).
    pub reading: String,
    /// Its vertices, if a header counts them. They then go by their numbers.
    pub vertices: Option<u32>,
    /// An estimate of its hyperedges.
    pub hyperedges: u64,
    /// An estimate of its pins.
    pub pins: u64,
}

/// One part of an input. Each list goes on where that of the part before has ended.
#[derive(Debug, Default)]
pub struct Part {
    /// Its hyperedges.
    pub batches: Vec<Batch>,
    /// The weights of some vertices, if the options ask for weights.
    pub weights: Vec<u64>,
    /// The ids of some vertices, unless they go by their numbers.
    pub ids: Ids,
    /// What it has counted.
    pub tally: Tally,
}

/// The counts of one part, or of several together.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally {
    /// The vertices of the whole input.
    pub vertices: u32,
    /// The decimal places of their weights.
    pub weight_decimals: u32,
    /// Its own hyperedges.
    pub hyperedges: u64,
    /// Their pins.
    pub pins: u64,
    /// The pins of the largest.
    pub widest: u32,
    /// Those that have no vertex.
    pub empty_hyperedges: EmptyHyperedges,
    /// What the user should know of how it was read.
    pub warnings: Vec<Warning>,
}

impl Tally {
    /// Adds the tally of the `next` part.
    pub fn add(&mut self, next: Self) {
        (self.vertices, self.weight_decimals) = (next.vertices, next.weight_decimals);
        self.empty_hyperedges.add(next.empty_hyperedges, self.hyperedges);
        self.hyperedges = self.hyperedges.saturating_add(next.hyperedges);
        self.pins = self.pins.saturating_add(next.pins);
        self.widest = self.widest.max(next.widest);
        next.warnings.into_iter().for_each(|warning| warning.add_to(&mut self.warnings));
    }

    fn count(&mut self, batch: &Batch) {
        self.empty_hyperedges.note(batch, self.hyperedges);
        self.hyperedges += batch.len() as u64;
        self.pins += batch.pins().len() as u64;
        let sizes = batch.iter().map(|hyperedge| hyperedge.vertices.len() as u32);
        self.widest = sizes.fold(self.widest, u32::max);
    }
}

/// Looks at a sample of the input, and refuses one that cannot be read in parts.
pub fn survey(listing: &Listing, options: ReadOptions) -> Result<Survey, ReadError> {
    let mut context = Context::new(listing.name(), options);
    match text_of(listing, &context)? {
        Some(file) => {
            let survey = Text::open(file, &mut context).and_then(|text| text.survey(&context));
            survey.map_err(|fault| context.error(fault))
        }
        None => {
            let (hyperedges, pins) = Table::open(listing, &mut context)?.estimate(&context)?;
            let (format, vertices) = (Format::Groups, None);
            let reading = meaning::describe(format, &context);
            Ok(Survey { format, reading, vertices, hyperedges, pins })
        }
    }
}

/// Reads this member's part of the input, while the others of its `team` read theirs.
pub fn read_part(
    listing: &Listing,
    options: ReadOptions,
    team: &mut dyn Team,
) -> Result<Part, Halt> {
    let mut context = Context::new(listing.name(), options);
    let mut part = match text_of(listing, &context)? {
        Some(file) => {
            let text = Text::open(file, &mut context).map_err(|fault| context.error(fault))?;
            text.read(&mut context, team)?
        }
        None => Table::open(listing, &mut context)?.read(&mut context, team)?,
    };
    part.batches.retain(|batch| !batch.is_empty());
    part.batches.iter().for_each(|batch| part.tally.count(batch));
    part.tally.warnings = context.warnings();
    Ok(part)
}

/// The one file of `listing`, unless that is Parquet.
fn text_of<'a>(
    listing: &'a Listing,
    context: &Context,
) -> Result<Option<&'a std::sync::Arc<dyn Object>>, ReadError> {
    let Listing::File(file) = listing else { return Ok(None) };
    let start = bytes_of(&**file, 0..32).map_err(|error| context.error(error.into()))?;
    Ok((!is_parquet(&start)).then_some(file))
}

/// The fault of an input that only the client can read, for this `reason`.
fn unsplittable(reason: &str) -> Fault {
    Fault::new(format!(
        "nodes read uncompressed hMETIS and PACE (`p hs`), and Parquet with a list of ids a row, \
         but {reason}"
    ))
    .with_advice(THROUGH_THE_CLIENT)
}

/// The share of `all` that falls to the `part` of so many `parts`.
fn share_of(all: Range<u64>, part: usize, parts: usize) -> Range<u64> {
    let length = u128::from(all.end - all.start);
    let start = |part: usize| all.start + (length * part as u128 / parts as u128) as u64;
    start(part)..start(part + 1)
}
