//! Follows a job to its end.

use std::ops::ControlFlow;
use std::pin::pin;
use std::time::{Duration, Instant};

use hgmis_core::Stop;
use hgmis_proto::api::{JobName, JobStatus, State};
use tokio::time::timeout;

use crate::event::Listener;
use crate::hitch::Hitch;
use crate::line::Line;
use crate::patience::Patience;
use crate::{Client, Error};

/// The longest that a watcher goes unasked while the coordinator is there.
const GLANCE: Duration = Duration::from_millis(50);

impl Client {
    /// Waits until the job `id` is done, and fails if it ends otherwise.
    pub fn wait(&mut self, id: &str) -> Result<JobStatus, Error> {
        self.wait_watched(id, |_| ControlFlow::Continue(()))
    }

    /// Like [`wait`](Self::wait), and shows `watcher` the job's status many times a second. It may
    /// stop the job's search, or cancel the job.
    pub fn wait_watched(
        &mut self,
        id: &str,
        mut watcher: impl FnMut(&JobStatus) -> ControlFlow<Stop>,
    ) -> Result<JobStatus, Error> {
        let name = JobName { id: id.into() };
        let status = self.persist(|Client { runtime, patience, listener, .. }, line| {
            runtime.block_on(follow(line, &name, &mut watcher, patience, listener))
        })?;
        let JobStatus { id, reason, .. } = &status;
        match status.state() {
            State::Done => Ok(status),
            State::Cancelled => Err(Error::failed(format!("job {id} was cancelled"))),
            _ => Err(Error::failed(format!("job {id} failed: {reason}"))),
        }
    }
}

async fn follow(
    line: Line,
    name: &JobName,
    watcher: &mut impl FnMut(&JobStatus) -> ControlFlow<Stop>,
    patience: &mut Patience,
    listener: &Listener,
) -> Result<JobStatus, Hitch> {
    let mut statuses = line.reply(line.stub().watch(name.clone())).await?;
    let mut status = line.expect_next(&mut statuses).await?;
    // A coordinator that has restarted must be asked again.
    let mut asked = None;
    loop {
        let mut next = pin!(line.expect_next(&mut statuses));
        status = loop {
            let stop = watcher(&status).break_value();
            match status.needs_nodes {
                true => patience.wait(status.reason.clone(), listener)?,
                false => patience.restore(),
            }
            if status.state().has_ended() {
                return Ok(status);
            }
            if let Some(stop) = stop.filter(|&stop| asked.replace(stop) != Some(stop)) {
                match stop {
                    Stop::Search => line.reply(line.stub().stop_search(name.clone())).await?,
                    Stop::Job => line.reply(line.stub().cancel(name.clone())).await?,
                };
            }
            let since = Instant::now();
            let news = timeout(GLANCE, &mut next).await;
            if status.needs_nodes {
                patience.spend(since.elapsed());
            }
            if let Ok(status) = news {
                break status?;
            }
        };
    }
}
