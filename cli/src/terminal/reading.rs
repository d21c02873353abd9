//! Reads an input while the user watches.

use hgmis::internal::words::count;
use hgmis::{Error, Hypergraph, Input};

use super::activity::Activity;
use super::screen::warn;

/// Reads the whole `input`, and shows its progress and its warnings.
pub fn read(input: Input) -> Result<Hypergraph, Error> {
    let (activity, name) = (Activity::reading(&input), input.name());
    let hypergraph = input.read_watched(|pins| {
        if let Some(activity) = &activity {
            activity.show(&format!("Reading {name}: {}", count(pins, "pin", "pins")));
        }
    })?;
    warn(hypergraph.warnings());
    Ok(hypergraph)
}
