//! The flags that ask for a larger or heavier set.

use std::time::Duration;

use clap::{Args, value_parser};
use hgmis::Solver;

/// What makes a set better, and how long to search for one.
#[derive(Clone, Debug, Args)]
pub struct SearchFlags {
    /// Search this long for a larger set, or for fewer waves. Ctrl-C ends the search with the best set so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    #[arg(help_heading = "Better sets")]
    improve: Option<Duration>,

    /// Search for N steps in place of seconds, so that the answer repeats. A core takes some
    /// hundred thousand steps a second
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    #[arg(conflicts_with = "improve", help_heading = "Better sets")]
    improve_steps: Option<u64>,

    /// Make the set heavy in place of large, by the input's vertex weights
    #[arg(long, help_heading = "Better sets")]
    pub weighted: bool,
}

impl SearchFlags {
    /// Whether the job ends with a search.
    pub fn searches(&self) -> bool {
        self.improve.is_some() || self.improve_steps.is_some()
    }

    /// Gives `solver` its budget.
    pub fn apply(&self, solver: Solver) -> Solver {
        match (self.improve, self.improve_steps) {
            (Some(time), _) => solver.improve(time),
            (None, Some(steps)) => solver.improve_steps(steps),
            (None, None) => solver,
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    super::units::duration(text)
        .ok()
        .filter(|time| !time.is_zero())
        .ok_or("expected a number of seconds above 0, like 10 or 0.5, or a time such as 5m")
}
