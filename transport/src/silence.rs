//! Gives up on a connection whose other end has vanished.
//!
//! Both ends send pings, so a live connection is never silent for long.

use std::io::{self, IoSlice};
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::{Context, Poll};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio_io_timeout::TimeoutStream;

use crate::tuning;

/// How long some connections may be silent. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Silence {
    seconds: Arc<AtomicU64>,
}

impl Silence {
    /// Keeps the connections through a silence of `time`, for calls whose heartbeats allow as much.
    pub fn allow(&self, time: Duration) {
        self.seconds.store(time.as_secs().saturating_add(1), Relaxed);
    }

    fn limit(&self) -> Duration {
        let allowed = Duration::from_secs(self.seconds.load(Relaxed));
        tuning::PING_INTERVAL + allowed.clamp(tuning::LEAST_SILENCE, tuning::FOR_EVER)
    }
}

/// A socket whose reads and writes fail once they have waited for longer than a [`Silence`].
pub struct Watched {
    socket: Pin<Box<TimeoutStream<TcpStream>>>,
    silence: Silence,
}

impl Watched {
    pub fn new(socket: TcpStream, silence: Silence) -> Self {
        Self { socket: Box::pin(TimeoutStream::new(socket)), silence }
    }

    fn socket(&mut self) -> Pin<&mut TimeoutStream<TcpStream>> {
        let limit = Some(self.silence.limit());
        if self.socket.read_timeout() != limit {
            self.socket.as_mut().set_read_timeout_pinned(limit);
            self.socket.as_mut().set_write_timeout_pinned(limit);
        }
        self.socket.as_mut()
    }
}

impl AsyncRead for Watched {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.socket().poll_read(context, buffer)
    }
}

impl AsyncWrite for Watched {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.socket().poll_write(context, bytes)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        self.socket().poll_write_vectored(context, slices)
    }

    fn is_write_vectored(&self) -> bool {
        self.socket.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.socket().poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.socket().poll_shutdown(context)
    }
}

#[cfg(test)]
mod tests {
    use tokio::{io::AsyncReadExt, net::TcpListener, time::Instant};

    use super::*;

    #[tokio::test(start_paused = true)]
    async fn a_silent_connection_lasts_as_long_as_is_allowed_and_no_longer() {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        for (allowed, lasts) in [(8, 75), (600, 616)] {
            let socket = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
            let (silence, start) = (Silence::default(), Instant::now());
            let mut watched = Watched::new(socket, silence.clone());
            silence.allow(Duration::from_secs(allowed));
            assert_eq!(watched.read_u8().await.unwrap_err().kind(), io::ErrorKind::TimedOut);
            assert_eq!(start.elapsed().as_secs(), lasts);
        }
    }
}
