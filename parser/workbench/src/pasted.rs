//! Text from a PDF or a word processor, where typography has replaced what was typed.
//!
//! Every reader works on the plain text, so a grammar and its words agree on how a symbol is
//! spelt. The places of errors are then taken back to the text as it was written.

use etape_lexer::scanner::describe_character;
use etape_lexer::{Diagnostic, Pasted, Retyped};

/// What was typed, if this character only stands for it. Textbooks have more such than programs.
fn typed(character: char) -> Option<String> {
    let shifted = |from: char, to: char| {
        char::from_u32(u32::from(character) - u32::from(from) + u32::from(to)).map(String::from)
    };
    let text = match character {
        '\0'..='\x7f' => return None,
        '—' | '―' => "-",
        '⁎' => "*",
        '│' | '⏐' => "|",
        '∥' => "||",
        'ϵ' | 'Ɛ' | 'ɛ' | '𝜀' | '𝜖' => "ε",
        '‚' => "'",
        '″' => "''",
        '“' | '”' | '„' => "\"",
        // The last two are the arrows of the fonts Symbol and Wingdings.
        '⟶' | '➔' | '➝' | '\u{f0ae}' | '\u{f0e0}' => "→",
        '∼' | '˜' => "~",
        'ˆ' => "^",
        '∕' => "/",
        '∶' => ":",
        '∷' => "::",
        '≔' => ":=",
        '⩴' => "::=",
        '…' => "...",
        'ℎ' => "h",
        '𝐴'..='𝑍' => return shifted('𝐴', 'A'),
        '𝑎'..='𝑧' => return shifted('𝑎', 'a'),
        '！'..='～' => return shifted('！', '!'),
        _ => Pasted::of(character)?.typed()?,
    };
    Some(text.to_owned())
}

pub(crate) fn retyped(written: &str) -> Retyped {
    retyped_but(written, |_| false)
}

pub(crate) fn retyped_but(written: &str, is_kept: impl Fn(char) -> bool) -> Retyped {
    Retyped::with(written, |_, character| typed(character).filter(|_| !is_kept(character)))
}

/// For a file with code, where a curly quote between straight ones does not end the string.
pub(crate) fn retyped_code(written: &str) -> Retyped {
    let mut strings = Vec::new();
    let mut open = None;
    for (at, found) in written.match_indices(['"', '\n', '\r']) {
        if found != "\"" {
            open = None;
        } else if !written[..at].ends_with('\\') {
            match open.take() {
                Some(start) => strings.push(start..at),
                None => open = Some(at),
            }
        }
    }
    let is_kept = |at, character| {
        let next = strings.get(strings.partition_point(|string| string.end < at));
        "“”„".contains(character) && next.is_some_and(|string| string.contains(&at))
    };
    Retyped::with(written, |at, character| typed(character).filter(|_| !is_kept(at, character)))
}

/// The error as it applies to the written text.
pub(crate) fn located(plain: &Retyped, mut error: Box<Diagnostic>) -> Box<Diagnostic> {
    if let Some((written, read)) = error.span().and_then(|span| plain.replaced(span.range())) {
        error.notes.push(format!("{} is read as `{read}`", describe_character(written)));
    }
    error.relocate(plain);
    error
}

/// What a font or a failed conversion leaves in place of a character.
pub(crate) fn is_garbled(character: char) -> bool {
    (character.is_control() && !character.is_whitespace())
        || matches!(character, '\u{e000}'..='\u{f8ff}' | '\u{fffd}')
}

/// The message, with the name of a character of `text` that may not be what it looks like.
pub(crate) fn naming(message: impl Into<String>, text: &str) -> String {
    let strange =
        || text.chars().filter(|&character| !character.is_ascii() || is_garbled(character));
    match strange()
        .find(|character| !character.is_alphanumeric())
        .or_else(|| strange().find(|&character| character != 'ε'))
    {
        Some(character) => {
            format!("{}; this has {}", message.into(), describe_character(character))
        }
        None => message.into(),
    }
}
