//! Packs an LR table and its transformations for the parser.

use std::cmp::Reverse;

use etape_lexer::scanner::Scanner;

use super::Tables;
use super::raw::{NodeName, Operation, Parser, Phrase, Rule};
use crate::bnf::Bnf;
use crate::cfg::{self, Associativity, Nonterminal, StateId, Symbol, Table};
use crate::check::model::{Checked, Term};

impl Tables {
    pub(crate) fn new(checked: &Checked, scanner: Scanner, syntax: Option<(&Bnf, &Table)>) -> Self {
        let node_names = checked.node_names.iter().cloned().map(|(production, alternative)| {
            NodeName { production: production.into(), alternative: alternative.map(Into::into) }
        });
        Self {
            scanner,
            parser: syntax.map(|(bnf, table)| parser(checked, bnf, table)),
            node_names: node_names.collect(),
            targets_core: checked.targets_core,
        }
    }
}

fn parser(checked: &Checked, bnf: &Bnf, table: &Table) -> Parser {
    let grammar = &bnf.grammar;
    let width = grammar.terminal_count() + grammar.nonterminal_count();
    let row_width = width as u32;
    let mut rows = vec![0; table.state_count() * width];
    for (state, row) in (0..).map(StateId).zip(rows.chunks_mut(width)) {
        for (cell, &action) in row.iter_mut().zip(table.actions(state)) {
            *cell = Parser::pack(action, row_width);
        }
        for &(nonterminal, target) in table.gotos(state) {
            row[column(bnf, nonterminal) as usize] = target.0 * row_width;
        }
    }
    let operators = operators(checked, bnf);
    let is_unchained = |&token: &u32| {
        checked.levels[token as usize]
            .is_some_and(|level| level.associativity == Associativity::None)
    };
    let mut code = Vec::new();
    let rules = grammar.rules().iter().zip(&bnf.terms);
    Parser {
        end: grammar.end().0,
        row_width,
        rows: rows.into(),
        rules: rules.map(|(each, terms)| rule(bnf, each, terms, &mut code)).collect(),
        code: code.into(),
        phrases: phrases(checked, bnf).into(),
        unchained: operators.iter().copied().filter(is_unchained).collect(),
        operators: operators.into(),
    }
}

fn column(bnf: &Bnf, nonterminal: Nonterminal) -> u32 {
    bnf.grammar.terminal_count() as u32 + nonterminal.0
}

fn rule(bnf: &Bnf, rule: &cfg::Rule, terms: &[Term], code: &mut Vec<Operation>) -> Rule {
    let mut offsets = Vec::new();
    let mut consumed = 0;
    for &symbol in &rule.body {
        offsets.push(consumed);
        consumed += bnf.result_count(symbol) as u32;
    }
    let start = code.len();
    terms.iter().for_each(|term| postfix(term, &offsets, code));
    // Most reductions only hand values up, as in `sum = product {-> product.exp}`.
    if (0..).zip(&code[start..]).all(|(index, &operation)| operation == Operation::Load(index)) {
        code.truncate(start);
    }
    Rule {
        column: column(bnf, rule.head),
        length: rule.body.len() as u32,
        consumed,
        produced: terms.len() as u32,
        code: (start as u32, code.len() as u32),
    }
}

/// `offsets` says where the values of each symbol start among those of the body.
fn postfix(term: &Term, offsets: &[u32], code: &mut Vec<Operation>) {
    let operation = match term {
        Term::Null => Operation::Null,
        &Term::Result { element, index } => Operation::Load(offsets[element] + index as u32),
        Term::List(items) => {
            items.iter().for_each(|item| postfix(item, offsets, code));
            Operation::List(items.len() as u32)
        }
        Term::New { kind, covers, arguments } => {
            arguments.iter().for_each(|argument| postfix(argument, offsets, code));
            let (from, to) = (covers.start as u32, covers.end as u32);
            Operation::New { kind: *kind, arity: arguments.len() as u32, from, to }
        }
    };
    code.push(operation);
}

/// A production that starts in one way only is better told by that token, and one that is only
/// ever the whole input ("a program") tells nothing.
fn phrases(checked: &Checked, bnf: &Bnf) -> Vec<Phrase> {
    let grammar = &bnf.grammar;
    let (first, corners) = (grammar.first(), grammar.left_corners());
    let root = Symbol::Nonterminal(Nonterminal(0));
    // One use is that of the start rule.
    let root_uses = grammar.rules().iter().filter(|rule| rule.body.contains(&root)).count();
    let mut named: Vec<usize> = (usize::from(root_uses == 1)..checked.productions.len())
        .filter(|&index| first[index].count_ones(..) > 1)
        .collect();
    // What starts with another production has at least its first tokens, and more left corners.
    named.sort_by_cached_key(|&index| {
        let others = corners[index].count_ones(..) - usize::from(corners[index][index]);
        Reverse((first[index].count_ones(..), others))
    });
    let phrase = |index: usize| Phrase {
        name: checked.productions[index].name.text.clone().into(),
        column: column(bnf, Nonterminal(index as u32)),
        first: first[index].ones().map(|terminal| terminal as u32).collect(),
    };
    named.into_iter().map(phrase).collect()
}

/// The tokens with a level that make a rule with one production on both sides.
fn operators(checked: &Checked, bnf: &Bnf) -> Vec<u32> {
    let infix = bnf.grammar.rules().iter().filter_map(|rule| match rule.body[..] {
        [left @ Symbol::Nonterminal(_), Symbol::Terminal(token), right] if left == right => {
            checked.levels[token.index()].and(Some(token.0))
        }
        _ => None,
    });
    let mut operators: Vec<u32> = infix.collect();
    operators.sort_unstable();
    operators.dedup();
    operators
}
