//! The section `Errors`: sequences of tokens that give a syntax error a message of its own.

use etape_lexer::Token;
use etape_lexer::scanner::TokenKind;
use serde::{Deserialize, Serialize};

use crate::check::names::Report;
use crate::reader::syntax::{Count, KnownError, Name};

/// How many tokens a sequence may take on each side of the one that does not fit.
const REACH: usize = 60;

/// Each sequence after its message, in written order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct KnownErrors(Vec<(String, Vec<Step>)>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Step {
    kinds: Vec<u32>,
    is_optional: bool,
    is_repeated: bool,
}

impl KnownErrors {
    pub(super) fn new(written: &[KnownError], kinds: &[TokenKind], report: &mut Report) -> Self {
        let mut sequences = Vec::new();
        for known in written {
            for sequence in &known.sequences {
                let steps =
                    sequence.iter().map(|(names, count)| Step::new(names, *count, kinds, report));
                sequences.push((known.message.text.clone(), steps.collect()));
            }
        }
        KnownErrors(sequences)
    }

    /// That of the first sequence to match a run of tokens that holds the one at `position`.
    pub(super) fn message(&self, tokens: &[Token], position: usize) -> Option<&str> {
        let first = position.saturating_sub(REACH);
        let near = tokens.get(first..tokens.len().min(position + REACH))?;
        let (message, _) =
            self.0.iter().find(|(_, steps)| covers(steps, near, position - first))?;
        Some(message)
    }
}

fn covers(steps: &[Step], tokens: &[Token], position: usize) -> bool {
    // Whether the steps so far can end before each token, having started no later than `position`.
    let mut can_end: Vec<bool> = (0..=tokens.len()).map(|start| start <= position).collect();
    for step in steps {
        let before = can_end.clone();
        if !step.is_optional {
            can_end.fill(false);
        }
        for (index, token) in tokens.iter().enumerate() {
            let can_start = before[index] || (step.is_repeated && can_end[index]);
            can_end[index + 1] |= can_start && step.kinds.contains(&token.kind);
        }
    }
    can_end.iter().skip(position + 1).any(|&ends| ends)
}

impl Step {
    fn new(names: &[Name], count: Count, kinds: &[TokenKind], report: &mut Report) -> Step {
        let remedy = "only tokens can stand in `Errors`";
        let chosen = names.iter().filter_map(|name| super::token_kind(name, kinds, remedy, report));
        Step {
            kinds: chosen.map(|kind| kind as u32).collect(),
            is_optional: count.optional,
            is_repeated: count.repeated,
        }
    }
}
