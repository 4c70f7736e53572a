//! The LR parsing loop.

use etape_lexer::{Span, Token};

use super::builder::Builder;
use super::raw::Parser;
use super::tree::Tree;
use crate::cfg::Action;

pub(super) fn parse(parser: &Parser, tokens: &[Token]) -> Result<Tree, Failure> {
    let count = u32::try_from(tokens.len()).map_err(|_| Failure::TooLarge(0))?;
    let mut builder = Builder::new();
    let mut stack = vec![Frame { state: 0, first_token: 0 }];
    let mut state = 0;
    for position in 0..=count {
        let terminal = match tokens.get(position as usize) {
            Some(token) if token.kind < parser.end => token.kind,
            Some(_) => return Err(Failure::Unexpected(position as usize)),
            None => parser.end,
        };
        let mut empty_reductions = 0;
        loop {
            match parser.action(state, terminal) {
                Action::Shift(next) => {
                    state = next.0;
                    stack.push(Frame { state, first_token: position });
                    builder.shift(position);
                    break;
                }
                Action::Reduce(rule) => {
                    let rule = &parser.rules[rule.index()];
                    let base = stack.len() - rule.length as usize;
                    let first_token = |symbol: u32| {
                        stack
                            .get(base + symbol as usize)
                            .map_or(position, |frame| frame.first_token)
                    };
                    let span = |from, to| span_of(tokens, first_token(from), first_token(to));
                    builder.reduce(rule, &parser.code, span);
                    state = parser.goto(stack[base - 1].state, rule.column);
                    let frame = Frame { state, first_token: first_token(0) };
                    stack.truncate(base);
                    stack.push(frame);
                    empty_reductions += usize::from(rule.length == 0);
                    if empty_reductions > empty_reduction_limit(position as usize) {
                        return Err(Failure::TooManyEmptyReductions(position as usize));
                    }
                    if builder.is_full() {
                        return Err(Failure::TooLarge(position as usize));
                    }
                }
                Action::Accept => return Ok(builder.finish(tokens)),
                Action::Error => return Err(Failure::Unexpected(position as usize)),
            }
        }
    }
    unreachable!("no state shifts the end of the input")
}

/// Why parsing stopped, and at which token.
#[derive(Clone, Copy)]
pub(super) enum Failure {
    Unexpected(usize),
    TooLarge(usize),
    TooManyEmptyReductions(usize),
}

/// How many empty rules may be reduced before the token at `position`. Each earlier token may have
/// opened something that closes with a few, but `a = b b; b = c c; ...` would need billions.
#[inline]
pub(super) fn empty_reduction_limit(position: usize) -> usize {
    100_000 + 16 * position
}

#[derive(Clone, Copy)]
struct Frame {
    state: u32,
    /// The index of the symbol's first token, or of the next token if it has none.
    first_token: u32,
}

#[inline]
fn span_of(tokens: &[Token], from: u32, to: u32) -> Span {
    if from < to {
        return tokens[from as usize].span.to(tokens[to as usize - 1].span);
    }
    let end = tokens[..from as usize].last().map_or(0, |token| token.span.end);
    Span::new(end, end)
}
