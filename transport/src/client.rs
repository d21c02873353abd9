//! The calling end of a connection.

use std::task::{Context, Poll};
use std::{io, net::IpAddr, sync::Arc, time::Duration};

use hyper_util::rt::TokioIo;
use tonic::codegen::http::{Request, Response};
use tonic::transport::{self, Endpoint};
use tonic::{Code, body::Body};
use tonic_health::pb::{HealthCheckRequest, health_client::HealthClient};
use tower::Service;

use crate::error::{causes, root_cause};
use crate::{Error, Security, Silence, Token, dial::Dialer, tls, tuning};

/// A connection for generated clients, which adds the token to every call.
///
/// Clones share the connection. After a loss, the next call dials again.
#[derive(Clone, Debug)]
pub struct Channel {
    inner: transport::Channel,
    token: Option<Token>,
    local_ip: IpAddr,
    silence: Silence,
}

impl Channel {
    /// The address at which this machine reached the server.
    pub fn local_ip(&self) -> IpAddr {
        self.local_ip
    }

    /// How long its connection may be silent.
    pub fn silence(&self) -> Silence {
        self.silence.clone()
    }
}

impl Service<Request<Body>> for Channel {
    type Response = Response<Body>;
    type Error = transport::Error;
    type Future = transport::channel::ResponseFuture;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, mut request: Request<Body>) -> Self::Future {
        if let Some(token) = &self.token {
            token.sign(request.headers_mut());
        }
        self.inner.call(request)
    }
}

/// Checks that `url` is one that [`connect`] could dial under `security`, without dialing it.
pub fn check_url(url: &str, security: &Security) -> Result<(), Error> {
    Dialer::new(url, security).map(drop)
}

/// Connects to the server at `url`, in one attempt of at most ten seconds.
///
/// Success means that the server answers, and that each side accepts the other's credentials.
/// [`Error::is_transient`] tells a server that is not up yet from one that refuses.
pub async fn connect(url: &str, security: &Security) -> Result<Channel, Error> {
    connect_within(url, security, tuning::CONNECT_TIMEOUT).await
}

/// Like [`connect`], for a server that may be silent for as long as `limit`, now or later.
pub async fn connect_within(
    url: &str,
    security: &Security,
    limit: Duration,
) -> Result<Channel, Error> {
    attempt(url, security, limit, tuning::STREAM_WINDOW).await
}

/// Like [`connect`], for a call on which the server sends urgent messages among bulk.
pub async fn connect_narrow(url: &str, security: &Security) -> Result<Channel, Error> {
    attempt(url, security, tuning::CONNECT_TIMEOUT, tuning::NARROW_WINDOW).await
}

/// The server may send `window` bytes of each stream ahead of their reader.
async fn attempt(
    url: &str,
    security: &Security,
    limit: Duration,
    window: u32,
) -> Result<Channel, Error> {
    let dialer = Arc::new(Dialer::new(url, security)?);
    dialer.silence.allow(limit);
    let unreachable = |cause| Error::Unreachable { url: url.to_owned(), cause };
    let refused = |cause| Error::Refused { url: url.to_owned(), cause };
    let connecting = async {
        let inner = open(Arc::clone(&dialer), limit, window).await.map_err(|error| {
            let refusal = causes(&error)
                .filter_map(|cause| cause.downcast_ref::<io::Error>())
                .find_map(tls::explain_refusal);
            refusal.map_or_else(|| unreachable(root_cause(&error)), refused)
        })?;
        let local_ip = dialer.local_ip().ok_or_else(|| unreachable("not connected".into()))?;
        let channel = Channel {
            inner,
            token: security.token.clone(),
            local_ip,
            silence: dialer.silence.clone(),
        };
        // A first call, so that a wrong token shows here and not in the middle of an upload.
        match HealthClient::new(channel.clone()).check(HealthCheckRequest::default()).await {
            Ok(_) => Ok(channel),
            // A proxy may route only our own services. Their first call will tell.
            Err(status) if status.code() == Code::Unimplemented => Ok(channel),
            Err(status) if status.code() == Code::Unauthenticated => {
                Err(refused(status.message().to_owned()))
            }
            Err(_) if dialer.meets_unexpected_tls().await => {
                Err(refused("the server speaks TLS: use an https:// URL and --tls-ca".into()))
            }
            Err(status) => Err(unreachable(root_cause(&status))),
        }
    };
    tokio::time::timeout(limit, connecting)
        .await
        .unwrap_or_else(|_| Err(unreachable(format!("no answer in {} s", limit.as_secs_f64()))))
}

async fn open(
    dialer: Arc<Dialer>,
    limit: Duration,
    window: u32,
) -> Result<transport::Channel, transport::Error> {
    // The dialer ignores this URL. It says `http` so that tonic adds no TLS of its own.
    Endpoint::from_static("http://dialer")
        .origin(dialer.uri.clone())
        .connect_timeout(limit)
        .initial_stream_window_size(window)
        .initial_connection_window_size(tuning::CONNECTION_WINDOW)
        .max_frame_size(tuning::MAX_FRAME)
        .http2_keep_alive_interval(tuning::PING_INTERVAL)
        .keep_alive_timeout(tuning::FOR_EVER)
        .connect_with_connector(tower::service_fn(move |_| {
            let dialer = Arc::clone(&dialer);
            async move { dialer.dial().await.map(TokioIo::new) }
        }))
        .await
}

#[cfg(test)]
mod tests {
    use tokio::{io::AsyncReadExt, net::TcpListener};

    use super::*;

    /// The `SETTINGS_INITIAL_WINDOW_SIZE` in the next caller's preface, by RFC 9113, 3.4 and 6.5.
    async fn offered_window(listener: &TcpListener) -> Option<u32> {
        let (mut socket, _) = listener.accept().await.unwrap();
        let mut head = [0; 24 + 9];
        socket.read_exact(&mut head).await.unwrap();
        for _ in 0..u32::from_be_bytes([0, head[24], head[25], head[26]]) / 6 {
            if let (4, window) =
                (socket.read_u16().await.unwrap(), socket.read_u32().await.unwrap())
            {
                return Some(window);
            }
        }
        None
    }

    #[tokio::test]
    async fn a_narrow_connection_offers_the_narrow_window() {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let security = Security::default();
        tokio::select! {
            biased;
            window = offered_window(&listener) => assert_eq!(window, Some(tuning::NARROW_WINDOW)),
            outcome = connect_narrow(&url, &security) => panic!("{outcome:?}"),
        }
    }
}
