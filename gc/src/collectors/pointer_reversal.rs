//! Mark and sweep with no stack (Schorr and Waite; Amadio, section 10.4).
//!
//! On the way down, the field that is followed is made to point back, so the path to the root is
//! kept in the objects themselves. On the way up it is restored. The cost is that of mark and
//! sweep, with each live object visited once more for each child, in constant extra space.

#![allow(unsafe_code)]

use super::{Collected, Collection, Collector, Facts, Plan};
use crate::header::Flag;
use crate::object::{Object, Pointer};
use crate::space::Loan;
use crate::swept_space::SweptSpace;
use crate::watch::{Step, Turn, Watch};
use crate::{Header, Region, Shape, Word};

pub(super) const PLAN: Plan = Plan {
    name: "pointer-reversal",
    summary: "marks with no stack, by reversing the pointers that it follows, then sweeps",
    facts: Facts::TRACING,
    create: |sizes| Box::new(PointerReversal(SweptSpace::new(sizes.limit))),
};

struct PointerReversal(SweptSpace);

impl Collector for PointerReversal {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        self.0.reserve(words)
    }

    fn give_back(&mut self, loan: Loan) {
        self.0.give_back(loan);
    }

    fn collect(&mut self, mut collection: Collection, watch: &mut impl Watch) -> Collected {
        let heap = self.0.used();
        let mut live = 0;
        collection.roots.each(|root| live += walk(root, heap, collection.shapes, watch));
        self.0.sweep(live, &collection, watch)
    }

    fn words(&self) -> usize {
        self.0.words()
    }

    fn regions(&self) -> Vec<Region> {
        vec![self.0.used()]
    }
}

/// Marks all that one root reaches, and counts its words. The course keeps a counter `done` in each
/// object; here it rides in the pointer that leads back to the object, so headers need no room.
fn walk(root: Pointer, heap: Region, shapes: &[Shape], watch: &mut impl Watch) -> usize {
    let Some(mut current) = claim(root, heap) else { return 0 };
    let mut live = current.header().words();
    let mut done = 0;
    let mut pred: Option<Link> = None;
    let mut report = |turn, current, pred: Option<Link>, next| {
        watch.step(Step::Walked { turn, current, pred: pred.map(|link| link.object), next })
    };
    report(Turn::Start, Some(current), pred, None);
    loop {
        if let Some(slot) = current.nth_slot(shapes, done) {
            let pointer = slot.get();
            if let Some(next) = claim(pointer, heap) {
                live += next.header().words();
                // SAFETY: the field is a slot, which the way up restores before anything follows it.
                unsafe { current.set_field(slot.index(), packed(pred, heap)) };
                let turn = Turn::Down(slot.index(), pred.map(|link| link.object));
                pred = Some(Link { object: current, done });
                current = next;
                done = 0;
                report(turn, Some(current), pred, Some(next));
            } else {
                done += 1;
                report(Turn::Skip, Some(current), pred, pointer.object());
            }
        } else if let Some(link) = pred
            && let Some(slot) = link.object.nth_slot(shapes, link.done)
        {
            let next = current;
            current = link.object;
            done = link.done + 1;
            // SAFETY: the way down left a packed link in this field.
            pred = unsafe { unpacked(current.field(slot.index()), heap) };
            slot.set(next.pointer());
            report(Turn::Up(slot.index()), Some(current), pred, Some(next));
        } else {
            report(Turn::Stop, None, None, Some(current));
            return live;
        }
    }
}

/// Marks and gives the object that a pointer leads to, if it is in the heap and was not marked.
fn claim(pointer: Pointer, heap: Region) -> Option<Object> {
    let object = pointer.object_in(heap)?;
    if object.has(Flag::Marked) {
        return None;
    }
    object.set(Flag::Marked);
    Some(object)
}

/// The way back up.
#[derive(Clone, Copy)]
struct Link {
    object: Object,
    /// How many of the object's pointers have been followed to their end.
    done: usize,
}

/// How many values `done` can take.
const COUNTS: Word = Header::MAX_LENGTH as Word + 1;

/// A link as one word, which fits in a field. No link is 0.
fn packed(link: Option<Link>, heap: Region) -> Word {
    let Some(Link { object, done }) = link else { return 0 };
    (1 + heap.offset_of(object.address()) as Word) * COUNTS + done as Word
}

/// # Safety
///
/// [`packed`] has made the word, for the same heap.
unsafe fn unpacked(word: Word, heap: Region) -> Option<Link> {
    let offset = (word / COUNTS).checked_sub(1)?;
    // SAFETY: the offset is that of an object, by the caller's promise.
    let object = unsafe { Object::at(Region::new(heap.start, offset as usize).end) };
    Some(Link { object, done: (word % COUNTS) as usize })
}
