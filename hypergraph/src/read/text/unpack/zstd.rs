//! All the frames of a zstd stream, with their checksums. ruzstd's own reader stops after one.

use std::io::{self, BufReader, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::guard::Window;
use super::skip;
use super::streams::has_stream;
use crate::read::allowance::Loan;
use crate::read::text::Bytes;

/// The most bytes that one block unpacks to.
const BLOCK: u64 = 128 << 10;

pub(super) struct Decoder {
    input: BufReader<Bytes>,
    frame: Option<FrameDecoder>,
    window: Window,
}

impl Decoder {
    pub fn new(input: BufReader<Bytes>, loan: Loan) -> Self {
        Self { input, frame: None, window: Window { name: "window", size: 0, loan } }
    }

    /// The frame that starts here, unless it is one to skip. Each gets a new decoder, since a used
    /// one would allocate the whole window at once.
    fn next_frame(&mut self) -> io::Result<Option<FrameDecoder>> {
        let mut start = [0; 6];
        self.input.read_exact(&mut start)?;
        let mut frame = FrameDecoder::new();
        frame.set_max_window_size(u64::MAX);
        match frame.init(start.chain(&mut self.input)) {
            Ok(()) => {}
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => return skip(&mut self.input, length.into()).map(|()| None),
            Err(error) => return Err(io::Error::other(error)),
        }
        // ruzstd keeps the window's size to itself. This is RFC 8878, section 3.1.1.1.
        let [.., flags, descriptor] = start.map(u64::from);
        let is_single_segment = flags & 0x20 != 0;
        self.window.size = match is_single_segment {
            true => frame.content_size(),
            false => (8 + descriptor % 8) << (7 + descriptor / 8),
        };
        Ok(Some(frame))
    }
}

impl Read for Decoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let Some(frame) = &mut self.frame else {
                if !has_stream(&mut self.input)? {
                    return Ok(0);
                }
                self.frame = self.next_frame()?;
                continue;
            };
            if frame.can_collect() > 0 {
                return frame.read(buffer);
            } else if !frame.is_finished() {
                // ruzstd doubles its buffer by copying it, so the half before counts too.
                let filled = (frame.blocks_decoded() as u64 * BLOCK).min(self.window.size);
                self.window.claim(filled.next_power_of_two() / 2 * 3 + 4 * BLOCK)?;
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                frame.decode_blocks(&mut self.input, one_block).map_err(io::Error::other)?;
            } else {
                let stated = frame.get_checksum_from_data();
                if stated.is_some() && stated != frame.get_calculated_checksum() {
                    return Err(io::Error::other("its checksum is wrong"));
                }
                self.frame = None;
            }
        }
    }
}
