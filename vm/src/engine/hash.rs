//! Hashing by structure. Values that `compare` finds equal have one hash.

#![allow(unsafe_code)]
#![allow(unsafe_op_in_unsafe_fn, reason = "one contract covers the file")]

use etape_gc::Word;
use etape_native::hashing::{MOST_VALUES, finish, mix, mix_float};

use super::ints::encode;
use super::raw::Object;
use crate::register::{Kind, Layout};

/// Gives an `int` of 30 bits, as [`hash`] does.
#[inline(always)]
pub(super) fn hash_int(word: Word) -> Word {
    encode(finish(mix(0, word)))
}

/// Mixes in the first parts of a value, breadth first.
///
/// # Safety
///
/// The word has this kind and is not stale, and the layouts are the program's.
pub(super) unsafe fn hash(layouts: &[Layout], kind: Kind, word: Word) -> Word {
    let mut queue = [(kind, word); MOST_VALUES];
    let mut next = 0;
    let mut end = 1;
    let mut state = 0;
    while next < end {
        let (kind, word) = queue[next];
        next += 1;
        let object = if kind == Kind::Pointer { Object::behind(word) } else { None };
        let Some(object) = object else {
            state = if kind == Kind::Float {
                mix_float(state, f64::from_bits(word))
            } else {
                mix(state, word)
            };
            continue;
        };
        let header = object.header();
        let (kinds, item) = match &layouts[header.shape()] {
            Layout::Fields(kinds) => (&kinds[..], Kind::Int),
            Layout::Array(item) => (&[][..], *item),
            Layout::String => {
                // The last word is filled up with zeros, so equal strings have equal words.
                state = object.fields().fold(state, mix);
                continue;
            }
            Layout::Closure(_) => continue,
        };
        state = mix(state, header.tag().into());
        for at in 0..header.length().min(MOST_VALUES - end) {
            queue[end] = (kinds.get(at).copied().unwrap_or(item), object.get(at));
            end += 1;
        }
    }
    encode(finish(state))
}
