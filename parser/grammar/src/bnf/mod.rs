//! The grammar as plain rules, each with its transformation and its origin.

mod conflicts;
mod expand;
mod faults;
mod inline;

use etape_lexer::{Span, TooLarge};

pub(crate) use conflicts::report_conflicts;
pub(crate) use expand::expand;
pub(crate) use faults::{refuse_endless_reductions, useless_productions};
pub(crate) use inline::{Inlining, inline};

use crate::cfg::{Automaton, Grammar, Precedence, Symbol, Table, lalr_lookaheads};
use crate::check::model::Term;

/// Terminals are numbered as the tokens, and the first nonterminals as the productions.
#[derive(Clone)]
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

#[derive(Clone)]
pub(crate) struct Lalr {
    pub automaton: Automaton,
    pub table: Table,
}

impl Lalr {
    pub(crate) fn new(bnf: &Bnf) -> Result<Self, TooLarge> {
        let automaton = Automaton::new(&bnf.grammar)?;
        let lookaheads = lalr_lookaheads(&bnf.grammar, &automaton);
        let table = Table::new(&bnf.grammar, &automaton, &lookaheads, &bnf.precedence);
        Ok(Self { automaton, table })
    }
}
