//! Rewriting a grammar into another of the same language (Amadio, section 3.3).

mod chomsky;
mod left_factoring;
mod left_recursion;
mod simplify;

use std::collections::BTreeSet;

use etape_draw::Report;
use etape_grammar::cfg::{Nonterminal, Precedence, Rule, Symbol};
use etape_lexer::{Budget, Diagnostic, Phase};
use rustc_hash::FxHashSet;

use crate::{Cfg, Result, limits, set};

/// A way to rewrite a grammar that keeps its language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Drops the symbols that derive no word, or that the start does not reach.
    RemoveUseless,
    /// Leaves no empty body, but for one of the start.
    RemoveEpsilon,
    /// Leaves no body that is one nonterminal.
    RemoveUnit,
    /// Leaves no left recursion, direct or not.
    RemoveLeftRecursion,
    /// Leaves no two bodies of one head that start alike.
    LeftFactor,
    /// Makes each body two nonterminals or one terminal.
    ChomskyNormalForm,
}

impl Operation {
    /// Every operation.
    pub const ALL: &[Operation] = &[
        Operation::RemoveUseless,
        Operation::RemoveEpsilon,
        Operation::RemoveUnit,
        Operation::RemoveLeftRecursion,
        Operation::LeftFactor,
        Operation::ChomskyNormalForm,
    ];

    /// As the command line writes it.
    pub fn name(self) -> &'static str {
        match self {
            Operation::RemoveUseless => "remove-useless",
            Operation::RemoveEpsilon => "remove-epsilon",
            Operation::RemoveUnit => "remove-unit",
            Operation::RemoveLeftRecursion => "remove-left-recursion",
            Operation::LeftFactor => "left-factor",
            Operation::ChomskyNormalForm => "cnf",
        }
    }
}

/// The text of the report is a `.cfg` file. The steps, if they are wanted, are its comments.
pub fn transform(cfg: &Cfg, operation: Operation, with_steps: bool) -> Result<Report> {
    let rewriter = Rewriter::run(cfg, operation, with_steps)?;
    let lines = rewriter.cfg.lines();
    let mut report = Report::default();
    if cfg.precedence.terminals.iter().any(Option::is_some) {
        report.line("# Precedence is left out: it chooses among trees, which have changed.");
    }
    for line in rewriter.steps.iter().chain(&lines) {
        report.line(line);
    }
    report.fact("grammar", lines.join("\n") + "\n");
    Ok(report)
}

struct Rewriter {
    cfg: Cfg,
    steps: Vec<String>,
    with_steps: bool,
    /// The names of all the symbols, old and new.
    taken: FxHashSet<String>,
    work: Budget,
    printed: Budget,
}

/// The rule whose body is `parts`, end to end.
fn rule_of(head: Nonterminal, parts: &[&[Symbol]]) -> Rule {
    Rule { head, body: parts.concat() }
}

impl Rewriter {
    fn new(cfg: &Cfg, with_steps: bool) -> Rewriter {
        Rewriter {
            cfg: Cfg { precedence: Precedence::default(), ..cfg.clone() },
            steps: Vec::new(),
            with_steps,
            taken: cfg.nonterminals.iter().chain(&cfg.terminals).cloned().collect(),
            work: limits::REWRITING.budget(),
            printed: limits::PRINTED_STEPS.budget(),
        }
    }

    fn run(cfg: &Cfg, operation: Operation, with_steps: bool) -> Result<Rewriter> {
        if !cfg.augmented().productive()[cfg.start.index()] {
            let message = "the language is empty: the start symbol derives no word";
            return Err(Diagnostic::error(Phase::Grammar, message).into());
        }
        let mut rewriter = Rewriter::new(cfg, with_steps);
        match operation {
            Operation::RemoveUseless => rewriter.remove_useless()?,
            Operation::RemoveEpsilon => rewriter.remove_epsilon()?,
            Operation::RemoveUnit => rewriter.remove_unit()?,
            Operation::LeftFactor => rewriter.left_factor()?,
            Operation::ChomskyNormalForm => rewriter.chomsky_normal_form()?,
            Operation::RemoveLeftRecursion => {
                let outcome = rewriter.remove_left_recursion();
                if outcome.is_err() || !rewriter.left_recursive().is_empty() {
                    // The usual method misses a cycle, and a recursion behind a nullable symbol.
                    // So start again, and remove what allows those first.
                    rewriter = Rewriter::new(cfg, with_steps);
                    rewriter.remove_epsilon()?;
                    rewriter.remove_unit()?;
                    rewriter.remove_left_recursion()?;
                }
            }
        }
        Ok(rewriter)
    }

    /// Replaces the rules, and records the step if it changes anything. It drops a repeated rule,
    /// and a rule that uses a nonterminal with no rule left.
    fn step(&mut self, what: String, mut rules: Vec<Rule>) -> Result<()> {
        let mut seen = FxHashSet::default();
        rules.retain(|rule| seen.insert((rule.head, rule.body.clone())));
        loop {
            self.work.spend(rules.iter().map(|rule| 1 + rule.body.len()).sum())?;
            let count = rules.len();
            let heads: FxHashSet<Nonterminal> = rules.iter().map(|rule| rule.head).collect();
            rules.retain(|rule| {
                let mut used = rule.body.iter().filter_map(|symbol| symbol.nonterminal());
                used.all(|nonterminal| heads.contains(&nonterminal))
            });
            if rules.len() == count {
                break;
            }
        }
        let has_changed = rules != self.cfg.rules;
        self.cfg.rules = rules;
        if has_changed && self.with_steps {
            self.steps.push(format!("# {what}"));
            for line in self.cfg.lines() {
                self.printed.spend(line.len())?;
                self.steps.push(format!("#   {line}"));
            }
        }
        Ok(())
    }

    /// A new nonterminal, whose name gets primes until no other symbol has it.
    fn fresh(&mut self, mut name: String) -> Nonterminal {
        while !self.taken.insert(name.clone()) {
            name.push('\'');
        }
        self.cfg.nonterminals.push(name);
        Nonterminal(self.cfg.nonterminals.len() as u32 - 1)
    }

    fn name(&self, head: Nonterminal) -> String {
        self.cfg.nonterminals[head.index()].clone()
    }

    /// The set of the heads whose index passes the test, as text.
    fn names(&self, is_member: impl Fn(usize) -> bool) -> String {
        let heads: BTreeSet<Nonterminal> = self.cfg.rules.iter().map(|rule| rule.head).collect();
        set(heads.into_iter().filter(|head| is_member(head.index())).map(|head| self.name(head)))
    }
}
