//! One connection to the coordinator, and the deadlines of its calls.

use std::time::Duration;

use hgmis_proto::api::{Version, jobs_client::JobsClient};
use hgmis_transport::Channel;
use tokio::time::{sleep, timeout};
use tonic::{Response, Status, Streaming};

use crate::hitch::{Hitch, within};

/// The longest that the coordinator may take over one message.
const CALL_TIMEOUT: Duration = Duration::from_secs(60);

/// After this time without a message, the client asks whether the coordinator is there at all. A
/// job's status comes sooner.
const QUIET: Duration = Duration::from_millis(2200);

/// The least time that the coordinator gets to answer, however little patience the client has.
pub const LEAST_TIMEOUT: Duration = Duration::from_secs(2);

/// A connection that tells a frozen coordinator from a slow call. Clones share it.
#[derive(Clone)]
pub struct Line {
    channel: Channel,
    patience: Duration,
}

impl Line {
    /// A line that gives a frozen coordinator up after `patience`, unless that is zero.
    pub fn new(channel: Channel, patience: Duration) -> Self {
        Self { channel, patience: if patience.is_zero() { CALL_TIMEOUT } else { patience } }
    }

    pub fn stub(&self) -> JobsClient<Channel> {
        JobsClient::new(self.channel.clone())
    }

    /// Waits for `future`, which needs the coordinator.
    pub async fn wait<F: Future>(&self, future: F) -> Result<F::Output, Hitch> {
        let limit = self.patience.saturating_sub(QUIET).max(LEAST_TIMEOUT);
        let frozen = async {
            sleep(QUIET).await;
            while timeout(limit, self.stub().check_version(Version::ours())).await.is_ok() {
                sleep(QUIET).await;
            }
        };
        tokio::select! {
            biased;
            output = within(CALL_TIMEOUT, future) => output,
            () = frozen => Err(Hitch::Silence(QUIET + limit)),
        }
    }

    pub async fn reply<T>(
        &self,
        call: impl Future<Output = Result<Response<T>, Status>>,
    ) -> Result<T, Hitch> {
        self.wait(call).await?.map(Response::into_inner).map_err(Hitch::of)
    }

    async fn next<T>(&self, messages: &mut Streaming<T>) -> Result<Option<T>, Hitch> {
        self.wait(messages.message()).await?.map_err(Hitch::of)
    }

    /// The next message of a stream that cannot have ended yet.
    pub async fn expect_next<T>(&self, messages: &mut Streaming<T>) -> Result<T, Hitch> {
        self.next(messages).await?.ok_or_else(|| Hitch::Passing("it hung up".into()))
    }

    /// All messages that `call` answers with.
    pub async fn all<T>(
        &self,
        call: impl Future<Output = Result<Response<Streaming<T>>, Status>>,
    ) -> Result<Vec<T>, Hitch> {
        let (mut messages, mut all) = (self.reply(call).await?, Vec::new());
        while let Some(message) = self.next(&mut messages).await? {
            all.push(message);
        }
        Ok(all)
    }
}
