//! A node: it joins a coordinator, hosts shards, and exchanges their frames with its peers.
//!
//! This crate is internal, and has no stable API: programs use the `hgmis` crate.
//!
//! Each shard has a thread of its own. The caller's runtime only moves messages, so heartbeats go
//! on however long a round takes. A node stores nothing, and keeps nothing beyond an epoch.
//!
//! ```no_run
//! use hgmis_node::{Node, Settings};
//! use hgmis_transport::{Listener, Security, termination};
//!
//! # async fn example() -> Result<(), Box<dyn std::error::Error>> {
//! let security = Security::default();
//! let listener = Listener::bind(([127, 0, 0, 1], 0).into(), &security)?;
//! let coordinator = "http://127.0.0.1:7700".into();
//! let (shards, memory, allow_input) = (4, 8 << 30, Vec::new());
//! let settings = Settings { coordinator, advertise: None, shards, memory, allow_input, security };
//! Node::new(settings).run(listener, termination()?).await?;
//! # Ok(())
//! # }
//! ```

mod link;
mod parcel;
mod peer;
mod post;
mod priority;
mod read;
mod reporter;
mod run;
mod session;
mod shard;

use std::sync::{Arc, atomic::AtomicU64};

use hgmis_proto::{
    DESCRIPTORS,
    fleet::peer_server::{self, PeerServer},
};
use hgmis_storage::Url;
use hgmis_transport::{Listener, Security, Services};
use tokio::sync::watch;
use tokio_util::sync::CancellationToken;
use tonic::service::Routes;

use crate::peer::Switchboard;

/// Whom a node joins, and what it offers.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The coordinator's URL.
    pub coordinator: String,
    /// The URL at which its peers reach it. By default that of its listener, or, if that listens on
    /// all addresses, its port at the local address of its connection to the coordinator.
    pub advertise: Option<String>,
    /// The most shards of one job that it hosts.
    pub shards: u32,
    /// The bytes of memory that the shards of all its jobs may use together.
    pub memory: u64,
    /// The prefixes below which it reads inputs.
    pub allow_input: Vec<Url>,
    /// What guards its links.
    pub security: Security,
}

/// Why a node cannot go on. A coordinator that is merely away is no reason.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Its settings or credentials are wrong, or its server failed.
    #[error(transparent)]
    Transport(#[from] hgmis_transport::Error),
    /// The coordinator does not accept it.
    #[error("cannot join the coordinator: {0}")]
    Refused(String),
}

/// A node. Clones share it.
#[derive(Clone)]
pub struct Node {
    settings: Arc<Settings>,
    switchboard: Switchboard,
    joined: watch::Sender<bool>,
    bytes_sent: Arc<AtomicU64>,
}

impl Node {
    /// A node that has not joined yet.
    pub fn new(settings: Settings) -> Self {
        Self {
            settings: Arc::new(settings),
            switchboard: Switchboard::default(),
            joined: watch::Sender::new(false),
            bytes_sent: Arc::default(),
        }
    }

    /// Whether the node is in the fleet, now and as that changes.
    pub fn joined(&self) -> watch::Receiver<bool> {
        self.joined.subscribe()
    }

    /// The bytes of all frames that it has sent to other nodes.
    pub fn bytes_sent(&self) -> u64 {
        self.bytes_sent.load(std::sync::atomic::Ordering::Relaxed)
    }

    /// Serves its peers on `listener` and stays in the fleet, joining again whenever the
    /// coordinator is lost. Once `shutdown` resolves, it says that it leaves and returns.
    pub async fn run(
        &self,
        listener: Listener,
        shutdown: impl Future<Output = ()>,
    ) -> Result<(), Error> {
        let (leaving, left) = (CancellationToken::new(), CancellationToken::new());
        let (own, silence) = (listener.origin(), listener.silence());
        let routes = Routes::new(PeerServer::new(self.switchboard.clone()));
        let names = &[peer_server::SERVICE_NAME];
        let services =
            Services { routes, names, descriptors: DESCRIPTORS, ready: Some(self.joined()) };
        let serving = async { Ok(listener.serve(services, left.cancelled()).await?) };
        let staying = async {
            let _left = left.drop_guard_ref();
            session::stay(self, own, &silence, &leaving).await
        };
        let stopping = async {
            shutdown.await;
            leaving.cancel();
            Ok(())
        };
        tokio::try_join!(serving, staying, stopping).map(drop)
    }
}
