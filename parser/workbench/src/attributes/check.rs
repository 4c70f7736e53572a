//! What holds of every tree: definitions, the class, and the absence of cycles.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use etape_grammar::cfg::Symbol;

use super::{AttributeGrammar, Occurrence};
use crate::{Result, fault, limits};

/// For one tree under a symbol: which of its synthesised attributes need which inherited ones.
type Summary = BTreeSet<(usize, usize)>;
/// From each attribute to those that need it.
type Needs = BTreeMap<Occurrence, Vec<Occurrence>>;

impl AttributeGrammar {
    fn occurrences(&self, rule: usize) -> impl Iterator<Item = Occurrence> {
        let of = move |position| {
            (0..self.attributes_of(self.symbol(rule, position)).len())
                .map(move |attribute| Occurrence { position, attribute })
        };
        (0..self.blocks[rule].names.len()).flat_map(of)
    }

    /// A production defines what its head synthesises and what its body inherits, once each.
    pub(super) fn check_definitions(&self) -> Result<()> {
        for (rule, block) in self.blocks.iter().enumerate() {
            let mut missing: Vec<Occurrence> = self
                .occurrences(rule)
                .filter(|&occurrence| {
                    self.is_inherited(rule, occurrence) == (occurrence.position > 0)
                })
                .collect();
            let own = missing.clone();
            for (target, span) in block
                .equations
                .iter()
                .filter_map(|equation| Some((equation.target?, equation.span)))
            {
                let why = match missing.iter().position(|&occurrence| occurrence == target) {
                    Some(at) => {
                        missing.remove(at);
                        continue;
                    }
                    None if own.contains(&target) => "is defined twice",
                    None if target.position == 0 => {
                        "is inherited, so the production above defines it"
                    }
                    None => "is synthesised, so it is defined below this production",
                };
                return Err(fault(span, format!("`{}` {why}", self.name(rule, target))));
            }
            if let Some(&first) = missing.first() {
                return Err(fault(
                    block.span,
                    format!("this production does not define `{}`", self.name(rule, first)),
                ));
            }
        }
        Ok(())
    }

    pub(super) fn class(&self) -> (&'static str, String) {
        if self.attributes.iter().flatten().all(|attribute| !attribute.is_inherited) {
            return ("S-attributed", "every attribute is synthesised".to_owned());
        }
        for (rule, block) in self.blocks.iter().enumerate() {
            for (target, formula) in block.equations.iter().filter_map(|equation| {
                Some((equation.target.filter(|target| target.position > 0)?, &equation.formula))
            }) {
                let is_known = |read: &Occurrence| {
                    (1..target.position).contains(&read.position)
                        || ([0, target.position].contains(&read.position)
                            && self.is_inherited(rule, *read))
                };
                if let Some(late) = formula.reads().into_iter().find(|read| !is_known(read)) {
                    let production =
                        self.cfg.augmented().show_rule(etape_grammar::cfg::RuleId(rule as u32));
                    return (
                        "general",
                        format!(
                            "in {production}, `{}` needs `{}`, which a pass from left to right meets later",
                            self.name(rule, target),
                            self.name(rule, late)
                        ),
                    );
                }
            }
        }
        (
            "L-attributed",
            "an inherited attribute needs only what is inherited, or lies to its left".to_owned(),
        )
    }

    /// Knuth's test. It is exact: each production is tried with each summary that its body can have.
    pub(super) fn check_circularity(&self) -> Result<()> {
        let reachable = self.cfg.augmented().reachable();
        let mut budget = limits::CYCLES.budget();
        let mut summaries: Vec<Vec<Summary>> = vec![Vec::new(); self.attributes.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (index, rule) in
                self.cfg.rules.iter().enumerate().filter(|(_, rule)| reachable[rule.head.index()])
            {
                let mut own = Needs::new();
                for equation in &self.blocks[index].equations {
                    for read in equation.formula.reads() {
                        own.entry(read).or_default().extend(equation.target);
                    }
                }
                let mut choices = vec![own];
                for (symbol, position) in rule.body.iter().zip(1..) {
                    let Symbol::Nonterminal(child) = symbol else { continue };
                    budget.spend(choices.len() * summaries[child.index()].len())?;
                    choices = choices
                        .iter()
                        .flat_map(|needs| {
                            summaries[child.index()]
                                .iter()
                                .map(move |summary| with_summary(needs, position, summary))
                        })
                        .collect();
                }
                for needs in choices {
                    let summary = self.summarise(index, &needs)?;
                    if !summaries[rule.head.index()].contains(&summary) {
                        summaries[rule.head.index()].push(summary);
                        has_grown = true;
                    }
                }
            }
        }
        Ok(())
    }

    fn summarise(&self, rule: usize, needs: &Needs) -> Result<Summary> {
        let mut summary = Summary::new();
        for start in self.occurrences(rule) {
            let mut origins = BTreeMap::new();
            let mut queue = VecDeque::from([start]);
            while let Some(from) = queue.pop_front() {
                queue.extend(needs.get(&from).into_iter().flatten().filter(|&&to| {
                    !origins.contains_key(&to) && origins.insert(to, from).is_none()
                }));
            }
            if origins.contains_key(&start) {
                let cycle = std::iter::successors(Some(origins[&start]), |occurrence| {
                    if *occurrence == start { None } else { Some(origins[occurrence]) }
                });
                let names: Vec<String> = [start]
                    .into_iter()
                    .chain(cycle)
                    .map(|occurrence| self.name(rule, occurrence))
                    .collect();
                let error = fault(
                    self.blocks[rule].span,
                    format!("the grammar is circular: {}", names.join(" needs ")),
                );
                return Err(error
                    .note("a step that no rule of this production makes is made in a tree below it")
                    .into());
            } else if start.position == 0 && self.is_inherited(rule, start) {
                summary.extend(
                    origins
                        .keys()
                        .filter(|reached| reached.position == 0)
                        .map(|reached| (start.attribute, reached.attribute)),
                );
            }
        }
        Ok(summary)
    }
}

fn with_summary(needs: &Needs, position: usize, summary: &Summary) -> Needs {
    let mut needs = needs.clone();
    let at = |attribute| Occurrence { position, attribute };
    for &(from, to) in summary {
        needs.entry(at(from)).or_default().push(at(to));
    }
    needs
}
