//! From a source to its lines: unpacked, in UTF-8, and ended by `\n` alone.

mod chunks;
mod encoding;
mod held;
mod source;
mod unpack;

use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

pub(super) use chunks::Chunks;
pub(super) use held::Held;
pub use source::Source;
pub(super) use unpack::{Codec, is_packed};

use super::progress::LOADED;
use super::{Context, Fault, ReadOptions};

type Bytes = Box<dyn Read + Send>;

/// The first bytes of `input`, enough for a tar header, and `input` with them put back.
fn peek(mut input: Bytes) -> io::Result<(Vec<u8>, Bytes)> {
    let mut start = Vec::new();
    input.by_ref().take(512).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(input))))
}

/// The line of `text` on which `part`, a slice of it, starts.
pub(super) fn line_of(part: &str, text: &str) -> u64 {
    let offset = part.as_ptr().addr().saturating_sub(text.as_ptr().addr()).min(text.len());
    memchr::memchr_iter(b'\n', &text.as_bytes()[..offset]).count() as u64 + 1
}

/// A source without its compression and archives.
pub(super) struct Unpacked {
    /// The name of the unpacked file.
    pub path: PathBuf,
    /// The first bytes of `input`.
    pub start: Vec<u8>,
    pub input: Bytes,
}

impl Unpacked {
    pub fn open(source: Source, context: &Context) -> Result<Self, Fault> {
        let mut path = PathBuf::from(source.name());
        let (input, size) = source.open()?;
        let input = Box::new(context.meter.count(input, size.unwrap_or_default()));
        let (start, input) = peek(unpack::unpack(input, &mut path, context)?)?;
        Ok(Self { path, start, input })
    }
}

/// A line without its ending.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// Counted from one.
    pub number: u64,
    pub text: &'a [u8],
}

/// The lines of a source, read as they are asked for.
pub(super) struct Lines {
    path: PathBuf,
    /// Whether a decoder stands before the chunks, which marks bad bytes as U+FFFD.
    transcoded: bool,
    chunks: Chunks,
    chunk: Vec<u8>,
    /// Where the current line and the next one start in the chunk.
    current: usize,
    next: usize,
    number: u64,
}

impl Lines {
    pub fn open(source: Source, context: &Context) -> Result<Self, Fault> {
        Self::new(Unpacked::open(source, context)?, &context.options)
    }

    pub fn new(
        Unpacked { path, input, .. }: Unpacked,
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        let (input, transcoded) = encoding::transcode(input, options.encoding.as_deref())?;
        let mut chunks = Chunks::new(input, options.memory);
        let mut chunk = Vec::new();
        chunks.read(&mut chunk)?;
        Ok(Self { path, transcoded, chunks, chunk, current: 0, next: 0, number: 0 })
    }

    /// The name of the unpacked file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the lines are not the file's own bytes.
    pub fn is_transcoded(&self) -> bool {
        self.transcoded
    }

    /// The lines that are in memory and still to come.
    pub fn unread(&self) -> &[u8] {
        &self.chunk[self.next..]
    }

    /// Whether [`unread`](Self::unread) is all that is left.
    pub fn is_last_chunk(&self) -> bool {
        self.chunks.has_ended()
    }

    /// The next line that `wanted` accepts.
    pub fn find(&mut self, wanted: impl Fn(Line) -> bool) -> Result<Option<Line<'_>>, Fault> {
        loop {
            if self.next == self.chunk.len() {
                self.next = 0;
                if !self.chunks.read(&mut self.chunk)? {
                    return Ok(None);
                }
            }
            self.current = self.next;
            self.next += memchr::memchr(b'\n', self.unread()).unwrap_or_default() + 1;
            self.number += 1;
            if wanted(self.line()) {
                return Ok(Some(self.line()));
            }
        }
    }

    fn line(&self) -> Line<'_> {
        Line { number: self.number, text: &self.chunk[self.current..self.next - 1] }
    }

    /// The unread lines in memory, and the chunks that follow them.
    pub fn into_chunks(mut self) -> (Vec<u8>, Chunks) {
        self.chunk.drain(..self.next);
        (self.chunk, self.chunks)
    }

    /// All the unread lines, which become the steps of the meter.
    pub fn into_text(self, context: &mut Context) -> Result<String, Fault> {
        let transcoded = self.transcoded;
        let (mut bytes, mut chunks) = self.into_chunks();
        context.meter.lead_to(LOADED);
        context.memory.spend(2 * bytes.len())?;
        let mut chunk = Vec::new();
        while chunks.read(&mut chunk)? {
            context.memory.spend(2 * chunk.len())?;
            bytes.extend_from_slice(&chunk);
        }
        if context.meter.is_watched() {
            context.meter.begin(LOADED..100, memchr::memchr_iter(b'\n', &bytes).count() as u64);
        }
        encoding::decode(bytes, transcoded, context)
    }
}
