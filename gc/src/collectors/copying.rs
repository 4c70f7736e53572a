//! Cheney's copying collector (Amadio, section 10.3).
//!
//! Objects are made in one space. When it is full, those that can be reached are copied to a
//! second, and the two change roles. The cost is proportional to the live data alone, but only half
//! of the limit can hold objects.

use super::{Collection, Collector, Facts, LEAST_HEADROOM, Plan};
use crate::header::Flag;
use crate::object::Object;
use crate::space::Space;
use crate::{Header, HeapError, Region, Word};

pub(super) const PLAN: Plan = Plan {
    name: "copying",
    summary: "copies the live objects to a second space, breadth first (Cheney)",
    facts: Facts { moves_objects: true },
    create: |limit| Box::new(Copying { half: limit / 2, ..Copying::default() }),
};

#[derive(Default)]
struct Copying {
    /// The most words that one space may have.
    half: usize,
    active: Space,
    spare: Space,
    /// What may still be allocated before the next collection. It follows the last object.
    free: Region,
}

impl Collector for Copying {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        if self.active.words() == 0 {
            self.active = Space::new(self.half.min(LEAST_HEADROOM + words))?;
            self.free = self.active.region();
        }
        (self.free.words() >= words).then_some(self.free)
    }

    fn give_back(&mut self, rest: Region) {
        self.free = rest;
    }

    fn collect(&mut self, mut collection: Collection) -> Result<usize, HeapError> {
        let from = self.used();
        self.resize_spare(from.words() + collection.headroom(from.words()))?;
        let live = copy_reachable(&mut collection, self.spare.region().start);
        if collection.poison {
            from.poison();
        }

        std::mem::swap(&mut self.active, &mut self.spare);
        let room = self.active.words() - live.words();
        self.free = Region::new(live.end, room.min(collection.headroom(live.words())));
        Ok(live.words())
    }

    fn words(&self) -> usize {
        2 * (self.used().words() + self.free.words())
    }

    fn each_object(&self, visit: &mut dyn FnMut(Object)) {
        self.used().objects().for_each(visit);
    }
}

impl Copying {
    fn used(&self) -> Region {
        self.active.region().before(self.free)
    }

    /// Makes room for the case that everything survives. Pages that are never reached cost nothing,
    /// but fresh ones do, so the old space is kept unless its size is far off.
    fn resize_spare(&mut self, words: usize) -> Result<(), HeapError> {
        let words = words.min(self.half);
        if !(words..=4 * words).contains(&self.spare.words()) {
            self.spare = Space::default();
            let rounded = words.next_power_of_two().min(self.half);
            self.spare = Space::new(rounded).ok_or(HeapError::System)?;
        }
        Ok(())
    }
}

/// Gives the region that the copies fill. Those between `scan` and `next` still point to old
/// objects: they are the queue of the search, which therefore needs no memory of its own.
fn copy_reachable(collection: &mut Collection, start: Word) -> Region {
    let mut after_roots = start;
    collection.roots.visit(&mut |root| *root = forward(*root, &mut after_roots));

    let (mut scan, mut next) = (start, after_roots);
    while scan < next {
        let object = Object::at(scan);
        let header = object.header();
        scan = object.extent().end;
        collection.shapes[header.shape()].each_pointer(header.length(), |index| {
            object.set_field(index, forward(object.field(index), &mut next));
        });
    }
    Region { start, end: next }
}

/// The new value of a pointer. The object is copied to `next` if this is the first pointer to it.
#[inline(always)]
fn forward(pointer: Word, next: &mut Word) -> Word {
    let Some(object) = Object::behind(pointer) else { return pointer };
    let header = object.header();
    if let Some(address) = header.forwarding_address() {
        return address;
    }
    if header.has(Flag::Static) {
        return pointer;
    }
    let copy = Region::new(*next, header.words());
    object.copy_to(copy.start);
    object.set_header(Header::forwarding_to(copy.start));
    *next = copy.end;
    copy.start
}
