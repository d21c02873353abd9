//! The connection to a coordinator, and the calls that take one message.

use std::sync::Arc;
use std::time::{Duration, Instant};

use hgmis_proto::api::{JobName, JobStatus, ListRequest, NodeStatus, State, Version};
use hgmis_transport::Security;
use tokio::runtime::{self, Runtime};

use crate::event::Listener;
use crate::hitch::{Hitch, within};
use crate::line::{LEAST_TIMEOUT, Line};
use crate::patience::Patience;
use crate::{Error, Event};

/// The time to connect, for a client that makes one attempt.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);

/// The pause between attempts.
const RETRY_PAUSE: Duration = Duration::from_millis(200);

/// The client of one coordinator. Its calls block, so async code runs them on a thread apart.
pub struct Client {
    pub(crate) runtime: Runtime,
    pub(crate) patience: Patience,
    pub(crate) listener: Listener,
    /// What the coordinator knows of the protocol, as of the last connection.
    pub(crate) revision: u32,
    url: String,
    security: Security,
    line: Option<Line>,
}

impl Client {
    /// A client that waits up to `patience` at a stretch for the coordinator or for nodes.
    /// With no patience, each call makes one attempt.
    pub fn new(url: &str, security: Security, patience: Duration) -> Result<Self, Error> {
        hgmis_transport::check_url(url, &security)?;
        // The worker moves the bytes while the calling thread reads the input.
        let runtime = runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build();
        let runtime = runtime.map_err(Error::failed)?;
        let (patience, listener) = (Patience::new(patience), Arc::new(|_: Event| {}));
        Ok(Self { runtime, patience, listener, revision: 0, url: url.into(), security, line: None })
    }

    /// Has `listener` hear of every [`Event`].
    #[must_use]
    pub fn on_event(self, listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Self { listener: Arc::new(listener), ..self }
    }

    /// The status of the job `id`.
    pub fn status(&mut self, id: &str) -> Result<JobStatus, Error> {
        self.call(async |line| line.reply(line.stub().get_status(JobName { id: id.into() })).await)
    }

    /// Cancels the job `id` unless it has ended, and gives its status.
    pub fn cancel(&mut self, id: &str) -> Result<JobStatus, Error> {
        self.call(async |line| line.reply(line.stub().cancel(JobName { id: id.into() })).await)
    }

    /// Ends the search of the job `id` with its best set so far, and gives its status. A job that
    /// does not search goes on as before.
    pub fn stop(&mut self, id: &str) -> Result<JobStatus, Error> {
        self.call(async |line| line.reply(line.stub().stop_search(JobName { id: id.into() })).await)
    }

    /// Like [`cancel`](Self::cancel), and fails if the job has ended otherwise.
    pub fn cancel_strictly(&mut self, id: &str) -> Result<JobStatus, Error> {
        let job = self.cancel(id)?;
        if job.state() == State::Cancelled { Ok(job) } else { Err(ended(&job)) }
    }

    /// Like [`stop`](Self::stop), and fails if the job has no search to stop, or will give no set.
    pub fn stop_strictly(&mut self, id: &str) -> Result<JobStatus, Error> {
        let job = self.stop(id)?;
        match job.state() {
            State::Failed | State::Cancelled => Err(ended(&job)),
            state if state == State::Done || job.searches => Ok(job),
            _ => Err(Error::failed(format!(
                "job {id} has no search to stop: `hgmis cancel {id}` ends it"
            ))),
        }
    }

    /// Every stored job, oldest first.
    pub fn jobs(&mut self) -> Result<Vec<JobStatus>, Error> {
        self.call(async |line| line.all(line.stub().list_jobs(ListRequest {})).await)
    }

    /// The nodes of the fleet.
    pub fn nodes(&mut self) -> Result<Vec<NodeStatus>, Error> {
        self.call(async |line| line.all(line.stub().list_nodes(ListRequest {})).await)
    }

    /// [`persist`](Self::persist), for an attempt that needs only the connection.
    pub(crate) fn call<T>(
        &mut self,
        call: impl AsyncFn(Line) -> Result<T, Hitch>,
    ) -> Result<T, Error> {
        self.persist(|client, line| client.runtime.block_on(call(line)))
    }

    /// Repeats `attempt`, on a new connection each time, until it ends or patience runs out.
    pub(crate) fn persist<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self, Line) -> Result<T, Hitch>,
    ) -> Result<T, Error> {
        loop {
            let mut idle_since = Instant::now();
            let outcome = self.connect().and_then(|line| {
                let outcome = attempt(self, line);
                idle_since = Instant::now();
                outcome
            });
            let (cause, waited) = match outcome {
                Ok(value) => return Ok(value),
                Err(Hitch::Final(failure)) => return Err(failure),
                Err(Hitch::Passing(cause)) => (cause, idle_since.elapsed()),
                Err(Hitch::Silence(time)) => ("it does not answer".into(), time),
            };
            self.line = None;
            self.patience.spend(waited);
            self.patience.wait_for_coordinator(&self.url, &cause, &self.listener)?;
            std::thread::sleep(RETRY_PAUSE);
            self.patience.spend(RETRY_PAUSE);
        }
    }

    fn connect(&mut self) -> Result<Line, Hitch> {
        if let Some(line) = &self.line {
            return Ok(line.clone());
        }
        let connecting = async {
            let channel = hgmis_transport::connect(&self.url, &self.security).await;
            let channel = channel.map_err(|error| match error {
                hgmis_transport::Error::Unreachable { cause, .. } => Hitch::Passing(cause),
                error => error.into(),
            })?;
            let line = Line::new(channel, self.patience.limit);
            let version = line.reply(line.stub().check_version(Version::ours())).await?;
            version.check("coordinator", "client").map_err(Hitch::of)?;
            Ok::<_, Hitch>((line, version.revision))
        };
        let limit = match self.patience.limit.is_zero() {
            true => CONNECT_TIMEOUT,
            false => self.patience.left().max(LEAST_TIMEOUT),
        };
        let (line, revision) = self.runtime.block_on(within(limit, connecting))??;
        self.revision = revision;
        Ok(self.line.insert(line).clone())
    }
}

fn ended(job: &JobStatus) -> Error {
    Error::failed(format!("job {} has already ended: {}", job.id, job.state().word()))
}
