//! Hashing by structure. Values that `compare` finds equal have one hash.

use etape_gc::Word;

use super::ints::encode;
use super::raw::Object;
use crate::register::{Kind, Layout};

/// Only this many fields count, those nearest the root, so a deep or cyclic value costs no more.
const MOST_FIELDS: usize = 48;

/// Gives an `int` of 30 bits, as [`hash`] does.
#[inline(always)]
pub(super) fn hash_int(word: Word) -> Word {
    finish(mix(0, word))
}

pub(super) fn hash(layouts: &[Layout], kind: Kind, word: Word) -> Word {
    let mut queue = [(kind, word); MOST_FIELDS];
    let (mut state, mut next, mut end) = (0, 0, 1);
    while next < end {
        let (kind, word) = queue[next];
        next += 1;
        let Some(object) = Object::behind(word).filter(|_| kind == Kind::Pointer) else {
            state = mix(state, if kind == Kind::Float { canonical(word) } else { word });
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
        for at in 0..header.length().min(MOST_FIELDS - end) {
            queue[end] = (kinds.get(at).copied().unwrap_or(item), object.get(at));
            end += 1;
        }
    }
    finish(state)
}

/// The two zeros are equal, and so are all NaNs.
fn canonical(bits: Word) -> Word {
    let number = f64::from_bits(bits);
    if number == 0.0 || number.is_nan() { 0 } else { bits }
}

/// Multiplies by 2^64 over the golden ratio, and folds the high half of the product into the low.
#[inline(always)]
fn mix(state: Word, word: Word) -> Word {
    let product = u128::from(state.wrapping_add(1) ^ word) * 0x9E37_79B9_7F4A_7C15;
    product as Word ^ (product >> 64) as Word
}

#[inline(always)]
fn finish(state: Word) -> Word {
    encode((mix(state, 0) >> 34) as i64)
}
