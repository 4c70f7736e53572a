//! Several files in one source.
//!
//! Each file but the first comes after a marker line, which holds two Unicode noncharacters and its
//! name. One span can so point into any file, and one stage file holds them all.

use crate::{Source, Span};

const MARKER: &str = "\n\u{fdd0}\u{fdd1}";

/// One of the files of a [`Source`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceFile<'a> {
    /// What messages call it.
    pub name: &'a str,
    /// Where its text is in that of the source.
    pub span: Span,
}

impl Source {
    /// Adds a file after those that it holds.
    pub fn add_file(&mut self, file: &Source) {
        let name = file.name.replace(['\n', '\r'], " ");
        self.text.extend([MARKER, &name, "\n", &file.text]);
    }

    /// Its files, of which there is at least one. The first has the name of the source.
    pub fn files(&self) -> Vec<SourceFile<'_>> {
        split(&self.name, &self.text)
    }

    /// The file that a byte is in.
    pub fn file_at(&self, offset: u32) -> SourceFile<'_> {
        let files = self.files();
        files[index_at(&files, offset)]
    }
}

pub(crate) fn split<'a>(first_name: &'a str, text: &'a str) -> Vec<SourceFile<'a>> {
    let mut files = Vec::new();
    let mut name = first_name;
    let mut start = 0;
    while let Some((before, after)) = text[start..].split_once(MARKER)
        && let Some((next_name, rest)) = after.split_once('\n')
    {
        files.push(SourceFile {
            name,
            span: Span::new(start as u32, (start + before.len()) as u32),
        });
        name = next_name;
        start = text.len() - rest.len();
    }
    files.push(SourceFile { name, span: Span::new(start as u32, text.len() as u32) });
    files
}

/// The position of the last of `files` that starts at `offset` or before it.
pub(crate) fn index_at(files: &[SourceFile<'_>], offset: u32) -> usize {
    files.partition_point(|file| file.span.start <= offset) - 1
}

#[cfg(test)]
mod tests {
    use crate::{Diagnostic, LineIndex, Phase, Source, Span};

    fn three_files() -> Source {
        let mut source = Source::new("first", "a\r\nb\r");
        source.add_file(&Source::new("empty", ""));
        source.add_file(&Source::new("last", "c\n d"));
        source
    }

    fn place(source: &Source, letter: &str) -> Span {
        let start = source.text.rfind(letter).expect("the letter is there") as u32;
        Span::new(start, start + 1)
    }

    #[test]
    fn each_file_keeps_its_text_and_its_lines() {
        let source = three_files();
        let files: Vec<_> =
            source.files().iter().map(|file| (file.name, source.slice(file.span))).collect();
        assert_eq!(files, [("first", "a\r\nb\r"), ("empty", ""), ("last", "c\n d")]);
        let lines = LineIndex::new(&source.text);
        for (letter, file, position) in [("b", None, "2:1"), ("d", Some("last"), "2:2")] {
            let offset = place(&source, letter).start;
            assert_eq!(lines.added_file(offset), file);
            assert_eq!(lines.position(offset).to_string(), position);
        }
    }

    #[test]
    fn a_message_shows_the_file_of_its_fault_first() {
        let source = three_files();
        let error = Diagnostic::error(Phase::Type, "wrong");
        let error = error.at(place(&source, "d"), "").at(place(&source, "b"), "because of this");
        let text = error.render(Some(&source), false);
        let places: Vec<&str> = text.lines().filter(|line| line.contains(":2:")).collect();
        assert_eq!(places, [" --> last:2:2", " ::: first:2:1"], "{text}");
    }
}
