//! A tar that holds one file.
//!
//! The tar crate's entries borrow their archive, so they cannot be handed on as a stream. Only its
//! headers are used here.

use std::io::{self, Read};
use std::path::PathBuf;

use tar::{EntryType, Header, PaxExtensions};

use super::{cut_short, is_litter, second_file, skip};
use crate::read::text::Bytes;

const BLOCK: u64 = 512;
/// The most bytes of a long name or of extended attributes.
const METADATA: u64 = 1 << 20;

pub(super) fn is_tar(start: &[u8]) -> bool {
    matches!(start.get(257..264), Some(b"ustar\x000" | b"ustar  ")) && start.contains(&0)
}

/// The content of the one file in `archive`, whose name goes to `path`. A second file is an error
/// at the end of the first.
pub(super) fn only_file(mut archive: Bytes, path: &mut PathBuf) -> io::Result<Bytes> {
    let (name, size) =
        next_file(&mut archive)?.ok_or_else(|| io::Error::other("the tar holds no file"))?;
    *path = name;
    Ok(Box::new(OnlyFile { archive: Some(archive), left: size, padding: padding(size) }))
}

struct OnlyFile {
    /// `None` once it has been read to its end.
    archive: Option<Bytes>,
    left: u64,
    padding: u64,
}

impl Read for OnlyFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(mut rest) = self.archive.take_if(|_| self.left == 0) {
            skip(&mut rest, self.padding)?;
            if let Some((second, _)) = next_file(&mut rest)? {
                return Err(second_file("tar", &second));
            }
        }
        let Some(archive) = self.archive.as_mut().filter(|_| !buffer.is_empty()) else {
            return Ok(0);
        };
        let read = archive.take(self.left).read(buffer)?;
        self.left -= read as u64;
        if read == 0 { Err(cut_short()) } else { Ok(read) }
    }
}

/// Reads up to the content of the next file, and gives its name and size. Without one it reads to
/// the very end, where a decompressor checks its sum.
fn next_file(archive: &mut Bytes) -> io::Result<Option<(PathBuf, u64)>> {
    let (mut long_name, mut long_size) = (None, None);
    let mut block = Vec::new();
    loop {
        block.clear();
        match archive.take(BLOCK).read_to_end(&mut block)? as u64 {
            0 => return Ok(None),
            _ if block.iter().all(|&byte| byte == 0) => continue,
            BLOCK => {}
            _ => return Err(cut_short()),
        }
        let header = Header::from_byte_slice(&block);
        let (kind, size) = (header.entry_type(), header.entry_size()?);
        if matches!(kind, EntryType::GNULongName | EntryType::XHeader) && size <= METADATA {
            let mut data = vec![0; size as usize];
            archive.read_exact(&mut data)?;
            skip(archive, padding(size))?;
            if kind == EntryType::GNULongName {
                long_name = Some(path_of(&data));
                continue;
            }
            for extension in PaxExtensions::new(&data).flatten() {
                match extension.key_bytes() {
                    b"path" => long_name = Some(path_of(extension.value_bytes())),
                    b"size" => {
                        long_size = extension.value().ok().and_then(|size| size.parse().ok())
                    }
                    _ => {}
                }
            }
            continue;
        }
        let name = long_name.take().unwrap_or_else(|| path_of(&header.path_bytes()));
        let size = long_size.take().unwrap_or(size);
        if kind.is_file() && !is_litter(&name) {
            return Ok(Some((name, size)));
        }
        skip(archive, size.saturating_add(padding(size)))?;
    }
}

fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).trim_end_matches('\0').into()
}

fn padding(size: u64) -> u64 {
    size.wrapping_neg() % BLOCK
}
