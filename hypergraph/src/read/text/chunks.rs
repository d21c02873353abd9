//! Cuts a stream into runs of whole lines.

use std::io::Read;

use super::Bytes;
use crate::limits;
use crate::read::Fault;

/// The bytes read at a time: few enough to stay in a core's cache, beside the pins made of them.
const CHUNK: usize = 1 << 18;

/// Runs of whole lines. Every line ends in `\n`, whatever it ended in before.
pub(in crate::read) struct Chunks {
    input: Bytes,
    /// The start of a line whose end is still to be read.
    carried: Vec<u8>,
    longest_line: u64,
    ended: bool,
}

impl Chunks {
    /// The process has so much `memory`.
    pub fn new(input: Bytes, memory: u64) -> Self {
        let longest_line = limits::LINE.min(memory / 16);
        Self { input, carried: Vec::new(), longest_line, ended: false }
    }

    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// Replaces `chunk` by the next run, and says whether there was one.
    pub fn read(&mut self, chunk: &mut Vec<u8>) -> Result<bool, Fault> {
        chunk.clear();
        chunk.append(&mut self.carried);
        while !self.ended {
            if chunk.len() as u64 > self.longest_line {
                let mib = self.longest_line >> 20;
                return Err(Fault::new(format!(
                    "a line is longer than {mib} MiB, the limit with this memory"
                )));
            }
            let unsearched = chunk.len().saturating_sub(1);
            chunk.reserve(CHUNK);
            self.ended = self.input.by_ref().take(CHUNK as u64).read_to_end(chunk)? < CHUNK;
            if let Some(end) = last_line_end(&chunk[unsearched..]).filter(|_| !self.ended) {
                self.carried.extend(chunk.drain(unsearched + end..));
                break;
            }
        }
        // DOS ended a text file with Ctrl-Z.
        chunk.pop_if(|last| self.ended && *last == 0x1a);
        unify_line_endings(chunk);
        if chunk.last().is_some_and(|&last| last != b'\n') {
            chunk.push(b'\n');
        }
        Ok(!chunk.is_empty())
    }
}

/// Where the last line that has surely ended does so: a final `\r` may be half of `\r\n`.
fn last_line_end(bytes: &[u8]) -> Option<usize> {
    memchr::memrchr2(b'\n', b'\r', bytes.strip_suffix(b"\r").unwrap_or(bytes)).map(|at| at + 1)
}

fn unify_line_endings(bytes: &mut Vec<u8>) {
    let Some(first) = memchr::memchr(b'\r', bytes) else { return };
    let (mut kept, mut after_return) = (first, false);
    for at in first..bytes.len() {
        let byte = bytes[at];
        bytes[kept] = if byte == b'\r' { b'\n' } else { byte };
        kept += usize::from(!(after_return && byte == b'\n'));
        after_return = byte == b'\r';
    }
    bytes.truncate(kept);
}
