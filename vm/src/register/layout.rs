//! How values lie in words, given that they carry no tag.
//!
//! An `int` is stored doubled, so that the processor's overflow is that of 63 bits. So are `()`,
//! booleans, characters and the indices of constructors with no field, which thereby stay below
//! every address. A float is its bits. Everything else is the address of an object.

use etape_gc::{Shape, WORD_BYTES};

/// What a word holds, as far as collecting and comparing care.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Int,
    Float,
    /// An address, or a constructor with no field of a type that has others.
    Pointer,
}

/// The fields of an object. Its header holds the index of its layout.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Layout {
    /// A tuple or a location; a data value or an object, with its constructor or class as tag.
    Fields(Vec<Kind>),
    Array(Kind),
    /// The number of bytes as an `int`, then the bytes.
    String,
    /// A word for the code, then the parameters from the last to the first. The closure is as long
    /// as those that it has, so one layout serves however many it lacks.
    Closure(Vec<Kind>),
}

impl Layout {
    pub(crate) fn shape(&self) -> Shape {
        let pointers = |kinds: &[Kind], first: u32| {
            let fields = (first..).zip(kinds).filter(|&(_, &kind)| kind == Kind::Pointer);
            Shape::Fields(fields.map(|(index, _)| index).collect())
        };
        match self {
            Layout::Fields(kinds) => pointers(kinds, 0),
            Layout::Closure(kinds) => pointers(kinds, 1),
            Layout::Array(Kind::Pointer) => Shape::Pointers,
            Layout::Array(_) | Layout::String => Shape::Fields(Vec::new()),
        }
    }

    /// The number of fields of a string of that many bytes.
    pub(crate) fn string_length(bytes: usize) -> usize {
        1 + bytes.div_ceil(WORD_BYTES)
    }
}
