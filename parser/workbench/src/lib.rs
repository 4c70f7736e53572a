//! The exercises of a course on grammars and automata, each with its working.
//!
//! It uses the automata of `etape_lexer` and the LR construction of `etape_grammar`, which are
//! those of the pipeline, and adds what only teaching needs. Every answer is a [`Report`]: it knows
//! nothing of files, terminals or the languages that etape compiles.

#![forbid(unsafe_code)]

mod analysis;
pub mod attributes;
mod cfg;
mod limits;
mod ll;
mod lr;
mod parsing;
mod pasted;
pub mod pushdown;
mod read;
pub mod regex;
mod sentences;
mod transform;

use etape_draw::Report;
use etape_lexer::{Diagnostic, Phase, Span};

pub use analysis::analyse;
pub use cfg::Cfg;
use etape_words::counted;
pub use parsing::{Method, parse, table};
pub use read::{Notation, Written};
pub use sentences::compare;
pub use transform::{Operation, transform};

/// What can be shown, and the error that follows it if the answer is "no".
#[non_exhaustive]
pub struct Verdict {
    /// The working, as far as it goes.
    pub report: Report,
    /// Why the answer is "no", if it is.
    pub refusal: Option<Diagnostic>,
}

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// A trace shows this many rows, and says if it has more.
const LONGEST_TRACE: usize = 2000;

fn fault(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(Phase::Grammar, message).at(span, ""))
}

fn span(start: usize, length: usize) -> Span {
    Span::new(start as u32, (start + length) as u32)
}

/// Words apart by spaces, or `ε`.
fn spaced<T: AsRef<str>>(words: impl IntoIterator<Item = T>) -> String {
    let text = words.into_iter().map(|word| word.as_ref().to_owned()).collect::<Vec<_>>().join(" ");
    if text.is_empty() { "ε".to_owned() } else { text }
}

/// Words apart by spaces, or `ε`. Those after the first `most` become one `…`.
fn spaced_up_to<T: AsRef<str>>(words: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut shown: Vec<String> =
        words.into_iter().take(most + 1).map(|word| word.as_ref().to_owned()).collect();
    if shown.len() > most {
        shown[most] = "…".to_owned();
    }
    spaced(shown)
}

/// A cell of a parsing table. One with several entries is marked as a conflict.
fn cell_text(entries: impl Iterator<Item = String>) -> String {
    let entries: Vec<String> = entries.collect();
    if entries.len() > 1 { format!("!! {}", entries.join(" / ")) } else { entries.concat() }
}

fn set<T: ToString>(members: impl IntoIterator<Item = T>) -> String {
    format!(
        "{{{}}}",
        members.into_iter().map(|member| member.to_string()).collect::<Vec<_>>().join(", ")
    )
}
