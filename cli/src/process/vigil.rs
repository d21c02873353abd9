//! Waits for a job on a fleet, while the user watches and may press Ctrl-C.

use hgmis::client::{Client, JobStatus};

use super::interrupt::Interrupt;
use crate::failure::Failure;
use crate::terminal::Follower;

/// The wait for one job.
pub struct Vigil {
    interrupt: Interrupt,
    /// The job's latest status, once there is one.
    pub status: Option<JobStatus>,
}

impl Vigil {
    /// Prepares to wait. If the job `searches`, Ctrl-C from now on asks for its best set so far.
    pub fn new(searches: bool) -> Result<Self, Failure> {
        let interrupt = Interrupt::default();
        if searches {
            interrupt.listen().map_err(Failure::failed)?;
        }
        Ok(Self { interrupt, status: None })
    }

    /// Waits until the job `id` is done, and fails if it ends otherwise.
    pub fn wait(&mut self, client: &mut Client, id: &str) -> Result<JobStatus, Failure> {
        let mut follower = Follower::default();
        let outcome = client.wait_watched(id, |status| {
            follower.show(status);
            self.interrupt.verdict()
        });
        self.status = follower.end();
        Ok(outcome?)
    }
}
