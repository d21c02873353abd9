//! Stops a decompression bomb, and a decoder that would look back too far.

use std::io::{self, BufReader, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::limits;
use crate::read::allowance::Loan;
use crate::read::progress::Counted;
use crate::read::text::Bytes;

/// Watches all the decoders of one input.
#[derive(Default)]
pub(super) struct Guard {
    /// The bytes that the outermost decoder has taken in. Were the others' counted too, nested
    /// bombs would pass.
    packed: Option<Arc<AtomicU64>>,
}

impl Guard {
    /// What `decoder` makes of `input`. Its errors go by `name`.
    pub fn watch(
        &mut self,
        name: &'static str,
        mut input: Bytes,
        decoder: impl FnOnce(BufReader<Bytes>) -> Bytes,
    ) -> Bytes {
        let is_outermost = self.packed.is_none();
        let packed = self.packed.get_or_insert_default().clone();
        if is_outermost {
            let count = packed.clone();
            input =
                Box::new(Counted::new(input, move |bytes| count.store(bytes, Ordering::Relaxed)));
        }
        let decoder = decoder(BufReader::with_capacity(1 << 16, input));
        Box::new(Guarded { name, decoder, packed, unpacked: 0 })
    }
}

struct Guarded {
    name: &'static str,
    decoder: Bytes,
    packed: Arc<AtomicU64>,
    unpacked: u64,
}

impl Read for Guarded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        let name = self.name;
        let damaged = |error| io::Error::other(format!("cannot unpack the {name} data: {error}"));
        let read = self.decoder.read(buffer).map_err(damaged)?;
        self.unpacked += read as u64;
        if self.unpacked > limits::expansion_of(self.packed.load(Ordering::Relaxed)) {
            return Err(io::Error::other(format!(
                "the {name} data unpacks to over {} times its size, the limit; if that is \
                 right, unpack it first",
                limits::EXPANSION
            )));
        }
        Ok(read)
    }
}

/// The latest bytes that a decoder keeps. It takes memory only as it fills, so a small file is
/// read whatever size it declares.
pub(super) struct Window {
    /// What the format calls it.
    pub name: &'static str,
    /// The size that the data declares.
    pub size: u64,
    pub loan: Loan,
}

impl Window {
    /// Claims `bytes` of memory in all for the window.
    pub fn claim(&mut self, bytes: u64) -> io::Result<()> {
        let (name, mib) = (self.name, self.size.div_ceil(1 << 20));
        let advised = |cause| io::Error::other(format!("{cause}; unpack the file first"));
        if self.size > limits::WINDOW {
            let limit = limits::WINDOW >> 20;
            return Err(advised(format!(
                "its {name} of {mib} MiB is over the limit of {limit} MiB"
            )));
        }
        let claimed = self.loan.raise_to(bytes, format_args!("with its {name} of {mib} MiB, it"));
        claimed.map_err(|refusal| advised(refusal.into_cause()))
    }
}
