//! The serving end of a connection.

use std::fmt;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use tokio::sync::Notify;
use tonic::service::InterceptorLayer;
use tonic::transport::Server;
use tonic::{Request, Status};
use tracing::{debug, warn};

use crate::accept::{Incoming, accept, most_connections};
use crate::connection::Caller;
use crate::error::root_cause;
use crate::{Error, Security, Services, Silence, Token, socket, tuning};

/// How long calls in progress get to finish, well inside the ten seconds that Docker allows.
const SHUTDOWN_GRACE: Duration = Duration::from_secs(3);

/// A bound port, ready to serve gRPC behind a [`Security`].
pub struct Listener {
    incoming: Incoming,
    origin: Origin,
    server: Server,
    silence: Silence,
    token: Option<Token>,
}

/// Where a server listens. It shows as a URL.
#[derive(Clone, Copy, Debug)]
pub struct Origin {
    scheme: &'static str,
    /// The address bound, with the port that the system chose for port 0.
    pub address: SocketAddr,
}

impl Origin {
    /// This origin with `ip`, one of this machine's addresses, in place of a wildcard.
    pub fn or_at(mut self, ip: IpAddr) -> Self {
        if self.address.ip().is_unspecified() {
            self.address.set_ip(ip);
        }
        self
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}://{}", self.scheme, self.address)
    }
}

impl Listener {
    /// Binds `address`, inside a Tokio runtime. Beyond loopback, `security` must authenticate
    /// callers or be `insecure`. This raises the process's limit on open files.
    pub fn bind(address: SocketAddr, security: &Security) -> Result<Self, Error> {
        let open_to_all =
            !address.ip().to_canonical().is_loopback() && !security.authenticates_callers();
        if open_to_all && !security.insecure {
            return Err(Error::Settings(format!(
                "refusing to listen on {address}, where anyone could call: set HGMIS_TOKEN, \
                 require client certificates with --tls-mutual, or pass --insecure"
            )));
        }
        let mut server = Server::builder()
            .initial_stream_window_size(tuning::STREAM_WINDOW)
            .initial_connection_window_size(tuning::CONNECTION_WINDOW)
            .max_frame_size(tuning::MAX_FRAME)
            .http2_keepalive_interval(Some(tuning::PING_INTERVAL))
            .http2_keepalive_timeout(Some(tuning::FOR_EVER));
        if let Some(tls) = &security.tls {
            server = server
                .tls_config(tls.server()?)
                .map_err(|error| Error::Settings(root_cause(&error)))?;
        }
        let (listener, address) = socket::listen(address)?;
        let silence = Silence::default();
        let incoming = accept(listener, most_connections(), silence.clone());
        if open_to_all {
            warn!(%address, "no token is set: whoever can reach this address may call it");
        }
        let scheme = if security.tls.is_some() { "https" } else { "http" };
        let origin = Origin { scheme, address };
        Ok(Self { incoming, origin, server, silence, token: security.token.clone() })
    }

    /// Where it listens.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// The URL of the address bound.
    pub fn url(&self) -> String {
        self.origin.to_string()
    }

    /// How long its connections may be silent.
    pub fn silence(&self) -> Silence {
        self.silence.clone()
    }

    /// Serves `services`, gRPC health and reflection, all behind the token.
    ///
    /// Once `shutdown` resolves, it accepts no more calls and waits up to three seconds for those
    /// in progress. Any that remain end with the runtime.
    pub async fn serve(
        self,
        services: Services,
        shutdown: impl Future<Output = ()>,
    ) -> Result<(), Error> {
        let (routes, reporting_health) = services.describe(shutdown)?;
        let stopping = Notify::new();
        let serving = self
            .server
            .layer(InterceptorLayer::new(move |request| guard(self.token.as_ref(), request)))
            .serve_with_incoming_shutdown(routes.prepare(), self.incoming, stopping.notified());
        let out_of_grace = async {
            reporting_health.await;
            stopping.notify_one();
            tokio::time::sleep(SHUTDOWN_GRACE).await;
            debug!("abandoning the calls still in progress");
        };
        tokio::select! {
            // In this order, so that the health is right from the first call on.
            biased;
            () = out_of_grace => Ok(()),
            served = serving => served.map_err(|error| Error::Serve(root_cause(&error))),
        }
    }
}

fn guard(token: Option<&Token>, request: Request<()>) -> Result<Request<()>, Status> {
    let caller = Caller::of(&request);
    if let Some(Err(refusal)) = token.map(|token| token.admit(&request)) {
        let caller = caller.map(|caller| tracing::field::display(caller.address));
        warn!(caller, "refused a call with a missing or wrong token");
        return Err(refusal);
    }
    caller.inspect(|caller| caller.admit());
    Ok(request)
}
