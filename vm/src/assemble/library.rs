//! The word `library`, which marks a declaration as the library's or says that these are missing.

use rustc_hash::FxHashSet;

use super::cursor::Cursor;
use super::{AssemblyError, Result};
use crate::bytecode::{Module, Place};

/// The parts of a module that its text marks as the library's.
#[derive(Default)]
pub(super) struct Library {
    /// How many data types, from the first.
    data: u32,
    segments: FxHashSet<String>,
}

impl Library {
    /// Takes the marks off the lines, so that the rest of the assembler sees plain declarations.
    pub(super) fn take_marks(lines: &mut [Cursor]) -> Result<Library> {
        let mut library = Library::default();
        let mut has_own_data = false;
        for line in lines {
            let is_marked = take_mark(line)?;
            let mut ahead = line.clone();
            if ahead.keyword("data") {
                if !is_marked {
                    has_own_data = true;
                } else if has_own_data {
                    let message = "the library's data types must come before the program's";
                    return Err(line.error_behind(message.to_owned()));
                } else {
                    library.data += 1;
                }
            } else if is_marked && ahead.keyword("segment") {
                let name = ahead.word()?;
                if !name.contains('.') {
                    let message =
                        "a segment of the library needs a dot in its name, as in `List.map`";
                    return Err(ahead.error_behind(message.to_owned()));
                }
                library.segments.insert(name);
            } else if is_marked {
                return Err(line.expected("`data`, `segment` or `omitted`"));
            }
        }
        Ok(library)
    }

    /// Records the marks as the compiler does: the library's code has no place in the source.
    pub(super) fn mark(&self, module: &mut Module) {
        module.library_data = self.data;
        for segment in &mut module.segments {
            if self.segments.contains(&segment.name) {
                segment.places.fill(Place::default());
            }
        }
    }
}

/// Tells whether the line had a mark. Refuses the line `library omitted`.
fn take_mark(line: &mut Cursor) -> Result<bool> {
    let start = line.offset();
    let is_label = line.clone().label().is_some();
    if is_label || !line.keyword("library") {
        return Ok(false);
    }
    if line.keyword("omitted") {
        return Err(AssemblyError {
            message: "this listing leaves out the library, so it cannot be assembled".to_owned(),
            place: Place { start, end: line.last.end },
            hint: Some("a listing is whole only with `--library`".to_owned()),
        });
    }
    Ok(true)
}
