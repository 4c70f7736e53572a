//! Reserving addresses, and giving pages back.

#![allow(unsafe_code)]

use crate::{Region, SMALL_LIMIT, WORD_BYTES, Word};

/// A link of the pointer-reversal walk has room for an offset of this size.
pub(crate) const MOST_WORDS: Word = 1 << 35;

/// Readable and writable until it is dropped.
pub(crate) struct Reservation(Region);

impl Reservation {
    /// As many of these words as the system allows.
    pub(crate) fn new(words: usize) -> Reservation {
        let words = (words as Word).min(MOST_WORDS) as usize;
        let mut sizes = std::iter::successors(Some(words), |words| Some(words / 2))
            .take_while(|&words| words > 0);
        let granted = sizes
            .find_map(|words| Some(Region::new(platform::reserve(words * WORD_BYTES)?, words)));
        Reservation(granted.unwrap_or(Region::new(SMALL_LIMIT, 0)))
    }

    pub(crate) fn region(&self) -> Region {
        self.0
    }

    pub(crate) fn release(&mut self, region: Region) {
        /// A multiple of every system's size of page.
        const PAGE: Word = 64 << 10;
        let (start, end) = (
            region.start.max(self.0.start).next_multiple_of(PAGE),
            region.end.min(self.0.end) / PAGE * PAGE,
        );
        if start < end {
            // SAFETY: the pages are inside the reservation, to which no Rust reference exists.
            unsafe { platform::release(start, (end - start) as usize) }
        }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        if self.0.words() > 0 {
            // SAFETY: this is what `reserve` gave, and the heap that used it is being dropped.
            unsafe { platform::free(self.0.start, self.0.words() * WORD_BYTES) }
        }
    }
}

#[cfg(unix)]
mod platform {
    use std::ptr::{null_mut, with_exposed_provenance_mut as pointer};

    use crate::Word;

    pub(super) fn reserve(bytes: usize) -> Option<Word> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE;
        // SAFETY: a new mapping, at an address of the system's choice.
        let start = unsafe {
            libc::mmap(null_mut(), bytes, libc::PROT_READ | libc::PROT_WRITE, flags, -1, 0)
        };
        // Large pages save most of the faults of a large heap, but would slow a small run down.
        #[cfg(target_os = "linux")]
        if let (Some(rest @ 1..), true) = (bytes.checked_sub(4 << 20), start != libc::MAP_FAILED) {
            // SAFETY: advice on the mapping that was just made, which changes no content.
            unsafe {
                libc::madvise(start.wrapping_byte_add(bytes - rest), rest, libc::MADV_HUGEPAGE)
            };
        }
        (start != libc::MAP_FAILED).then(|| start.expose_provenance() as Word)
    }

    pub(super) unsafe fn release(start: Word, bytes: usize) {
        // SAFETY: the caller's.
        unsafe { libc::madvise(pointer(start as usize), bytes, libc::MADV_DONTNEED) };
    }

    pub(super) unsafe fn free(start: Word, bytes: usize) {
        // SAFETY: the caller's.
        unsafe { libc::munmap(pointer(start as usize), bytes) };
    }
}

/// Here pages go back only when the heap is dropped.
#[cfg(not(unix))]
mod platform {
    use std::alloc::{Layout, alloc, dealloc};

    use crate::{WORD_BYTES, Word};

    pub(super) fn reserve(bytes: usize) -> Option<Word> {
        let layout = Layout::from_size_align(bytes, WORD_BYTES).ok()?;
        // SAFETY: the size is not zero.
        let start = unsafe { alloc(layout) };
        (!start.is_null()).then(|| start.expose_provenance() as Word)
    }

    pub(super) unsafe fn release(_: Word, _: usize) {}

    pub(super) unsafe fn free(start: Word, bytes: usize) {
        // SAFETY: the caller's; `reserve` accepted this layout.
        unsafe {
            dealloc(
                std::ptr::with_exposed_provenance_mut(start as usize),
                Layout::from_size_align_unchecked(bytes, WORD_BYTES),
            )
        }
    }
}
