//! The file of a search's best set so far.

use bytes::Bytes;
use hgmis_proto::{PIECE_BYTES, store::KeptRecord};

use super::{JobId, KEPT, Store, StoreError, records::Reader};

/// A search's best set so far. Its fields are as in [`KeptRecord`].
#[derive(Default)]
pub struct Kept {
    pub members: Vec<u8>,
    pub steps: u64,
    pub repeats: bool,
}

impl Store {
    pub fn save_kept(&self, id: JobId, kept: &Kept) -> Result<(), StoreError> {
        let &Kept { ref members, steps, repeats } = kept;
        let record =
            |members| KeptRecord { members: Bytes::copy_from_slice(members), steps, repeats };
        self.replace(&self.directory(id).join(KEPT), members.chunks(PIECE_BYTES).map(record))
    }

    /// The job's kept set, if it has one. Its bitmap must have `bytes` bytes.
    pub fn kept(&self, id: JobId, bytes: usize) -> Result<Option<Kept>, StoreError> {
        let path = self.directory(id).join(KEPT);
        if !path.try_exists().map_err(StoreError::at(&path))? {
            return Ok(None);
        }
        let (mut records, mut kept) = (Reader::open(path)?, Kept::default());
        while let Some(KeptRecord { members, steps, repeats }) = records.read()? {
            kept.members.extend_from_slice(&members);
            (kept.steps, kept.repeats) = (steps, repeats);
        }
        if kept.members.len() != bytes {
            return Err(records.damaged("its set is not one of this job"));
        }
        Ok(Some(kept))
    }
}
