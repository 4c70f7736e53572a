//! Hashing by structure. Values that `compare` finds equal have one hash.

use etape_gc::Word;
use etape_native::hashing::{MOST_VALUES, finish, mix, mix_float};

use super::ints::encode;
use super::raw::Datum;
use crate::register::{Kind, Layout};

/// Gives an `int` of 30 bits, as [`hash`] does.
#[inline(always)]
pub(super) fn hash_int(word: Word) -> Word {
    encode(finish(mix(0, word)))
}

/// Mixes in the first parts of a value, breadth first.
pub(super) fn hash(layouts: &[Layout], value: Datum) -> Word {
    let mut queue = [value; MOST_VALUES];
    let mut next = 0;
    let mut end = 1;
    let mut state = 0;
    while next < end {
        let part = queue[next];
        next += 1;
        let Some(object) = part.object() else {
            state = if part.kind() == Kind::Float {
                mix_float(state, f64::from_bits(part.word()))
            } else {
                mix(state, part.word())
            };
            continue;
        };
        let header = object.header();
        match layouts[header.shape()] {
            Layout::Fields(_) | Layout::Array(_) => {
                state = mix(state, header.tag().into());
                for index in 0..header.length().min(MOST_VALUES - end) {
                    queue[end] = object.datum(layouts, index);
                    end += 1;
                }
            }
            // The last word of a string is filled up with zeros, so equal strings have equal words.
            Layout::String => state = object.fields().fold(state, mix),
            Layout::Closure(_) => {}
        }
    }
    encode(finish(state))
}
