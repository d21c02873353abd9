//! A hypergraph with somebody's set, as `verify` and `explain` take them.

use std::path::PathBuf;

use clap::Args;
use hgmis::{Candidate, Hypergraph, Schedule, SetFormat};

use super::choices::ChoiceFlags;
use super::input::InputFlags;
use crate::failure::Failure;
use crate::terminal;

/// A hypergraph and a set to read.
#[derive(Debug, Args)]
pub struct CandidateFlags {
    #[command(flatten)]
    input: InputFlags,

    /// The set's file, in any output format, or - for standard input
    set: PathBuf,

    /// The file lists the vertices left out, as `solve --complement` writes them
    #[arg(long, help_heading = "Set")]
    pub complement: bool,

    /// The set's format [default: from its content]
    #[arg(long, value_name = "FORMAT", ignore_case = true, help_heading = "Set")]
    set_format: Option<SetFormat>,

    /// The file is a schedule, as `solve --waves` writes one
    #[arg(long, conflicts_with_all = ["complement", "set_format"], help_heading = "Set")]
    pub waves: bool,

    #[command(flatten)]
    choices: ChoiceFlags,
}

impl CandidateFlags {
    /// Reads the hypergraph.
    pub fn hypergraph(&self) -> Result<Hypergraph, Failure> {
        let input = self.choices.apply(self.input.input());
        if input.uses_stdin() && self.set.as_os_str() == "-" {
            return Err(Failure::usage("only one of INPUT and SET can be standard input"));
        }
        Ok(terminal::read(input)?)
    }

    /// Reads the schedule.
    pub fn schedule<'a>(&self, hypergraph: &'a Hypergraph) -> Result<Schedule<'a>, Failure> {
        Ok(Schedule::read(hypergraph, &self.set)?)
    }

    /// Reads the set.
    pub fn candidate<'a>(&self, hypergraph: &'a Hypergraph) -> Result<Candidate<'a>, Failure> {
        let candidate = Candidate::read(hypergraph, &self.set, self.set_format, self.complement)?;
        terminal::warn(candidate.warnings());
        Ok(candidate)
    }
}
