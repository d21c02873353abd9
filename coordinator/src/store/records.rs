//! A file of checksummed protobuf records.
//!
//! The file is a run of blocks: a length, a CRC-32 of that length and the content, and the content.
//! Both numbers are little-endian and 32 bits wide. The first block is [`MAGIC`] and the format
//! version, and the last is [`END`], so that a truncated file never passes for a shorter one.

use std::{
    fs::File,
    io::{self, BufReader, BufWriter, Read, Write},
    marker::PhantomData,
    path::PathBuf,
};

use bytes::{Bytes, BytesMut};
use prost::Message;

use super::{FORMAT, StoreError};

const MAGIC: &[u8] = b"hgmis";

/// No protobuf message is this, since no field has the number 0.
const END: &[u8] = b"\0end";

/// Above any record, so that a damaged length allocates little.
const MAX_BLOCK: usize = 16 << 20;

/// A file goes to the disk in steps of this size, so that no other file's sync waits behind much.
const SYNC_BYTES: usize = 4 << 20;

fn checksum(length: [u8; 4], content: &[u8]) -> [u8; 4] {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&length);
    hasher.update(content);
    hasher.finalize().to_le_bytes()
}

/// Writes a file of `M` records. The file counts as damaged until it is finished.
pub struct Writer<M> {
    file: BufWriter<File>,
    path: PathBuf,
    durable: bool,
    unsynced: usize,
    buffer: Vec<u8>,
    record: PhantomData<fn(M)>,
}

impl<M: Message> Writer<M> {
    pub(super) fn create(path: PathBuf, durable: bool) -> Result<Self, StoreError> {
        let file = BufWriter::new(File::create(&path).map_err(StoreError::at(&path))?);
        let mut writer =
            Self { file, path, durable, unsynced: 0, buffer: Vec::new(), record: PhantomData };
        writer.write_block(|block| block.extend([MAGIC, &FORMAT.to_le_bytes()].concat()))?;
        Ok(writer)
    }

    pub fn write(&mut self, record: &M) -> Result<(), StoreError> {
        // Encoding fails only where a buffer cannot grow.
        self.write_block(|block| record.encode(block).unwrap_or_default())?;
        self.unsynced += self.buffer.len();
        if self.durable && self.unsynced >= SYNC_BYTES {
            self.unsynced = 0;
            self.file.get_ref().sync_data().map_err(StoreError::at(&self.path))?;
        }
        Ok(())
    }

    /// Ends the file, and waits until it is on disk.
    pub fn finish(mut self) -> Result<(), StoreError> {
        self.write_block(|block| block.extend(END))?;
        self.file
            .flush()
            .and_then(|()| if self.durable { self.file.get_ref().sync_all() } else { Ok(()) })
            .map_err(StoreError::at(&self.path))
    }

    fn write_block(&mut self, fill: impl FnOnce(&mut Vec<u8>)) -> Result<(), StoreError> {
        self.buffer.clear();
        self.buffer.extend([0; 8]);
        fill(&mut self.buffer);
        let (head, content) = self.buffer.split_at_mut(8);
        let length = (content.len() as u32).to_le_bytes();
        head.copy_from_slice([length, checksum(length, content)].as_flattened());
        self.file.write_all(&self.buffer).map_err(StoreError::at(&self.path))
    }
}

/// Reads a file of `M` records.
pub struct Reader<M> {
    file: BufReader<File>,
    path: PathBuf,
    buffer: BytesMut,
    record: PhantomData<fn() -> M>,
}

impl<M: Message + Default> Reader<M> {
    pub(super) fn open(path: PathBuf) -> Result<Self, StoreError> {
        let file = BufReader::new(File::open(&path).map_err(StoreError::at(&path))?);
        let mut reader = Self { file, path, buffer: BytesMut::new(), record: PhantomData };
        let first = reader.read_block()?;
        let format = first.strip_prefix(MAGIC).and_then(|rest| rest.first_chunk().copied());
        match format.map(u32::from_le_bytes) {
            None => Err(reader.damaged("it is no file of hgmis")),
            Some(format) if format > FORMAT => Err(StoreError::Newer { path: reader.path, format }),
            Some(_) => Ok(reader),
        }
    }

    /// The next record, or `None` at the end of the file.
    pub fn read(&mut self) -> Result<Option<M>, StoreError> {
        let block = self.read_block()?;
        if block == END {
            return Ok(None);
        }
        M::decode(block).map(Some).map_err(|error| self.damaged(error))
    }

    /// The error for something that is wrong in this file.
    pub fn damaged(&self, cause: impl ToString) -> StoreError {
        StoreError::Damaged { path: self.path.clone(), cause: cause.to_string() }
    }

    fn read_block(&mut self) -> Result<Bytes, StoreError> {
        let mut head = [[0; 4]; 2];
        self.file.read_exact(head.as_flattened_mut()).map_err(|error| self.unreadable(error))?;
        let [length, expected] = head;
        let size = u32::from_le_bytes(length) as usize;
        if size > MAX_BLOCK {
            return Err(self.damaged("a record has an impossible length"));
        }
        self.buffer.resize(size, 0);
        self.file.read_exact(&mut self.buffer).map_err(|error| self.unreadable(error))?;
        if checksum(length, &self.buffer) != expected {
            return Err(self.damaged("a record fails its checksum"));
        }
        Ok(self.buffer.split().freeze())
    }

    fn unreadable(&self, error: io::Error) -> StoreError {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => self.damaged("it is cut short"),
            _ => StoreError::at(&self.path)(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::{fs, path::Path};

    use super::*;

    fn read_all(path: &Path) -> Result<Vec<String>, StoreError> {
        let mut reader = Reader::open(path.into())?;
        std::iter::from_fn(|| reader.read().transpose()).collect()
    }

    #[test]
    fn every_flipped_bit_and_every_cut_is_noticed() {
        let directory = tempfile::tempdir().unwrap();
        let path = directory.path().join("records");
        let records = ["first", "", "third"].map(String::from);
        let mut writer = Writer::create(path.clone(), false).unwrap();
        records.iter().for_each(|record| writer.write(record).unwrap());
        writer.finish().unwrap();
        assert_eq!(read_all(&path).unwrap(), records);

        let whole = fs::read(&path).unwrap();
        let cuts = (0..whole.len()).map(|length| whole[..length].to_vec());
        let flips = (0..whole.len() * 8).map(|bit| {
            let mut bytes = whole.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            bytes
        });
        for bytes in cuts.chain(flips) {
            fs::write(&path, bytes).unwrap();
            assert!(matches!(read_all(&path), Err(StoreError::Damaged { .. })));
        }
    }
}
