//! The word in front of every object.

use crate::Word;

/// From the lowest bit: 5 flags, 15 bits of shape, 16 bits of tag and 28 bits of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header(Word);

/// The part of a header that the program chooses: a shape, and a tag that collectors ignore.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Form(u32);

const FLAG_BITS: u32 = 5;
const SHAPE_BITS: u32 = 15;
const TAG_SHIFT: u32 = FLAG_BITS + SHAPE_BITS;
const LENGTH_SHIFT: u32 = TAG_SHIFT + u16::BITS;
const FORM_MASK: u32 = (1 << (LENGTH_SHIFT - FLAG_BITS)) - 1;

/// The flag of an object that has moved. The rest of the word is then its new address.
const FORWARDED: Word = 1;

/// What a collector notes in a header.
#[derive(Clone, Copy)]
pub(crate) enum Flag {
    Marked = 2,
    /// It is on the list of objects whose count has been 0.
    Listed = 4,
    /// Not an object but a hole, whose length lets a sweep step over it.
    Free = 8,
}

impl Form {
    /// How many shapes a heap can tell apart.
    pub const MAX_SHAPES: usize = 1 << SHAPE_BITS;

    /// `None` if the header has no room for this index of a shape.
    pub fn new(shape: usize, tag: u16) -> Option<Form> {
        if shape >= Form::MAX_SHAPES {
            return None;
        }
        Some(Form(shape as u32 | u32::from(tag) << SHAPE_BITS))
    }

    /// The tag that it was made with.
    pub fn tag(self) -> u16 {
        (self.0 >> SHAPE_BITS) as u16
    }
}

impl Header {
    /// The most fields that an object can have.
    pub const MAX_LENGTH: usize = (1 << (Word::BITS - LENGTH_SHIFT)) - 1;

    /// The header of an object of `length` fields, which is at most [`Header::MAX_LENGTH`].
    #[inline]
    pub fn new(form: Form, length: usize) -> Header {
        debug_assert!(length <= Header::MAX_LENGTH);
        // The mask changes nothing, but shows the compiler that the length reads back as given.
        Header(Word::from(form.0 & FORM_MASK) << FLAG_BITS | (length as Word) << LENGTH_SHIFT)
    }

    /// The header that an object's first word holds.
    #[inline]
    pub fn from_word(word: Word) -> Header {
        Header(word)
    }

    /// What to store as an object's first word.
    #[inline]
    pub fn word(self) -> Word {
        self.0
    }

    /// Its shape and its tag.
    #[inline]
    pub fn form(self) -> Form {
        Form((self.0 >> FLAG_BITS) as u32 & FORM_MASK)
    }

    /// An index into the heap's table of shapes.
    #[inline]
    pub fn shape(self) -> usize {
        (self.0 >> FLAG_BITS) as usize % Form::MAX_SHAPES
    }

    /// The tag of its form.
    #[inline]
    pub fn tag(self) -> u16 {
        (self.0 >> TAG_SHIFT) as u16
    }

    /// The number of fields.
    #[inline]
    pub fn length(self) -> usize {
        (self.0 >> LENGTH_SHIFT) as usize
    }

    /// The size of the object, this word included.
    #[inline]
    pub fn words(self) -> usize {
        self.length() + 1
    }

    pub(crate) fn hole(words: usize) -> Header {
        Header::new(Form(0), words - 1).with(Flag::Free)
    }

    /// Addresses are aligned, which leaves their lowest bit for the flag.
    pub(crate) fn forwarding_to(address: Word) -> Header {
        Header(address | FORWARDED)
    }

    pub(crate) fn forwarding_address(self) -> Option<Word> {
        if self.0 & FORWARDED != 0 { Some(self.0 & !FORWARDED) } else { None }
    }

    pub(crate) fn has(self, flag: Flag) -> bool {
        self.0 & flag as Word != 0
    }

    pub(crate) fn with(self, flag: Flag) -> Header {
        Header(self.0 | flag as Word)
    }

    pub(crate) fn without(self, flag: Flag) -> Header {
        Header(self.0 & !(flag as Word))
    }
}
