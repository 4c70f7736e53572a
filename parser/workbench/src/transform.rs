//! Rewriting a grammar into another of the same language (Amadio, section 3.3).

use std::collections::{BTreeSet, VecDeque};

use etape_draw::Report;
use etape_grammar::cfg::{Nonterminal, Precedence, Rule, Symbol};
use etape_lexer::{Budget, Diagnostic, Phase};
use rustc_hash::{FxHashMap, FxHashSet};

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
    let (mut report, lines) = (Report::default(), rewriter.cfg.lines());
    if cfg.precedence.terminals.iter().any(Option::is_some) {
        report.line("# Precedence is left out: it chooses among trees, which have changed.");
    }
    rewriter.steps.iter().chain(&lines).for_each(|line| report.line(line));
    report.fact("grammar", lines.join("\n") + "\n");
    Ok(report)
}

struct Rewriter {
    cfg: Cfg,
    steps: Vec<String>,
    with_steps: bool,
    /// Those of all the symbols, old and new.
    taken: FxHashSet<String>,
    work: Budget,
    printed: Budget,
}

/// Dropping the nullable symbols of a longer body in every way could take too many rules.
const LONGEST_BODY_TO_EXPAND: usize = 8;

fn rule(head: Nonterminal, parts: &[&[Symbol]]) -> Rule {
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
            return Err(Diagnostic::error(
                Phase::Grammar,
                "the language is empty: the start symbol derives no word",
            )
            .into());
        }
        let mut it = Rewriter::new(cfg, with_steps);
        match operation {
            Operation::RemoveUseless => it.remove_useless()?,
            Operation::RemoveEpsilon => it.remove_epsilon()?,
            Operation::RemoveUnit => it.remove_unit()?,
            Operation::LeftFactor => it.left_factor()?,
            Operation::RemoveLeftRecursion => {
                // The usual method misses a recursion behind a nullable symbol, and a cycle.
                let mut plain = Rewriter::new(cfg, with_steps);
                if plain.remove_left_recursion().is_ok() && plain.left_recursive().is_empty() {
                    return Ok(plain);
                }
                it.remove_epsilon()?;
                it.remove_unit()?;
                it.remove_left_recursion()?;
            }
            Operation::ChomskyNormalForm => {
                if it.cfg.rules.iter().any(|rule| rule.body.len() > LONGEST_BODY_TO_EXPAND) {
                    it.split_long_bodies()?;
                }
                it.remove_epsilon()?;
                it.remove_unit()?;
                it.remove_useless()?;
                it.name_terminals()?;
                it.split_long_bodies()?;
            }
        }
        Ok(it)
    }

    /// Takes the new rules, less repeats and those that name a nonterminal with no rule left.
    fn step(&mut self, what: String, mut rules: Vec<Rule>) -> Result<()> {
        let mut seen = FxHashSet::default();
        rules.retain(|rule| seen.insert((rule.head, rule.body.clone())));
        loop {
            self.work.spend(rules.iter().map(|it| 1 + it.body.len()).sum())?;
            let (count, heads) =
                (rules.len(), rules.iter().map(|it| it.head).collect::<FxHashSet<_>>());
            rules.retain(|rule| {
                rule.body.iter().filter_map(|it| it.nonterminal()).all(|it| heads.contains(&it))
            });
            if rules.len() == count {
                break;
            }
        }
        if std::mem::replace(&mut self.cfg.rules, rules) != self.cfg.rules && self.with_steps {
            self.steps.push(format!("# {what}"));
            for line in self.cfg.lines() {
                self.printed.spend(line.len())?;
                self.steps.push(format!("#   {line}"));
            }
        }
        Ok(())
    }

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

    fn names(&self, is_member: impl Fn(usize) -> bool) -> String {
        let heads: BTreeSet<Nonterminal> = self.cfg.rules.iter().map(|it| it.head).collect();
        set(heads.into_iter().filter(|it| is_member(it.index())).map(|it| self.name(it)))
    }

    /// In this order: the first step can make more symbols unreachable.
    fn remove_useless(&mut self) -> Result<()> {
        let productive = self.cfg.augmented().productive();
        let rules =
            self.cfg.rules.iter().filter(|rule| productive[rule.head.index()]).cloned().collect();
        self.step(
            format!("Remove what derives no word: {}", self.names(|it| !productive[it])),
            rules,
        )?;
        let reachable = self.cfg.augmented().reachable();
        let rules =
            self.cfg.rules.iter().filter(|rule| reachable[rule.head.index()]).cloned().collect();
        self.step(
            format!("Remove what the start does not reach: {}", self.names(|it| !reachable[it])),
            rules,
        )
    }

    fn remove_epsilon(&mut self) -> Result<()> {
        let (nullable, mut budget, mut rules) =
            (self.cfg.augmented().nullable(), limits::NEW_GRAMMAR.budget(), Vec::new());
        for Rule { head, body } in &self.cfg.rules {
            let mut variants = vec![Vec::new()];
            for &symbol in body {
                if symbol.nonterminal().is_some_and(|it| nullable[it.index()]) {
                    self.work.spend(variants.iter().map(Vec::len).sum())?;
                    let mut seen = FxHashSet::default();
                    variants = variants
                        .into_iter()
                        .flat_map(|it| [[&it[..], &[symbol]].concat(), it])
                        .collect();
                    variants.retain(|it| seen.insert(it.clone()));
                } else {
                    variants.iter_mut().for_each(|it| it.push(symbol));
                }
                budget.spend(variants.len())?;
            }
            rules.extend(
                variants
                    .into_iter()
                    .filter(|it| !it.is_empty() && *it != [Symbol::Nonterminal(*head)])
                    .map(|body| Rule { head: *head, body }),
            );
        }
        let (what, start) = (
            format!("Drop the nullable symbols {} in every way", self.names(|it| nullable[it])),
            Symbol::Nonterminal(self.cfg.start),
        );
        if nullable[self.cfg.start.index()] {
            if rules.iter().any(|it| it.body.contains(&start)) {
                self.cfg.start = self.fresh(self.name(self.cfg.start));
                rules.push(rule(self.cfg.start, &[&[start]]));
            }
            rules.push(rule(self.cfg.start, &[]));
        }
        self.step(what, rules)
    }

    fn remove_unit(&mut self) -> Result<()> {
        let (grammar, mut budget, mut rules) =
            (self.cfg.augmented(), limits::NEW_GRAMMAR.budget(), Vec::new());
        for head in self.cfg.heads() {
            let (mut seen, mut queue) = (FxHashSet::from_iter([head]), VecDeque::from([head]));
            while let Some(reached) = queue.pop_front() {
                for body in grammar.rules_of(reached).iter().map(|&it| &grammar.rule(it).body) {
                    budget.spend(1 + body.len())?;
                    match body[..] {
                        [Symbol::Nonterminal(next)] => {
                            queue.extend(seen.insert(next).then_some(next))
                        }
                        _ => rules.push(rule(head, &[body])),
                    }
                }
            }
        }
        self.step(
            "Give each symbol the bodies of those that it becomes by unit rules".to_owned(),
            rules,
        )
    }

    fn left_recursive(&self) -> Vec<Nonterminal> {
        let corners = self.cfg.augmented().left_corners();
        self.cfg.heads().filter(|it| corners[it.index()][it.index()]).collect()
    }

    /// Paull's method, within each group of symbols that can start one another.
    fn remove_left_recursion(&mut self) -> Result<()> {
        let (corners, order, mut budget) = (
            self.cfg.augmented().left_corners(),
            self.left_recursive(),
            limits::NEW_GRAMMAR.budget(),
        );
        for (rank, &head) in order.iter().enumerate() {
            for &earlier in order[..rank].iter().filter(|it| corners[it.index()][head.index()]) {
                self.work.spend(self.cfg.rules.len())?;
                let first = Symbol::Nonterminal(earlier);
                if !self
                    .cfg
                    .rules
                    .iter()
                    .any(|it| it.head == head && it.body.first() == Some(&first))
                {
                    continue;
                }
                let starts: Vec<&Rule> =
                    self.cfg.rules.iter().filter(|it| it.head == earlier).collect();
                let mut rules = Vec::new();
                for old in &self.cfg.rules {
                    let Some(rest) = old.body.strip_prefix(&[first]).filter(|_| old.head == head)
                    else {
                        rules.push(old.clone());
                        continue;
                    };
                    for start in &starts {
                        budget.spend(1 + start.body.len() + rest.len())?;
                        rules.push(rule(head, &[&start.body, rest]));
                    }
                }
                let what = format!(
                    "Write out {} where it starts a rule of {}",
                    self.name(earlier),
                    self.name(head)
                );
                self.step(what, rules)?;
            }
            let own = Symbol::Nonterminal(head);
            let mut rules: Vec<Rule> = self
                .cfg
                .rules
                .iter()
                .filter(|it| it.head != head || it.body != [own])
                .cloned()
                .collect();
            if rules.iter().any(|it| it.head == head && it.body.first() == Some(&own)) {
                let tail = self.fresh(self.name(head));
                for old in rules.iter_mut().filter(|it| it.head == head) {
                    let (head, body) = old
                        .body
                        .strip_prefix(&[own])
                        .map_or((head, &old.body[..]), |rest| (tail, rest));
                    *old = rule(head, &[body, &[Symbol::Nonterminal(tail)]]);
                }
                rules.push(rule(tail, &[]));
            }
            self.step(
                format!("Turn the left recursion of {} into a right one", self.name(head)),
                rules,
            )?;
        }
        Ok(())
    }

    fn left_factor(&mut self) -> Result<()> {
        self.step("Remove repeated rules".to_owned(), self.cfg.rules.clone())?;
        loop {
            let mut groups: FxHashMap<_, Vec<usize>> = FxHashMap::default();
            self.cfg.rules.iter().enumerate().for_each(|(at, it)| {
                groups.entry((it.head, it.body.first())).or_default().push(at)
            });
            let Some(group) = groups.into_values().filter(|it| it.len() > 1).min() else {
                return Ok(());
            };
            let (mut rules, first) = (self.cfg.rules.clone(), self.cfg.rules[group[0]].clone());
            let shared = (0..first.body.len())
                .take_while(|&at| {
                    group.iter().all(|&it| rules[it].body.get(at) == Some(&first.body[at]))
                })
                .count();
            let tail = self.fresh(self.name(first.head));
            group.iter().for_each(|&at| rules[at] = rule(tail, &[&rules[at].body[shared..]]));
            rules.insert(
                group[0],
                rule(first.head, &[&first.body[..shared], &[Symbol::Nonterminal(tail)]]),
            );
            let prefix = crate::spaced(first.body[..shared].iter().map(|&it| self.cfg.name(it)));
            self.step(
                format!("Share the start `{prefix}` of the rules of {}", self.name(first.head)),
                rules,
            )?;
        }
    }

    fn name_terminals(&mut self) -> Result<()> {
        let mut heads = FxHashMap::default();
        let (mut rules, mut named) = (self.cfg.rules.clone(), Vec::<Rule>::new());
        for symbol in rules
            .iter_mut()
            .filter(|it| it.body.len() > 1)
            .flat_map(|it| &mut it.body)
            .filter(|it| it.terminal().is_some())
        {
            let head = *heads.entry(*symbol).or_insert_with(|| {
                let text = self.cfg.name(*symbol);
                let name = if text.chars().all(char::is_alphanumeric) {
                    format!("T_{text}")
                } else {
                    format!("T{}", named.len() + 1)
                };
                let head = self.fresh(name);
                named.push(rule(head, &[&[*symbol]]));
                head
            });
            *symbol = Symbol::Nonterminal(head);
        }
        self.step(
            "Give each terminal of a longer body a symbol of its own".to_owned(),
            [rules, named].concat(),
        )
    }

    fn split_long_bodies(&mut self) -> Result<()> {
        // Each tail of each body is kept, so that equal ones get one symbol.
        let tails = self.cfg.rules.iter().map(|it| it.body.len().pow(2) / 2).sum();
        self.work.spend(tails)?;
        let (mut pending, mut rules, mut tails) =
            (VecDeque::from(self.cfg.rules.clone()), Vec::new(), FxHashMap::default());
        let first = self.cfg.nonterminals.len();
        while let Some(mut old) = pending.pop_front() {
            if old.body.len() > 2 {
                let tail =
                    *tails.entry(old.body.split_off(1)).or_insert_with_key(|rest: &Vec<Symbol>| {
                        let tail =
                            self.fresh(format!("X{}", self.cfg.nonterminals.len() - first + 1));
                        pending.push_back(rule(tail, &[rest]));
                        tail
                    });
                old.body.push(Symbol::Nonterminal(tail));
            }
            rules.push(old);
        }
        self.step("Split each body of more than two symbols".to_owned(), rules)
    }
}
