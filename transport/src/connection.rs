//! An accepted connection. It is closed unless it soon makes a call that the server admits, however
//! many bytes its caller trickles.

use std::io::{self, IoSlice};
use std::net::SocketAddr;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll};

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::sync::OwnedSemaphorePermit;
use tokio::time::{Sleep, sleep};
use tonic::{Request, transport::server::Connected};

use crate::{silence::Watched, tuning};

pub struct Connection {
    socket: Watched,
    caller: Caller,
    admission: Pin<Box<Sleep>>,
    _place: OwnedSemaphorePermit,
}

/// What each call knows of its connection.
#[derive(Clone)]
pub struct Caller {
    pub address: SocketAddr,
    crowded: bool,
    admitted: Arc<AtomicBool>,
}

impl Caller {
    pub fn of<T>(request: &Request<T>) -> Option<&Self> {
        request.extensions().get()
    }

    /// Lets the connection stay.
    pub fn admit(&self) {
        self.admitted.store(true, Relaxed);
    }
}

/// Whether `request` came over one of its server's last connections. Such a call should not wait
/// for anything, or it may keep out the very caller that it waits for.
pub fn is_crowded<T>(request: &Request<T>) -> bool {
    Caller::of(request).is_some_and(|caller| caller.crowded)
}

impl Connection {
    pub fn new(
        socket: Watched,
        address: SocketAddr,
        crowded: bool,
        place: OwnedSemaphorePermit,
    ) -> Self {
        let caller = Caller { address, crowded, admitted: Arc::default() };
        Self {
            socket,
            caller,
            admission: Box::pin(sleep(tuning::ADMISSION_TIMEOUT)),
            _place: place,
        }
    }

    fn socket(&mut self, context: &mut Context<'_>) -> io::Result<Pin<&mut Watched>> {
        if !self.caller.admitted.load(Relaxed) && self.admission.as_mut().poll(context).is_ready() {
            return Err(io::Error::new(
                io::ErrorKind::TimedOut,
                "the caller was not admitted in time",
            ));
        }
        Ok(Pin::new(&mut self.socket))
    }
}

impl Connected for Connection {
    type ConnectInfo = Caller;

    fn connect_info(&self) -> Caller {
        self.caller.clone()
    }
}

impl AsyncRead for Connection {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.socket(context)?.poll_read(context, buffer)
    }
}

impl AsyncWrite for Connection {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.socket(context)?.poll_write(context, bytes)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        self.socket(context)?.poll_write_vectored(context, slices)
    }

    fn is_write_vectored(&self) -> bool {
        self.socket.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.socket(context)?.poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.socket(context)?.poll_shutdown(context)
    }
}
