//! Memory is claimed here before it is allocated, since a failed allocation aborts the process.
//! Claims are estimates, large enough for a vector to double.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::Fault;

/// Claims that last as long as the reading.
pub(super) struct Allowance {
    spent: u64,
    ledger: Arc<Ledger>,
}

/// A claim that ends when it is dropped, such as a decoder's on its window. Until then, every
/// allowance of the input is smaller by it.
pub(super) struct Loan {
    bytes: u64,
    ledger: Arc<Ledger>,
}

/// What the allowances and loans of one input know of each other.
struct Ledger {
    memory: u64,
    lent: AtomicU64,
    /// The most that one allowance has spent.
    spent: AtomicU64,
}

impl Ledger {
    /// A quarter of the memory stays free for the program, its threads and its buffers.
    fn left_after(&self, spent: u64) -> Option<u64> {
        (self.memory / 4 * 3).checked_sub(spent)?.checked_sub(self.lent.load(Relaxed))
    }

    fn refusal(&self, who_needs: &str) -> Fault {
        let mib = self.memory >> 20;
        Fault::new(format!("{who_needs} more memory than this process's limit of {mib} MiB"))
    }
}

impl Allowance {
    pub fn of(memory: u64) -> Self {
        Self { spent: 0, ledger: Arc::new(Ledger { memory, lent: 0.into(), spent: 0.into() }) }
    }

    /// Another of the same input, of which nothing is spent: for what outlasts the reading, or
    /// for another thread.
    pub fn afresh(&self) -> Self {
        Self { spent: 0, ledger: self.ledger.clone() }
    }

    /// A loan of nothing so far.
    pub fn loan(&self) -> Loan {
        Loan { bytes: 0, ledger: self.ledger.clone() }
    }

    #[inline]
    pub fn spend(&mut self, bytes: usize) -> Result<(), Fault> {
        self.take(bytes as u64).ok_or_else(|| self.ledger.refusal("the input needs"))
    }

    /// Claims `each` bytes for `count` of `what`, such as a header promises.
    pub fn spend_on(&mut self, count: u64, each: u64, what: &str) -> Result<(), Fault> {
        self.take(count.saturating_mul(each))
            .ok_or_else(|| self.ledger.refusal(&format!("{count} {what} need")))
    }

    #[inline]
    fn take(&mut self, bytes: u64) -> Option<()> {
        let spent = self.spent.saturating_add(bytes);
        self.ledger.left_after(spent)?;
        self.spent = spent;
        // This runs for every pin, so it does without a locked instruction.
        self.ledger.spent.store(spent.max(self.ledger.spent.load(Relaxed)), Relaxed);
        Some(())
    }
}

impl Loan {
    /// Raises the loan to `bytes`, if it is less. A refusal says that `what` needs them.
    pub fn raise_to(&mut self, bytes: u64, what: impl std::fmt::Display) -> Result<(), Fault> {
        let Some(more) = bytes.checked_sub(self.bytes).filter(|&more| more > 0) else {
            return Ok(());
        };
        let left = self.ledger.left_after(self.ledger.spent.load(Relaxed).saturating_add(more));
        left.ok_or_else(|| self.ledger.refusal(&format!("{what} needs")))?;
        self.ledger.lent.fetch_add(more, Relaxed);
        self.bytes = bytes;
        Ok(())
    }

    /// Raises the loan by `bytes`.
    pub fn add(&mut self, bytes: usize, what: &str) -> Result<(), Fault> {
        self.raise_to(self.bytes.saturating_add(bytes as u64), what)
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        self.ledger.lent.fetch_sub(self.bytes, Relaxed);
    }
}
