//! Comparison by structure, in OCaml's order. The headers say what each field holds.
//!
//! Each `unsafe fn` here has one contract: the two values have one type and are not stale, and the
//! layouts are the program's. Checking that at each field would make a comparison a quarter slower.

#![allow(unsafe_code)]
#![allow(unsafe_op_in_unsafe_fn, reason = "one contract covers the file")]

use std::cmp::Ordering;

use etape_gc::Word;

use super::raw::Object;
use crate::register::{Kind, Layout, Trap};

/// Keeps its stack from one comparison to the next, to save allocating it.
#[derive(Default)]
pub(super) struct Comparer {
    pending: Vec<Pair>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// For `=` and `<`: a NaN is unordered, even with itself.
    Partial,
    /// For `compare`: every value equals itself.
    Total,
}

/// Two objects that agree so far.
#[derive(Clone, Copy)]
struct Pair {
    objects: (Object, Object),
    next_field: usize,
    /// How many pairs lie on the path from the first one.
    depth: u64,
    /// The last pair on that path whose depth is a power of two. Meeting it again further down
    /// proves a cycle, and every cycle is found so (Brent's method).
    landmark: (Object, Object),
}

/// `None` if a NaN was met. The error is a trap, or `None` if patience ran out.
type Compared = Result<Option<Ordering>, Option<Trap>>;

const EQUAL: Option<Ordering> = Some(Ordering::Equal);

impl Comparer {
    /// Compares two words of the kind `Pointer`, looking at no more than `patience` fields.
    pub(super) unsafe fn compare(
        &mut self,
        layouts: &[Layout],
        mode: Mode,
        words: (Word, Word),
        mut patience: u64,
    ) -> Compared {
        self.pending.clear();
        let mut outcome = self.open(layouts, mode, words, None)?;
        while outcome == EQUAL {
            let Some(top) = self.pending.last_mut() else { break };
            let pair = *top;
            let (left, right) = pair.objects;
            let field = pair.next_field;
            let header = left.header();
            top.next_field += 1;
            // Leaving before the last field keeps the stack flat along a list.
            if top.next_field == header.length() {
                self.pending.pop();
            }
            patience = patience.checked_sub(1).ok_or(None)?;

            let kind = match &layouts[header.shape()] {
                Layout::Fields(kinds) => kinds[field],
                Layout::Array(kind) => *kind,
                Layout::String | Layout::Closure(_) => Kind::Int,
            };
            let a = left.get(field);
            let b = right.get(field);
            let x = f64::from_bits(a);
            let y = f64::from_bits(b);
            outcome = match kind {
                Kind::Int => Some((a as i64).cmp(&(b as i64))),
                Kind::Float if mode == Mode::Total => Some(total_order(x, y)),
                Kind::Float => x.partial_cmp(&y),
                Kind::Pointer => self.open(layouts, mode, (a, b), Some(pair))?,
            };
        }
        Ok(outcome)
    }

    /// Compares all but the fields, which it leaves pending.
    unsafe fn open(
        &mut self,
        layouts: &[Layout],
        mode: Mode,
        (a, b): (Word, Word),
        parent: Option<Pair>,
    ) -> Compared {
        // Constructors with no field are in order, and below every address.
        let (Some(x), Some(y)) = (Object::behind(a), Object::behind(b)) else {
            return Ok(Some(a.cmp(&b)));
        };
        if mode == Mode::Total && a == b {
            return Ok(EQUAL);
        }
        match layouts[x.header().shape()] {
            Layout::Closure(_) if mode == Mode::Total && is_same_closure(x, y) => return Ok(EQUAL),
            Layout::Closure(_) => return Err(Some(Trap::ComparedFunction)),
            Layout::String => return Ok(Some(x.bytes().cmp(y.bytes()))),
            Layout::Fields(_) | Layout::Array(_) => {}
        }

        let outline = |object: Object| (object.header().tag(), object.header().length());
        let order = outline(x).cmp(&outline(y));
        if order.is_eq() && x.header().length() > 0 {
            let objects = (x, y);
            let (depth, landmark) = match parent {
                Some(parent) if parent.landmark == objects => {
                    return Err(Some(Trap::ComparedCycle));
                }
                Some(Pair { depth, landmark, .. }) if !(depth + 1).is_power_of_two() => {
                    (depth + 1, landmark)
                }
                _ => (parent.map_or(1, |parent| parent.depth + 1), objects),
            };
            self.pending.push(Pair { objects, next_field: 0, depth, landmark });
        }
        Ok(Some(order))
    }
}

/// Compares the fields, not the addresses: each mention of a named function makes a new closure.
pub(super) fn is_same_closure(a: Object, b: Object) -> bool {
    a.header().length() == b.header().length() && a.fields().eq(b.fields())
}

/// A NaN equals itself and is below every other float.
#[inline(always)]
pub(super) fn total_order(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or_else(|| b.is_nan().cmp(&a.is_nan()))
}
