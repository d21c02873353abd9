//! Compressed streams one after another, as joining files or a parallel compressor leaves them.
//!
//! The crates' own readers of several streams take the zeros that bsdtar pads with for damage.

use std::io::{self, BufRead, BufReader, Read};

use crate::read::text::Bytes;

/// Reads each stream with a decoder `D` of its own.
pub(super) struct Streams<D> {
    /// `None` after the last stream.
    decoder: Option<D>,
    open: fn(BufReader<Bytes>) -> D,
    close: fn(D) -> BufReader<Bytes>,
}

impl<D> Streams<D> {
    pub fn new(
        input: BufReader<Bytes>,
        open: fn(BufReader<Bytes>) -> D,
        close: fn(D) -> BufReader<Bytes>,
    ) -> Self {
        Self { decoder: Some(open(input)), open, close }
    }
}

impl<D: Read> Read for Streams<D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let read = decoder.read(buffer)?;
            if read > 0 {
                return Ok(read);
            }
            if let Some(mut rest) = self.decoder.take().map(self.close)
                && has_stream(&mut rest)?
            {
                self.decoder = Some((self.open)(rest));
            }
        }
        Ok(0)
    }
}

/// Skips any padding, and says whether more follows.
pub(super) fn has_stream(input: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = input.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => input.consume(zeros),
        }
    }
}
