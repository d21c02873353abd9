//! `hgmis verify`

use std::io::Write;

use clap::Args;
use hgmis::Hypergraph;
use hgmis::internal::words;

use crate::failure::Failure;
use crate::flags::CandidateFlags;
use crate::output::OutputFile;

const EXAMPLES: &str = "\
Examples:
  hgmis verify servers.yaml set.txt
  hgmis verify circuit.hgr set.txt --threshold 50%
  hgmis verify servers.yaml plan.csv --waves
  hgmis solve instance.hgr --complement | hgmis verify instance.hgr - --complement";

/// Check that a set is within every threshold, and that no other vertex can join it
///
/// The set may come from hgmis or from anywhere else. If it fails, the exit status is 1, and the
/// message names a hyperedge over its threshold or a vertex that could join. With --waves it
/// checks that every wave is within every threshold, and that no vertex lacks a wave.
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Verify {
    #[command(flatten)]
    candidate: CandidateFlags,
}

impl Verify {
    pub fn run(self) -> Result<(), Failure> {
        let hypergraph = self.candidate.hypergraph()?;
        let verdict = match self.candidate.waves {
            true => self.verify_schedule(&hypergraph)?,
            false => self.verify_set(&hypergraph)?,
        };
        OutputFile::stdout().write(|out| writeln!(out, "valid: {verdict}"))
    }

    fn verify_set(&self, hypergraph: &Hypergraph) -> Result<String, Failure> {
        let candidate = self.candidate.candidate(hypergraph)?;
        if let Err(cause) = candidate.verify() {
            let hint = candidate.hint().map(|hint| format!("\n{hint}")).unwrap_or_default();
            return Err(Failure::failed(format_args!("{cause}{hint}")));
        }
        let (size, vertices) = (candidate.members().count(), hypergraph.vertex_count());
        let subject = if self.candidate.complement { "the file's complement" } else { "the set" };
        Ok(format!(
            "{subject}, {size} of {vertices} vertices, is within every threshold and maximal"
        ))
    }

    fn verify_schedule(&self, hypergraph: &Hypergraph) -> Result<String, Failure> {
        let schedule = self.candidate.schedule(hypergraph)?;
        schedule.verify()?;
        let (sizes, vertices) = (schedule.sizes(), hypergraph.vertex_count());
        let (size, waves) = (sizes.iter().sum::<usize>(), words::waves(sizes.len() as u64));
        Ok(format!(
            "the schedule, {size} of {vertices} vertices in {waves}, is within every threshold and \
             complete"
        ))
    }
}
