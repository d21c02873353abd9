//! What the user should know of how an input was read.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Fault;

/// A warning, with the first place that it is about and how often it came up.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Warning {
    pub(super) text: String,
    pub(super) file: String,
    pub(super) first_line: Option<u64>,
    /// Whether the place is a table's row, and not a text's line.
    pub(super) by_rows: bool,
    pub(super) times: u64,
}

impl Warning {
    /// Adds it to some `earlier` ones, or counts it with one of them that says the same.
    pub(super) fn add_to(self, earlier: &mut Vec<Self>) {
        match earlier.iter_mut().find(|other| other.text == self.text) {
            Some(same) => same.times = same.times.saturating_add(self.times),
            None => earlier.push(self),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { text, times, .. } = self;
        let fault =
            Fault::new(if *times > 1 { format!("{text} ({times} times)") } else { text.clone() });
        let fault = self.first_line.into_iter().fold(fault, Fault::on_line);
        fault.placed(&self.file, self.by_rows).fmt(f)
    }
}
