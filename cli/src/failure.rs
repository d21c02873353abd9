//! Why a command ends early, and with which exit status.

use std::fmt::Display;

use crate::terminal;

/// Why a command ends early.
#[derive(Debug)]
pub enum Failure {
    /// A failed job or a rejected set: exit status 1.
    Failed(String),
    /// Bad usage or input: exit status 2.
    Usage(String),
    /// Whoever read the output has had enough, which is no error.
    ClosedPipe,
}

impl Failure {
    /// A failed job or a rejected set.
    pub fn failed(cause: impl Display) -> Self {
        Self::Failed(cause.to_string())
    }

    /// Bad usage or input.
    pub fn usage(cause: impl Display) -> Self {
        Self::Usage(cause.to_string())
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> u8 {
        let (status, cause) = match self {
            Self::Failed(cause) => (1, cause),
            Self::Usage(cause) => (2, cause),
            Self::ClosedPipe => return 0,
        };
        terminal::insist(format_args!("error: {cause}"));
        status
    }
}

impl From<hgmis::Error> for Failure {
    fn from(error: hgmis::Error) -> Self {
        if error.is_usage() { Self::usage(error) } else { Self::failed(error) }
    }
}

impl From<hgmis::client::Error> for Failure {
    fn from(error: hgmis::client::Error) -> Self {
        match error {
            hgmis::client::Error::Usage(cause) => Self::Usage(cause),
            error => Self::failed(error),
        }
    }
}

impl From<hgmis_transport::Error> for Failure {
    fn from(error: hgmis_transport::Error) -> Self {
        if error.is_usage() { Self::usage(error) } else { Self::failed(error) }
    }
}
