//! `hgmis cancel`.

use clap::Args;

use crate::failure::Failure;
use crate::settings::ConnectionFlags;
use crate::terminal::tell;

/// Cancel a job that is queued or running
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis cancel 3f9c01a7d2e4")]
pub struct Cancel {
    /// The job's id
    job: String,

    #[command(flatten)]
    connection: ConnectionFlags,
}

impl Cancel {
    pub fn run(self) -> Result<(), Failure> {
        let job = self.connection.impatient()?.cancel_strictly(&self.job)?;
        tell(format_args!("Cancelled job {}.", job.id));
        Ok(())
    }
}
