//! The grammar as plain rules, each with its transformation and its origin.

mod expand;
mod faults;

use etape_lexer::Span;

pub(crate) use expand::expand;
pub(crate) use faults::{refuse_endless_reductions, report_conflicts, useless_productions};

use crate::cfg::{Grammar, Precedence, Symbol};
use crate::check::model::Term;

/// Terminals are numbered as the tokens, and the first nonterminals as the productions.
pub(crate) struct Bnf {
    pub grammar: Grammar,
    pub precedence: Precedence,
    /// For each rule, the values that it yields, in terms of the symbols of its body.
    pub terms: Vec<Vec<Term>>,
    /// For each rule, the alternative that it comes from.
    pub origins: Vec<Origin>,
    /// For each nonterminal, how many values it yields.
    result_counts: Vec<usize>,
}

/// The rules of a list come from the first alternative that has that list, and the start rule from
/// the first alternative of all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Origin {
    pub production: usize,
    pub alternative: usize,
    pub span: Span,
}

impl Bnf {
    /// How many values a symbol leaves on the parser's stack.
    pub(crate) fn result_count(&self, symbol: Symbol) -> usize {
        symbol.nonterminal().map_or(1, |nonterminal| self.result_counts[nonterminal.index()])
    }
}
