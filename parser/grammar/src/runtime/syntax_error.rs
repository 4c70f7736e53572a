//! Syntax errors, in the terms of the language's user.

use etape_lexer::{Diagnostic, Phase, Span, Token, nearest_name};

use super::expected::Configuration;
use super::parse::{Failure, empty_reduction_limit};
use super::raw::{Parser, Phrase, TokenKind};

/// Why parsing stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    pub diagnostic: Diagnostic,
    /// The index of the offending token; the number of tokens if the input ends too soon.
    pub token: usize,
}

/// Where an error at the end of the input stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EndOfInput {
    /// Where the missing text belongs.
    #[default]
    AfterLastToken,
    /// After any blanks and comments, as SableCC has it.
    EndOfText,
}

impl SyntaxError {
    pub(super) fn no_productions() -> Self {
        let message = "the grammar has no productions, so it can scan but not parse";
        Self { diagnostic: Diagnostic::error(Phase::Grammar, message), token: 0 }
    }
}

impl std::fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.diagnostic.message)
    }
}

impl std::error::Error for SyntaxError {}

/// What was being parsed.
pub(super) struct Input<'a> {
    pub parser: &'a Parser,
    pub kinds: &'a [TokenKind],
    pub text: &'a str,
    pub tokens: &'a [Token],
    pub end: EndOfInput,
    pub missing_tokens_follow: bool,
}

const END: &str = "the end of the input";
/// So many operators are told as "an operator".
const MANY_OPERATORS: usize = 3;
/// A longer list of choices goes into a note.
const MAX_CHOICES: usize = 6;
/// So many tokens must fit after a closing sign for it to be the one that is missing.
const TOKENS_AFTER_CLOSER: usize = 8;
const LONGEST_QUOTE: usize = 30;

