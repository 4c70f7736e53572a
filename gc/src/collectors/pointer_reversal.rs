//! Mark and sweep with no stack (Schorr and Waite; Amadio, section 10.4).
//!
//! On the way down, the field that is followed is made to point back, so the path to the root is
//! kept in the objects themselves. On the way up it is restored. The cost is that of mark and
//! sweep, with each live object visited once more for each child, in constant extra space.

use super::{Collected, Collection, Collector, Facts, Plan};
use crate::header::Flag;
use crate::object::Object;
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

    fn give_back(&mut self, _: Region, rest: Region) {
        self.0.give_back(rest);
    }

    fn collect(&mut self, collection: Collection, watch: &mut impl Watch) -> Collected {
        let (heap, shapes, mut live) = (self.0.used(), collection.shapes, 0);
        collection.roots.visit(&mut |root| live += walk(*root, heap, shapes, watch));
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
fn walk(root: Word, heap: Region, shapes: &[Shape], watch: &mut impl Watch) -> usize {
    let mut live = 0;
    let mut claim = |pointer: Word| {
        let object = Some(Object::at(pointer))
            .filter(|it| heap.holds(pointer) && !it.header().has(Flag::Marked))?;
        object.set_header(object.header().with(Flag::Marked));
        live += object.header().words();
        Some(object)
    };
    let Some(mut current) = claim(root) else { return 0 };
    let (mut done, mut pred) = (0, None);
    let mut report = |turn, current, pred: Link, next| {
        watch.step(Step::Walked { turn, current, pred: pred.map(|it| it.0), next })
    };
    report(Turn::Start, Some(current), pred, None);
    loop {
        let field = |object: Object, done| {
            shapes[object.header().shape()].nth_pointer(done, object.header().length())
        };
        if let Some(index) = field(current, done) {
            let pointer = current.field(index);
            if let Some(next) = claim(pointer) {
                current.set_field(index, packed(pred, heap));
                let turn = Turn::Down(index, pred.map(|it| it.0));
                (pred, current, done) = (Some((current, done)), next, 0);
                report(turn, Some(current), pred, Some(next));
            } else {
                done += 1;
                report(Turn::Skip, Some(current), pred, Object::behind(pointer));
            }
        } else if let Some((parent, its_done)) = pred
            && let Some(index) = field(parent, its_done)
        {
            let next = current;
            (current, done, pred) = (parent, its_done + 1, unpacked(parent.field(index), heap));
            current.set_field(index, next.address());
            report(Turn::Up(index), Some(current), pred, Some(next));
        } else {
            report(Turn::Stop, None, None, Some(current));
            return live;
        }
    }
}

/// The object to go back to, and how many of its pointers are done.
type Link = Option<(Object, usize)>;

const COUNTS: Word = Header::MAX_LENGTH as Word + 1;

fn packed(link: Link, heap: Region) -> Word {
    link.map_or(0, |(object, done)| {
        (1 + heap.offset_of(object.address()) as Word) * COUNTS + done as Word
    })
}

fn unpacked(word: Word, heap: Region) -> Link {
    let offset = (word / COUNTS).checked_sub(1)?;
    Some((Object::at(Region::new(heap.start, offset as usize).end), (word % COUNTS) as usize))
}
