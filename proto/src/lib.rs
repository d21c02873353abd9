//! The gRPC protocol and the stored records of hgmis, and their conversions to the model.
//!
//! This crate is internal, and has no stable API: programs use the `hgmis` crate.
//!
//! ```
//! use hgmis_hypergraph::{Batch, VertexId};
//! use hgmis_proto::{Unpacker, pack};
//!
//! let mut batch = Batch::default();
//! batch.push(&[VertexId(0), VertexId(2)], 1);
//! let mut unpacker = Unpacker::new(3);
//! for piece in pack(batch.clone()) {
//!     assert_eq!(unpacker.push(&piece)?, Some(batch.clone()));
//! }
//! # Ok::<(), hgmis_proto::Malformed>(())
//! ```

mod checksum;
mod heartbeat;
mod input;
mod internal;
mod lanes;
mod options;
mod packed;
mod status;
mod version;

#[allow(missing_docs, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/generated.rs"));
}

pub use checksum::Checksum;
pub use generated::hgmis::{fleet::v1 as fleet, store::v1 as store, v1 as api};
pub use heartbeat::{Inbox, Lost, with_heartbeats};
pub use internal::{Epoch, decode, encode};
pub use lanes::Lanes;
pub use packed::{Unpacker, pack, plain_batch};

/// The encoded descriptors of all .proto files, for gRPC reflection.
pub const DESCRIPTORS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/descriptors.bin"));

/// The size to which large data is cut: far below gRPC's limit, and small enough to stay in cache.
pub const PIECE_BYTES: usize = 256 << 10;

/// What is wrong with a message.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Malformed(pub String);

impl Malformed {
    /// A message is malformed for this reason.
    pub fn new(reason: impl ToString) -> Self {
        Self(reason.to_string())
    }
}

impl From<Malformed> for tonic::Status {
    fn from(malformed: Malformed) -> Self {
        Self::invalid_argument(malformed.0)
    }
}
