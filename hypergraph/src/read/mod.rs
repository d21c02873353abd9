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
//! `open` takes an input through them, and `reader` hands on its hyperedges. `split` reads one in
//! parts, and a folder of Parquet files.

mod allowance;
mod body;
mod cell;
mod condition;
mod container;
mod context;
mod decimal;
mod details;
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
mod reader;
mod schedule;
mod set;
mod split;
mod stored;
mod text;
mod warning;
mod weights;

use body::{Body, Loaded, Sink};
pub use condition::Condition;
use context::Context;
pub(crate) use decimal::decimal_text;
pub(crate) use details::Kept;
pub use details::{Details, NameColumns, Original};
pub use empty::EmptyHyperedges;
use error::Fault;
pub use error::ReadError;
pub(crate) use json::name_of;
pub use named::yaml_mapping;
pub use options::{Columns, ReadOptions};
pub use progress::ProgressWatcher;
pub use reader::Reader;
pub use schedule::{ScheduleReading, read_schedule};
pub use set::{SetReading, Tolerance, read_set};
pub use split::{
    Halt, Ids, Numbered, Part, Survey, THROUGH_THE_CLIENT, Tally, Team, read_part, survey, united,
};
pub use stored::{Listing, Location, Object};
pub use text::Source;
pub use warning::Warning;
pub use weights::weigh;
