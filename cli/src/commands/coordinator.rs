//! `hgmis coordinator`.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use clap::builder::RangedU64ValueParser;
use hgmis_coordinator::Settings;
use hgmis_transport::{Listener, termination};
use tokio_util::sync::CancellationToken;
use tracing::info;

use crate::failure::Failure;
use crate::flags::units;
use crate::process::{local_fleet, metrics, server};
use crate::settings::ServerFlags;

/// The shortest --node-timeout. Below it, heartbeats would crowd out the work.
const SHORTEST_TIMEOUT: Duration = Duration::from_millis(100);

/// Run the coordinator, which stores jobs and runs them on its nodes
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis coordinator
  HGMIS_TOKEN=... hgmis coordinator --listen 0.0.0.0:7700 --data-dir /var/lib/hgmis")]
pub struct Coordinator {
    /// The address for clients and nodes
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:7700")]
    listen: SocketAddr,

    /// Where jobs and their results are stored
    #[arg(long, value_name = "DIR", default_value = "hgmis-data")]
    data_dir: PathBuf,

    /// A node, or a link between two, that is silent for this long is lost
    #[arg(long, value_name = "TIME", value_parser = node_timeout, help_heading = "Limits")]
    #[arg(default_value = time(Settings::default().node_timeout))]
    node_timeout: Duration,

    /// A job fails at the next crash or partition after this many
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(default_value_t = Settings::default().max_restarts)]
    max_restarts: u32,

    /// Refuse new jobs while this many are queued or running
    #[arg(long, value_name = "N", value_parser = positive(), help_heading = "Limits")]
    #[arg(default_value_t = Settings::default().max_queue)]
    max_queue: usize,

    /// Run at most this many jobs side by side
    #[arg(long, value_name = "N", value_parser = positive(), help_heading = "Limits")]
    #[arg(default_value_t = Settings::default().max_running)]
    max_running: usize,

    /// Fail a job that runs for longer, and end a search with its best set [default: no limit]
    #[arg(long, value_name = "TIME", value_parser = units::time_limit, help_heading = "Limits")]
    max_time: Option<Duration>,

    /// Remove a job and its result this long after it has ended
    #[arg(long, value_name = "TIME", value_parser = units::duration, help_heading = "Limits")]
    #[arg(default_value = time(Settings::default().keep_for))]
    keep_for: Duration,

    /// Keep at most this many ended jobs, the newest
    #[arg(long, value_name = "N", value_parser = positive(), help_heading = "Limits")]
    #[arg(default_value_t = Settings::default().keep_jobs)]
    keep_jobs: usize,

    /// Be a child of `solve --processes`, with a temporary data directory
    #[arg(long, hide = true)]
    attached: bool,

    #[command(flatten)]
    server: ServerFlags,
}

impl Coordinator {
    pub fn run(self) -> Result<(), Failure> {
        self.server.start_logging();
        server::run(self.serve())
    }

    async fn serve(&self) -> Result<(), Failure> {
        let terminated = termination().map_err(Failure::failed)?;
        let listener = Listener::bind(self.listen, &self.server.security()?)?;
        let data_dir = if self.attached { temporary_directory()? } else { self.data_dir.clone() };
        let settings = Settings {
            node_timeout: self.node_timeout,
            max_restarts: self.max_restarts,
            max_queue: self.max_queue,
            max_running: self.max_running,
            max_time: self.max_time,
            keep_for: self.keep_for,
            keep_jobs: self.keep_jobs,
            allow_input: self.server.allow_input.clone(),
            durable: !self.attached,
        };
        let coordinator =
            hgmis_coordinator::Coordinator::open(&data_dir, settings).map_err(Failure::failed)?;
        info!(url = listener.url(), data_dir = %data_dir.display(), "coordinator listening");
        self.server.start_admin(&coordinator, |_| true, metrics::coordinator)?;
        if self.attached {
            local_fleet::announce(&listener.url());
        }

        let stopping = CancellationToken::new();
        let running = async {
            coordinator.run(terminated).await;
            stopping.cancel();
            Ok(())
        };
        listener.silence().allow(self.node_timeout);
        let serving = listener.serve(coordinator.services(), stopping.cancelled());
        tokio::try_join!(running, serving)?;
        info!("coordinator stopped");
        Ok(())
    }
}

/// A directory that lasts as long as the parent process.
fn temporary_directory() -> Result<PathBuf, Failure> {
    let directory = tempfile::Builder::new().prefix("hgmis-").tempdir().map_err(|error| {
        Failure::failed(format!("cannot make a temporary directory (TMPDIR): {error}"))
    })?;
    let path = directory.path().to_owned();
    // The data lies one level down and is moved first, so that no write can keep it from going.
    let (data, doomed) = (path.join("data"), path.join("doomed"));
    let data_dir = data.clone();
    local_fleet::end_with_parent(move || {
        std::fs::rename(data, doomed).ok();
        drop(directory);
    });
    Ok(data_dir)
}

fn time(duration: Duration) -> String {
    humantime::format_duration(duration).to_string()
}

fn positive() -> RangedU64ValueParser<usize> {
    (1..).into()
}

fn node_timeout(text: &str) -> Result<Duration, String> {
    let timeout = Some(units::duration(text)?).filter(|&timeout| timeout >= SHORTEST_TIMEOUT);
    timeout.ok_or_else(|| format!("expected at least {}", time(SHORTEST_TIMEOUT)))
}
