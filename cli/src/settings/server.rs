//! The flags that `coordinator` and `node` share.

use std::net::SocketAddr;

use clap::Args;
use hgmis_storage::Url;
use hgmis_transport::{Admin, Metrics, Security};
use tracing::info;

use super::connection::CredentialFlags;
use super::logging::LogFlags;
use crate::failure::Failure;

/// How a server guards its port and reports on itself.
#[derive(Debug, Args)]
pub struct ServerFlags {
    #[command(flatten)]
    credentials: CredentialFlags,

    /// Admit only callers with a certificate that --tls-ca signed
    #[arg(long, help_heading = "Connection")]
    tls_mutual: bool,

    /// Listen beyond loopback even with no token or --tls-mutual; turns neither of them off
    #[arg(long, help_heading = "Connection")]
    insecure: bool,

    /// Let jobs name inputs below this s3:// or file:// prefix, for the nodes to read. May be
    /// repeated, or list several with commas [default: none]
    #[arg(long, value_name = "URL", value_delimiter = ',', value_parser = prefix, help_heading = "Input")]
    pub allow_input: Vec<Url>,

    /// Serve /livez, /readyz and /metrics here, over plain HTTP and to anyone [default: off]
    #[arg(long, value_name = "ADDR", help_heading = "Operations")]
    admin_listen: Option<SocketAddr>,

    #[command(flatten)]
    log: LogFlags,
}

impl ServerFlags {
    /// Loads the token and the certificates.
    pub fn security(&self) -> Result<Security, Failure> {
        Ok(Security { insecure: self.insecure, ..self.credentials.security(self.tls_mutual)? })
    }

    /// Opens the admin port, if it is asked for, for as long as the current runtime lasts.
    pub fn start_admin<Server: Clone + Send + Sync + 'static>(
        &self,
        server: &Server,
        is_ready: fn(&Server) -> bool,
        measure: fn(&Server, &mut Metrics),
    ) -> Result<(), Failure> {
        let Some(address) = self.admin_listen else { return Ok(()) };
        let admin = Admin::bind(address)?;
        info!(address = %admin.address(), "admin port listening");
        let (probed, measured) = (server.clone(), server.clone());
        tokio::spawn(admin.serve(move || is_ready(&probed), move |page| measure(&measured, page)));
        Ok(())
    }

    /// Sends this process's log to standard error.
    pub fn start_logging(&self) {
        self.log.start();
    }
}

fn prefix(text: &str) -> Result<Url, &'static str> {
    text.trim().parse()
}
