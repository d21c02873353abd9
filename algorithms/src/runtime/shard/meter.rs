//! The CONGEST model's limit on what crosses one pin, in one direction, in one slot.

use crate::runtime::flat::{Bits, Id};
use crate::{Error, Job};

/// Weighs a shard's messages against the budget. Without `--congest` it does nothing.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Meter {
    budget: Option<u32>,
    max_bits: u32,
}

impl Meter {
    pub fn new(job: &Job) -> Self {
        Self { budget: job.link_budget_bits(), max_bits: 0 }
    }

    /// The most bits that a message may have.
    pub fn budget(&self) -> Option<u32> {
        self.budget
    }

    /// The most bytes that a message may have.
    pub fn budget_bytes(&self) -> usize {
        self.budget.map_or(usize::MAX, |bits| bits as usize / 8)
    }

    /// The bits of the longest message so far.
    pub fn max_bits(&self) -> u32 {
        self.max_bits
    }

    /// Weighs all the `bytes` on one pin in one slot. A message without any is still one bit.
    #[inline]
    pub fn weigh(&mut self, bytes: usize) -> Result<(), Error> {
        let Some(budget) = self.budget else { return Ok(()) };
        let bits = u32::try_from(bytes.saturating_mul(8)).unwrap_or(u32::MAX).max(1);
        self.max_bits = self.max_bits.max(bits);
        if bits <= budget { Ok(()) } else { Err(Error::OverBudget { bits, budget }) }
    }

    /// Weighs a slot of a step, in which each pin of the `senders` carries one `V`.
    #[inline]
    pub fn weigh_step<V>(&mut self, senders: &Bits<impl Id>) -> Result<(), Error> {
        match self.budget.is_none() || senders.is_empty() {
            true => Ok(()),
            false => self.weigh(size_of::<V>()),
        }
    }
}
