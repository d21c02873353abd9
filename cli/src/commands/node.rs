//! `hgmis node`.

use std::net::SocketAddr;

use clap::{Args, value_parser};
use hgmis_algorithms::{Job, Threads};
use hgmis_hypergraph::memory_limit;
use hgmis_node::{Error, Settings};
use hgmis_transport::{Listener, check_url, termination};
use tracing::info;

use crate::failure::Failure;
use crate::flags::units;
use crate::process::{local_fleet, metrics, server};
use crate::settings::{DEFAULT_COORDINATOR, ServerFlags};

/// Run a node, which joins a coordinator and works on its jobs
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis node
  HGMIS_TOKEN=... hgmis node --coordinator http://10.0.0.1:7700 --listen 0.0.0.0:7701")]
pub struct Node {
    /// The coordinator's URL
    #[arg(long, value_name = "URL", default_value = DEFAULT_COORDINATOR)]
    coordinator: String,

    /// The address for other nodes
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:0")]
    listen: SocketAddr,

    /// The URL at which other nodes reach this one [default: its port, at the address of --listen
    /// or else the local address of its connection to the coordinator]
    #[arg(long, value_name = "URL")]
    advertise: Option<String>,

    /// The most threads that work on a job [default: the cores]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(value_parser = value_parser!(u32).range(1..=i64::from(Job::MAX_SHARDS)))]
    shards: Option<u32>,

    /// The memory that it offers to all its jobs together [default: the machine's, or the container's limit]
    #[arg(long, value_name = "SIZE", value_parser = units::size, help_heading = "Limits")]
    memory: Option<u64>,

    /// Be a child of `solve --processes`
    #[arg(long, hide = true)]
    attached: bool,

    #[command(flatten)]
    server: ServerFlags,
}

impl Node {
    pub fn run(self) -> Result<(), Failure> {
        self.server.start_logging();
        server::run(self.serve())
    }

    async fn serve(&self) -> Result<(), Failure> {
        let terminated = termination().map_err(Failure::failed)?;
        let security = self.server.security()?;
        self.advertise.iter().try_for_each(|url| check_url(url, &security))?;
        let listener = Listener::bind(self.listen, &security)?;
        info!(url = listener.url(), "node listening");
        let node = hgmis_node::Node::new(Settings {
            coordinator: self.coordinator.clone(),
            advertise: self.advertise.clone(),
            shards: self.shards.unwrap_or_else(Threads::cores),
            memory: self.memory.unwrap_or_else(memory_limit),
            allow_input: self.server.allow_input.clone(),
            security,
        });
        self.server.start_admin(&node, |node| *node.joined().borrow(), metrics::node)?;
        if self.attached {
            local_fleet::end_with_parent(|| {});
            let mut joined = node.joined();
            tokio::spawn(async move {
                joined.wait_for(|&joined| joined).await.map(|_| local_fleet::announce("joined"))
            });
        }
        node.run(listener, terminated).await.map_err(|error| match error {
            Error::Transport(error) => error.into(),
            error => Failure::failed(error),
        })?;
        info!("node stopped");
        Ok(())
    }
}
