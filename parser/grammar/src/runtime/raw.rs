//! The parts of [`Tables`]: data that can be borrowed from a `static`. Only generated code should
//! name them.

pub use std::borrow::Cow;

pub use etape_lexer::scanner::{Extent, Mode, Scanner, Switch, TokenKind};

pub use super::Tables;
use crate::cfg::{Action, RuleId, StateId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parser {
    /// The terminal for the end of the input, which is also the number of kinds of tokens.
    pub end: u32,
    pub row_width: u32,
    /// A row for each state, which is known by the offset of its row: a packed action for each
    /// terminal, then for each nonterminal the next state, or 0.
    pub rows: Cow<'static, [u32]>,
    pub rules: Cow<'static, [Rule]>,
    pub code: Cow<'static, [Operation]>,
    /// The productions that a message may name, outermost first.
    pub phrases: Cow<'static, [Phrase]>,
    /// The tokens that are infix operators, in order.
    pub operators: Cow<'static, [u32]>,
    /// Those of them that are `Nonassoc`.
    pub unchained: Cow<'static, [u32]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The column of its head.
    pub column: u32,
    pub length: u32,
    /// How many values its body leaves on the stack, and how many take their place.
    pub consumed: u32,
    pub produced: u32,
    /// The range of [`Parser::code`] that computes them. If it is empty, they are the first of the
    /// body's values.
    pub code: (u32, u32),
}

/// Transformations in postfix form. Each operation pushes one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Null,
    /// One of the values of the body.
    Load(u32),
    /// Pops this many values, and joins their items.
    List(u32),
    /// Pops the children of a node, whose span covers the symbols `from..to` of the body.
    New {
        kind: u32,
        arity: u32,
        from: u32,
        to: u32,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Phrase {
    pub name: Cow<'static, str>,
    pub column: u32,
    /// The tokens that it can start with.
    pub first: Cow<'static, [u32]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NodeName {
    pub production: Cow<'static, str>,
    pub alternative: Option<Cow<'static, str>>,
}

impl Parser {
    /// The state of a shift is the offset of its row, as everywhere at run time.
    #[inline]
    pub(super) fn action(&self, state: u32, terminal: u32) -> Action {
        let packed = self.rows[(state + terminal) as usize];
        match packed & 3 {
            0 => Action::Error,
            1 => Action::Shift(StateId(packed >> 2)),
            2 => Action::Reduce(RuleId(packed >> 2)),
            _ => Action::Accept,
        }
    }

    pub(super) fn pack(action: Action, row_width: u32) -> u32 {
        match action {
            Action::Error => 0,
            Action::Shift(state) => (state.0 * row_width) << 2 | 1,
            Action::Reduce(rule) => rule.0 << 2 | 2,
            Action::Accept => 3,
        }
    }

    #[inline]
    pub(super) fn goto(&self, state: u32, column: u32) -> u32 {
        self.rows[(state + column) as usize]
    }
}
