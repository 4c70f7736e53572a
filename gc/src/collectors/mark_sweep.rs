//! Mark and sweep (Amadio, section 10.1).
//!
//! A search from the roots marks what it reaches. A sweep then walks the whole heap and merges each
//! run of unmarked objects into one hole. Nothing moves, and the cost is proportional to the live
//! data plus the size of the heap.

use super::{Collection, Collector, Facts, LEAST_HEADROOM, Plan};
use crate::free_lists::FreeLists;
use crate::header::Flag;
use crate::object::Object;
use crate::space::Space;
use crate::{HeapError, Region, Word};

pub(super) const PLAN: Plan = Plan {
    name: "mark-sweep",
    summary: "marks the live objects, then sweeps the others into free lists",
    facts: Facts { moves_objects: false },
    create: |limit| Box::new(MarkSweep::new(limit)),
};

/// The heap grows and shrinks by spaces of this many words, or of one larger object.
const CHUNK_WORDS: usize = 32 << 10;

struct MarkSweep {
    limit: usize,
    /// Objects and holes fill each from end to end.
    chunks: Vec<Space>,
    /// The size of all chunks.
    words: usize,
    holes: FreeLists,
    /// The words lent out since the last collection.
    lent: usize,
    /// Until that many are lent, the heap grows instead of collecting.
    headroom: usize,
}

impl Collector for MarkSweep {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        let region = self.holes.take(words).or_else(|| self.grow(words))?;
        self.lent += region.words();
        Some(region)
    }

    fn give_back(&mut self, rest: Region) {
        self.lent -= rest.words();
        self.holes.add(rest);
    }

    fn collect(&mut self, mut collection: Collection) -> Result<usize, HeapError> {
        let live = mark(&mut collection);
        self.lent = 0;
        self.headroom = collection.headroom(live);
        self.holes = FreeLists::new();

        let mut chunks = std::mem::take(&mut self.chunks);
        chunks.retain(|chunk| {
            let last_hole = sweep(chunk.region(), &mut self.holes, collection.poison);
            // An empty chunk goes back to the system if the heap can do without it, or if the
            // request may need its share of the limit.
            let unwanted = self.words - chunk.words() >= live + self.headroom
                || chunk.words() < collection.request;
            let released = unwanted && last_hole == chunk.region();
            if released {
                self.words -= chunk.words();
            } else {
                self.holes.add(last_hole);
            }
            !released
        });
        self.chunks = chunks;
        Ok(live)
    }

    fn words(&self) -> usize {
        self.words
    }

    fn each_object(&self, visit: &mut dyn FnMut(Object)) {
        let blocks = self.chunks.iter().flat_map(|chunk| chunk.region().objects());
        blocks.filter(|block| !block.header().has(Flag::Free)).for_each(visit);
    }
}

impl MarkSweep {
    fn new(limit: usize) -> MarkSweep {
        let holes = FreeLists::new();
        MarkSweep { limit, chunks: Vec::new(), words: 0, holes, lent: 0, headroom: LEAST_HEADROOM }
    }

    fn grow(&mut self, words: usize) -> Option<Region> {
        let allowed = self.limit - self.words;
        if self.lent >= self.headroom || words > allowed {
            return None;
        }
        let chunk = Space::new(words.max(CHUNK_WORDS).min(allowed))?;
        let region = chunk.region();
        self.words += chunk.words();
        self.chunks.push(chunk);
        Some(region)
    }
}

/// Marks all that the roots reach, and counts its words.
fn mark(collection: &mut Collection) -> usize {
    let mut pending = Vec::new();
    collection.roots.visit(&mut |root| discover(*root, &mut pending));

    let mut live = 0;
    while let Some(object) = pending.pop() {
        let header = object.header();
        live += header.words();
        collection.shapes[header.shape()]
            .each_pointer(header.length(), |index| discover(object.field(index), &mut pending));
    }
    live
}

/// An object is marked as it is pushed, not as it is popped, so that it is pushed only once.
#[inline(always)]
fn discover(pointer: Word, pending: &mut Vec<Object>) {
    let Some(object) = Object::behind(pointer) else { return };
    let header = object.header();
    if !header.has(Flag::Marked) && !header.has(Flag::Static) {
        object.set_header(header.with(Flag::Marked));
        pending.push(object);
    }
}

/// Clears the marks of a chunk and lists the holes between the marked objects. The region after
/// the last of them is left to the caller.
fn sweep(chunk: Region, holes: &mut FreeLists, poison: bool) -> Region {
    let mut unmarked = chunk;
    for object in chunk.objects() {
        let (header, extent) = (object.header(), object.extent());
        if header.has(Flag::Marked) {
            object.set_header(header.without(Flag::Marked));
            holes.add(unmarked.before(extent));
            unmarked.start = extent.end;
        } else if poison && !header.has(Flag::Free) {
            extent.poison();
        }
    }
    unmarked
}
