//! The scanning loop: modes, look-aheads, fences and ignored tokens.

use super::errors::Errors;
use super::longest_match::{Matcher, Point};
use super::{Extent, Scanner, Switch, Token};
use crate::{Diagnostic, Phase, Span};

impl Scanner {
    /// Cuts `text` into tokens, without the ignored ones. It goes on after an error.
    pub fn scan(&self, text: &str) -> (Vec<Token>, Vec<Diagnostic>) {
        if u32::try_from(text.len()).is_err() {
            let message = "the text is longer than the limit of 4 GiB";
            return (Vec::new(), vec![Diagnostic::error(Phase::Limit, message)]);
        }
        let mut tokens = Vec::new();
        let mut errors = Errors::new(self, text);
        let mut matcher = Matcher::new(self, text);
        let mut mode = &self.modes[0];
        let mut suspended = Vec::new();
        let mut outermost_push = None;
        let mut offset = 0;
        while offset < text.len() {
            let (kind, mut end) = match matcher.longest(Point { state: mode.start, offset }) {
                Ok(found) => found,
                Err(stop) => match errors.no_match(mode.start, offset, stop) {
                    Some(resume) => {
                        offset = resume;
                        continue;
                    }
                    None => return (tokens, errors.finish()),
                },
            };
            let definition = &self.kinds[kind as usize];
            if definition.extent != Extent::Match {
                let matched = Span::new(offset as u32, end as u32);
                let Some(adjusted) = token_end(text, matched, definition.extent) else {
                    errors.open_fence(matched, &mirror(&text[offset..end]));
                    break;
                };
                end = adjusted;
            }
            let span = Span::new(offset as u32, end as u32);
            if !definition.ignored {
                tokens.push(Token { kind, span });
            }
            match mode.switches[kind as usize] {
                Switch::Stay => {}
                Switch::Go(next) => mode = &self.modes[next as usize],
                Switch::Push(next) => {
                    suspended.push(mode);
                    mode = &self.modes[next as usize];
                    outermost_push.get_or_insert((span, mode));
                }
                Switch::Pop => {
                    match suspended.pop() {
                        Some(resumed) => mode = resumed,
                        None => errors.nothing_to_close(span),
                    }
                    outermost_push.take_if(|_| suspended.is_empty());
                }
            }
            offset = end;
        }
        if let Some((opening, mode)) = outermost_push {
            errors.open_mode(opening, &mode.name);
        }
        (tokens, errors.finish())
    }
}

/// Where the token that made a match ends. Only a fence that is never closed has no end.
fn token_end(text: &str, matched: Span, extent: Extent) -> Option<usize> {
    let std::ops::Range { start, end } = matched.range();
    let lengths = text[start..end].chars().map(char::len_utf8);
    match extent {
        Extent::Match => Some(end),
        Extent::First(count) => Some(start + lengths.take(count as usize).sum::<usize>()),
        Extent::AllBut(count) => Some(end - lengths.rev().take(count as usize).sum::<usize>()),
        Extent::Fenced => {
            let closing = mirror(&text[start..end]);
            Some(end + text[end..].find(&closing)? + closing.len())
        }
    }
}

/// The text that closes a fence: its two ends change places and face the other way.
fn mirror(opening: &str) -> String {
    let mut middle = opening.chars();
    let first = middle.next();
    let last = middle.next_back();
    last.map(flip).into_iter().chain(middle).chain(first.map(flip)).collect()
}

fn flip(character: char) -> char {
    const BRACKETS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];
    let mut both_ways =
        BRACKETS.into_iter().flat_map(|(left, right)| [(left, right), (right, left)]);
    both_ways.find(|&(from, _)| from == character).map_or(character, |(_, to)| to)
}
