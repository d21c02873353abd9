//! A file that is held whole, since what describes it stands at its end.

use std::io::Read;

use super::Bytes;
use crate::read::Fault;
use crate::read::allowance::{Allowance, Loan};

/// The bytes of a file, with the claim on their memory.
pub(in crate::read) struct Held {
    bytes: Vec<u8>,
    pub loan: Loan,
}

impl Held {
    /// All of `input`. A refusal says that `what` needs the memory.
    pub fn read(mut input: Bytes, memory: &Allowance, what: &str) -> Result<Self, Fault> {
        let (mut bytes, mut loan) = (Vec::new(), memory.loan());
        loop {
            let more = (bytes.len() / 4).max(1 << 16);
            loan.add(more, what)?;
            bytes.reserve_exact(more);
            if input.by_ref().take(more as u64).read_to_end(&mut bytes)? < more {
                return Ok(Self { bytes, loan });
            }
        }
    }
}

impl AsRef<[u8]> for Held {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}
