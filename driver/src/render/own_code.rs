//! A program's own part of a kernel or of register code, without its library.

use std::collections::HashSet;

use etape_draw::{Outline, Row};
use etape_vm::{RegisterLine, RunOptions, Verified};

/// The items of a kernel that have a source, and the classes of the objects that they make.
/// Every row of `kernel` must have its place.
pub(crate) fn own_kernel(kernel: &Outline) -> Outline {
    let has_source = |row: &Row| row.place.is_some_and(|[start, end]| start != end);
    let own_objects = kernel.rows.iter().filter(|row| row.kind == "New" && has_source(row));
    let made: HashSet<&str> = own_objects.map(|row| row.text.as_str()).collect();
    let mut rows = Vec::new();
    for item in kernel.rows.chunk_by(|_, next| next.depth > 1) {
        let first = &item[0];
        let is_made = first.kind == "Class"
            && first.text.split(' ').next().is_some_and(|name| made.contains(name));
        if first.depth == 0 || is_made || item.iter().any(has_source) {
            rows.extend_from_slice(item);
        }
    }
    Outline { rows }
}

/// The register code of the program's own segments.
pub(crate) fn own_register_lines(program: &Verified, options: &RunOptions) -> Vec<RegisterLine> {
    let module = program.module();
    let is_library: Vec<bool> =
        module.segments.iter().map(|segment| segment.is_library()).collect();
    let mut lines = etape_vm::register_lines(program, options);
    lines.retain(|line| line.segment.is_none_or(|id| !is_library[id.index()]));
    if module.is_elaborated() { without_unused_statics(lines) } else { lines }
}

/// The lines `s0 = …` come first, and each names only those before it.
fn without_unused_statics(lines: Vec<RegisterLine>) -> Vec<RegisterLine> {
    let mut named = HashSet::new();
    let mut kept = Vec::new();
    for line in lines.into_iter().rev() {
        let is_static = line.segment.is_none() && line.text.starts_with('s');
        let defined = line.text.split_once(" = ").filter(|_| is_static);
        if defined.is_none_or(|(name, _)| named.contains(name)) {
            let words = line.text.split(|character: char| !character.is_ascii_alphanumeric());
            named.extend(words.filter(|word| word.starts_with('s')).map(str::to_owned));
            kept.push(line);
        }
    }
    kept.reverse();
    kept
}
