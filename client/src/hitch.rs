//! One attempt at a call: its deadline, and whether its failure is worth another.

use std::time::Duration;

use tokio::time::timeout;
use tonic::{Code, Response, Status, Streaming};

use crate::Error;

/// The longest that the coordinator may take over one message.
pub const CALL_TIMEOUT: Duration = Duration::from_secs(60);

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
            Code::InvalidArgument | Code::NotFound => Error::usage(message).into(),
            Code::Unimplemented => Error::failed("the server is no hgmis coordinator").into(),
            _ => Error::failed(message).into(),
        }
    }
}

pub async fn within<F: Future>(limit: Duration, future: F) -> Result<F::Output, Hitch> {
    timeout(limit, future).await.map_err(|_| Hitch::Silence(limit))
}

pub async fn reply<T>(call: impl Future<Output = Result<Response<T>, Status>>) -> Result<T, Hitch> {
    within(CALL_TIMEOUT, call).await?.map(Response::into_inner).map_err(Hitch::of)
}

pub async fn next<T>(messages: &mut Streaming<T>) -> Result<Option<T>, Hitch> {
    within(CALL_TIMEOUT, messages.message()).await?.map_err(Hitch::of)
}

/// The next message of a stream that cannot have ended yet.
pub async fn expect_next<T>(messages: &mut Streaming<T>) -> Result<T, Hitch> {
    next(messages).await?.ok_or_else(|| Hitch::Passing("it hung up".into()))
}

pub async fn all<T>(mut messages: Streaming<T>) -> Result<Vec<T>, Hitch> {
    let mut all = Vec::new();
    while let Some(message) = next(&mut messages).await? {
        all.push(message);
    }
    Ok(all)
}
