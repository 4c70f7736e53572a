//! Memory from the system, and ranges of it.

use crate::system::{MOST_WORDS, Reservation};
use crate::{WORD_BYTES, Word};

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

/// One range of addresses that is used from its start up to a top. All of it is reserved at once,
/// so nothing has to move when it grows; the system provides a page only on first use.
pub(crate) struct Space {
    reservation: Reservation,
    top: Word,
    /// The top's highest place since pages were last given back.
    high_water: Word,
}

impl Space {
    /// It has fewer words if the system refuses that many.
    pub(crate) fn new(words: usize) -> Space {
        let reservation = Reservation::new(words);
        Space {
            top: reservation.region().start,
            high_water: reservation.region().start,
            reservation,
        }
    }

    pub(crate) fn whole(&self) -> Region {
        self.reservation.region()
    }

    pub(crate) fn used(&self) -> Region {
        Region { start: self.whole().start, end: self.top }
    }

    /// The words above the top.
    pub(crate) fn room(&self) -> usize {
        self.whole().words() - self.used().words()
    }

    /// Raises the top by `wanted` words, or by as many as there are if that is `needed` or more.
    pub(crate) fn extend(&mut self, needed: usize, wanted: usize) -> Option<Region> {
        let region = (needed <= self.room())
            .then(|| Region::new(self.top, wanted.clamp(needed, self.room())))?;
        self.set_top(region.end);
        Some(region)
    }

    pub(crate) fn set_top(&mut self, top: Word) {
        self.top = top;
        self.high_water = self.high_water.max(top);
    }

    /// Gives the system the pages beyond `spare` words above the top, if they are many. A fresh
    /// page is slow to get, so a few are worth keeping.
    pub(crate) fn trim(&mut self, spare: usize) {
        let kept = Region::new(self.whole().start, self.used().words() + spare.min(self.room()));
        if self.whole().offset_of(self.high_water) > kept.words() + kept.words() / 2 {
            self.release(Region { start: kept.end, end: self.high_water });
            self.high_water = kept.end;
        }
    }

    /// The content of the region is lost.
    pub(crate) fn release(&mut self, region: Region) {
        self.reservation.release(region);
    }
}
