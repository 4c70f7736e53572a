//! The check that follows every collection under stress, and the search for leaks.

use crate::collectors::{Collection, mark_headers};
use crate::header::Flag;
use crate::object::{Object, Pointer, RootSet};
use crate::{Region, Shape, Word};

/// Checks that no header is still marked or forwarded, and that every pointer leads to the start of
/// an object. It follows no pointer, since any may be stale.
pub(crate) fn check(
    objects: impl Iterator<Item = Object>,
    shapes: &[Shape],
    mut roots: RootSet,
    is_static: impl Fn(Word) -> bool,
) -> Result<(), String> {
    let mut objects = Vec::from_iter(objects);
    objects.sort();
    let dangles = |pointer: Pointer| match pointer.object() {
        Some(target) => objects.binary_search(&target).is_err() && !is_static(target.address()),
        None => false,
    };

    let mut outcome = Ok(());
    roots.each(|root| {
        if dangles(root) {
            outcome = Err(format!("a root holds {:#x}, which is not an object", root.word()));
        }
    });
    for &object in &objects {
        let address = object.address();
        let header = object.header();
        let is_at_rest = object.forwarded().is_none() && !header.has(Flag::Marked);
        if !is_at_rest || header.shape() >= shapes.len() {
            return Err(format!("the object at {address:#x} has the header {:#x}", header.word()));
        }
        object.each_slot(shapes, |slot| {
            if dangles(slot.get()) {
                outcome = Err(format!(
                    "field {} of the object at {address:#x} holds {:#x}, which is not an object",
                    slot.index(),
                    slot.get().word()
                ));
            }
        });
    }
    outcome
}

/// The words of the objects that the roots reach. It leaves those objects marked.
pub(crate) fn reachable(regions: &[Region], shapes: &[Shape], mut roots: RootSet) -> usize {
    let roots = roots.reborrow();
    let mut collection = Collection { shapes, roots, request: 0, is_full: true, poison: false };
    regions.iter().map(|&region| mark_headers(&mut collection, region, &mut ())).sum()
}
