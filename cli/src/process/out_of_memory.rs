//! Turns a failed allocation into a refusal, where Rust would abort.
//!
//! Readers and jobs refuse what will not fit before they start, but they go by estimates. Under
//! `ulimit -v`, the program and its threads' stacks count too, and may tip a job over.

#![allow(unsafe_code, reason = "an allocator cannot do without")]

use std::alloc::{GlobalAlloc, Layout};
use std::io::Write;
use std::sync::{Mutex, PoisonError};

use super::huge_pages::HugePages;

/// What to say when memory runs out. Without it, the caller gets its failure.
static REFUSAL: Mutex<Option<&str>> = Mutex::new(None);

/// From now on, running out of a `limit` of memory ends the process with exit status 2. A server
/// must not ask for this: it fails only the job that does not fit.
pub fn refuse_beyond(limit: u64) {
    let mib = limit >> 20;
    let refusal = format!("error: this needs more memory than this process's limit of {mib} MiB\n");
    *REFUSAL.lock().unwrap_or_else(PoisonError::into_inner) = Some(refusal.leak());
}

/// `block`, unless it is null and ends the process. The lock lets only one thread speak.
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null()
        && let Some(refusal) = *REFUSAL.lock().unwrap_or_else(PoisonError::into_inner)
    {
        // With standard error gone, the exit status must do.
        _ = std::io::stderr().write_all(refusal.as_bytes());
        // SAFETY: this runs no destructor, so nothing allocates again.
        unsafe { libc::_exit(2) }
    }
    block
}

/// The command's allocator. It ends no process in which the command does not run.
pub struct Refusing;

// SAFETY: every call goes to `HugePages` as it came, and its result comes back unchanged.
unsafe impl GlobalAlloc for Refusing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { HugePages.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(unsafe { HugePages.alloc_zeroed(layout) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { HugePages.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        checked(unsafe { HugePages.realloc(block, old, size) })
    }
}
