//! A file's rows in batches, decoded ahead on a thread of their own.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};

use super::cells::Cells;
use super::chunk::Chunk;
use super::pages::{Growth, Pages};
use super::{FILE, File, damaged};
use crate::read::Fault;
use crate::read::container::contain::contain;

/// The cells of a batch, unless the table is so wide that it would have under `FEWEST_ROWS`.
const CELLS: usize = 1 << 14;
const FEWEST_ROWS: usize = 16;
/// The batches that may wait for their turn: enough to last while a page is unpacked.
const WAITING: usize = 16;

#[derive(Default)]
pub(super) struct Batch {
    pub rows: usize,
    /// For each column, its cells if it is read.
    pub cells: Vec<Option<Cells>>,
}

pub(super) struct Batches {
    /// Here until a thread takes it over.
    decoder: Option<Decoder>,
    ahead: Option<Ahead>,
}

/// The batches that a thread decodes, and that thread.
type Ahead = (Receiver<Result<Batch, Fault>>, JoinHandle<()>);

impl Batches {
    /// `leaves` has the leaf of the schema for each column that is read.
    pub fn new(file: Arc<File>, leaves: Vec<Option<usize>>) -> Self {
        let growth = Growth::of(file.bytes.len());
        let decoder = Decoder { file, leaves, growth, groups: 0, chunks: Vec::new(), rows_left: 0 };
        Self { decoder: Some(decoder), ahead: None }
    }

    /// The next batch. If there is to be a thread, the first call that `may_spawn` starts it.
    pub fn next(&mut self, may_spawn: bool) -> Result<Option<Batch>, Fault> {
        if let Some(mut decoder) = self.decoder.take_if(|_| may_spawn) {
            let (sender, receiver) = mpsc::sync_channel(WAITING);
            let thread = thread::Builder::new().spawn(move || {
                while let Some(batch) = decoder.next().transpose() {
                    let has_failed = batch.is_err();
                    if sender.send(batch).is_err() || has_failed {
                        return;
                    }
                }
            })?;
            self.ahead = Some((receiver, thread));
        }
        match (&mut self.decoder, &self.ahead) {
            (Some(decoder), _) => decoder.next(),
            (_, ahead) => ahead.as_ref().and_then(|(receiver, _)| receiver.recv().ok()).transpose(),
        }
    }
}

/// The thread's loans must end with the reading.
impl Drop for Batches {
    fn drop(&mut self) {
        if let Some((receiver, thread)) = self.ahead.take() {
            drop(receiver);
            _ = thread.join();
        }
    }
}

struct Decoder {
    file: Arc<File>,
    leaves: Vec<Option<usize>>,
    growth: Growth,
    /// The row groups that have been begun, and the columns and the rows left of the last.
    groups: usize,
    chunks: Vec<Option<Chunk>>,
    rows_left: usize,
}

impl Decoder {
    fn next(&mut self) -> Result<Option<Batch>, Fault> {
        contain(FILE, || {
            while self.rows_left == 0 {
                if !self.begin_group()? {
                    return Ok(None);
                }
            }
            let columns = self.leaves.iter().flatten().count().max(1);
            let rows = self.rows_left.min((CELLS / columns).max(FEWEST_ROWS));
            self.rows_left -= rows;
            let decode = |chunk: &mut Chunk| {
                chunk.decode(rows, self.rows_left == 0, self.file.memory.loan())
            };
            let cells = self.chunks.iter_mut().map(|chunk| chunk.as_mut().map(decode).transpose());
            Ok(Some(Batch { rows, cells: cells.collect::<Result<_, _>>()? }))
        })
    }

    /// Begins the next row group, and says whether there was one.
    fn begin_group(&mut self) -> Result<bool, Fault> {
        let File { bytes, metadata, memory } = &*self.file;
        let Some(group) = metadata.row_groups().get(self.groups) else { return Ok(false) };
        self.groups += 1;
        self.rows_left = usize::try_from(group.num_rows()).map_err(damaged)?;
        self.growth.add(self.rows_left.saturating_mul(self.leaves.len().max(1)))?;
        let chunk = |leaf| {
            Pages::new(bytes, group.column(leaf), memory, self.growth.clone()).map(Chunk::new)
        };
        let chunks = self.leaves.iter().map(|leaf| leaf.map(chunk).transpose());
        self.chunks = chunks.collect::<Result<_, _>>()?;
        Ok(true)
    }
}
