//! The connections between hgmis processes: who may call, how the bytes are protected, and how a
//! server shows its health. The crate knows no hgmis message, so all of them get the same guard.
//!
//! This crate is internal, and has no stable API: programs use the `hgmis` crate.
//!
//! ```
//! use hgmis_transport::{Listener, Security, Services, connect};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), hgmis_transport::Error> {
//! let security = Security { token: Some("sesame".parse()?), ..Security::default() };
//! let listener = Listener::bind(([127, 0, 0, 1], 0).into(), &security)?;
//! let url = listener.url();
//! tokio::spawn(listener.serve(Services::default(), std::future::pending()));
//!
//! let channel = connect(&url, &security).await?; // Hand it to any generated client.
//!
//! let refusal = connect(&url, &Security::default()).await.unwrap_err();
//! assert!(!refusal.is_transient());
//! # Ok(())
//! # }
//! ```

mod accept;
mod admin;
mod client;
mod connection;
mod dial;
mod error;
mod server;
mod services;
mod shutdown;
mod silence;
mod socket;
mod tls;
mod token;
mod tuning;

pub use admin::{Admin, Metrics};
pub use client::{Channel, check_url, connect, connect_narrow, connect_within};
pub use connection::is_crowded;
pub use error::Error;
pub use server::{Listener, Origin};
pub use services::Services;
pub use shutdown::termination;
pub use silence::Silence;
pub use tls::{Tls, TlsFiles};
pub use token::Token;

/// What a process shows to others and demands of them. The default suits loopback only.
#[derive(Clone, Debug, Default)]
pub struct Security {
    /// Sent with every call, and demanded of every caller.
    pub token: Option<Token>,
    /// Encrypts every connection, outgoing and incoming.
    pub tls: Option<Tls>,
    /// Lets a server listen beyond loopback although it admits anyone.
    pub insecure: bool,
}

impl Security {
    fn authenticates_callers(&self) -> bool {
        self.token.is_some() || self.tls.as_ref().is_some_and(Tls::is_mutual)
    }
}
