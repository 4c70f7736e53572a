//! Hashing by structure. Values that `compare` finds equal have one hash.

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

pub(super) fn hash(layouts: &[Layout], kind: Kind, word: Word) -> Word {
    let mut queue = [(kind, word); MOST_VALUES];
    let (mut state, mut next, mut end) = (0, 0, 1);
    while next < end {
        let (kind, word) = queue[next];
        next += 1;
        let Some(object) = Object::behind(word).filter(|_| kind == Kind::Pointer) else {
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
                // The last word is filled up with zeros.
                state = (0..header.length()).map(|at| object.get(at)).fold(state, mix);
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
