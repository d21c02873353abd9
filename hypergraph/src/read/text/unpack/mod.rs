//! Takes off compression and archives, which are recognized by their content.

mod guard;
mod streams;
mod tar;
mod xz;
mod zip;
mod zstd;

use std::io::{self, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use guard::Guard;
use streams::Streams;

use super::{Bytes, peek};
use crate::read::allowance::Loan;
use crate::read::{Context, Fault};

/// The most wrappings, such as a compressed tar of a compressed file.
const LAYERS: usize = 4;

/// The content of `input`. `path` becomes the content's name. A workbook is left as it is, though
/// it is a zip archive.
pub(super) fn unpack(
    mut input: Bytes,
    path: &mut PathBuf,
    context: &Context,
) -> Result<Bytes, Fault> {
    let mut guard = Guard::default();
    for _ in 0..=LAYERS {
        let suffix = path.extension().unwrap_or_default().to_ascii_lowercase();
        if ["gz", "gzip", "xz", "zst", "zstd", "bz2", "bzip2"].iter().any(|known| suffix == *known)
        {
            path.set_extension("");
        }
        let start;
        (start, input) = peek(input)?;
        input = if let Some(codec) = Codec::of(&start) {
            guard.watch(codec.name(), input, |packed| codec.decoder(packed, context.memory.loan()))
        } else if zip::is_zip(&start) {
            match zip::open(input, path, context, &mut guard)? {
                zip::Content::File(file) => file,
                zip::Content::Workbook(workbook) => return Ok(workbook),
            }
        } else if tar::is_tar(&start) {
            tar::only_file(input, path)?
        } else {
            return Ok(input);
        };
    }
    Err(Fault::new(format!("the input is packed more than {LAYERS} times over, the limit")))
}

/// Whether `start` is that of a compressed file or an archive.
pub(in crate::read) fn is_packed(start: &[u8]) -> bool {
    Codec::of(start).is_some() || zip::is_zip(start) || tar::is_tar(start)
}

/// A kind of compression.
#[derive(Clone, Copy)]
pub(in crate::read) enum Codec {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Codec {
    fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // Text may start with `BZh9`, so the mark of a block or of the end must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', mark @ ..]
                if mark.starts_with(b"1AY") || mark.starts_with(b"\x17\x72\x45") =>
            {
                Some(Self::Bzip2)
            }
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    /// Decodes all the streams in `packed`. gzip and bzip2 need under 4 MiB, and so no `loan`.
    pub fn decoder(self, packed: BufReader<Bytes>, loan: Loan) -> Bytes {
        match self {
            Self::Gzip => Box::new(Streams::new(packed, GzDecoder::new, GzDecoder::into_inner)),
            Self::Bzip2 => Box::new(Streams::new(packed, BzDecoder::new, BzDecoder::into_inner)),
            Self::Xz => Box::new(xz::Decoder::new(packed, loan)),
            Self::Zstd => Box::new(zstd::Decoder::new(packed, loan)),
        }
    }
}

/// Whether macOS has added `file` to an archive, for the attributes of a file or a folder.
fn is_litter(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().as_encoded_bytes();
    name.starts_with(b"._") || name == b".DS_Store"
}

fn second_file(archive: &str, name: &Path) -> io::Error {
    let name = name.display();
    io::Error::other(format!("the {archive} holds a second file, {name}: unpack the one to read"))
}

fn skip(input: &mut impl Read, bytes: u64) -> io::Result<()> {
    let skipped = io::copy(&mut input.take(bytes), &mut io::sink())?;
    if skipped < bytes { Err(cut_short()) } else { Ok(()) }
}

fn cut_short() -> io::Error {
    io::Error::new(ErrorKind::UnexpectedEof, "the archive is cut short")
}
