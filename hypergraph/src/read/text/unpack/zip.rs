//! A zip archive that holds one file.
//!
//! Its list of files stands at its end, so the archive is held in memory. The zip crate's entries
//! borrow their archive and cannot be handed on as a stream, so only its list is used here.

use std::io::{self, BufReader, Cursor, Read};
use std::path::PathBuf;

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::guard::Guard;
use super::{Codec, is_litter, second_file};
use crate::read::allowance::Loan;
use crate::read::text::{Bytes, Held};
use crate::read::{Context, Fault};

/// The files that mark an Office Open XML package, and an OpenDocument one.
const WORKBOOK_MARKS: [&str; 2] = ["[Content_Types].xml", "mimetype"];
/// What starts each entry of the list of files, and the memory that the zip crate takes for one.
const ENTRY: (&[u8], usize) = (b"PK\x01\x02", 512);

const WHAT: &str = "the zip archive, which is held whole,";

/// Whether `start` is that of a first file, or of an archive without any.
pub(super) fn is_zip(start: &[u8]) -> bool {
    matches!(start, [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..])
}

pub(super) enum Content {
    /// The one file, unpacked.
    File(Bytes),
    /// The whole archive, as it came.
    Workbook(Bytes),
}

/// Opens the archive in `input`. The name of its one file goes to `path`.
pub(super) fn open(
    input: Bytes,
    path: &mut PathBuf,
    context: &Context,
    guard: &mut Guard,
) -> Result<Content, Fault> {
    let mut held = Held::read(input, &context.memory, WHAT)?;
    held.loan.add(memchr::memmem::find_iter(held.as_ref(), ENTRY.0).count() * ENTRY.1, WHAT)?;
    let mut archive = ZipArchive::new(Cursor::new(held)).map_err(damaged)?;
    if WORKBOOK_MARKS.iter().any(|mark| archive.index_for_name(mark).is_some()) {
        return Ok(Content::Workbook(Box::new(Cursor::new(archive.into_inner().into_inner()))));
    }
    let index;
    (index, *path) = only_file(&archive)?;
    let file = archive.by_index_raw(index).map_err(damaged)?;
    if file.encrypted() {
        return Err(Fault::new("the zip archive is encrypted: unpack it first"));
    }
    let (method, start, length) = (file.compression(), file.data_start(), file.compressed_size());
    let expected = (file.crc32(), file.size() as u32);
    drop(file);

    let mut packed = archive.into_inner();
    packed.set_position(start.unwrap_or_default());
    let decoder = decoder(method, context.memory.loan())?;
    Ok(Content::File(guard.watch(
        "zip",
        Box::new(context.meter.count(packed.take(length), length)),
        |packed| Box::new(Checked { file: CrcReader::new(decoder(packed)), expected }),
    )))
}

fn only_file(archive: &ZipArchive<Cursor<Held>>) -> Result<(usize, PathBuf), Fault> {
    let mut only = None;
    for index in 0..archive.len() {
        let entry = archive.by_index_data(index).map_err(damaged)?;
        let name = PathBuf::from(&*entry.name().map_err(damaged)?);
        if entry.is_file() && !is_litter(&name) {
            if only.is_some() || archive.has_duplicate_names() {
                return Err(second_file("zip archive", &name).into());
            }
            only = Some((index, name));
        }
    }
    only.ok_or_else(|| Fault::new("the zip archive holds no file"))
}

type Decoder = Box<dyn FnOnce(BufReader<Bytes>) -> Bytes>;

fn decoder(method: CompressionMethod, loan: Loan) -> Result<Decoder, Fault> {
    let codec = match method {
        CompressionMethod::STORE => return Ok(Box::new(|packed| Box::new(packed))),
        CompressionMethod::DEFLATE => {
            return Ok(Box::new(|packed| Box::new(DeflateDecoder::new(packed))));
        }
        CompressionMethod::BZIP2 => Codec::Bzip2,
        CompressionMethod::XZ => Codec::Xz,
        CompressionMethod::ZSTD => Codec::Zstd,
        _ => {
            return Err(Fault::new(
                "the zip archive's method is none of deflate, bzip2, xz and zstd: unpack it first",
            ));
        }
    };
    Ok(Box::new(move |packed| codec.decoder(packed, loan)))
}

fn damaged(error: ZipError) -> Fault {
    Fault::new(format!("cannot unpack the zip data, which is cut short or damaged: {error}"))
}

/// A file that must end with the checksum and the size, modulo 2³², that are `expected`.
struct Checked {
    file: CrcReader<Bytes>,
    expected: (u32, u32),
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.file.read(buffer)?;
        if read == 0 && (self.file.crc().sum(), self.file.crc().amount()) != self.expected {
            return Err(io::Error::other("its checksum is wrong"));
        }
        Ok(read)
    }
}
