//! Opens the byte stream under a channel: TCP, then TLS if it is on.

use std::net::IpAddr;
use std::sync::OnceLock;
use std::{io, time::Duration};

use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::{net::TcpStream, time::timeout};
use tonic::transport::Uri;

use crate::{Error, Security, Silence, Tls, silence::Watched};

/// A proxy may wait for the client to speak first, so its silence proves nothing.
const GREETING_PATIENCE: Duration = Duration::from_secs(3);
const HTTP2_PREFACE: &[u8] = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n";
const TLS_ALERT_RECORD: u8 = 21;

pub trait Stream: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Stream for T {}

/// How to reach one server, at first and after a lost connection.
pub struct Dialer {
    pub uri: Uri,
    pub silence: Silence,
    host: String,
    port: u16,
    tls: Option<Tls>,
    local_ip: OnceLock<IpAddr>,
}

impl Dialer {
    pub fn new(url: &str, security: &Security) -> Result<Self, Error> {
        let bad = |cause: &str| Error::Settings(format!("cannot use the URL {url:?}: {cause}"));
        let malformed = || bad("expected http://HOST:PORT or https://HOST:PORT");
        let uri: Uri = url.parse().map_err(|_| malformed())?;
        let default_port = match (uri.scheme_str(), &security.tls) {
            (Some("http"), None) => 80,
            (Some("https"), Some(tls)) if tls.has_authority() => 443,
            // Following it would send the token in the clear.
            (Some("http"), Some(_)) => {
                return Err(bad("TLS is on, so it must start with https://"));
            }
            (Some("https"), _) => return Err(bad("pass --tls-ca, to check the server against")),
            _ => return Err(malformed()),
        };
        let host = uri.host().filter(|host| !host.is_empty()).ok_or_else(malformed)?;
        let port = match uri.port_u16() {
            Some(port) => port,
            None if uri.authority().is_some_and(|authority| authority == host) => default_port,
            None => return Err(malformed()),
        };
        let host = host.trim_matches(['[', ']']).to_owned();
        Ok(Self {
            uri,
            silence: Silence::default(),
            host,
            port,
            tls: security.tls.clone(),
            local_ip: OnceLock::new(),
        })
    }

    /// This end's address in the first connection made.
    pub fn local_ip(&self) -> Option<IpAddr> {
        self.local_ip.get().copied()
    }

    pub async fn dial(&self) -> io::Result<Box<dyn Stream>> {
        let socket = TcpStream::connect((self.host.as_str(), self.port)).await?;
        socket.set_nodelay(true)?;
        let local_ip = socket.local_addr()?.ip().to_canonical();
        self.local_ip.get_or_init(|| local_ip);
        let socket = Watched::new(socket, self.silence.clone());
        let Some(tls) = &self.tls else { return Ok(Box::new(socket)) };
        let mut stream = tls.handshake(&self.host, socket).await?;
        // A TLS 1.3 server judges the client's certificate after the client's handshake has ended.
        // Wait for its greeting or its verdict here: HTTP/2 would report only a closed connection.
        if let Ok(Err(verdict)) = timeout(GREETING_PATIENCE, stream.fill_buf()).await {
            return Err(verdict);
        }
        Ok(Box::new(stream))
    }

    /// Whether a plain connection fails because the server wants TLS.
    pub async fn meets_unexpected_tls(&self) -> bool {
        let first_byte = async {
            let mut stream = self.dial().await?;
            stream.write_all(HTTP2_PREFACE).await?;
            stream.read_u8().await
        };
        self.tls.is_none() && matches!(first_byte.await, Ok(TLS_ALERT_RECORD))
    }
}
