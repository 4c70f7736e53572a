//! Prints tables and trees, and draws pictures.
//!
//! It takes plain text and numbers, and knows nothing of what they stand for. It does no I/O.

#![forbid(unsafe_code)]

mod chart;
mod graph;
mod latex;
mod layered_layout;
mod outline;
mod proof;
mod proof_latex;
mod report;
mod svg;
mod table;
mod tree_layout;

pub use chart::{Chart, Sheet};
pub use graph::{Arrangement, Graph, Look};
pub use outline::{Outline, Row};
pub use proof::{Judgement, Proof};
pub use report::Report;
pub use svg::escaped;
pub use table::Table;

/// The text with its line ends and other control characters escaped.
pub fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control()
            || matches!(character, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
        {
            line.extend(character.escape_default());
        } else {
            line.push(character);
        }
    }
    line
}
