//! The formats that give their vertices names.

mod builder;
mod entries;
mod hif;
mod lists;
mod numbering;
mod order;
mod yaml;

pub(super) use builder::{Builder, own_rule};
pub(super) use entries::{Entries, HyperedgeTicket, Recorder};
pub(super) use hif::read as hif;
pub(super) use lists::read as lists;
pub(super) use order::{ranks, sorted};
pub use yaml::yaml_mapping;
pub(super) use yaml::{Events, Token, read as yaml};
