//! Accepts connections, but never so many that the process runs out of open files.

use std::{io, pin::Pin, sync::Arc, time::Duration};

use futures_util::stream::{Stream, unfold};
use tokio::{net::TcpListener, sync::Semaphore, time::sleep};
use tracing::warn;

use crate::connection::Connection;
use crate::silence::{Silence, Watched};

/// The pause after the system has refused a connection, such as for want of open files.
const PAUSE: Duration = Duration::from_millis(100);

/// The most connections of one port, however many files the process may open.
const MOST_CONNECTIONS: u64 = 1 << 16;

/// The open files that stay free for the process's own files and calls: a quarter, and at least this
/// many unless that is over half.
const OWN_FILES: u64 = 256;

/// One in this many of a port's connections is kept for short calls, and for the fleet's own.
const KEPT_FREE: usize = 8;

/// The connections of one port. It never ends, and yields no error.
pub type Incoming = Pin<Box<dyn Stream<Item = io::Result<Connection>> + Send>>;

/// Raises the process's limit on open files as far as it may. Returns the connections that fit.
pub fn most_connections() -> usize {
    let files = rlimit::increase_nofile_limit(2 * MOST_CONNECTIONS).unwrap_or(1024);
    let own = (files / 4).max(OWN_FILES).min(files / 2);
    (files - own).clamp(1, MOST_CONNECTIONS) as usize
}

/// Accepts up to `most` connections at a time. Further callers wait in the system's backlog.
pub fn accept(listener: TcpListener, most: usize, silence: Silence) -> Incoming {
    let port = Port { listener, places: Arc::new(Semaphore::new(most)), most, silence };
    Box::pin(unfold(port, |port| async { Some((Ok(port.next().await?), port)) }))
}

struct Port {
    listener: TcpListener,
    places: Arc<Semaphore>,
    most: usize,
    silence: Silence,
}

impl Port {
    async fn next(&self) -> Option<Connection> {
        let place = self.places.clone().acquire_owned().await.ok()?;
        let mut warned = false;
        loop {
            match self.listener.accept().await {
                Ok((socket, address)) => {
                    // Only a connection that has broken already refuses this.
                    socket.set_nodelay(true).ok();
                    let crowded = self.places.available_permits() < self.most / KEPT_FREE;
                    let socket = Watched::new(socket, self.silence.clone());
                    return Some(Connection::new(socket, address, crowded, place));
                }
                Err(error) if error.kind() == io::ErrorKind::ConnectionAborted => {}
                Err(error) => {
                    if !std::mem::replace(&mut warned, true) {
                        warn!(%error, "cannot accept a connection for now");
                    }
                    sleep(PAUSE).await;
                }
            }
        }
    }
}
