//! Reads an input while the user watches.

use hgmis::{Error, Hypergraph, Input};

use super::activity::Activity;
use super::screen::warn;

/// Reads the whole `input`, and shows its progress and its warnings.
pub fn read(input: Input) -> Result<Hypergraph, Error> {
    let name = input.name();
    let (input, activity) = Activity::reading(input);
    let hypergraph = input.read_watched(|pins| {
        if let Some(activity) = &activity {
            activity.show_pins(&name, pins);
        }
    })?;
    warn(hypergraph.warnings());
    Ok(hypergraph)
}
