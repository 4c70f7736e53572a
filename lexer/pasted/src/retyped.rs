//! A text as it was typed before it was pasted.

use std::ops::Range;

use crate::Pasted;

/// A plain text, with the way back to places in the pasted one. Places count bytes.
#[derive(Debug)]
pub struct Retyped {
    text: String,
    edits: Vec<Edit>,
}

#[derive(Debug)]
struct Edit {
    character: char,
    pasted: Range<usize>,
    plain: Range<usize>,
}

impl Retyped {
    /// Replaces each character for which that is no guess. `None` if there is none.
    pub fn new(pasted: &str) -> Option<Self> {
        if pasted.is_ascii() {
            return None;
        }
        let retyped = Self::with(pasted, |_, character| Pasted::of(character)?.typed());
        (!retyped.edits.is_empty()).then_some(retyped)
    }

    /// Replaces each character for which `typed` has a text. It sees them in order, with their offsets.
    pub fn with<T: AsRef<str>>(
        pasted: &str,
        mut typed: impl FnMut(usize, char) -> Option<T>,
    ) -> Self {
        let (mut text, mut edits) = (String::new(), Vec::new());
        for (at, character) in pasted.char_indices() {
            let Some(typed) = typed(at, character) else {
                text.push(character);
                continue;
            };
            let start = text.len();
            text += typed.as_ref();
            edits.push(Edit {
                character,
                pasted: at..at + character.len_utf8(),
                plain: start..text.len(),
            });
        }
        Self { text, edits }
    }

    /// The plain text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The first character within a part of the plain text that is read as another, but for a blank.
    pub fn replaced(&self, part: Range<usize>) -> Option<(char, &str)> {
        let from = &self.edits[self.edits.partition_point(|it| it.plain.end <= part.start)..];
        let within = from.iter().take_while(|it| it.plain.start < part.end);
        within
            .map(|it| (it.character, &self.text[it.plain.clone()]))
            .find(|it| !it.1.trim().is_empty())
    }

    /// The part of the pasted text that a part of the plain one comes from.
    pub fn origin(&self, part: Range<usize>) -> Range<usize> {
        let last_edit_before =
            |offset| self.edits[..self.edits.partition_point(|it| it.plain.start < offset)].last();
        let past =
            |edit: &Edit, offset: usize| edit.pasted.end + offset.saturating_sub(edit.plain.end);
        let end = last_edit_before(part.end).map_or(part.end, |edit| past(edit, part.end));
        let start = match last_edit_before(part.start + 1) {
            Some(edit) if part.start < edit.plain.end => edit.pasted.start,
            Some(edit) => past(edit, part.start),
            None => part.start,
        };
        start.min(end)..end
    }
}
