//! The files of a job whose nodes read the input themselves.

use std::fs;

use hgmis_proto::{api::VertexData, store::InputFile};
use hgmis_storage::File;

use super::{HYPEREDGES, INPUT, JobId, Sealed, Store, StoreError, VERTICES, records::Reader};

impl Store {
    /// Binds an `upload` without hyperedges to the `files` of its input.
    pub fn bind(&self, upload: &Sealed, files: Vec<File>) -> Result<(), StoreError> {
        // An older version must fail such a job, and not solve it as one without hyperedges.
        let hyperedges = upload.0.path().join(HYPEREDGES);
        fs::remove_file(&hyperedges).map_err(StoreError::at(&hyperedges))?;
        self.replace(&upload.0.path().join(INPUT), files.into_iter().map(InputFile::from))
    }

    /// The files of the job's input, as they were at submission.
    pub fn input_files(&self, id: JobId) -> Result<Vec<InputFile>, StoreError> {
        let mut records = Reader::open(self.directory(id).join(INPUT))?;
        std::iter::from_fn(|| records.read().transpose()).collect()
    }

    /// Stores the names or weights that the nodes have read beside the user's marks, if `pieces`
    /// last until an empty one.
    pub fn save_vertices(
        &self,
        id: JobId,
        pieces: impl Iterator<Item = VertexData>,
    ) -> Result<(), StoreError> {
        self.save_if_whole(id, VERTICES, |writer| {
            let mut earlier = self.vertices(id)?;
            while let Some(VertexData { marks, .. }) = earlier.read()? {
                if marks.is_some() {
                    writer.write(&VertexData { marks, ..VertexData::default() })?;
                }
            }
            for piece in pieces {
                if piece == VertexData::default() {
                    return Ok(true);
                }
                writer.write(&piece)?;
            }
            Ok(false)
        })
    }
}
