//! Tries a request again while its failure may pass, and puts failures into words.
//!
//! No text of the store's or of its client's is handed on: those quote the endpoint and the key.

use std::error::Error as _;
use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::time::Duration;

use object_store::Error;
use object_store::client::{HttpError, HttpErrorKind};
use tokio::time::{Instant, sleep, timeout};

use crate::file::{absent, changed};

/// The pause between attempts doubles from the first of these to the second.
const PAUSE: (Duration, Duration) = (Duration::from_millis(50), Duration::from_secs(2));

/// The longest that one attempt takes.
const ATTEMPT: Duration = Duration::from_secs(30);

/// How long a reader waits.
#[derive(Clone)]
pub(crate) struct Patience {
    /// For one request, over all its attempts.
    pub limit: Duration,
    pub is_stopped: Arc<dyn Fn() -> bool + Send + Sync>,
}

impl Default for Patience {
    fn default() -> Self {
        Self { limit: Duration::from_secs(20), is_stopped: Arc::new(|| false) }
    }
}

impl Patience {
    pub fn unless_stopped(&self) -> io::Result<()> {
        if (self.is_stopped)() { Err(io::Error::other("the reading was stopped")) } else { Ok(()) }
    }

    pub async fn retry<T, F: Future<Output = Result<T, Error>>>(
        &self,
        request: impl Fn() -> F,
    ) -> io::Result<T> {
        let (deadline, mut pause) = (Instant::now() + self.limit, PAUSE.0);
        loop {
            let left = deadline.saturating_duration_since(Instant::now());
            let cause = match timeout(left.clamp(PAUSE.1, ATTEMPT), request()).await {
                Ok(Ok(reply)) => return Ok(reply),
                Ok(Err(error)) => passing(&error)?,
                Err(_) => "it does not answer".into(),
            };
            if Instant::now() + pause >= deadline {
                let cause = format!("the store has failed for {:?}: {cause}", self.limit);
                return Err(io::Error::new(ErrorKind::TimedOut, cause));
            }
            sleep(pause).await;
            pause = PAUSE.1.min(2 * pause);
        }
    }
}

/// The cause of an `error` that may pass. Any other is the result's error.
fn passing(error: &Error) -> io::Result<String> {
    let text = error.to_string();
    // The crate keeps the type private that has the status.
    let status = text.split_once("status code: ").and_then(|(_, rest)| rest.get(..3)?.parse().ok());
    let mut causes = std::iter::successors(error.source(), |&cause| cause.source());
    let transport = causes.find_map(|cause| cause.downcast_ref::<HttpError>()).map(HttpError::kind);
    let lasting = match (error, status, transport) {
        (Error::NotFound { .. }, ..) | (_, Some(404), _) => return Err(absent()),
        (_, Some(416), _) => return Err(changed()),
        (_, Some(401 | 403), _) => {
            "the store denies access: check the AWS_* credentials, and what they may read".into()
        }
        (_, Some(status @ (408 | 429 | 500..)), _) => return Ok(format!("it answers {status}")),
        (_, Some::<u16>(status), _) => {
            format!("the store answers {status}: check AWS_REGION and AWS_ENDPOINT_URL")
        }
        (.., Some(HttpErrorKind::Connect)) => {
            return Ok("no connection: check AWS_ENDPOINT_URL, and the certificate there".into());
        }
        (.., Some(_)) => return Ok("the connection breaks".into()),
        _ => "the store does not answer as S3 does: check AWS_REGION and AWS_ENDPOINT_URL".into(),
    };
    Err(io::Error::other::<String>(lasting))
}
