//! The connections that a server accepts, each with a deadline for its next byte.
//!
//! HTTP/2's pings start only after the caller's greeting. Without this deadline, a caller that
//! never greets would hold its connection for ever.

use std::io::{self, IoSlice};
use std::pin::Pin;
use std::task::{Context, Poll};

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio_io_timeout::TimeoutReader;
use tokio_stream::{StreamExt, adapters::Map};
use tonic::transport::server::{Connected, TcpConnectInfo, TcpIncoming};

use crate::tuning;

/// A type of this crate, so that it can tell tonic who is calling.
pub struct Connection(Pin<Box<TimeoutReader<TcpStream>>>);

pub type Incoming = Map<TcpIncoming, fn(io::Result<TcpStream>) -> io::Result<Connection>>;

pub fn with_deadlines(incoming: TcpIncoming) -> Incoming {
    incoming.map(|stream| {
        let mut reader = TimeoutReader::new(stream?);
        reader.set_timeout(Some(tuning::SILENCE_TIMEOUT));
        Ok(Connection(Box::pin(reader)))
    })
}

impl Connected for Connection {
    type ConnectInfo = TcpConnectInfo;

    fn connect_info(&self) -> TcpConnectInfo {
        self.0.get_ref().connect_info()
    }
}

impl AsyncRead for Connection {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.0.as_mut().poll_read(context, buffer)
    }
}

impl AsyncWrite for Connection {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.0.as_mut().poll_write(context, bytes)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        self.0.as_mut().poll_write_vectored(context, slices)
    }

    fn is_write_vectored(&self) -> bool {
        self.0.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.0.as_mut().poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.0.as_mut().poll_shutdown(context)
    }
}
