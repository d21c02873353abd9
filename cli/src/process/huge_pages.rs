//! The allocator: large arrays get huge pages.
//!
//! The algorithms jump about in arrays of many megabytes. With 4 KiB pages, page faults and misses
//! in the address cache take about a tenth of a run, and most Linux systems give huge pages only on
//! request. Allocators such as mimalloc make that request, but hold on to freed arrays, which costs
//! a quarter more memory at the peak.
//!
//! Linux aligns a large mapping to a huge page from version 6.7 on. Before that, each block's two
//! ends keep small pages.

#![allow(unsafe_code, reason = "an allocator cannot do without")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr;

const HUGE_PAGE: usize = 2 << 20;

/// No Linux has smaller pages, so every mapping is aligned to this.
const SMALL_PAGE: usize = 4 << 10;

/// A smaller block would leave too much of its huge page empty.
const LARGE: usize = HUGE_PAGE / 4 * 3;

/// Gives each large block a mapping of its own, and leaves the rest to [`System`].
pub struct HugePages;

/// The length of the block's mapping, if it has one.
fn mapped_length(layout: Layout) -> Option<usize> {
    (layout.size() >= LARGE && layout.align() <= SMALL_PAGE)
        .then(|| layout.size().next_multiple_of(HUGE_PAGE))
}

fn or_null(mapping: *mut libc::c_void) -> *mut u8 {
    if mapping == libc::MAP_FAILED { ptr::null_mut() } else { mapping.cast() }
}

/// A new mapping, full of zeros, or null.
fn map(length: usize) -> *mut u8 {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: the kernel picks the address, so no memory in use is touched.
    let block = or_null(unsafe { libc::mmap(ptr::null_mut(), length, access, kind, -1, 0) });
    if !block.is_null() {
        // SAFETY: the range is the new mapping. Where the advice fails, small pages serve.
        unsafe { libc::madvise(block.cast(), length, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: a block's layout alone says who made it, and the caller passes that layout back with the
// block. So each block returns to its maker, and each mapping is handled at its whole length.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        mapped_length(layout).map_or_else(|| unsafe { System.alloc(layout) }, map)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        mapped_length(layout).map_or_else(|| unsafe { System.alloc_zeroed(layout) }, map)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match mapped_length(layout) {
            Some(length) => _ = unsafe { libc::munmap(block.cast(), length) },
            None => unsafe { System.dealloc(block, layout) },
        }
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        let Ok(new) = Layout::from_size_align(size, old.align()) else { return ptr::null_mut() };
        match (mapped_length(old), mapped_length(new)) {
            (None, None) => unsafe { System.realloc(block, old, size) },
            (Some(from), Some(to)) => {
                or_null(unsafe { libc::mremap(block.cast(), from, to, libc::MREMAP_MAYMOVE) })
            }
            _ => unsafe {
                let moved = self.alloc(new);
                if !moved.is_null() {
                    ptr::copy_nonoverlapping(block, moved, old.size().min(size));
                    self.dealloc(block, old);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_bytes_through_every_change_of_size() {
        let byte = |place: usize| (place % 251) as u8;
        let mut block = Vec::new();
        for size in [9, LARGE - 1, LARGE, HUGE_PAGE + 1, 5 * HUGE_PAGE, LARGE, LARGE - 1, 9] {
            block.truncate(size);
            block.reserve_exact(size - block.len());
            block.shrink_to(size);
            block.extend((block.len()..size).map(byte));
            assert!(block.iter().copied().eq((0..size).map(byte)), "at {size} bytes");
        }
    }

    #[test]
    fn a_zeroed_block_holds_nothing_of_an_earlier_one() {
        for size in [9, LARGE] {
            drop(std::hint::black_box(vec![7_u8; size]));
            assert!(std::hint::black_box(vec![0_u8; size]).iter().all(|&byte| byte == 0));
        }
    }

    #[test]
    fn a_block_that_cannot_grow_is_an_error_and_stays_whole() {
        for size in [9, LARGE] {
            let mut block = vec![7_u8; size];
            assert!(block.try_reserve_exact(isize::MAX as usize - size).is_err());
            assert_eq!(block, vec![7; size]);
        }
    }
}
