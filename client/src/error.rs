//! Why a call fails.

use std::fmt::Display;

/// Why a call failed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The caller's input, settings or job id are at fault.
    #[error("{0}")]
    Usage(String),
    /// The job failed, or the coordinator refused it or stayed away.
    #[error("{0}")]
    Failed(String),
}

impl Error {
    pub(crate) fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }

    pub(crate) fn failed(cause: impl Display) -> Self {
        Self::Failed(cause.to_string())
    }
}

impl From<hgmis_core::Error> for Error {
    fn from(error: hgmis_core::Error) -> Self {
        if error.is_usage() { Self::usage(error) } else { Self::failed(error) }
    }
}

#[doc(hidden)]
impl From<hgmis_hypergraph::ReadError> for Error {
    fn from(error: hgmis_hypergraph::ReadError) -> Self {
        Self::usage(error)
    }
}

impl From<hgmis_transport::Error> for Error {
    fn from(error: hgmis_transport::Error) -> Self {
        if error.is_usage() { Self::usage(error) } else { Self::failed(error) }
    }
}
