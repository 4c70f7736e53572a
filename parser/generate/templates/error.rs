//! Why a text is refused.

use std::fmt;

use super::kinds::TokenKind;
use super::token::Position;

/// The first fault of a text. It displays as `line:column: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub position: Position,
    pub problem: Problem,
}

/// What is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    /// No token matches here. This is the text up to the character that ruled out the last one.
    NoToken(String),
    /// This opens a fence or pushes a state, and the input ends before it is closed.
    NeverClosed(String),
    /// This pops a state, but none was pushed.
    ClosesNothing(String),
    /// The token does not fit the productions. Exactly the `expected` kinds would.
    Unexpected { found: TokenKind, text: String, expected: Vec<TokenKind> },
    /// The text or its tree is too large for indices of 32 bits.
    TooLarge,
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.problem)
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoToken(text) => write!(f, "no token matches {}", quote(text)),
            Self::NeverClosed(text) => write!(f, "this {} is never closed", quote(text)),
            Self::ClosesNothing(text) => write!(f, "this {} closes nothing", quote(text)),
            Self::TooLarge => f.write_str("the text or its tree is too large"),
            Self::Unexpected { found, text, expected } => {
                let found = if text.is_empty() { found.to_string() } else { quote(text) };
                let expected: Vec<String> = expected.iter().map(TokenKind::to_string).collect();
                match &expected[..] {
                    [] => f.write_str("nothing can stand here")?,
                    [only] => write!(f, "expected {only}")?,
                    [others @ .., last] => write!(f, "expected {} or {last}", others.join(", "))?,
                }
                write!(f, ", but found {found}")
            }
        }
    }
}

/// As much of `text` as fits in a message, on one line.
fn quote(text: &str) -> String {
    let mut characters = text.chars();
    let mut shown = String::new();
    for character in characters.by_ref().take(30) {
        // A no-break space or a mark of no width would not be seen.
        if character.is_control() || (!character.is_ascii() && character.escape_debug().len() > 1) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    format!("`{shown}{}`", if characters.next().is_some() { "..." } else { "" })
}
