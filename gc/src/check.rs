//! The check that follows every collection under stress.

use crate::collectors::Collector;
use crate::header::Flag;
use crate::object::Object;
use crate::{Roots, Shape, Word};

/// Checks that every header is at rest, and that every pointer leads to the start of an object.
pub(crate) fn check(
    collector: &dyn Collector,
    shapes: &[Shape],
    roots: &mut dyn Roots,
    is_static: impl Fn(Word) -> bool,
) -> Result<(), String> {
    let mut addresses = Vec::new();
    collector.each_object(&mut |object| addresses.push(object.address()));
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
        let flagged = [Flag::Forwarded, Flag::Marked, Flag::Static].map(|flag| header.has(flag));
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
