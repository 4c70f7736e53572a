//! A range of addresses that grows in place.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::system;

/// An area grows by a multiple of this, which is the size of a large page.
const PIECE: usize = 2 << 20;
/// Large pages save most of the faults of a large area, but would slow a small run down.
const SMALL_PAGES: usize = 4 << 20;
/// A multiple of every system's size of page.
const PAGE: usize = 64 << 10;

/// Areas start at fixed places, far from each other and from what the system hands out by itself.
/// So each has room to grow, without reserving it.
const FIRST_PLACE: u64 = 1 << 45;
const PLACES: u64 = 160;

thread_local! {
    static WAS_REFUSED: Cell<bool> = const { Cell::new(false) };
}

/// Whether the system has refused memory to an area of this thread since the last call.
pub fn take_refusal() -> bool {
    WAS_REFUSED.take()
}

/// Addresses that never move. The first of them, as many as [`Area::grow_to`] has granted, can be
/// read and written until the area is dropped.
pub struct Area {
    start: usize,
    capacity: usize,
    mapped: usize,
    /// Otherwise all of the capacity was mapped at once.
    grows_by_pieces: bool,
}

impl Area {
    /// No area has more bytes.
    pub const LARGEST: u64 = 1 << 38;

    /// An area that may grow to `capacity` bytes. Where it cannot have a place to grow in, it is
    /// mapped at once, with a smaller capacity if need be.
    pub fn growing(capacity: usize) -> Area {
        static NEXT_PLACE: AtomicU64 = AtomicU64::new(0);
        let capacity = (capacity as u64).min(Area::LARGEST) as usize;
        let free_place = (0..PLACES).find_map(|_| {
            let number = NEXT_PLACE.fetch_add(1, Ordering::Relaxed) % PLACES;
            let place = usize::try_from(FIRST_PLACE + number * Area::LARGEST).ok()?;
            system::map(Some(place), PIECE)
        });
        match free_place {
            Some(start) => Area { start, capacity, mapped: PIECE, grows_by_pieces: true },
            None => {
                let capacity = crate::affordable(capacity, 2);
                // Even an empty area starts above the numbers that could be taken for it.
                let empty = Area { start: PIECE, capacity: 0, mapped: 0, grows_by_pieces: false };
                Area::whole(capacity).unwrap_or(empty)
            }
        }
    }

    /// An area of which all the bytes can be used from the start.
    pub fn whole(bytes: usize) -> Option<Area> {
        let start = system::map(None, bytes)?;
        Some(Area { start, capacity: bytes, mapped: bytes, grows_by_pieces: false })
    }

    /// Its first address.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The bytes that it may grow to.
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// Makes its first `wanted` bytes usable. Gives how many are, which is fewer if that passes the
    /// capacity or if the system is short of memory.
    pub fn grow_to(&mut self, wanted: usize) -> usize {
        let wanted = wanted.min(self.capacity);
        if wanted > self.mapped && !self.map_up_to(wanted.next_multiple_of(PIECE)) {
            WAS_REFUSED.set(true);
        }
        wanted.min(self.mapped)
    }

    fn map_up_to(&mut self, size: usize) -> bool {
        // The rest of the process needs memory too, and a collector's tables grow with its heap.
        let left_for_others = 4 * PIECE + size / 8;
        let added = size - self.mapped;
        if !system::can_give(added + left_for_others)
            || system::map(Some(self.start + self.mapped), added).is_none()
        {
            return false;
        }
        let small = self.mapped.max(SMALL_PAGES);
        if size > small {
            system::prefer_large_pages(self.start + small, size - small);
        }
        self.mapped = size;
        true
    }

    /// Gives back what lies beyond its first `kept` bytes, which needs [`Area::grow_to`] again.
    ///
    /// # Safety
    ///
    /// The content of those bytes is not needed.
    pub unsafe fn shrink_to(&mut self, kept: usize) {
        let size = kept.next_multiple_of(PIECE).max(PIECE);
        if self.grows_by_pieces && size < self.mapped {
            // SAFETY: the caller's.
            unsafe { system::unmap(self.start + size, self.mapped - size) };
            self.mapped = size;
        }
        // SAFETY: the caller's.
        unsafe { self.discard(self.start + kept..self.start + self.mapped) };
    }

    /// Gives back the whole pages among these addresses, which stay usable.
    ///
    /// # Safety
    ///
    /// Their content is not needed.
    pub unsafe fn discard(&mut self, addresses: Range<usize>) {
        let start = addresses.start.max(self.start).next_multiple_of(PAGE);
        let end = addresses.end.min(self.start + self.mapped) / PAGE * PAGE;
        if start < end {
            // SAFETY: the caller's, and the pages are inside the area.
            unsafe { system::discard(start, end - start) }
        }
    }
}

impl Drop for Area {
    fn drop(&mut self) {
        if self.mapped > 0 {
            // SAFETY: this is all that the area mapped, and its addresses end with it.
            unsafe { system::unmap(self.start, self.mapped) }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_area_grows_in_place_up_to_its_capacity() {
        let mut area = Area::growing(9 << 20);
        let start = area.start();
        assert_eq!(area.grow_to(5 << 20), 5 << 20);
        let last = std::ptr::with_exposed_provenance_mut::<u8>(start + (5 << 20) - 1);
        // SAFETY: the byte was just granted.
        unsafe { last.write(7) };
        assert_eq!(area.grow_to(usize::MAX), 9 << 20);
        // SAFETY: growing keeps the content.
        assert_eq!((area.start(), unsafe { last.read() }), (start, 7));
        assert!(!take_refusal());
    }

    #[test]
    fn more_areas_than_places_do_not_overlap() {
        let areas: Vec<Area> = (0..PLACES + 5).map(|_| Area::growing(PIECE)).collect();
        let mut starts: Vec<usize> = areas.iter().map(Area::start).collect();
        starts.sort_unstable();
        assert!(starts.windows(2).all(|pair| pair[1] - pair[0] >= PIECE));
        assert!(areas.iter().all(|area| area.capacity() == PIECE));
    }
}
