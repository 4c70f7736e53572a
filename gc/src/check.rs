//! The check that follows every collection under stress, and the search for leaks.

use crate::collectors::{Collection, mark_headers};
use crate::header::Flag;
use crate::object::Object;
use crate::{Region, Roots, Shape, Word};

/// Checks that every header is at rest, and that every pointer leads to the start of an object.
pub(crate) fn check(
    regions: &[Region],
    shapes: &[Shape],
    roots: &mut dyn Roots,
    is_static: impl Fn(Word) -> bool,
) -> Result<(), String> {
    let mut addresses = Vec::from_iter(objects(regions).map(Object::address));
    addresses.sort();
    let dangles = |word: Word| {
        Object::behind(word).is_some()
            && addresses.binary_search(&word).is_err()
            && !is_static(word)
    };

    let mut fault = None;
    roots.visit(&mut |&mut root| {
        if dangles(root) {
            fault = Some(format!("a root holds {root:#x}, which is not an object"));
        }
    });
    for &address in &addresses {
        let object = Object::at(address);
        let header = object.header();
        let flagged = [Flag::Forwarded, Flag::Marked].map(|flag| header.has(flag));
        let Some(shape) = shapes.get(header.shape()).filter(|_| !flagged.contains(&true)) else {
            return Err(format!("the object at {address:#x} has the header {:#x}", header.word()));
        };
        shape.each_pointer(header.length(), |index| {
            let word = object.field(index);
            if dangles(word) {
                fault = Some(format!(
                    "field {index} of the object at {address:#x} holds {word:#x}, \
                     which is not an object"
                ));
            }
        });
    }
    fault.map_or(Ok(()), Err)
}

/// The words of the objects that no root reaches. It leaves the others marked.
pub(crate) fn unreachable(regions: &[Region], shapes: &[Shape], roots: &mut dyn Roots) -> usize {
    let mut collection = Collection { shapes, roots, request: 0, is_full: true, poison: false };
    let live: usize =
        regions.iter().map(|&region| mark_headers(&mut collection, region, &mut ())).sum();
    objects(regions).map(|object| object.header().words()).sum::<usize>() - live
}

fn objects(regions: &[Region]) -> impl Iterator<Item = Object> {
    regions
        .iter()
        .flat_map(|region| region.objects())
        .filter(|object| !object.header().has(Flag::Free))
}
