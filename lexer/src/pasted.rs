//! The characters that a PDF or a word processor puts in place of those that were typed.

use crate::scanner::describe_character;
use crate::{Diagnostic, Span};

/// A character that probably stands for a plainer text.
#[derive(Clone, Copy, Debug)]
pub struct Pasted {
    character: char,
    name: &'static str,
    pub(crate) plain: &'static str,
    /// Putting `plain` in its place is no guess.
    is_certain: bool,
}

impl Pasted {
    /// `None` for any other character.
    pub fn of(character: char) -> Option<Self> {
        let certain = |name, plain| Some(Self { character, name, plain, is_certain: true });
        let guess = |name, plain| Some(Self { character, name, plain, is_certain: false });
        match character {
            '\0'..='\x7f' => None,
            '\u{a0}' | '\u{2007}' | '\u{202f}' => certain("a no-break space", " "),
            '\u{85}' | '\u{2028}' | '\u{2029}' => certain("a line separator", "\n"),
            _ if character.is_whitespace() => certain("a typographic space", " "),
            '\u{ad}' => certain("a soft hyphen", ""),
            '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}' => certain("an invisible mark", ""),
            '−' => certain("a minus sign", "-"),
            '\u{2010}'..='\u{2013}' => certain("a dash", "-"),
            '∗' => certain("an asterisk operator", "*"),
            '∣' => certain("a mathematical bar", "|"),
            '‘' | '’' | 'ʼ' => certain("a curly quote", "'"),
            '′' => certain("a prime", "'"),
            '𝜆' => certain("an italic letter", "λ"),
            'ﬀ'..='ﬆ' => {
                let letters = ["ff", "fi", "fl", "ffi", "ffl", "st", "st"];
                certain("a ligature", letters[character as usize - 'ﬀ' as usize])
            }
            '“' | '”' | '„' | '«' | '»' => guess("a typographic quote", "\""),
            '´' => guess("an accent", "'"),
            '—' => guess("a long dash", "-"),
            '→' | '⟶' => guess("an arrow", "->"),
            '←' | '⟵' => guess("an arrow", "<-"),
            '×' | '·' | '⋅' => guess("a multiplication sign", "*"),
            '÷' | '∕' | '⁄' => guess("a division sign", "/"),
            'ˆ' => guess("an accent", "^"),
            '˜' | '∼' => guess("a typographic tilde", "~"),
            '…' => guess("an ellipsis", ".."),
            '≔' => guess("a mathematical sign", ":="),
            '≠' => guess("a mathematical sign", "<>"),
            '≤' | '⩽' => guess("a mathematical sign", "<="),
            '≥' | '⩾' => guess("a mathematical sign", ">="),
            _ => None,
        }
    }

    /// The first character of `text` that [`Retyped`] would replace, with its offset.
    pub fn first_in(text: &str) -> Option<(usize, Self)> {
        let mut all = text.char_indices().filter_map(|(at, next)| Some((at, Pasted::of(next)?)));
        all.find(|(_, pasted)| pasted.is_certain)
    }

    /// What was typed, if that is no guess.
    pub fn typed(self) -> Option<&'static str> {
        self.is_certain.then_some(self.plain)
    }

    /// What to do about it, such as "type `-`".
    pub fn remedy(self) -> String {
        match self.plain {
            "" => "delete it".into(),
            " " => "type a plain space".into(),
            "\n" => "type a line break".into(),
            plain => format!("type `{plain}`"),
        }
    }
}

/// Such as "U+00A0, a no-break space".
impl std::fmt::Display for Pasted {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, {}", describe_character(self.character), self.name)
    }
}

/// A text as it was typed before it was pasted, with the way back to places in the pasted one.
#[derive(Debug)]
pub struct Retyped {
    text: String,
    edits: Vec<Edit>,
}

#[derive(Debug)]
struct Edit {
    character: char,
    pasted: Span,
    plain: Span,
}

impl Retyped {
    /// Replaces each character for which that is no guess. `None` if there is none.
    pub fn new(pasted: &str) -> Option<Self> {
        if pasted.is_ascii() || u32::try_from(pasted.len()).is_err() {
            return None;
        }
        let retyped = Self::with(pasted, |_, character| Pasted::of(character)?.typed());
        (!retyped.edits.is_empty()).then_some(retyped)
    }

    /// Replaces each character for which `typed`, given its offset too, has a text.
    pub fn with<T: AsRef<str>>(pasted: &str, typed: impl Fn(usize, char) -> Option<T>) -> Self {
        let (mut text, mut edits) = (String::new(), Vec::new());
        for (at, character) in pasted.char_indices() {
            let Some(typed) = typed(at, character) else {
                text.push(character);
                continue;
            };
            let start = text.len() as u32;
            text += typed.as_ref();
            let pasted = Span::new(at as u32, (at + character.len_utf8()) as u32);
            edits.push(Edit { character, pasted, plain: Span::new(start, text.len() as u32) });
        }
        Self { text, edits }
    }

    /// The first character within a part of the plain text that is read as another, and not as a blank.
    pub fn replaced(&self, span: Span) -> Option<(char, &str)> {
        let from = &self.edits[self.edits.partition_point(|it| it.plain.end <= span.start)..];
        let within = from.iter().take_while(|it| it.plain.start < span.end);
        within
            .map(|it| (it.character, &self.text[it.plain.range()]))
            .find(|it| !it.1.trim().is_empty())
    }

    /// The plain text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The part of the pasted text that a part of the plain one comes from.
    pub fn origin(&self, span: Span) -> Span {
        let last_edit_before =
            |offset| self.edits[..self.edits.partition_point(|it| it.plain.start < offset)].last();
        let past =
            |edit: &Edit, offset: u32| edit.pasted.end + offset.saturating_sub(edit.plain.end);
        let end = last_edit_before(span.end).map_or(span.end, |edit| past(edit, span.end));
        let start = match last_edit_before(span.start + 1) {
            Some(edit) if span.start < edit.plain.end => edit.pasted.start,
            Some(edit) => past(edit, span.start),
            None => span.start,
        };
        Span::new(start.min(end), end)
    }

    /// Moves the labels of a diagnostic from the plain text to the pasted one.
    pub fn relocate(&self, diagnostic: &mut Diagnostic) {
        diagnostic.labels.iter_mut().for_each(|label| label.span = self.origin(label.span));
    }
}
