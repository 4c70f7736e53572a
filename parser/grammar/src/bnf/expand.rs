//! Removes `?`, `*` and `+` (thesis, chapter 5).
//!
//! `x+` becomes a left-recursive nonterminal, and `x*` is that made optional. An alternative with
//! optional elements becomes a rule for each choice of them. No empty rule stands for an absent
//! element, so the parser never has to decide early that it is absent.

use etape_lexer::{Budget, Diagnostic, Phase, TooLarge};
use rustc_hash::FxHashMap;

use super::{Bnf, Origin};
use crate::cfg::{Grammar, Level, Nonterminal, Precedence, Rule, Symbol};
use crate::check::model::{Alternative, Checked, Term};

const MAX_OPTIONAL_ELEMENTS: usize = 12;
const MAX_SIZE: usize = 2_000_000;

/// Expands a grammar that has productions.
pub(crate) fn expand(checked: &Checked) -> Result<Bnf, Diagnostic> {
    let productions = &checked.productions;
    let mut expander = Expander {
        checked,
        names: productions.iter().map(|production| production.name.text.clone()).collect(),
        result_counts: productions.iter().map(|production| production.result_count).collect(),
        lists: FxHashMap::default(),
        rules: Vec::new(),
        terms: Vec::new(),
        origins: Vec::new(),
        levels: Vec::new(),
        size: Budget::new("the expansion of `?`, `*` and `+`", MAX_SIZE, "symbols and terms"),
    };
    for (production, each) in productions.iter().enumerate() {
        for (index, alternative) in each.alternatives.iter().enumerate() {
            let origin = Origin { production, alternative: index, span: alternative.span };
            expander.alternative(alternative, origin).map_err(|error| error.at(origin.span, ""))?;
        }
    }
    // The parser accepts in place of reducing by the start rule, so that rule must build nothing.
    let start = expander.nonterminal(format!("{}'", productions[0].name.text), 1);
    let rule = Rule { head: start, body: vec![Symbol::Nonterminal(Nonterminal(0))] };
    let origin = Origin { production: 0, alternative: 0, span: productions[0].name.span };
    expander.add(rule, vec![Term::Result { element: 0, index: 0 }], None, origin)?;

    let Expander { names, result_counts, rules, terms, origins, levels, .. } = expander;
    let tokens = checked.lexicon.tokens.iter().map(|token| token.name.clone()).collect();
    let grammar = Grammar::new(tokens, names, rules, start);
    let precedence = Precedence { terminals: checked.levels.clone(), rules: levels };
    Ok(Bnf { grammar, precedence, terms, origins, result_counts })
}

struct Expander<'a> {
    checked: &'a Checked,
    names: Vec<String>,
    result_counts: Vec<usize>,
    /// The nonterminal of `x+`, by `x`.
    lists: FxHashMap<Symbol, Nonterminal>,
    rules: Vec<Rule>,
    terms: Vec<Vec<Term>>,
    origins: Vec<Origin>,
    levels: Vec<Option<Level>>,
    size: Budget,
}

impl Expander<'_> {
    fn alternative(&mut self, alternative: &Alternative, origin: Origin) -> Result<(), Diagnostic> {
        let optional = alternative.elements.iter().filter(|(_, count)| count.optional).count();
        if optional > MAX_OPTIONAL_ELEMENTS {
            let message = format!(
                "this alternative has {optional} elements with `?` or `*`, more than the limit of \
                 {MAX_OPTIONAL_ELEMENTS}"
            );
            return Err(Diagnostic::error(Phase::Limit, message)
                .note("each of them doubles the number of rules")
                .hint("move some of them into a production of their own"));
        }
        for choice in 0..1u32 << optional {
            let mut choices = (0..).map(|bit| choice >> bit & 1 == 1);
            let mut body = Vec::new();
            // For each element, and for the end, how many symbols stand before it.
            let mut positions = vec![0];
            for &(symbol, count) in &alternative.elements {
                if !count.optional || choices.next() == Some(true) {
                    body.push(if count.repeated { self.list_of(symbol, origin)? } else { symbol });
                }
                positions.push(body.len());
            }
            let terms = alternative.terms.iter().map(|term| renumber(term, &positions)).collect();
            let rule = Rule { head: Nonterminal(origin.production as u32), body };
            self.add(rule, terms, alternative.level, origin)?;
        }
        Ok(())
    }

    /// The nonterminal `item+`, which yields a list for each value that `item` yields.
    fn list_of(&mut self, item: Symbol, origin: Origin) -> Result<Symbol, TooLarge> {
        if let Some(&list) = self.lists.get(&item) {
            return Ok(Symbol::Nonterminal(list));
        }
        let (name, result_count) = match item {
            Symbol::Terminal(token) => (&self.checked.lexicon.tokens[token.index()].name, 1),
            Symbol::Nonterminal(each) => {
                (&self.names[each.index()], self.result_counts[each.index()])
            }
        };
        let head = self.nonterminal(format!("{name}+"), result_count);
        self.lists.insert(item, head);
        for body in [vec![item], vec![Symbol::Nonterminal(head), item]] {
            let join = |index| {
                Term::List((0..body.len()).map(|element| Term::Result { element, index }).collect())
            };
            let terms = (0..result_count).map(join).collect();
            self.add(Rule { head, body }, terms, None, origin)?;
        }
        Ok(Symbol::Nonterminal(head))
    }

    fn nonterminal(&mut self, name: String, result_count: usize) -> Nonterminal {
        self.names.push(name);
        self.result_counts.push(result_count);
        Nonterminal(self.names.len() as u32 - 1)
    }

    /// Without a `level` of its own, a rule has that of its last token.
    fn add(
        &mut self,
        rule: Rule,
        terms: Vec<Term>,
        level: Option<Level>,
        origin: Origin,
    ) -> Result<(), TooLarge> {
        self.size.spend(1 + rule.body.len() + size(&terms))?;
        let last_token = rule.body.iter().rev().find_map(|symbol| symbol.terminal());
        self.levels.push(level.or_else(|| self.checked.levels[last_token?.index()]));
        self.rules.push(rule);
        self.terms.push(terms);
        self.origins.push(origin);
        Ok(())
    }
}

/// Makes a term speak of the symbols of one rule. What an absent element would yield is null.
fn renumber(term: &Term, positions: &[usize]) -> Term {
    rewrite(term, &|position| positions[position], &|element, index| {
        let is_present = positions[element] < positions[element + 1];
        if is_present { Term::Result { element: positions[element], index } } else { Term::Null }
    })
}

/// A copy of a term, with the bounds of its nodes `moved` and each result replaced.
pub(super) fn rewrite(
    term: &Term,
    moved: &dyn Fn(usize) -> usize,
    result: &dyn Fn(usize, usize) -> Term,
) -> Term {
    let each = |terms: &[Term]| terms.iter().map(|term| rewrite(term, moved, result)).collect();
    match *term {
        Term::Null => Term::Null,
        Term::Result { element, index } => result(element, index),
        Term::New { kind, ref covers, ref arguments } => Term::New {
            kind,
            covers: moved(covers.start)..moved(covers.end),
            arguments: each(arguments),
        },
        Term::List(ref items) => Term::List(each(items)),
    }
}

pub(super) fn size(terms: &[Term]) -> usize {
    let size_of = |term: &Term| match term {
        Term::Null | Term::Result { .. } => 1,
        Term::New { arguments: parts, .. } | Term::List(parts) => 1 + size(parts),
    };
    terms.iter().map(size_of).sum()
}
