//! Memory from the system, and ranges of it.

#![allow(unsafe_code)]

use etape_memory::Area;

use crate::{WORD_BYTES, Word};

/// No space has more. A link of the pointer-reversal walk has room for an offset of this size.
pub(crate) const MOST_WORDS: Word = Area::LARGEST / WORD_BYTES as Word;

/// A space grows by at most this many words at a time, unless one object needs more.
pub(crate) const STRIDE: usize = 256 << 10;

/// A range of addresses, from which objects are cut in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Region {
    pub(crate) start: Word,
    pub(crate) end: Word,
}

impl Region {
    /// Takes `words` words from the front and gives their address, if there are that many.
    #[inline]
    pub fn take(&mut self, words: usize) -> Option<Word> {
        // No region is that large, and the end cannot wrap. For a header's size it costs nothing.
        let bytes = (words as Word).min(2 * MOST_WORDS) * WORD_BYTES as Word;
        let (address, end) = (self.start, self.start + bytes);
        (end <= self.end).then(|| {
            self.start = end;
            address
        })
    }

    pub(crate) fn new(start: Word, words: usize) -> Region {
        Region { start, end: start + (words * WORD_BYTES) as Word }
    }

    #[inline]
    pub(crate) fn words(self) -> usize {
        (self.end - self.start) as usize / WORD_BYTES
    }

    #[inline(always)]
    pub(crate) fn holds(self, address: Word) -> bool {
        address.wrapping_sub(self.start) < self.end - self.start
    }

    /// How many words lie before an address of the region.
    #[inline(always)]
    pub(crate) fn offset_of(self, address: Word) -> usize {
        (address - self.start) as usize / WORD_BYTES
    }

    /// The part of this region that comes before `rest`.
    pub(crate) fn before(self, rest: Region) -> Region {
        Region { start: self.start, end: rest.start }
    }
}

/// One range of addresses that is used from its start up to a top. It grows in place, so nothing has
/// to move, and takes memory from the system only as the top rises.
pub(crate) struct Space {
    area: Area,
    top: Word,
    /// The top's highest place since pages were last given back.
    high_water: Word,
}

impl Space {
    /// An empty space that may grow to this many words.
    pub(crate) fn new(words: usize) -> Space {
        let area = Area::growing(words.saturating_mul(WORD_BYTES));
        let start = area.start() as Word;
        Space { area, top: start, high_water: start }
    }

    /// All that it may grow to.
    pub(crate) fn whole(&self) -> Region {
        Region::new(self.area.start() as Word, self.area.capacity() / WORD_BYTES)
    }

    pub(crate) fn used(&self) -> Region {
        Region { start: self.whole().start, end: self.top }
    }

    /// The words above the top that its limit allows.
    pub(crate) fn room(&self) -> usize {
        self.whole().words() - self.used().words()
    }

    /// Gets memory for `wanted` words above the top, and gives for how many it has: there may be
    /// less room, or the system may refuse.
    pub(crate) fn secure(&mut self, wanted: usize) -> usize {
        let used = self.used().words();
        let granted = self.area.grow_to((used + wanted.min(self.room())) * WORD_BYTES);
        granted / WORD_BYTES - used
    }

    /// Raises the top by at least `needed` words, and towards `wanted` as far as one stride goes.
    pub(crate) fn extend(&mut self, needed: usize, wanted: usize) -> Option<Region> {
        if needed > self.room() {
            return None;
        }
        let granted = self.secure(wanted.min(STRIDE).max(needed));
        if granted < needed {
            return None;
        }
        let region = Region::new(self.top, granted);
        self.set_top(region.end);
        Some(region)
    }

    /// The words below the new top must have been secured.
    pub(crate) fn set_top(&mut self, top: Word) {
        self.top = top;
        self.high_water = self.high_water.max(top);
    }

    /// Gives the system the pages beyond `spare` words above the top, if they are many. A fresh
    /// page is slow to get, so a few are worth keeping.
    pub(crate) fn trim(&mut self, spare: usize) {
        let kept = Region::new(self.whole().start, self.used().words() + spare.min(self.room()));
        if self.whole().offset_of(self.high_water) > kept.words() + kept.words() / 2 {
            // SAFETY: no object lies above the top.
            unsafe { self.area.shrink_to(kept.words() * WORD_BYTES) };
            self.high_water = kept.end;
        }
    }

    /// Gives the system the pages of a region that holds no object.
    pub(crate) fn release(&mut self, region: Region) {
        // SAFETY: the collector has found that nothing there is alive.
        unsafe { self.area.discard(region.start as usize..region.end as usize) };
    }
}
