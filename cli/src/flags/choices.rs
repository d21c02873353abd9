//! The flags that single out vertices, which bind a set wherever it is found or checked.

use std::path::PathBuf;

use clap::Args;
use hgmis::Input;

pub const HEADING: &str = "Choosing";

/// The user's rules beside the thresholds.
#[derive(Clone, Debug, Args)]
pub struct ChoiceFlags {
    /// This vertex is in the set. Under --waves it is down already, and takes room in every wave.
    /// May be repeated
    #[arg(long, value_name = "NAME", allow_negative_numbers = true, help_heading = HEADING)]
    include: Vec<String>,

    /// Include each vertex of FILE, a set in any output format
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    include_from: Vec<PathBuf>,

    /// This vertex is not in the set, nor in any wave. May be repeated
    #[arg(long, value_name = "NAME", allow_negative_numbers = true, help_heading = HEADING)]
    exclude: Vec<String>,

    /// Exclude each vertex of FILE
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    exclude_from: Vec<PathBuf>,

    /// The set, or each wave, holds at most N vertices, the included ones among them
    #[arg(long, value_name = "N", help_heading = HEADING)]
    at_most: Option<u32>,
}

impl ChoiceFlags {
    /// Gives `input` these rules.
    pub fn apply(&self, input: Input) -> Input {
        let input = self.include.iter().fold(input, Input::include);
        let input = self.include_from.iter().fold(input, Input::include_from);
        let input = self.exclude.iter().fold(input, Input::exclude);
        self.exclude_from.iter().fold(input, Input::exclude_from).at_most(self.at_most)
    }
}
