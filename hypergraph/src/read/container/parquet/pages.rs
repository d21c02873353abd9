//! The pages of one column in one row group: unpacked, checked, and with their memory claimed.
//!
//! The crate is told that they are not compressed. Its own codecs would allocate whatever a page
//! claims, and would bring a second zstd.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use bytes::Bytes;
use parquet::basic::{CompressionCodec, Encoding};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::ParquetError;
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::serialized_reader::SerializedPageReader;
use parquet::schema::types::ColumnDescPtr;

use super::delta::sum_of_lengths;
use super::{Carried, codec, damaged};
use crate::limits;
use crate::read::Fault;
use crate::read::allowance::{Allowance, Loan};

pub(super) const PAGE: &str = "a page of the Parquet file";
/// The memory of a decoded value with its levels, once their vectors have doubled.
const VALUE: usize = 80;

/// The cells and the bytes that a file may still unpack to.
#[derive(Clone)]
pub(super) struct Growth(Arc<AtomicU64>);

impl Growth {
    pub fn of(file_size: usize) -> Self {
        Self(Arc::new(limits::expansion_of(file_size as u64).into()))
    }

    pub fn add(&self, count: usize) -> Result<(), Fault> {
        let left = self.0.try_update(Relaxed, Relaxed, |left| left.checked_sub(count as u64));
        left.map(drop).map_err(|_| {
            Fault::new(format!(
                "the Parquet file unpacks to over {} times its size, the limit; if that is right, \
                 write it as CSV",
                limits::EXPANSION
            ))
        })
    }
}

pub(super) struct Pages {
    pub column: ColumnDescPtr,
    /// Is set when the values that have been decoded are dropped.
    pub is_new_batch: Arc<AtomicBool>,
    pub growth: Growth,
    packed: SerializedPageReader<Bytes>,
    codec: CompressionCodec,
    memory: Allowance,
    loan: Loan,
    /// The memory of the dictionary, of the pages that the batch has drawn on, and of the last.
    dictionary: usize,
    batch: usize,
    last: usize,
}

impl Pages {
    pub fn new(
        file: &Arc<Bytes>,
        chunk: &ColumnChunkMetaData,
        memory: &Allowance,
        growth: Growth,
    ) -> Result<Self, Fault> {
        let bare =
            chunk.clone().into_builder().set_compression_codec(CompressionCodec::UNCOMPRESSED);
        Ok(Self {
            column: chunk.column_descr_ptr(),
            is_new_batch: Arc::default(),
            growth,
            packed: SerializedPageReader::new(file.clone(), &bare.build()?, 0, None)?,
            codec: chunk.compression_codec(),
            memory: memory.afresh(),
            loan: memory.loan(),
            dictionary: 0,
            batch: 0,
            last: 0,
        })
    }

    fn prepare(&mut self, mut page: Page) -> Result<Page, Fault> {
        if self.is_new_batch.swap(false, Relaxed) {
            self.batch = self.last;
        }
        self.unpack(&mut page)?;
        let (values, mut bytes) = (page.num_values(), page.buffer().len());
        let is_delta = matches!(
            page.encoding(),
            Encoding::DELTA_BYTE_ARRAY | Encoding::DELTA_LENGTH_BYTE_ARRAY
        );
        // Other pages are decoded a batch of values at a time.
        if is_delta || page.is_dictionary_page() || self.column.max_rep_level() > 0 {
            self.growth.add(values as usize)?;
            bytes = bytes.saturating_add(VALUE.saturating_mul(values as usize));
        }
        if is_delta {
            let shared = self.shared_prefixes(&page).ok_or_else(|| damaged("a page is unsound"))?;
            bytes = bytes.saturating_add(shared);
        }
        self.growth.add(page.buffer().len())?;
        self.claim(bytes)?;
        if page.is_dictionary_page() {
            self.dictionary += bytes;
        } else {
            (self.batch, self.last) = (self.batch + bytes, bytes);
        }
        Ok(page)
    }

    fn claim(&mut self, bytes: usize) -> Result<(), Fault> {
        self.loan.raise_to(bytes.saturating_add(self.dictionary + self.batch) as u64, PAGE)
    }

    fn unpack(&mut self, page: &mut Page) -> Result<(), Fault> {
        let levels = levels_apart(page);
        let buffer = match page {
            _ if self.codec == CompressionCodec::UNCOMPRESSED => return Ok(()),
            Page::DataPageV2 { is_compressed: false, .. } => return Ok(()),
            Page::DataPage { buf, .. }
            | Page::DataPageV2 { buf, .. }
            | Page::DictionaryPage { buf, .. } => buf,
        };
        let mut unpacked = buffer.get(..levels).ok_or_else(|| damaged("a page is short"))?.to_vec();
        if buffer.len() > levels {
            let (packed, memory) = (buffer.slice(levels..), self.memory.afresh());
            let allowed = self.growth.0.load(Relaxed).saturating_mul(2);
            codec::unpack(self.codec, packed, &mut unpacked, &memory, &mut |bytes| {
                // A codec asks for up to twice what it fills.
                if bytes as u64 > allowed { self.growth.add(bytes) } else { self.claim(bytes) }
            })?;
        }
        *buffer = unpacked.into();
        Ok(())
    }

    /// The bytes that the strings of a page in a delta encoding take from the strings before them.
    fn shared_prefixes(&self, page: &Page) -> Option<usize> {
        let mut rest = page.buffer().get(levels_apart(page)..)?;
        if let Page::DataPage { rep_level_encoding, def_level_encoding, .. } = page {
            let most = [self.column.max_rep_level(), self.column.max_def_level()];
            for (most, encoding) in most.into_iter().zip([rep_level_encoding, def_level_encoding]) {
                if most > 0 {
                    let length = u32::from_le_bytes(*rest.split_off(..4)?.first_chunk()?);
                    rest.split_off(..length as usize).filter(|_| *encoding == Encoding::RLE)?;
                }
            }
        }
        let mut shared = 0;
        if page.encoding() == Encoding::DELTA_BYTE_ARRAY {
            shared = sum_of_lengths(&mut rest, page.num_values())?;
        }
        sum_of_lengths(&mut rest, page.num_values()).and(usize::try_from(shared).ok())
    }
}

/// The bytes of levels that a page of version 2 starts with, which are never compressed.
fn levels_apart(page: &Page) -> usize {
    match *page {
        Page::DataPageV2 { def_levels_byte_len, rep_levels_byte_len, .. } => {
            def_levels_byte_len as usize + rep_levels_byte_len as usize
        }
        _ => 0,
    }
}

impl Iterator for Pages {
    type Item = Result<Page, ParquetError>;

    fn next(&mut self) -> Option<Self::Item> {
        let carry = |fault: Fault| ParquetError::External(Box::new(Carried(fault.into_cause())));
        Some(self.packed.next()?.and_then(|page| self.prepare(page).map_err(carry)))
    }
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>, ParquetError> {
        self.next().transpose()
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>, ParquetError> {
        self.packed.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<(), ParquetError> {
        self.packed.skip_next_page()
    }

    fn at_record_boundary(&mut self) -> Result<bool, ParquetError> {
        self.packed.at_record_boundary()
    }
}
