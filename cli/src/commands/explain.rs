//! `hgmis explain`

use std::io::Write;

use clap::Args;

use crate::failure::Failure;
use crate::flags::CandidateFlags;
use crate::output::OutputFile;
use crate::terminal::warn;

const EXAMPLES: &str = "\
Examples:
  hgmis solve examples/reboot.yaml -o tonight.txt
  hgmis explain examples/reboot.yaml tonight.txt db-1
  hgmis explain examples/reboot.yaml plan.csv db-1 --waves
  hgmis explain circuit.hgr set.txt 4711 --threshold 1";

/// Say why a vertex was left out of a set, or is in no earlier wave
///
/// Names each hyperedge of the vertex that is full, and the vertices of the set that fill it. If
/// none is full, the vertex could join, and the exit status is 1. With --waves it names a full
/// hyperedge for each earlier wave.
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Explain {
    #[command(flatten)]
    candidate: CandidateFlags,

    /// The vertex, as the input names it
    #[arg(allow_negative_numbers = true)]
    vertex: String,
}

impl Explain {
    pub fn run(self) -> Result<(), Failure> {
        let hypergraph = self.candidate.hypergraph()?;
        let (explanation, verdict) = if self.candidate.waves {
            let schedule = self.candidate.schedule(&hypergraph)?;
            (schedule.explain(&self.vertex)?, schedule.verify())
        } else {
            let candidate = self.candidate.candidate(&hypergraph)?;
            (candidate.explain(&self.vertex)?, candidate.verify())
        };
        if explanation.finds_fault() {
            return Err(Failure::failed(explanation));
        }
        warn(verdict.err());
        OutputFile::stdout().write(|out| writeln!(out, "{explanation}"))
    }
}
