//! What can go wrong with a connection, sorted by what the caller should do about it.

use std::{io, net::SocketAddr, path::PathBuf};

/// A failure to set up, reach or run a server.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Nothing answers yet. Trying again may help.
    #[error("cannot reach {url}: {cause}")]
    Unreachable {
        /// The server.
        url: String,
        /// What the network said.
        cause: String,
    },
    /// The server answers, but one side does not accept the other's token or certificate.
    #[error("cannot connect to {url}: {cause}")]
    Refused {
        /// The server.
        url: String,
        /// Who refused what, and the remedy.
        cause: String,
    },
    /// The settings are malformed, or contradict each other.
    #[error("{0}")]
    Settings(String),
    /// A certificate or key file is unusable.
    #[error("{}: {cause}", path.display())]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The address is taken, or is not this machine's.
    #[error("cannot listen on {address}: {cause}")]
    Bind {
        /// The address asked for.
        address: SocketAddr,
        /// What the system said.
        cause: io::Error,
    },
    /// A server could not go on.
    #[error("the server failed: {0}")]
    Serve(String),
}

impl Error {
    /// Whether the same call may succeed later, with no change to anyone's settings.
    pub fn is_transient(&self) -> bool {
        matches!(self, Self::Unreachable { .. })
    }

    /// Whether this process's own settings are at fault.
    pub fn is_usage(&self) -> bool {
        matches!(self, Self::Settings(_) | Self::File { .. })
    }
}

/// An error and its sources, outermost first.
pub(crate) fn causes<'a>(
    error: &'a (dyn std::error::Error + 'static),
) -> impl Iterator<Item = &'a (dyn std::error::Error + 'static)> {
    std::iter::successors(Some(error), |error| error.source())
}

/// The innermost cause. The layers above it say little more than "transport error".
pub(crate) fn root_cause(error: &(dyn std::error::Error + 'static)) -> String {
    causes(error).last().unwrap_or(error).to_string()
}
