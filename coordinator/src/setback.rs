//! Why an epoch ends without an answer.

use hgmis_proto::Malformed;

use crate::{plan::NodeId, store::StoreError};

#[derive(Clone, Debug, thiserror::Error)]
pub enum Setback {
    /// A node or the coordinator was told to stop. The job restarts, and is not to blame.
    #[error("{0} shut down")]
    Shutdown(String),
    /// A node died, froze or was cut off. The job restarts.
    #[error("{0}")]
    Lost(String),
    /// The first node lost its link to the second. The job restarts without one of them.
    #[error("{1}")]
    Cut((NodeId, NodeId), String),
    /// There was no room for the answer. The job restarts, as the culprit may be a passing upload.
    #[error("the coordinator's disk is full ({0})")]
    DiskFull(String),
    /// The system lacked something for the moment. The job restarts, and is not to blame.
    #[error("{0}")]
    Passing(String),
    /// The input has turned out to need more memory than was planned. The job starts afresh.
    #[error("its input needs more memory than was estimated")]
    Misjudged,
    /// A restart would end the same way.
    #[error("{0}")]
    Failed(String),
}

impl From<StoreError> for Setback {
    fn from(error: StoreError) -> Self {
        let setback = match &error {
            error if error.is_disk_full() => Self::DiskFull,
            error if error.is_passing() => Self::Passing,
            _ => Self::Failed,
        };
        setback(error.to_string())
    }
}

impl From<Malformed> for Setback {
    fn from(malformed: Malformed) -> Self {
        Self::Failed(format!("a node broke the protocol: {malformed}"))
    }
}
