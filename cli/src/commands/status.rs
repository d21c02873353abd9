//! `hgmis status`.

use clap::Args;

use crate::failure::Failure;
use crate::output::listing::{job_json, print_jobs, print_json};
use crate::settings::ConnectionFlags;

/// Show a job's state, and what it waits for or why it failed
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis status 3f9c01a7d2e4
  hgmis status 3f9c01a7d2e4 --json | jq -r .state")]
pub struct Status {
    /// The job's id
    job: String,

    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    connection: ConnectionFlags,
}

impl Status {
    pub fn run(self) -> Result<(), Failure> {
        let job = self.connection.impatient()?.status(&self.job)?;
        match self.json {
            true => print_json(&job_json(&job)),
            false => print_jobs(&[job]),
        }
    }
}
