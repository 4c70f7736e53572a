//! The allocator of the command.
//!
//! The compiler makes and walks millions of small nodes, which mimalloc keeps close together. Huge
//! pages make that faster still, but cost a small run time and memory, so they are asked for only
//! once some block is large.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};

use mimalloc::MiMalloc;

const LARGE_BLOCK: usize = 1 << 20;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: each call goes to mimalloc as it is, so the caller's promises are those that it needs.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        noted(unsafe { MiMalloc.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        unsafe { MiMalloc.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        noted(unsafe { MiMalloc.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

fn noted(block: *mut u8, size: usize) -> *mut u8 {
    if size >= LARGE_BLOCK && !block.is_null() {
        ask_for_huge_pages(block);
    }
    block
}

/// mimalloc reserves a gibibyte at a time and fills it upwards, so later blocks follow this one.
#[cfg(target_os = "linux")]
#[cold]
fn ask_for_huge_pages(block: *mut u8) {
    use std::sync::atomic::{AtomicBool, Ordering};

    const HUGE_PAGE: usize = 2 << 20;
    const REACH: usize = 768 << 20;
    static HAS_ASKED: AtomicBool = AtomicBool::new(false);
    if !HAS_ASKED.swap(true, Ordering::Relaxed) {
        let start = block.map_addr(|address| address.next_multiple_of(HUGE_PAGE));
        // SAFETY: this advice changes no memory, and a range that is not mapped is only refused.
        unsafe { libc::madvise(start.cast(), REACH, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages(_: *mut u8) {}
