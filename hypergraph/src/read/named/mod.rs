//! The formats that give their vertices names.

mod builder;
mod entries;
mod fields;
mod header;
mod hif;
mod lines;
mod numbering;
mod order;
mod table;
mod yaml;

pub(super) use builder::Builder;
pub(super) use entries::{Entries, Recorder};
pub(super) use fields::{Fields, too_many_columns, trimmed};
pub(super) use header::has_header;
pub(super) use hif::read as hif;
pub(super) use lines::{read as lines, resembles_table};
pub(super) use table::{read as table, read_cells as table_of_cells};
pub(super) use yaml::read as yaml;
pub use yaml::yaml_mapping;
