//! The characters that a PDF or a word processor puts in place of those that were typed.
//!
//! Every reader of text shares this one table. It knows no language, and each says which of them it takes.

#![forbid(unsafe_code)]

mod retyped;

pub use retyped::Retyped;

/// A character that probably stands for a plainer text.
#[derive(Clone, Copy, Debug)]
pub struct Pasted {
    character: char,
    name: &'static str,
    plain: &'static str,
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
            '\u{180e}'
            | '\u{200b}'..='\u{200f}'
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

    /// What was most likely typed.
    pub fn guess(self) -> &'static str {
        self.plain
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

/// What was typed, in a notation with `->`, `:=` and strings, where their look-alikes are no guess.
pub fn plain_form(character: char) -> Option<&'static str> {
    let pasted = Pasted::of(character)?;
    (pasted.is_certain || "“”„→⟶≔".contains(character)).then_some(pasted.plain)
}

/// Names a character in a message, with its code point unless it is visible ASCII.
pub fn describe_character(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    if character.is_ascii_graphic() {
        format!("`{character}`")
    } else if !character.is_whitespace() && character.escape_debug().len() == 1 {
        format!("`{character}` ({code})")
    } else {
        code
    }
}
