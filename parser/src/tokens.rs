//! The result of the first stage.

use etape_ast::Malformed;
use etape_lexer::{Source, Token};
use serde::{Deserialize, Serialize};

use crate::Syntax;

/// The tokens of a source, without blanks and comments.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tokens {
    syntax: Syntax,
    /// The name of each kind, so that a saved file outlives changes to the grammar.
    kinds: Vec<String>,
    tokens: Vec<Token>,
}

impl Tokens {
    pub(crate) fn new(syntax: Syntax, tokens: Vec<Token>) -> Self {
        let tables = syntax.tables();
        let kinds =
            (0..tables.token_count()).map(|kind| tables.token_name(kind).to_owned()).collect();
        Self { syntax, kinds, tokens }
    }

    pub(crate) fn syntax(&self) -> &Syntax {
        &self.syntax
    }

    /// The built-in language that they are of, if any.
    pub fn language(&self) -> Option<crate::Language> {
        self.syntax.language()
    }

    /// Whether their grammar targets the surface.
    pub fn targets_surface(&self) -> bool {
        self.syntax.targets_surface()
    }

    /// The tokens, in the order of the text.
    pub fn as_slice(&self) -> &[Token] {
        &self.tokens
    }

    /// Each token after the name of its kind.
    pub fn named(&self) -> impl Iterator<Item = (&str, Token)> {
        self.tokens.iter().map(|&token| (self.kind_name(token), token))
    }

    /// The name that the grammar gives to one of these tokens.
    pub fn kind_name(&self, token: Token) -> &str {
        self.kinds.get(token.kind as usize).map_or("", String::as_str)
    }

    /// Checks tokens that were loaded from a file, and numbers their kinds as today's grammar does.
    pub fn validate(self, source: &Source) -> Result<Self, Malformed> {
        let mut current = Self::new(self.syntax, self.tokens);
        let position = |name| current.kinds.iter().position(|known| known == name);
        let renumbered: Vec<Option<usize>> = self.kinds.iter().map(position).collect();
        let mut end = 0;
        for token in &mut current.tokens {
            if token.span.start < end || !source.holds(token.span) {
                return Err(Malformed("a token is out of place"));
            }
            end = token.span.end;
            let kind = renumbered.get(token.kind as usize).copied().flatten();
            token.kind = kind.ok_or(Malformed("a token is of no known kind"))? as u32;
        }
        Ok(current)
    }
}
