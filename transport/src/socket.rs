//! Listening sockets.

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};

use socket2::{Domain, Socket, Type};
use tokio::net::TcpListener;

use crate::Error;

const BACKLOG: i32 = 1024;

/// Listens on `address`, and returns the address that it got.
///
/// `[::]` means every address of both families, and of IPv4 alone on a machine without IPv6, so
/// that one manifest suits every cluster.
pub fn listen(address: SocketAddr) -> Result<(TcpListener, SocketAddr), Error> {
    let everywhere = address.ip() == Ipv6Addr::UNSPECIFIED;
    match Socket::new(Domain::for_address(address), Type::STREAM, None) {
        Err(_) if everywhere => listen((Ipv4Addr::UNSPECIFIED, address.port()).into()),
        socket => socket
            .and_then(|socket| bind(socket, address))
            .map_err(|cause| Error::Bind { address, cause }),
    }
}

fn bind(socket: Socket, address: SocketAddr) -> io::Result<(TcpListener, SocketAddr)> {
    if address.is_ipv6() {
        socket.set_only_v6(false)?;
    }
    // A restarted server must get its port back at once. On Windows the option would share it.
    socket.set_reuse_address(cfg!(unix))?;
    socket.set_nonblocking(true)?;
    socket.bind(&address.into())?;
    socket.listen(BACKLOG)?;
    let listener = TcpListener::from_std(socket.into())?;
    let address = listener.local_addr()?;
    Ok((listener, address))
}
