//! An allocator for a program that may run under a cap.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::{report_exhaustion, system};

/// Uses a fast allocator, unless memory is tight: a fast one reserves much ahead, and the system's
/// does not. A failure goes to the function of [`crate::on_exhaustion`].
pub struct Allocator<Fast> {
    fast: Fast,
    choice: AtomicU8,
}

const UNDECIDED: u8 = 0;
const FAST: u8 = 1;
const FRUGAL: u8 = 2;

impl<Fast> Allocator<Fast> {
    /// The choice is made at the first allocation, and lasts.
    pub const fn new(fast: Fast) -> Self {
        Allocator { fast, choice: AtomicU8::new(UNDECIDED) }
    }

    #[inline]
    fn is_fast(&self) -> bool {
        self.choice.load(Relaxed) == FAST || self.choose() == FAST
    }

    #[cold]
    fn choose(&self) -> u8 {
        if self.choice.load(Relaxed) == UNDECIDED {
            let choice = if system::is_tight() { FRUGAL } else { FAST };
            if choice == FRUGAL {
                system::share_one_arena();
            }
            self.choice.compare_exchange(UNDECIDED, choice, Relaxed, Relaxed).ok();
        }
        self.choice.load(Relaxed)
    }
}

#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        report_exhaustion();
    }
    block
}

/// Passes a call on to the allocator that was chosen.
macro_rules! chosen {
    ($self:ident.$method:ident($($argument:ident),*)) => {
        // SAFETY: the caller's. The choice never changes, so a block goes back to where it came from.
        unsafe {
            if $self.is_fast() {
                $self.fast.$method($($argument),*)
            } else {
                System.$method($($argument),*)
            }
        }
    };
}

// SAFETY: every call goes to one and the same allocator.
unsafe impl<Fast: GlobalAlloc> GlobalAlloc for Allocator<Fast> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        checked(chosen!(self.alloc(layout)))
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        checked(chosen!(self.alloc_zeroed(layout)))
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        checked(chosen!(self.realloc(block, layout, size)))
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        chosen!(self.dealloc(block, layout))
    }
}
