//! What only the coordinator and its nodes share.

use bytes::Bytes;
use serde::{Serialize, de::DeserializeOwned};

use crate::{Malformed, fleet};

/// One start of one job. A later start has a larger epoch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Epoch(pub u64);

impl fleet::Command {
    /// A command for `epoch`.
    pub fn new(epoch: Epoch, kind: fleet::command::Kind) -> Self {
        Self { epoch: epoch.0, kind: Some(kind) }
    }
}

impl fleet::Event {
    /// An event of `epoch`.
    pub fn new(epoch: Epoch, kind: fleet::event::Kind) -> Self {
        Self { epoch: epoch.0, kind: Some(kind) }
    }
}

/// A value of the algorithms, for a process with the same fingerprint. Never store this.
pub fn encode(value: &impl Serialize) -> Bytes {
    // Only a sequence of unknown length fails to encode, and `decode` would refuse the result.
    postcard::to_stdvec(value).unwrap_or_default().into()
}

/// The reverse of [`encode`].
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Malformed> {
    postcard::from_bytes(bytes)
        .map_err(|error| Malformed(format!("unreadable {}: {error}", std::any::type_name::<T>())))
}
