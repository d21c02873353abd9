//! Unpacks a page, and claims its memory first.

use std::io::{BufReader, Cursor, Read};

use bytes::Bytes;
use lz4_flex::block::DecompressError;
use parquet::basic::CompressionCodec;

use super::damaged;
use crate::read::Fault;
use crate::read::allowance::Allowance;
use crate::read::text::Codec;

/// Is told each size that a page is about to reach, and may refuse it.
pub(super) type Claim<'a> = &'a mut dyn FnMut(usize) -> Result<(), Fault>;

/// Appends to `page` what `packed` unpacks to.
pub(super) fn unpack(
    codec: CompressionCodec,
    packed: Bytes,
    page: &mut Vec<u8>,
    memory: &Allowance,
    claim: Claim,
) -> Result<(), Fault> {
    let stream = |codec: Codec| {
        codec.decoder(BufReader::new(Box::new(Cursor::new(packed.clone()))), memory.loan())
    };
    match codec {
        CompressionCodec::SNAPPY => {
            let buffer = grow(page, snap::raw::decompress_len(&packed).map_err(damaged)?, claim)?;
            snap::raw::Decoder::new().decompress(&packed, buffer).map(drop).map_err(damaged)
        }
        CompressionCodec::GZIP => drain(stream(Codec::Gzip), page, claim),
        CompressionCodec::ZSTD => drain(stream(Codec::Zstd), page, claim),
        // This byte asks for a window of up to a gibibyte, which the standard does not allow.
        CompressionCodec::BROTLI if packed.first() == Some(&0x11) => Err(damaged("a bad window")),
        CompressionCodec::BROTLI => {
            drain(brotli_decompressor::Decompressor::new(&packed[..], 1 << 12), page, claim)
        }
        CompressionCodec::LZ4 => match hadoop_blocks(&packed) {
            Some(blocks) => blocks.into_iter().try_for_each(|block| lz4(block, page, claim)),
            None => lz4(&packed, page, claim),
        },
        CompressionCodec::LZ4_RAW => lz4(&packed, page, claim),
        _ => Err(Fault::new(format!(
            "the Parquet file is packed with {codec}, which is not read: write it with Snappy"
        ))),
    }
}

/// Lengthens `page` by `more` bytes, and gives those.
fn grow<'a>(page: &'a mut Vec<u8>, more: usize, claim: Claim) -> Result<&'a mut [u8], Fault> {
    let start = page.len();
    claim(start.saturating_add(more))?;
    page.reserve_exact(more);
    page.resize(start + more, 0);
    Ok(&mut page[start..])
}

fn drain(mut decoder: impl Read, page: &mut Vec<u8>, claim: Claim) -> Result<(), Fault> {
    loop {
        let more = (page.len() / 2).max(1 << 12);
        claim(page.len() + more)?;
        page.reserve_exact(more);
        if decoder.by_ref().take(more as u64).read_to_end(page).map_err(damaged)? < more {
            return Ok(());
        }
    }
}

/// A block does not say what size it unpacks to, so it is tried with larger and larger ones.
fn lz4(block: &[u8], page: &mut Vec<u8>, claim: Claim) -> Result<(), Fault> {
    let (start, mut size) = (page.len(), 4 * block.len() + 1);
    loop {
        let unpacked = lz4_flex::block::decompress_into(block, grow(page, size, claim)?);
        page.truncate(start + unpacked.as_ref().map_or(0, |&length| length));
        match unpacked {
            Err(DecompressError::OutputTooSmall { .. }) => size *= 2,
            done => return done.map(drop).map_err(damaged),
        }
    }
}

/// The blocks of `packed`, if each has its two sizes before it, as Spark writes them. Other writers
/// give this codec one bare block.
fn hadoop_blocks(mut packed: &[u8]) -> Option<Vec<&[u8]>> {
    let mut blocks = Vec::new();
    while !packed.is_empty() {
        let length = u32::from_be_bytes(*packed.split_off(..8)?.last_chunk()?);
        blocks.push(packed.split_off(..length as usize).filter(|block| !block.is_empty())?);
    }
    Some(blocks)
}
