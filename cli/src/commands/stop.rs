//! `hgmis stop`.

use clap::Args;
use hgmis::client::State;

use crate::failure::Failure;
use crate::settings::ConnectionFlags;
use crate::terminal::tell;

/// End a job's search, and keep its best set
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis stop 3f9c01a7d2e4 && hgmis result 3f9c01a7d2e4 -o set.txt")]
pub struct Stop {
    /// The job's id
    job: String,

    #[command(flatten)]
    connection: ConnectionFlags,
}

impl Stop {
    pub fn run(self) -> Result<(), Failure> {
        let job = self.connection.impatient()?.stop_strictly(&self.job)?;
        let id = &job.id;
        tell(match job.state() {
            State::Done => format!("Job {id} is done. `hgmis result {id}` writes its set."),
            _ => format!("Stopping job {id}. `hgmis result {id}` writes its best set."),
        });
        Ok(())
    }
}