impl Input<'_> {
    pub(super) fn explain(&self, failure: Failure) -> SyntaxError {
        let too_much = |token, message: String| {
            (Diagnostic::error(Phase::Limit, message).at(self.span(token), ""), token)
        };
        let (diagnostic, token) = match failure {
            Failure::Unexpected(token) => (self.unexpected(token), token),
            Failure::TooLarge(token) => {
                too_much(token, format!("the tree passes the limit of {} entries", i32::MAX))
            }
            Failure::TooManyEmptyReductions(token) => {
                let limit = empty_reduction_limit(token);
                too_much(
                    token,
                    format!("this needs more than the limit of {limit} empty reductions"),
                )
            }
        };
        SyntaxError { diagnostic, token }
    }

    fn unexpected(&self, position: usize) -> Diagnostic {
        let takers = Configuration::after(self.parser, &self.tokens[..position]).takers();
        let expected: Vec<u32> =
            (0..self.parser.end).filter(|&kind| takers[kind as usize].is_some()).collect();
        let choices = self.choices(position, &takers, &expected);
        let found = self.found(position);
        let closer = self.missing_closer(position).filter(|_| choices.len() > 1);
        let gap = self.gap_at_end_of_line(position, &takers);
        let error = |message| {
            let error = Diagnostic::error(Phase::Syntax, message);
            match gap {
                Some(gap) => error.at(gap, "something is missing here").at(self.span(position), ""),
                None => error.at(self.span(position), ""),
            }
        };
        let mut error = match (closer, choices.len()) {
            (Some(closer), _) => error(format!("expected `{closer}` before {found}")),
            (None, 0) => error(format!("nothing can stand here, but found {found}")),
            (None, 1..=MAX_CHOICES) => {
                error(format!("expected {}, but found {found}", either(&choices)))
            }
            (None, _) => error(format!("did not expect {found}"))
                .note(format!("expected {}", either(&choices))),
        };
        if let Some((opening, closing)) = self.open_bracket(position, &expected) {
            error = error.at(opening, format!("`{closing}` would close this"));
        }
        error
            .hints
            .extend(self.keyword_hint(position).or_else(|| self.chain_hint(position, &expected)));
        error
    }

    /// The end of the line before the token at `position`, if that line is left unfinished. Where a
    /// whole phrase could start, or a block has just opened, the fault is rather in the token itself.
    fn gap_at_end_of_line(&self, position: usize, takers: &[Option<u32>]) -> Option<Span> {
        let before = self.tokens[..position].last().filter(|_| self.missing_tokens_follow)?;
        let found = self.tokens.get(position)?;
        let between = self.text.get(before.span.end as usize..found.span.start as usize)?;
        let is_open_ended = |phrase: &Phrase| {
            phrase.first.iter().any(|&kind| self.fixed_text(kind).is_none())
                && self.could_start(phrase, takers)
        };
        let is_unfinished = between.contains(['\n', '\r'])
            && takers[self.parser.end as usize].is_none()
            && self.fixed_text(before.kind) != Some("{")
            && !self.parser.phrases.iter().any(is_open_ended);
        is_unfinished.then_some(Span::new(before.span.end, before.span.end))
    }

    /// The sign that ends a command or a bracket, if the parser goes on well once it is put in.
    fn missing_closer(&self, position: usize) -> Option<&str> {
        if !self.missing_tokens_follow {
            return None;
        }
        let configuration = Configuration::after(self.parser, &self.tokens[..position]);
        let rest = self.tokens[position..].iter().map(|token| token.kind).chain([self.parser.end]);
        let rest: Vec<u32> = rest.take(TOKENS_AFTER_CLOSER).collect();
        [")", "]", ";"].into_iter().find(|&closer| {
            let kind = (0..self.parser.end).find(|&kind| self.fixed_text(kind) == Some(closer));
            kind.is_some_and(|kind| configuration.allows(&[&[kind], &rest[..]].concat()))
        })
    }

    fn could_start(&self, phrase: &Phrase, takers: &[Option<u32>]) -> bool {
        let mut states = phrase.first.iter().map(|&kind| takers[kind as usize]);
        states.clone().all(|state| state.is_some())
            && states.any(|state| state.is_some_and(|at| self.parser.goto(at, phrase.column) != 0))
    }

    /// What could come next: productions, then the tokens that they leave, operators and the end.
    fn choices(&self, position: usize, takers: &[Option<u32>], expected: &[u32]) -> Vec<String> {
        let mut choices = Vec::new();
        let mut told = vec![false; self.kinds.len()];
        for phrase in self.parser.phrases.iter() {
            if self.could_start(phrase, takers)
                && phrase.first.iter().any(|&kind| !told[kind as usize])
            {
                phrase.first.iter().for_each(|&kind| told[kind as usize] = true);
                choices.push(with_article(&phrase.name));
            }
        }
        let untold = || expected.iter().copied().filter(|&kind| !told[kind as usize]);
        let many_operators =
            untold().filter(|&kind| self.is_operator(kind)).count() >= MANY_OPERATORS;
        let tokens = untold().filter(|&kind| !(many_operators && self.is_operator(kind)));
        choices.extend(tokens.map(|kind| describe(&self.kinds[kind as usize])));
        if many_operators {
            let found_one =
                self.tokens.get(position).is_some_and(|token| self.is_operator(token.kind));
            choices.push(if found_one { "another operator" } else { "an operator" }.into());
        }
        choices.extend(takers[self.parser.end as usize].map(|_| END.into()));
        let mut seen = rustc_hash::FxHashSet::default();
        choices.retain(|choice| seen.insert(choice.clone()));
        choices
    }

    fn found(&self, position: usize) -> String {
        let Some(token) = self.tokens.get(position) else { return END.into() };
        let Some(kind) = self.kinds.get(token.kind as usize) else {
            return "a token of an unknown kind".into();
        };
        match self.quotable(token) {
            Some(text) if kind.text.is_some() => format!("`{text}`"),
            Some(text) => format!("the {} `{text}`", kind.name.replace('_', " ")),
            None => describe(kind),
        }
    }

    /// The innermost bracket that is still open, if an expected token closes it; and that token.
    fn open_bracket(&self, position: usize, expected: &[u32]) -> Option<(Span, &str)> {
        let open = [('(', ')'), ('[', ']'), ('{', '}')].into_iter().filter_map(|(left, right)| {
            // 1 for a token that opens, such as `(` or `.(`, and -1 for one that closes.
            let effect =
                |text: &str| i64::from(text.contains(left)) - i64::from(text.contains(right));
            let mut texts = expected.iter().filter_map(|&kind| self.fixed_text(kind));
            let closing = texts.find(|text| effect(text) < 0)?;
            let mut balance = 0;
            let opening = self.tokens[..position].iter().rev().find(|token| {
                balance += self.fixed_text(token.kind).map_or(0, effect);
                balance > 0
            })?;
            Some((opening.span, closing))
        });
        open.max()
    }

    /// A misspelt keyword is read as a name, which fails either at once or at the next token.
    fn keyword_hint(&self, position: usize) -> Option<String> {
        let next = self.tokens.get(position).map_or(self.parser.end, |token| token.kind);
        if let Some(keyword) = self.keyword_for(position, None) {
            return Some(format!("did you mean `{keyword}`?"));
        }
        let before = position.checked_sub(1).filter(|_| next <= self.parser.end)?;
        let keyword = self.keyword_for(before, Some(next))?;
        Some(format!(
            "did you mean `{keyword}` in place of `{}`?",
            self.quotable(&self.tokens[before])?
        ))
    }

    /// A keyword that looks like the name at `position`, and could stand there before `next`.
    fn keyword_for(&self, position: usize, next: Option<u32>) -> Option<&str> {
        let token =
            self.tokens.get(position).filter(|token| self.fixed_text(token.kind).is_none())?;
        let written = self.quotable(token)?;
        let mut similar = (0..self.parser.end)
            .filter_map(|kind| Some((kind, self.fixed_text(kind)?)))
            .filter(|(_, text)| text.starts_with(char::is_alphabetic))
            .filter(|&(_, text)| nearest_name(written, [text]).is_some())
            .peekable();
        similar.peek()?;
        let configuration = Configuration::after(self.parser, &self.tokens[..position]);
        let fits = |kind| configuration.allows(&[kind].into_iter().chain(next).collect::<Vec<_>>());
        nearest_name(written, similar.filter(|&(kind, _)| fits(kind)).map(|(_, text)| text))
    }

    /// A `Nonassoc` operator is refused where others could stand.
    fn chain_hint(&self, position: usize, expected: &[u32]) -> Option<String> {
        let token = self.tokens.get(position)?;
        let is_chained = self.parser.unchained.contains(&token.kind)
            && expected.iter().any(|&kind| self.is_operator(kind));
        let text = self.quotable(token).filter(|_| is_chained)?;
        Some(format!("`{text}` cannot follow the operator before it without parentheses"))
    }

    fn span(&self, position: usize) -> Span {
        let end = match self.end {
            EndOfInput::AfterLastToken => self.tokens.last().map_or(0, |token| token.span.end),
            EndOfInput::EndOfText => self.text.len() as u32,
        };
        self.tokens.get(position).map_or(Span::new(end, end), |token| token.span)
    }

    /// The text of a token, if it is fit for a message.
    fn quotable(&self, token: &Token) -> Option<&str> {
        self.text
            .get(token.span.range())
            .filter(|text| text.len() <= LONGEST_QUOTE && is_visible(text))
    }

    fn fixed_text(&self, kind: u32) -> Option<&str> {
        self.kinds.get(kind as usize)?.text.as_deref()
    }

    fn is_operator(&self, kind: u32) -> bool {
        self.parser.operators.binary_search(&kind).is_ok()
    }
}

fn describe(kind: &TokenKind) -> String {
    match &kind.text {
        Some(text) if is_visible(text) => format!("`{text}`"),
        _ => with_article(&kind.name),
    }
}

fn is_visible(text: &str) -> bool {
    !text.trim().is_empty() && !text.contains(char::is_control)
}

/// "an integer" for `integer`, "a type name" for `type_name`, and "arguments" for `arguments`.
fn with_article(name: &str) -> String {
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
    let is_plural =
        name.ends_with('s') && !["ss", "us", "is", "as"].iter().any(|end| name.ends_with(end));
    let has_vowel_sound =
        starts(&["a", "e", "i", "o", "u"]) && !starts(&["uni", "unary", "us", "ur"]);
    let article = match (is_plural, has_vowel_sound) {
        (true, _) => "",
        (false, true) => "an ",
        (false, false) => "a ",
    };
    format!("{article}{}", name.replace('_', " "))
}

fn either(choices: &[String]) -> String {
    match choices {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => choices.concat(),
    }
}
