//! The plain HTTP port for probes and Prometheus, neither of which holds a token or a certificate.

use std::{fmt::Display, net::SocketAddr, sync::Arc};

use axum::http::{
    HeaderValue, StatusCode,
    header::{CONNECTION, CONTENT_TYPE},
};
use axum::{Router, middleware::map_response, response::Response, routing::get};
use tonic::service::Routes;
use tonic::transport::Server;

use crate::accept::{Incoming, accept};
use crate::error::root_cause;
use crate::{Error, Silence, socket};

const PROMETHEUS_TEXT: &str = "text/plain; version=0.0.4; charset=utf-8";

/// The most connections at a time. Anyone may call, so none is ever admitted to stay.
const CONNECTIONS: usize = 64;

/// A bound admin port. It shows counts and changes nothing, so it may listen on any address.
pub struct Admin {
    incoming: Incoming,
    address: SocketAddr,
}

impl Admin {
    /// Binds `address`, inside a Tokio runtime.
    pub fn bind(address: SocketAddr) -> Result<Self, Error> {
        let (listener, address) = socket::listen(address)?;
        Ok(Self { incoming: accept(listener, CONNECTIONS, Silence::default()), address })
    }

    /// The address bound, with the port that the system chose for port 0.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Serves `/livez`, `/readyz` and `/metrics` until dropped, asking `is_ready` and `measure`
    /// afresh for each request.
    pub async fn serve(
        self,
        is_ready: impl Fn() -> bool + Send + Sync + 'static,
        measure: impl Fn(&mut Metrics) + Send + Sync + 'static,
    ) -> Result<(), Error> {
        let (is_ready, measure) = (Arc::new(is_ready), Arc::new(measure));
        let readiness = move || async move {
            if is_ready() {
                (StatusCode::OK, "ready\n")
            } else {
                (StatusCode::SERVICE_UNAVAILABLE, "not ready\n")
            }
        };
        let metrics = move || async move {
            let mut metrics = Metrics { text: String::new() };
            measure(&mut metrics);
            ([(CONTENT_TYPE, PROMETHEUS_TEXT)], metrics.text)
        };
        let router = Router::new()
            .route("/livez", get(async || "alive\n"))
            .route("/readyz", get(readiness))
            .route("/metrics", get(metrics))
            .layer(map_response(async |mut response: Response| {
                response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
                response
            }));
        Server::builder()
            .accept_http1(true)
            .serve_with_incoming(Routes::from(router), self.incoming)
            .await
            .map_err(|error| Error::Serve(root_cause(&error)))
    }
}

/// One scrape's page, in Prometheus's text format.
pub struct Metrics {
    text: String,
}

impl Metrics {
    /// Adds a value that goes up and down.
    pub fn gauge(&mut self, name: &'static str, help: &'static str, value: impl Display) {
        self.add("gauge", name, help, [(String::new(), value)]);
    }

    /// Adds a gauge for each value of `label`.
    pub fn gauges(
        &mut self,
        name: &'static str,
        help: &'static str,
        label: &'static str,
        values: impl IntoIterator<Item = (&'static str, impl Display)>,
    ) {
        let labelled = |(word, value)| (format!("{{{label}=\"{word}\"}}"), value);
        self.add("gauge", name, help, values.into_iter().map(labelled));
    }

    /// Adds a value that has only grown since the process started. Its name ends in `_total`.
    pub fn counter(&mut self, name: &'static str, help: &'static str, value: impl Display) {
        self.add("counter", name, help, [(String::new(), value)]);
    }

    fn add(
        &mut self,
        kind: &str,
        name: &str,
        help: &str,
        samples: impl IntoIterator<Item = (String, impl Display)>,
    ) {
        self.text += &format!("# HELP {name} {help}\n# TYPE {name} {kind}\n");
        for (labels, value) in samples {
            self.text += &format!("{name}{labels} {value}\n");
        }
    }
}
