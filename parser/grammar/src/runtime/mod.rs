//! Tables, and the parser that they drive.

mod builder;
mod encode;
mod expected;
mod parse;
pub mod raw;
mod recover;
mod syntax_error;
mod to_rust;
mod tree;

use std::borrow::Cow;

use etape_lexer::scanner::Scanner;
use etape_lexer::{Diagnostic, Token};

pub use syntax_error::{EndOfInput, SyntaxError};
pub use tree::{Child, List, Node, Tree};

/// In place of a production, this marks the kind of a literal token. Its text is the alternative.
pub(crate) const LITERAL: &str = "'";

/// All that is needed to scan and parse one language.
///
/// The fields are public only so that the code from [`Tables::to_rust`] can fill a `static`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tables {
    #[doc(hidden)]
    pub scanner: Scanner,
    /// A grammar without productions has only a scanner.
    #[doc(hidden)]
    pub parser: Option<raw::Parser>,
    #[doc(hidden)]
    pub node_names: Cow<'static, [raw::NodeName]>,
    #[doc(hidden)]
    pub targets_core: bool,
}

/// The choices of [`Tables::parse_with`].
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Where an error at the end of the input stands.
    pub end: EndOfInput,
    /// A token that is missing at the end of a line is reported there, and not on the next line.
    pub missing_tokens_follow: bool,
}

impl Tables {
    /// The tokens of `text` without the ignored ones, and its lexical errors.
    pub fn scan(&self, text: &str) -> (Vec<Token>, Vec<Diagnostic>) {
        self.scanner.scan(text)
    }

    /// Builds the abstract tree of `tokens`, or stops at the first that does not fit.
    ///
    /// Any tokens are safe, whatever their kinds and spans. `text` serves only for messages.
    pub fn parse(&self, text: &str, tokens: &[Token]) -> Result<Tree, SyntaxError> {
        self.parse_with(text, tokens, ParseOptions::default())
    }

    /// Like [`Tables::parse`], with other options than the default ones.
    pub fn parse_with(
        &self,
        text: &str,
        tokens: &[Token],
        options: ParseOptions,
    ) -> Result<Tree, SyntaxError> {
        let Some(parser) = &self.parser else { return Err(SyntaxError::no_productions()) };
        let ParseOptions { end, missing_tokens_follow } = options;
        parse::parse(parser, tokens).map_err(|failure| {
            let kinds = self.scanner.kinds();
            syntax_error::Input { parser, kinds, text, tokens, end, missing_tokens_follow }
                .explain(failure)
        })
    }

    /// Scans and parses a text, going on after errors. They are given in the order of the text, and
    /// one at its end stands after any blanks, as in SableCC.
    pub fn read(&self, text: &str) -> Result<Tree, Vec<Diagnostic>> {
        const MOST_SYNTAX_ERRORS: usize = 20;
        let (mut tokens, mut errors) = self.scan(text);
        let lexical: Vec<u32> =
            errors.iter().filter_map(|error| Some(error.span()?.start)).collect();
        let options = ParseOptions { end: EndOfInput::EndOfText, ..ParseOptions::default() };
        for _ in 0..MOST_SYNTAX_ERRORS {
            let SyntaxError { diagnostic, token } = match self.parse_with(text, &tokens, options) {
                Ok(tree) if errors.is_empty() => return Ok(tree),
                Ok(_) => break,
                Err(error) => error,
            };
            // A token that the scanner could not make is missed by the parser too.
            let gap_start = tokens[..token].last().map_or(0, |before| before.span.end);
            let gap = gap_start..tokens.get(token).map_or(u32::MAX, |found| found.span.start);
            let parser =
                self.parser.as_ref().filter(|_| diagnostic.phase == etape_lexer::Phase::Syntax);
            errors.extend((!lexical.iter().any(|at| gap.contains(at))).then_some(diagnostic));
            if !parser.is_some_and(|parser| recover::repair(parser, &mut tokens, token)) {
                break;
            }
        }
        errors.sort_by_key(|error| error.span().map_or(u32::MAX, |span| span.start));
        Err(errors)
    }

    /// Whether the grammar has productions, and not only tokens.
    pub fn can_parse(&self) -> bool {
        self.parser.is_some()
    }

    /// The number of kinds of tokens, the ignored ones included.
    pub fn token_count(&self) -> u32 {
        self.scanner.kinds().len() as u32
    }

    /// The name that the grammar gives a kind of token; empty if there is no such kind.
    pub fn token_name(&self, kind: u32) -> &str {
        self.scanner.kinds().get(kind as usize).map_or("", |kind| &kind.name)
    }

    /// The production and the alternative of a [`Node::kind`]; empty if there is no such kind.
    pub fn node_name(&self, kind: u32) -> (&str, Option<&str>) {
        let name = self.node_names.get(kind as usize);
        name.map_or(("", None), |name| (&name.production, name.alternative.as_deref()))
    }

    /// The text of a literal token, such as `'print'` in a transformation. In a [`Tree`] it is a node
    /// with no children, since it has no place in the source.
    pub fn literal(&self, kind: u32) -> Option<&str> {
        let name = self.node_names.get(kind as usize)?;
        name.alternative.as_deref().filter(|_| name.production == LITERAL)
    }

    /// Whether a transformation has a literal token.
    pub fn has_literals(&self) -> bool {
        self.node_names.last().is_some_and(|name| name.production == LITERAL)
    }

    /// The name and the text of each token that is a fixed text, or a choice of them.
    pub fn fixed_tokens(&self) -> impl Iterator<Item = (&str, &str)> {
        self.scanner.kinds().iter().filter_map(|kind| Some((&*kind.name, kind.text.as_deref()?)))
    }

    /// Whether the grammar ends with `Abstract Syntax Tree Core;`.
    pub fn targets_core(&self) -> bool {
        self.targets_core
    }
}
