//! Lexical errors: what to say, and where to go on.

use etape_pasted::describe_character;

use super::longest_match::{Matcher, Point};
use super::{Scanner, TokenKind};
use crate::{Diagnostic, Pasted, Phase, Span};

const MAX_ERRORS: usize = 20;

/// The errors of one scan.
pub(super) struct Errors<'a> {
    scanner: &'a Scanner,
    text: &'a str,
    reported: Vec<Diagnostic>,
    /// Where the last error ends, if it is a run of stray characters that may grow.
    stray_end: Option<usize>,
}

impl<'a> Errors<'a> {
    pub(super) fn new(scanner: &'a Scanner, text: &'a str) -> Self {
        Self { scanner, text, reported: Vec::new(), stray_end: None }
    }

    /// No token matches at `start`, where the DFA ran from the state `entry` to `stop`. Gives the
    /// offset to go on from, unless there are too many errors.
    #[cold]
    pub(super) fn no_match(&mut self, entry: u32, start: usize, stop: Point) -> Option<usize> {
        let first = self.text[start..].chars().next()?;
        let after_first = start + first.len_utf8();
        if self.stray_end == Some(start) && stop.offset <= after_first {
            self.reported.last_mut()?.labels[0].span.end = after_first as u32;
            self.stray_end = Some(after_first);
            return Some(after_first);
        }
        if self.reported.len() > MAX_ERRORS {
            return None;
        }

        let begun = if stop.offset > start { self.kinds_ahead(stop.state) } else { Vec::new() };
        let place = Span::new(start as u32, after_first as u32);
        let obstacle = self.text[stop.offset..].chars().next();
        let barely_begun = stop.offset == after_first && obstacle.is_some_and(|c| !ends_line(c));
        if barely_begun || begun.iter().all(|kind| kind.text.is_some()) {
            let mut error = lexical(self.unexpected(first, entry)).at(place, "");
            if let [TokenKind { text: Some(text), .. }] = begun[..]
                && !self.text[start..].starts_with(text.as_ref())
            {
                error = error.hint(format!("did you mean `{}`?", excerpt(text)));
            }
            self.report(error);
            self.stray_end = Some(after_first);
            return Some(after_first);
        }

        let noun = if let [kind] = begun[..] { in_words(&kind.name) } else { "token".into() };
        let subject = format!("the {noun} that starts with {}", describe_character(first));
        let false_end = self.text[after_first..stop.offset].chars().find_map(|next| {
            let pasted = Pasted::of(next)
                .filter(|pasted| pasted.guess() == &self.text[start..after_first])?;
            Some(format!("{pasted}, does not close it: {}", pasted.remedy()))
        });
        let unclosed = |how: &str| {
            let mut error = lexical(format!("{subject} {how}")).at(place, "it starts here");
            error.hints.extend(false_end);
            error
        };
        let Some(obstacle) = obstacle else {
            self.report(unclosed("is never closed"));
            return Some(self.text.len());
        };
        let error = if ends_line(obstacle) {
            unclosed("is not closed on its line")
        } else {
            let at = Span::new(stop.offset as u32, (stop.offset + obstacle.len_utf8()) as u32);
            lexical(format!("{subject} cannot go on with {}", describe_character(obstacle)))
                .at(place, "it starts here")
                .at(at, "not allowed here")
        };
        self.report(error);
        // The rest of a broken string would only give false errors, so skip the rest of its line.
        Some(self.text[stop.offset..].find(ends_line).map_or(self.text.len(), |n| stop.offset + n))
    }

    pub(super) fn open_fence(&mut self, opening: Span, closing: &str) {
        let message = format!("this `{}` is never closed", excerpt(&self.text[opening.range()]));
        let hint = format!("close it with `{}`", excerpt(closing));
        self.report(lexical(message).at(opening, "it starts here").hint(hint));
    }

    pub(super) fn open_mode(&mut self, opening: Span, mode: &str) {
        let message = format!("this {} is never closed", in_words(mode));
        self.report(lexical(message).at(opening, "it starts here"));
    }

    pub(super) fn nothing_to_close(&mut self, closing: Span) {
        let message = format!("this `{}` closes nothing", excerpt(&self.text[closing.range()]));
        self.report(lexical(message).at(closing, ""));
    }

    /// The errors in the order of the text.
    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        self.reported.sort_by_key(Diagnostic::span);
        if self.reported.len() > MAX_ERRORS {
            self.reported.truncate(MAX_ERRORS);
            self.reported[MAX_ERRORS - 1].notes.push("more lexical errors follow".into());
        }
        self.reported
    }

    /// Keeps one error more than is shown, to know that there are more.
    fn report(&mut self, error: Diagnostic) {
        self.stray_end = None;
        if self.reported.len() <= MAX_ERRORS {
            self.reported.push(error);
        }
    }

    /// Says what to type for a pasted character, if the language has a use for that.
    fn unexpected(&self, character: char, entry: u32) -> String {
        match Pasted::of(character) {
            Some(pasted) if Matcher::new(self.scanner, pasted.guess()).survives(entry) => {
                format!("unexpected character {pasted}: {}", pasted.remedy())
            }
            Some(pasted) => format!("unexpected character {pasted}"),
            None => format!("unexpected character {}", describe_character(character)),
        }
    }

    fn kinds_ahead(&self, state: u32) -> Vec<&'a TokenKind> {
        let kinds = self.scanner.kinds.iter().zip(self.scanner.kinds_ahead(vec![state]));
        kinds.filter(|&(_, ahead)| ahead).map(|(kind, _)| kind).collect()
    }
}

fn lexical(message: String) -> Diagnostic {
    Diagnostic::error(Phase::Lexical, message)
}

fn ends_line(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

fn in_words(name: &str) -> String {
    name.replace('_', " ")
}

/// As much of `text` as fits in a message.
fn excerpt(text: &str) -> String {
    let shown: String = text.chars().take_while(|next| !next.is_control()).take(40).collect();
    if shown.len() < text.len() { shown + "…" } else { shown }
}
