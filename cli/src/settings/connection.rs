//! The flags of every command that talks to another process.

use std::{fmt, path::PathBuf, time::Duration};

use clap::Args;
use hgmis::client::{Client, Security, Tls, TlsFiles};

use crate::failure::Failure;
use crate::flags::units;
use crate::terminal::tell_event;

/// Where a coordinator started with no flags listens.
pub const DEFAULT_COORDINATOR: &str = "http://127.0.0.1:7700";

const HEADING: &str = "Connection";

/// How a client reaches the coordinator.
#[derive(Debug, Args)]
pub struct ConnectionFlags {
    /// The coordinator's URL
    #[arg(long, env = "HGMIS_COORDINATOR", value_name = "URL", help_heading = HEADING)]
    #[arg(default_value = DEFAULT_COORDINATOR)]
    pub coordinator: String,

    #[command(flatten)]
    credentials: CredentialFlags,
}

/// How long to wait for a coordinator or for nodes.
#[derive(Debug, Args)]
pub struct WaitFlags {
    /// Give up after this long without a coordinator, or without the nodes for the job. The time
    /// that a job runs or waits for its turn does not count
    #[arg(long, env = "HGMIS_WAIT_TIMEOUT", value_name = "TIME", default_value = "60s")]
    #[arg(value_parser = units::duration, help_heading = HEADING)]
    wait_timeout: Duration,
}

impl ConnectionFlags {
    /// A client that waits as long as `wait` says.
    pub fn patient(&self, wait: &WaitFlags) -> Result<Client, Failure> {
        self.client(wait.wait_timeout)
    }

    /// A client that makes one attempt.
    pub fn impatient(&self) -> Result<Client, Failure> {
        self.client(Duration::ZERO)
    }

    fn client(&self, patience: Duration) -> Result<Client, Failure> {
        let security = self.credentials.security(false)?;
        Ok(Client::new(&self.coordinator, security, patience)?.on_event(tell_event))
    }
}

/// What clients and servers alike show and trust.
#[derive(Debug, Args)]
pub struct CredentialFlags {
    /// A YAML file of settings, keyed by their flags' names; flags and variables beat it
    #[arg(long, env = "HGMIS_CONFIG", value_name = "FILE", help_heading = HEADING)]
    config: Option<PathBuf>,

    /// The fleet's shared token; prefer the variable, since other users can see flags
    #[arg(long, env = "HGMIS_TOKEN", help_heading = HEADING)]
    token: Option<Secret>,

    /// Use TLS, and trust the certificates that this authority signed (PEM)
    #[arg(long, env = "HGMIS_TLS_CA", value_name = "FILE", help_heading = HEADING)]
    tls_ca: Option<PathBuf>,

    /// This process's certificate chain (PEM)
    #[arg(long, env = "HGMIS_TLS_CERT", value_name = "FILE", help_heading = HEADING)]
    tls_cert: Option<PathBuf>,

    /// The private key of --tls-cert (PEM)
    #[arg(long, env = "HGMIS_TLS_KEY", value_name = "FILE", help_heading = HEADING)]
    tls_key: Option<PathBuf>,

    /// The name that servers' certificates must bear [default: the host dialed]
    #[arg(long, env = "HGMIS_TLS_SERVER_NAME", value_name = "NAME", help_heading = HEADING)]
    tls_server_name: Option<String>,
}

impl CredentialFlags {
    pub fn security(&self, mutual: bool) -> Result<Security, Failure> {
        let files = TlsFiles {
            ca: self.tls_ca.clone(),
            cert: self.tls_cert.clone(),
            key: self.tls_key.clone(),
            mutual,
            server_name: self.tls_server_name.clone(),
        };
        Ok(Security {
            token: self.token.as_ref().map(|Secret(text)| text.parse()).transpose()?,
            tls: (files != TlsFiles::default()).then(|| Tls::load(&files)).transpose()?,
            insecure: false,
        })
    }
}

/// A token as typed. It is checked after parsing, because clap prints the values that it rejects.
#[derive(Clone)]
struct Secret(String);

impl From<String> for Secret {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Secret(hidden)")
    }
}
