//! Memory from the system, and ranges of it.

use crate::{SMALL_LIMIT, WORD_BYTES, Word};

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
        let address = self.start;
        (words <= self.words()).then(|| {
            self.start += (words * WORD_BYTES) as Word;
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

    /// The part of this region that comes before `rest`.
    pub(crate) fn before(self, rest: Region) -> Region {
        Region { start: self.start, end: rest.start }
    }
}

/// A block of words that is not initialised, so the system provides its pages only on first use.
#[derive(Default)]
pub(crate) struct Space {
    /// Owns the block, as spare capacity.
    _block: Vec<Word>,
    region: Region,
}

impl Space {
    /// `None` if the system has no such block.
    pub(crate) fn new(words: usize) -> Option<Space> {
        let mut block = Vec::<Word>::new();
        block.try_reserve_exact(words.max(1)).ok()?;
        let start = block.as_mut_ptr().expose_provenance() as Word;
        (start >= SMALL_LIMIT).then(|| Space { _block: block, region: Region::new(start, words) })
    }

    pub(crate) fn region(&self) -> Region {
        self.region
    }

    pub(crate) fn words(&self) -> usize {
        self.region.words()
    }
}
