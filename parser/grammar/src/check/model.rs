//! A grammar that passed every check. Indices have replaced names.

use std::ops::Range;

use etape_lexer::Span;
use etape_lexer::scanner::Lexicon;

use crate::cfg::{Level, Symbol};
use crate::reader::syntax::{Count, Name};

pub(crate) struct Checked {
    pub lexicon: Lexicon,
    /// The precedence of each token.
    pub levels: Vec<Option<Level>>,
    /// The first is the start, and yields exactly one node.
    pub productions: Vec<Production>,
    /// The production and the alternative of each kind of node.
    pub node_names: Vec<(String, Option<String>)>,
    pub targets_core: bool,
}

pub(crate) struct Production {
    pub name: Name,
    /// How many values it yields. Each alternative has a term for each.
    pub result_count: usize,
    pub alternatives: Vec<Alternative>,
}

pub(crate) struct Alternative {
    /// Terminals are numbered as the tokens, and nonterminals as the productions.
    pub elements: Vec<(Symbol, Count)>,
    /// The level given by `Prec`.
    pub level: Option<Level>,
    pub terms: Vec<Term>,
    pub span: Span,
}

/// How to compute one value from the elements of an alternative, or the symbols of a rule.
///
/// No list and no node is used twice, so a parser may move them.
#[derive(Clone, Debug)]
pub(crate) enum Term {
    Null,
    /// One of the values that an element yields. A token yields one: itself.
    Result {
        element: usize,
        index: usize,
    },
    /// A node whose span is that of the elements that it `covers`.
    New {
        kind: u32,
        covers: Range<usize>,
        arguments: Vec<Term>,
    },
    /// The items of its terms in turn: none of a null, all of a list.
    List(Vec<Term>),
}
