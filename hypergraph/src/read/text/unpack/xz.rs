//! All the streams of an xz file. lzma-rust2's own reader does not tell its dictionary's size.

use std::io::{self, BufRead, BufReader, Read};

use lzma_rust2::{Action, Status, XzStream};

use super::cut_short;
use super::guard::Window;
use crate::limits;
use crate::read::allowance::Loan;
use crate::read::text::Bytes;

/// What lzma-rust2 counts besides the dictionary.
const TABLES_KIB: u32 = 40;
/// The most bytes that one chunk unpacks to, which the decoder may be ahead of its output.
const CHUNK: u64 = 2 << 20;

pub(super) struct Decoder {
    input: BufReader<Bytes>,
    stream: XzStream,
    dictionary: Window,
}

impl Decoder {
    pub fn new(input: BufReader<Bytes>, loan: Loan) -> Self {
        let stream = XzStream::new_mem_limit(true, (limits::WINDOW >> 10) as u32 + TABLES_KIB);
        Self { input, stream, dictionary: Window { name: "dictionary", size: 0, loan } }
    }
}

impl Read for Decoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let packed = self.input.fill_buf()?;
            let has_ended = packed.is_empty();
            let action = if has_ended { Action::Finish } else { Action::Run };
            let step = self.stream.process(packed, buffer, action);

            let kib = self.stream.memory_usage().unwrap_or(0).saturating_sub(TABLES_KIB);
            self.dictionary.size = u64::from(kib) << 10;
            // The dictionary doubles as it fills, and the next step may make it do so.
            let filled = self.stream.total_out() + CHUNK + buffer.len() as u64;
            self.dictionary.claim(self.dictionary.size.min(2 * filled))?;

            let step = step?;
            self.input.consume(step.bytes_consumed);
            if step.bytes_produced > 0 || step.status == Status::StreamEnd {
                return Ok(step.bytes_produced);
            } else if has_ended {
                return Err(cut_short());
            }
        }
    }
}
