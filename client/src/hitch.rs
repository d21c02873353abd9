//! Why an attempt at a call has failed, and whether it is worth another.

use std::time::Duration;

use tokio::time::timeout;
use tonic::{Code, Status};

use crate::Error;

/// Why an attempt failed.
pub enum Hitch {
    /// The coordinator is away or busy, and another attempt may succeed.
    Passing(String),
    /// A call has gone unanswered for this long.
    Silence(Duration),
    Final(Error),
}

impl<E: Into<Error>> From<E> for Hitch {
    fn from(error: E) -> Self {
        Self::Final(error.into())
    }
}

impl Hitch {
    pub fn of(status: Status) -> Self {
        let message = status.message();
        match status.code() {
            Code::Unavailable | Code::DeadlineExceeded => Self::Passing(message.into()),
            // These are how tonic reports a broken connection.
            Code::Unknown | Code::Cancelled | Code::Internal => {
                Self::Passing("the connection broke".into())
            }
            Code::InvalidArgument | Code::NotFound | Code::PermissionDenied => {
                Error::usage(message).into()
            }
            Code::Unimplemented => Error::failed("the server is no hgmis coordinator").into(),
            _ => Error::failed(message).into(),
        }
    }
}

pub async fn within<F: Future>(limit: Duration, future: F) -> Result<F::Output, Hitch> {
    timeout(limit, future).await.map_err(|_| Hitch::Silence(limit))
}
