//! The memory that the interpreter leaves. A failed allocation would end it, so work that will not
//! fit is refused before it starts.

use pyo3::prelude::*;

use crate::failure::Failure;

/// The bytes that this process may still take.
pub fn left() -> u64 {
    let limit = hgmis_hypergraph::memory_limit();
    #[cfg(target_os = "linux")]
    return linux::left_of(limit).unwrap_or(limit);
    #[cfg(not(target_os = "linux"))]
    limit
}

/// Refuses to take so many `bytes` more, unless they are left.
pub fn afford(bytes: usize) -> Result<(), Failure> {
    let left = left();
    if bytes as u64 <= left {
        return Ok(());
    }
    let (needed, left) = (bytes >> 20, left >> 20);
    Err(Failure::too_large(format!("this needs {needed} MiB more memory, and {left} MiB are left")))
}

/// Follows a loop that holds the GIL while it copies Python's objects.
#[derive(Default)]
pub struct Growth {
    bytes: usize,
    checked: usize,
}

impl Growth {
    /// The bytes between two looks at the signals and the memory.
    const STEP: usize = 1 << 20;

    /// Notes that the copy has grown by `bytes`, and now and then lets other threads run, hears
    /// Ctrl-C, and sees that the copy has room to double.
    #[inline]
    pub fn add(&mut self, py: Python<'_>, bytes: usize) -> PyResult<()> {
        self.bytes += bytes;
        if self.bytes - self.checked >= Self::STEP {
            self.checked = self.bytes;
            py.detach(|| afford(self.bytes + 4 * Self::STEP))?;
            py.check_signals()?;
        }
        Ok(())
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use rlimit::Resource;

    /// The address space that glibc reserves for each thread's heap, with the thread's stack.
    const THREAD: u64 = 72 << 20;

    pub fn left_of(limit: u64) -> Option<u64> {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let used = |label: &str| {
            let kib = status.lines().find_map(|line| line.strip_prefix(label))?;
            Some(kib.split_whitespace().next()?.parse::<u64>().ok()? << 10)
        };
        let left =
            |resource: Resource, label| Some(resource.get().ok()?.0.saturating_sub(used(label)?));
        let threads = std::thread::available_parallelism().map_or(1, usize::from) as u64 + 1;
        let addresses = left(Resource::AS, "VmSize:")?;
        let addresses = addresses - (threads * THREAD).min(addresses / 4 * 3);
        let resident = limit.saturating_sub(used("VmRSS:")?);
        Some(resident.min(addresses).min(left(Resource::DATA, "VmData:")?))
    }
}
