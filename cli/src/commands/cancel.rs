//! `hgmis cancel`.

use clap::Args;
use hgmis::client::State;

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
        let job = self.connection.impatient()?.cancel(&self.job)?;
        if job.state() != State::Cancelled {
            let (id, state) = (&job.id, job.state().word());
            return Err(Failure::failed(format!("job {id} has already ended: {state}")));
        }
        tell(format_args!("Cancelled job {}.", job.id));
        Ok(())
    }
}
