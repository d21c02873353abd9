//! Hypergraphs with thresholds: the model that every other part of hgmis shares, its file formats,
//! generators, and the sequential checker.
//!
//! This crate is internal, and has no stable API: programs use the `hgmis` crate.
//!
//! ```
//! use hgmis_hypergraph::{ReadOptions, Reader, Source, VertexId, VertexSet, check};
//!
//! let source = Source::bytes("path.hgr", "2 3\n1 2\n2 3\n");
//! let (hypergraph, _) = Reader::open(source, ReadOptions::default())?.collect()?;
//!
//! let mut set = VertexSet::new(3);
//! set.insert(VertexId(0));
//! assert!(check(&hypergraph, &set).is_err(), "the third vertex could join");
//! set.insert(VertexId(2));
//! assert_eq!(check(&hypergraph, &set), Ok(()));
//! # Ok::<(), hgmis_hypergraph::ReadError>(())
//! ```

mod batch;
mod check;
mod choices;
mod data;
mod format;
pub mod generate;
mod hif;
mod limits;
mod memory;
mod model;
mod name;
mod name_list;
mod read;
mod schedule;
mod set;
mod threshold;
mod vertex;
mod vertices;
mod write;

pub use batch::{Batch, Hyperedge, MalformedBatch};
pub use check::{Violation, check};
pub use choices::Choices;
pub use data::{Column, Data, Lists, Matrix};
pub use format::{Format, SetFormat};
pub use memory::memory_limit;
pub use model::Hypergraph;
pub use name::{csv_field, printable};
pub use name_list::NameList;
pub use read::{
    Columns, Condition, Details, EmptyHyperedges, Halt, Ids, Listing, Location, NameColumns,
    Numbered, Object, Original, Part, ProgressWatcher, ReadError, ReadOptions, Reader,
    ScheduleReading, SetReading, Source, Survey, THROUGH_THE_CLIENT, Tally, Team, Tolerance,
    Warning, read_part, read_schedule, read_set, survey, united, weigh, yaml_mapping,
};
pub use schedule::{Flaw, Schedule};
pub use set::VertexSet;
pub use threshold::ThresholdRule;
pub use vertex::{MAX_VERTICES, VertexId};
pub use vertices::Vertices;
pub use write::{Answer, HypergraphWriter};
