//! `hgmis jobs`.

use clap::Args;

use crate::failure::Failure;
use crate::output::listing::{job_json, print_jobs, print_json};
use crate::settings::ConnectionFlags;

/// List a coordinator's jobs, oldest first
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis jobs
  hgmis jobs --json | jq -r '.[] | select(.state == \"queued\") | .id'")]
pub struct Jobs {
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    connection: ConnectionFlags,
}

impl Jobs {
    pub fn run(self) -> Result<(), Failure> {
        let jobs = self.connection.impatient()?.jobs()?;
        match self.json {
            true => print_json(&jobs.iter().map(job_json).collect()),
            false => print_jobs(&jobs),
        }
    }
}
