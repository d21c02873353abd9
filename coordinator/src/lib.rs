//! The coordinator: it stores jobs, keeps the fleet, and runs jobs side by side, each by a clock.
//!
//! This crate is internal, and has no stable API: programs use the `hgmis` crate.
//!
//! It knows nothing of the algorithms, and holds no more of a job in memory than a few batches.
//!
//! ```
//! use hgmis_coordinator::{Coordinator, Settings};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let data_dir = tempfile::tempdir()?;
//! let coordinator = Coordinator::open(data_dir.path(), Settings::default())?;
//! let services = coordinator.services(); // For a server, which runs beside the next line.
//! coordinator.run(std::future::ready(())).await;
//!
//! assert!(Coordinator::open(data_dir.path(), Settings::default()).is_err());
//! # Ok(())
//! # }
//! ```

mod calls;
mod census;
mod epoch;
mod estimate;
mod fleet;
mod plan;
mod queue;
mod scheduler;
mod setback;
mod store;

use std::{
    path::Path,
    sync::Arc,
    time::{Duration, SystemTime},
};

use hgmis_proto::{
    DESCRIPTORS,
    api::jobs_server::{self, JobsServer},
    fleet::fleet_server::{self, FleetServer},
};
use hgmis_storage::Url;
use hgmis_transport::Services;
use tokio_util::sync::CancellationToken;
use tonic::{Status, service::Routes};

pub use census::Census;
pub use store::StoreError;

use crate::{fleet::Fleet, queue::Queue, store::Store};

/// A coordinator's limits.
#[derive(Clone, Debug)]
pub struct Settings {
    /// A node, or a link between two, that is silent for this long is dead.
    pub node_timeout: Duration,
    /// The failures of nodes, links or the coordinator that one job survives.
    pub max_restarts: u32,
    /// The most jobs that are queued or running.
    pub max_queue: usize,
    /// The most jobs that run at a time.
    pub max_running: usize,
    /// The longest that any job runs, over all its starts.
    pub max_time: Option<Duration>,
    /// A job is removed this long after it has ended.
    pub keep_for: Duration,
    /// The most ended jobs that are kept. Those that ended first go first.
    pub keep_jobs: usize,
    /// The prefixes below which a job may name its input.
    pub allow_input: Vec<Url>,
    /// Whether writes wait for the disk. Only a throw-away data directory can do without.
    pub durable: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            node_timeout: Duration::from_secs(8),
            max_restarts: 10,
            max_queue: 1000,
            max_running: 16,
            max_time: None,
            keep_for: Duration::from_hours(7 * 24),
            keep_jobs: 1000,
            allow_input: Vec::new(),
            durable: true,
        }
    }
}

/// A coordinator that holds its data directory.
#[derive(Clone)]
pub struct Coordinator {
    settings: Settings,
    queue: Arc<Queue>,
    fleet: Arc<Fleet>,
    stopping: CancellationToken,
}

impl Coordinator {
    /// Locks `data_dir`, creating it if need be, and queues its unfinished jobs again.
    pub fn open(data_dir: &Path, settings: Settings) -> Result<Self, StoreError> {
        let store = Store::open(data_dir, settings.durable)?;
        Ok(Self {
            queue: Arc::new(Queue::recover(store, settings.clone())?),
            fleet: Arc::new(Fleet::new()),
            stopping: CancellationToken::new(),
            settings,
        })
    }

    /// The gRPC services for clients and for nodes.
    pub fn services(&self) -> Services {
        Services {
            routes: Routes::new(JobsServer::new(calls::JobsService::new(self.clone())))
                .add_service(FleetServer::new(calls::FleetService(self.clone()))),
            names: &[jobs_server::SERVICE_NAME, fleet_server::SERVICE_NAME],
            descriptors: DESCRIPTORS,
            ready: None,
        }
    }

    /// Runs jobs until `shutdown` resolves. Then puts the running jobs back in the queue, and ends
    /// the calls that would last.
    pub async fn run(&self, shutdown: impl Future<Output = ()>) {
        let stop = async {
            shutdown.await;
            self.stopping.cancel();
        };
        tokio::join!(stop, scheduler::run_jobs(self), scheduler::remove_old_jobs(self));
    }

    /// Waits for `future`, unless the coordinator stops first.
    async fn unless_stopping<F: Future>(&self, future: F) -> Result<F::Output, Status> {
        let output = self.stopping.run_until_cancelled(future).await;
        output.ok_or_else(|| Status::unavailable("the coordinator is shutting down"))
    }
}

/// The time since 1970.
fn unix_time() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// The present, as records and statuses state it.
fn unix_millis() -> u64 {
    unix_time().as_millis() as u64
}

/// Runs `work`, which waits for the disk, off the thread that keeps the clock and the heartbeats.
/// It runs to its end even if the caller goes away.
async fn off_thread<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    match tokio::task::spawn_blocking(work).await.map_err(|error| error.try_into_panic()) {
        Ok(value) => value,
        Err(Ok(panic)) => std::panic::resume_unwind(panic),
        // The runtime is shutting down, and takes the caller with it.
        Err(Err(_)) => std::future::pending().await,
    }
}
