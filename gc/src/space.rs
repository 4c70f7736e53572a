//! Memory from the system, and ranges of it.

#![allow(unsafe_code)]

use etape_memory::Area;

use crate::object::Object;
use crate::{Header, WORD_BYTES, Word};

/// No space has more. A link of the pointer-reversal walk has room for an offset of this size.
pub(crate) const MOST_WORDS: Word = Area::LARGEST / WORD_BYTES as Word;

/// A space grows by at most this many words at a time, unless one object needs more.
pub(crate) const STRIDE: usize = 256 << 10;

/// What freed memory holds under stress. Read as a header it is a marked hole of one word, so a
/// stale pointer leads a collector no further.
const POISON: Word = 0x0000_0000_0DE0_000A;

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
        let address = self.start;
        if address + bytes > self.end {
            return None;
        }
        self.start = address + bytes;
        Some(address)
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

    /// The objects and holes of the region, in order. Each may be overwritten once it is yielded.
    ///
    /// # Safety
    ///
    /// Objects and holes fill the region from end to end.
    pub(crate) unsafe fn objects(mut self) -> impl Iterator<Item = Object> {
        std::iter::from_fn(move || {
            if self.start >= self.end {
                return None;
            }
            // SAFETY: in a filled region, each object starts where the last one ends.
            let object = unsafe { Object::at(self.start) };
            self.start = object.extent().end;
            Some(object)
        })
    }

    /// Gives the region the headers of holes, so that a walk steps over it.
    ///
    /// # Safety
    ///
    /// The region is part of a space, and nothing in it is needed.
    pub(crate) unsafe fn make_hole(mut self) {
        while self.start < self.end {
            let header = Header::hole(self.words().min(Header::MAX_LENGTH));
            // SAFETY: the caller's, and the hole ends within the region.
            let hole = unsafe { Object::create(self.start, header) };
            self.start = hole.extent().end;
        }
    }

    /// Overwrites every word, so that a stale pointer is noticed.
    ///
    /// # Safety
    ///
    /// The region is part of a space, and nothing in it is needed.
    pub(crate) unsafe fn poison(self) {
        for address in (self.start..self.end).step_by(WORD_BYTES) {
            // SAFETY: the caller's.
            unsafe { Object::create(address, Header::from_word(POISON)) };
        }
    }
}

/// A region that was lent to the program, as it comes back: new objects, then unused words.
#[derive(Clone, Copy)]
pub(crate) struct Loan {
    filled: Region,
    rest: Region,
}

impl Loan {
    /// # Safety
    ///
    /// `lent` is the collector's last region. Whole objects fill it up to `end_of_objects`, and the
    /// program will use no more of it.
    pub(crate) unsafe fn new(lent: Region, end_of_objects: Word) -> Loan {
        let rest = Region { start: end_of_objects, end: lent.end };
        Loan { filled: lent.before(rest), rest }
    }

    /// The part that holds objects.
    pub(crate) fn filled(self) -> Region {
        self.filled
    }

    /// The part that was not used.
    pub(crate) fn rest(self) -> Region {
        self.rest
    }

    /// The objects that the program has made in it.
    pub(crate) fn objects(self) -> impl Iterator<Item = Object> {
        // SAFETY: the contract of `Loan::new`.
        unsafe { self.filled.objects() }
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

    /// Gets memory for `wanted` words above the top, and gives the number that it got. That
    /// is smaller if the limit is near, or if the system refuses.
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
        // SAFETY: the words were just secured.
        unsafe { self.set_top(region.end) };
        Some(region)
    }

    /// Takes back the unused end of the region that [`Space::extend`] gave last.
    pub(crate) fn give_back(&mut self, loan: Loan) {
        assert_eq!(loan.rest.end, self.top, "the loan is not from the top of this space");
        // SAFETY: the top comes down over unused words only.
        unsafe { self.set_top(loan.rest.start) };
    }

    /// Raises the top over a hole of this many words, if there is room.
    pub(crate) fn skip(&mut self, words: usize) {
        if let Some(skipped) = self.extend(words, words) {
            // SAFETY: these words were above the top, so they hold no object.
            unsafe { skipped.make_hole() };
        }
    }

    /// Lowering the top frees all that lies above it.
    ///
    /// # Safety
    ///
    /// The words below the new top have been secured, and nothing above it is needed.
    pub(crate) unsafe fn set_top(&mut self, top: Word) {
        self.top = top;
        self.high_water = self.high_water.max(top);
    }

    /// Gives the system the pages beyond `spare` words above the top, if they are many. A fresh
    /// page is slow to get, so a few are worth keeping.
    pub(crate) fn trim(&mut self, spare: usize) {
        let kept = Region::new(self.whole().start, self.used().words() + spare.min(self.room()));
        if self.whole().offset_of(self.high_water) > kept.words() + kept.words() / 2 {
            // SAFETY: nothing above the top is needed, by the contract of `set_top`.
            unsafe { self.area.shrink_to(kept.words() * WORD_BYTES) };
            self.high_water = kept.end;
        }
    }

    /// Gives the system the pages of a region. They come back when they are next used.
    ///
    /// # Safety
    ///
    /// Nothing in the region is needed.
    pub(crate) unsafe fn release(&mut self, region: Region) {
        // SAFETY: the caller's.
        unsafe { self.area.discard(region.start as usize..region.end as usize) };
    }
}
