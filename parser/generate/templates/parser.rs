//! The LALR(1) parser.

use std::sync::LazyLock;

use super::builder::{Builder, NULL};
use super::error::{Error, Problem};
use super::id::Id;
use super::kinds::{KINDS, TokenKind};
use super::lexer::Lexer;
use super::parser_tables::{IS_IN_TREE, ROWS, RULES};
use super::runs::unpack;
use super::token::Token;
use super::tree::Tree;

/// Builds the tree of `source`, or stops at its first fault.
pub fn parse(source: &str) -> Result<Tree<'_>, Error> {
    let mut lexer = Lexer::new(source);
    let mut parser = Parser::new();
    loop {
        let (kind, position) = lexer.advance().map_err(|error| *error)?;
        if !kind.is_ignored() && parser.take(kind, || lexer.token(kind, position))? {
            return Ok(parser.finish());
        }
    }
}

/// Like [`parse`], but the parser gets what `filter` gives for each token: none, one or several.
///
/// The filter sees ignored tokens too, and last of all [`TokenKind::EndOfInput`]. It runs after the
/// token's own change of state, and before the next token is read.
pub fn parse_filtered<'s, Tokens: IntoIterator<Item = Token<'s>>>(
    source: &'s str,
    mut filter: impl FnMut(Token<'s>, &mut Lexer<'s>) -> Tokens,
) -> Result<Tree<'s>, Error> {
    let mut lexer = Lexer::new(source);
    let mut parser = Parser::new();
    loop {
        let token = lexer.next_token()?;
        // The input ends even if the filter drops its end.
        let end = (token.kind == TokenKind::EndOfInput).then(|| token.clone());
        for token in filter(token, &mut lexer).into_iter().chain(end) {
            if !token.kind.is_ignored() && parser.take(token.kind, || token)? {
                return Ok(parser.finish());
            }
        }
    }
}

pub(super) struct Rule {
    /// The column of its head.
    pub(super) column: u32,
    pub(super) length: u32,
    /// Replaces the values of its body with those of its head, unless they are the same.
    pub(super) action: Option<fn(&mut Builder)>,
}

// The two low bits of an action. The others are the next state, or the rule.
const SHIFT: u32 = 1;
const REDUCE: u32 = 2;
const ACCEPT: u32 = 3;

struct Parser<'s> {
    /// A state is the offset of its row: an action for each kind of token, then the next state for
    /// each nonterminal.
    rows: &'static [u32],
    /// The stack, without its top.
    states: Vec<u32>,
    state: u32,
    builder: Builder,
    tokens: Vec<Token<'s>>,
    /// All that was shifted, to explain an error.
    history: Vec<TokenKind>,
}

impl<'s> Parser<'s> {
    fn new() -> Self {
        static UNPACKED: LazyLock<Vec<u32>> = LazyLock::new(|| unpack(ROWS));
        Self {
            rows: &UNPACKED,
            states: Vec::new(),
            state: 0,
            builder: Builder::default(),
            tokens: Vec::new(),
            history: Vec::new(),
        }
    }

    /// Says whether the tree is complete. The token is made only if the tree or an error needs it.
    #[inline(always)]
    fn take(&mut self, kind: TokenKind, token: impl FnOnce() -> Token<'s>) -> Result<bool, Error> {
        let (rows, mut state) = (self.rows, self.state);
        let mut allowance = empty_reduction_limit(self.history.len());
        let mut action = rows[state as usize + kind as usize];
        while action & 3 == REDUCE {
            let rule = &RULES[(action >> 2) as usize];
            if let Some(build) = rule.action {
                build(&mut self.builder);
            }
            if rule.length == 0 {
                self.states.push(state);
                allowance -= 1;
            }
            if allowance == 0 || self.builder.is_full() {
                return Err(Error { position: token().position, problem: Problem::TooLarge });
            }
            let height = self.states.len() + 1 - rule.length.max(1) as usize;
            self.states.truncate(height);
            state = rows[self.states[height - 1] as usize + rule.column as usize];
            action = rows[state as usize + kind as usize];
        }
        match action & 3 {
            SHIFT => {}
            ACCEPT => return Ok(true),
            _ => return Err(self.unexpected(token())),
        }
        self.states.push(state);
        self.state = action >> 2;
        self.history.push(kind);
        let mut value = NULL;
        if IS_IN_TREE[kind as usize] {
            self.tokens.push(token());
            value = self.builder.number(self.tokens.len());
        }
        self.builder.push(value);
        Ok(false)
    }

    fn finish(self) -> Tree<'s> {
        let [root] = self.builder.top();
        Tree { arenas: self.builder.arenas, tokens: self.tokens, root: Id::required(root) }
    }

    /// An LALR parser may reduce on a token that cannot follow, and so lose other ways to go on.
    /// So this replays the input up to the last shift, and tries each kind of token from there.
    #[cold]
    fn unexpected(&self, token: Token<'s>) -> Error {
        let mut stack = vec![0];
        for &kind in &self.history {
            if let Some((kept, pushed)) = self.trial(&stack, kind) {
                stack.truncate(kept);
                stack.extend(pushed);
            }
        }
        let kinds = KINDS.iter().filter(|each| !each.ignored).map(|each| each.kind);
        let expected = kinds.filter(|&kind| self.trial(&stack, kind).is_some()).collect();
        let problem = Problem::Unexpected { found: token.kind, text: token.text.into(), expected };
        Error { position: token.position, problem }
    }

    /// If `kind` can come next: how much of `stack` would stay, and what would go on top.
    fn trial(&self, stack: &[u32], kind: TokenKind) -> Option<(usize, Vec<u32>)> {
        let (mut kept, mut pushed) = (stack.len(), Vec::new());
        let top = |kept: usize, pushed: &[u32]| *pushed.last().unwrap_or(&stack[kept - 1]) as usize;
        let mut allowance = empty_reduction_limit(self.history.len());
        loop {
            let action = self.rows[top(kept, &pushed) + kind as usize];
            if action & 3 != REDUCE {
                pushed.push(action >> 2);
                return (action != 0).then_some((kept, pushed));
            }
            let rule = &RULES[(action >> 2) as usize];
            let length = rule.length as usize;
            allowance = allowance.checked_sub(u64::from(length == 0))?;
            kept -= length.saturating_sub(pushed.len());
            pushed.truncate(pushed.len().saturating_sub(length));
            pushed.push(self.rows[top(kept, &pushed) + rule.column as usize]);
        }
    }
}

/// How many empty rules may be reduced after `count` tokens. Each of them may have opened something
/// that closes with a few, but `a = b b; b = c c; ...` would need billions.
#[inline]
fn empty_reduction_limit(count: usize) -> u64 {
    100_000 + 16 * count as u64
}
