//! Recovery from a syntax error: the smallest edit of the tokens that lets the parser go on.
//!
//! The edit is only a means to find later errors. Work is counted, not timed, so results repeat.

use std::ops::Range;

use etape_lexer::{Span, Token};

use super::expected::Configuration;
use super::raw::Parser;

/// An edit that lets this many tokens pass is taken at once.
const CONVINCING: usize = 20;
/// An edit that lets fewer pass is a coincidence.
const PLAUSIBLE: usize = 3;
const FURTHEST_BACK: usize = 40;
const FURTHEST_AHEAD: usize = 200;
const MOST_STEPS: usize = 3_000_000;

/// Mends the tokens, of which the one at `error` does not fit. Tells whether it could.
pub(super) fn repair(parser: &Parser, tokens: &mut Vec<Token>, error: usize) -> bool {
    let earliest = error.saturating_sub(FURTHEST_BACK);
    let mut search = Search { parser, tokens, error, steps: MOST_STEPS, best: None };
    let mut configurations = vec![Configuration::after(parser, &tokens[..earliest])];
    for token in &tokens[earliest..error] {
        let mut next = configurations[configurations.len() - 1].clone();
        next.take(token.kind);
        configurations.push(next);
    }
    search.run(|start| &configurations[start - earliest], earliest);
    let Some(Edit { removed, inserted, .. }) = search.best else { return false };
    let at = tokens[..removed.start].last().map_or(0, |token| token.span.end);
    tokens
        .splice(removed, inserted.into_iter().map(|kind| Token { kind, span: Span::new(at, at) }));
    true
}

struct Edit {
    removed: Range<usize>,
    inserted: Vec<u32>,
    /// How many tokens pass after it.
    progress: usize,
}

struct Search<'a> {
    parser: &'a Parser,
    tokens: &'a [Token],
    error: usize,
    steps: usize,
    best: Option<Edit>,
}

impl Search<'_> {
    /// Tries edits from the smallest up: one token inserted, removed or replaced, at the error or
    /// just before it; two inserted; and then ever longer stretches removed.
    fn run<'c>(&mut self, before: impl Fn(usize) -> &'c Configuration<'c>, earliest: usize) {
        let (error, kinds) = (self.error, 0..self.parser.end);
        for start in (earliest.max(error.saturating_sub(2))..=error).rev() {
            kinds.clone().for_each(|kind| self.consider(before(start), start..start, &[kind]));
            self.consider(before(start), start..start + 1, &[]);
            kinds.clone().for_each(|kind| self.consider(before(start), start..start + 1, &[kind]));
        }
        for first in kinds.clone().filter(|&first| before(error).allows(&[first])) {
            kinds
                .clone()
                .for_each(|second| self.consider(before(error), error..error, &[first, second]));
        }
        // A long removal would swallow the next error, which is why a small edit went no further.
        for length in 2..=FURTHEST_AHEAD {
            if self.best.is_some() {
                return;
            }
            for start in (earliest.max(error.saturating_sub(length))..=error).rev() {
                self.consider(before(start), start..start + length, &[]);
            }
        }
    }

    fn consider(&mut self, before: &Configuration<'_>, removed: Range<usize>, inserted: &[u32]) {
        let best = self.best.as_ref().map_or(PLAUSIBLE - 1, |best| best.progress);
        if best >= CONVINCING || removed.end > self.tokens.len() {
            return;
        }
        let unproven = inserted.len() + self.error.saturating_sub(removed.end);
        let rest =
            self.tokens[removed.end..].iter().map(|token| token.kind).chain([self.parser.end]);
        let input = inserted.iter().copied().chain(rest).take(unproven + CONVINCING);
        let taken = before.run(input, &mut self.steps);
        let is_accepted = taken > inserted.len() + self.tokens.len() - removed.end;
        let progress = if is_accepted { CONVINCING } else { taken.saturating_sub(unproven) };
        if progress > best {
            self.best = Some(Edit { removed, inserted: inserted.to_vec(), progress });
        }
    }
}
