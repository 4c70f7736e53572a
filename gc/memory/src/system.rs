//! The calls to the system. Addresses are plain numbers here.

#![allow(unsafe_code)]

pub(crate) use platform::*;

/// Whether the system would grant this many more bytes at present.
pub(crate) fn can_give(bytes: usize) -> bool {
    let Some(start) = map(None, bytes) else { return false };
    // SAFETY: the mapping was just made, and nothing uses it.
    unsafe { unmap(start, bytes) };
    true
}

#[cfg(unix)]
mod platform {
    use std::ptr::with_exposed_provenance_mut as pointer;

    /// New memory to read and write, at `place` or nowhere if that is given. The system provides
    /// each page on first use.
    pub(crate) fn map(place: Option<usize>, bytes: usize) -> Option<usize> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE;
        // SAFETY: without `MAP_FIXED` the address is only a wish, so no mapping is replaced.
        let start = unsafe { libc::mmap(pointer(place.unwrap_or(0)), bytes, access, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            return None;
        }
        let start = start.expose_provenance();
        if place.is_some_and(|place| place != start) {
            // SAFETY: the mapping was just made, and nothing uses it.
            unsafe { unmap(start, bytes) };
            return None;
        }
        Some(start)
    }

    /// # Safety
    ///
    /// The bytes come from [`map`], and are not used afterwards.
    pub(crate) unsafe fn unmap(start: usize, bytes: usize) {
        // SAFETY: the caller's.
        unsafe { libc::munmap(pointer(start), bytes) };
    }

    /// Gives the pages back, and keeps their addresses.
    ///
    /// # Safety
    ///
    /// The bytes come from [`map`], and their content is not needed.
    pub(crate) unsafe fn discard(start: usize, bytes: usize) {
        // SAFETY: the caller's.
        unsafe { libc::madvise(pointer(start), bytes, libc::MADV_DONTNEED) };
    }

    #[cfg(target_os = "linux")]
    pub(crate) fn prefer_large_pages(start: usize, bytes: usize) {
        // SAFETY: this advice changes no content.
        unsafe { libc::madvise(pointer(start), bytes, libc::MADV_HUGEPAGE) };
    }

    #[cfg(not(target_os = "linux"))]
    pub(crate) fn prefer_large_pages(_: usize, _: usize) {}

    /// Whether `ulimit -v` or `ulimit -d` is so low that reserving ahead could starve the process.
    pub(crate) fn is_tight() -> bool {
        const AMPLE: u64 = 4 << 30;
        [libc::RLIMIT_AS, libc::RLIMIT_DATA].into_iter().any(|resource| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
            // SAFETY: it writes only to `limit`.
            unsafe { libc::getrlimit(resource, &mut limit) };
            u128::from(limit.rlim_cur) < u128::from(AMPLE)
        })
    }

    /// Otherwise the C library reserves 64 MiB of addresses for each further thread.
    pub(crate) fn share_one_arena() {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        // SAFETY: a setting of the allocator, which may be changed at any time.
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, 1)
        };
    }
}

/// Here no place can be chosen, and pages go back only with their whole mapping.
#[cfg(not(unix))]
mod platform {
    use std::alloc::{GlobalAlloc, Layout, System};

    const ALIGNMENT: usize = 16;

    pub(crate) fn map(place: Option<usize>, bytes: usize) -> Option<usize> {
        if place.is_some() || bytes == 0 {
            return None;
        }
        // SAFETY: the size is not zero.
        let start = unsafe { System.alloc(Layout::from_size_align(bytes, ALIGNMENT).ok()?) };
        (!start.is_null()).then(|| start.expose_provenance())
    }

    pub(crate) unsafe fn unmap(start: usize, bytes: usize) {
        let start = std::ptr::with_exposed_provenance_mut(start);
        // SAFETY: the caller's; `map` accepted this layout.
        unsafe { System.dealloc(start, Layout::from_size_align_unchecked(bytes, ALIGNMENT)) }
    }

    pub(crate) unsafe fn discard(_: usize, _: usize) {}

    pub(crate) fn prefer_large_pages(_: usize, _: usize) {}

    pub(crate) fn is_tight() -> bool {
        false
    }

    pub(crate) fn share_one_arena() {}
}
