//! What a textbook writes in a move, and a `.pda` file writes otherwise.

use etape_lexer::{Diagnostic, Span};
use rustc_hash::FxHashSet;

use super::Move;
use crate::read::Word;
use crate::read::glued::cut_at_symbols;
use crate::read::suspicions::{EMPTY_WORDS, MOST_WARNINGS, warning};

/// A move as it is written.
pub(super) struct Line {
    pub(super) span: Span,
    pub(super) read: Word,
    pub(super) push: Vec<Word>,
}

/// Cuts a pushed word such as `AZ` into the symbols that moves pop, and warns of what is doubtful.
pub(super) fn settle(moves: &mut [Move], lines: &[Line], bottom: &str) -> Vec<Diagnostic> {
    let popped: FxHashSet<String> = moves.iter().map(|step| step.pop.clone()).collect();
    let is_symbol = |name: &str| name == bottom || popped.contains(name);
    let mut warnings = Vec::new();
    let mut seen = FxHashSet::default();
    for (step, line) in moves.iter_mut().zip(lines) {
        step.push.clear();
        for word in &line.push {
            let pieces = cut_at_symbols(&word.text, is_symbol);
            if !word.is_quoted && pieces.iter().all(|piece| is_symbol(piece)) {
                step.push.extend(pieces.into_iter().map(str::to_owned));
                continue;
            }
            step.push.push(word.text.clone());
            if is_other_epsilon(word) {
                warnings.push(other_epsilon(word));
            } else if !word.is_quoted && pieces.len() > 1 {
                let message = format!("`{}` is read as one symbol, which no move pops", word.text);
                let hint = format!(
                    "symbols stand apart by spaces: `{}`; if it is one symbol, put it in quotes",
                    pieces.join(" ")
                );
                warnings.push(warning(word.span, message).hint(hint));
            }
        }
        if is_other_epsilon(&line.read) {
            warnings.push(other_epsilon(&line.read));
        }
        if !seen.insert(step.clone()) {
            let message = format!("the move `{}` is written twice", step.text());
            warnings.push(warning(line.span, message).hint("remove one"));
        }
    }
    warnings.truncate(MOST_WARNINGS);
    warnings
}

fn is_other_epsilon(word: &Word) -> bool {
    EMPTY_WORDS.iter().any(|spelling| word.is(spelling))
}

fn other_epsilon(word: &Word) -> Diagnostic {
    warning(word.span, format!("`{}` is read as a symbol", word.text))
        .hint("the empty word is `ε` or `epsilon`; if it is a symbol, put it in quotes")
}
