//! The attributes of one input.
//!
//! An S-attributed grammar is evaluated as the LR parser reduces. Any other is evaluated in one pass
//! from left to right, in which a rule first gets whatever it needs that is not known yet. With an
//! L-attributed grammar, that is never more than another rule for the same symbol.

use etape_draw::{Arrangement, Graph, Look, Report};
use etape_grammar::cfg::{Symbol, Terminal};
use etape_lexer::{Budget, Diagnostic, Phase, Source};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::value::Value;
use super::{AttributeGrammar, Equation, Occurrence};
use crate::cfg::{Token, scan_with};
use crate::lr::{Listener, LrTable};
use crate::parsing::{Trace, Tree, earley};
use crate::pasted::retyped_but;
use crate::{LONGEST_TRACE, Method, Result, Verdict, limits};

/// A node of the tree, and one of its attributes.
type Instance = (usize, usize);
/// A node, and one of the equations of its production.
type Task = (usize, usize);

struct Evaluation<'a> {
    grammar: &'a AttributeGrammar,
    texts: &'a [&'a str],
    /// In the order in which they were found, which is a topological one.
    values: IndexMap<Instance, (Value, Task)>,
    definitions: FxHashMap<Instance, Task>,
    printed: Vec<String>,
    budget: Budget,
    failure: Option<Diagnostic>,
}

impl AttributeGrammar {
    /// Whether the input is made of its terminals, in whatever order.
    pub fn scans(&self, input: &Source) -> bool {
        self.scan(input).is_ok()
    }

    fn scan(&self, input: &Source) -> Result<Vec<Token>> {
        let is_exact =
            |character| self.tokens.iter().flatten().any(|token| token.is_exact(character));
        let plain = retyped_but(&input.text, is_exact);
        // The longest match wins, and then a terminal that is written as its name.
        scan_with(&plain, |rest| {
            let lengths =
                self.tokens.iter().zip(&self.cfg.terminals).map(|(token, name)| match token {
                    Some(expression) => {
                        expression.longest_match(rest).map(|length| (length, false))
                    }
                    None if rest.starts_with(name) => Some((name.len(), true)),
                    None => None,
                });
            lengths
                .enumerate()
                .filter_map(|(index, length)| Some((length?, std::cmp::Reverse(index))))
                .max()
                .map(|((length, _), index)| (index.0, length))
        })
    }

    /// An error points into `input`. A refusal is a rule that fails, and points into the grammar.
    pub fn evaluate(&self, input: &Source, with_working: bool) -> Result<Verdict> {
        let tokens = self.scan(input)?;
        let (word, texts): (Vec<Terminal>, Vec<&str>) =
            tokens.iter().map(|token| (token.terminal, token.text.as_str())).unzip();
        let grammar = self.cfg.augmented();
        let mut trace = Trace::new(with_working);
        let mut run = Evaluation {
            grammar: self,
            texts: &texts,
            values: IndexMap::new(),
            definitions: FxHashMap::default(),
            printed: Vec::new(),
            budget: limits::VALUES.budget(),
            failure: None,
        };

        let methods =
            [Method::Lalr1, Method::Lr1].into_iter().filter(|_| self.class().0 == "S-attributed");
        let table = methods
            .filter_map(|method| LrTable::new(&self.cfg, &grammar, method).ok())
            .find(|lr| lr.table.conflicts().is_empty());
        let parsed = match &table {
            Some(table) => table.parse(&word, &mut trace, &mut run),
            None => earley(&self.cfg, &grammar, &word, None)?,
        };
        let (count, mut trees) = parsed.trees(&self.cfg, &grammar, &tokens, input)?;
        if count != "1" {
            return Err(Diagnostic::error(
                Phase::Conflict,
                format!("the input has {count} trees, so its attributes have no one value"),
            )
            .into());
        }
        let tree = trees.swap_remove(0);
        if table.is_none() {
            run.pass(&tree);
        }

        let mut report = if with_working { self.describe() } else { Report::default() };
        if with_working {
            trace.describe(&texts, "$", &mut report);
            run.describe(&tree, &mut report);
        }
        let root = run.attributes(&tree, tree.root());
        report.section(if with_working { "Output" } else { "" });
        if run.printed.is_empty() && !root.is_empty() {
            run.printed.push(root);
        }
        for line in &run.printed {
            report.line(line);
        }
        report.fact("output", run.printed);
        Ok(Verdict { report, refusal: run.failure })
    }
}

impl Listener for Evaluation<'_> {
    fn reduced(&mut self, tree: &Tree, node: usize) {
        self.define(tree, node);
        self.run_at(tree, node, 0);
    }

    fn note(&self, node: usize) -> String {
        let values: Vec<String> = (0..)
            .map_while(|attribute| Some(self.values.get(&(node, attribute))?.0.to_string()))
            .collect();
        if values.is_empty() { String::new() } else { format!("({})", values.join(", ")) }
    }
}

impl<'a> Evaluation<'a> {
    fn equations(&self, tree: &Tree, node: usize) -> &'a [Equation] {
        tree.nodes[node].rule.map_or(&[], |rule| &self.grammar.blocks[rule.index()].equations)
    }

    fn define(&mut self, tree: &Tree, node: usize) {
        let targets =
            self.equations(tree, node).iter().enumerate().filter_map(|(index, equation)| {
                Some((instance(tree, node, equation.target?), (node, index)))
            });
        self.definitions.extend(targets);
    }

    fn pass(&mut self, tree: &Tree) {
        for node in 0..tree.nodes.len() {
            self.define(tree, node);
        }
        let mut path = vec![(tree.root(), 0)];
        while let Some((node, done)) = path.pop() {
            match tree.nodes[node].children.get(done) {
                Some(&child) => {
                    self.run_at(tree, node, done + 1);
                    path.extend([(node, done + 1), (child, 0)]);
                }
                None => self.run_at(tree, node, 0),
            }
        }
    }

    /// Runs the rules of a node for the symbol at this position. A `print` counts as the head's.
    fn run_at(&mut self, tree: &Tree, node: usize, position: usize) {
        let own = self.equations(tree, node).iter().enumerate().filter(|(_, equation)| {
            equation.target.map_or(0, |target| target.position) == position
        });
        let mut pending: Vec<Task> = own.map(|(index, _)| (node, index)).rev().collect();
        while let Some(task @ (node, index)) = pending.pop().filter(|_| self.failure.is_none()) {
            let equation = &self.equations(tree, node)[index];
            let target = equation.target.map(|target| instance(tree, node, target));
            let reads = equation.formula.reads();
            let missing = reads.iter().map(|&read| instance(tree, node, read)).find(|read| {
                !self.values.contains_key(read) && self.definitions.contains_key(read)
            });
            if let Some(missing) = missing {
                pending.extend([task, self.definitions[&missing]]);
            } else if target.is_none_or(|target| !self.values.contains_key(&target)) {
                let value =
                    equation.formula.value(&|read| self.read(tree, instance(tree, node, read)));
                // Each value that is read is copied, and so counts as the result does.
                let copied =
                    reads.iter().filter_map(|&read| self.values.get(&instance(tree, node, read)));
                let parts = copied.map(|(value, _)| value).chain(&value).map(Value::parts).sum();
                if let Err(refusal) = self.budget.spend(parts) {
                    self.failure = Some(Diagnostic::from(refusal).at(equation.span, ""));
                    return;
                }
                match (value, target) {
                    (Ok(value), Some(target)) => _ = self.values.insert(target, (value, task)),
                    (Ok(value), None) => self.printed.push(value.printed()),
                    (Err(why), _) => {
                        self.failure =
                            Some(Diagnostic::error(Phase::Runtime, why).at(equation.span, ""))
                    }
                }
            }
        }
    }

    fn read(&self, tree: &Tree, (node, attribute): Instance) -> std::result::Result<Value, String> {
        match (tree.nodes[node].symbol, attribute) {
            (Symbol::Terminal(_), 0) => {
                Ok(Value::Text(self.texts[tree.nodes[node].start].to_owned()))
            }
            (Symbol::Terminal(_), _) => Value::parsed(self.texts[tree.nodes[node].start]),
            _ => self
                .values
                .get(&(node, attribute))
                .map(|(value, _)| value.clone())
                .ok_or_else(|| "an attribute has no value".to_owned()),
        }
    }

    /// Such as `val = 19`.
    fn attributes(&self, tree: &Tree, node: usize) -> String {
        let all = self.grammar.attributes_of(tree.nodes[node].symbol).iter().enumerate();
        all.filter_map(|(at, attribute)| {
            Some(format!("{} = {}", attribute.name, self.values.get(&(node, at))?.0))
        })
        .collect::<Vec<_>>()
        .join(", ")
    }

    fn describe(&self, tree: &Tree, report: &mut Report) {
        let cfg = &self.grammar.cfg;
        let mut numbers = vec![0; tree.nodes.len()];
        for ((node, _), number) in tree.preorder().into_iter().zip(1..) {
            numbers[node] = number;
        }
        let outline = tree.outline_by_index(cfg, |node| match tree.nodes[node].symbol {
            Symbol::Terminal(terminal) if self.grammar.tokens[terminal.index()].is_none() => {
                String::new()
            }
            Symbol::Terminal(_) => {
                format!("#{} {:?}", numbers[node], self.texts[tree.nodes[node].start])
            }
            _ => {
                format!("#{} {}", numbers[node], self.attributes(tree, node)).trim_end().to_owned()
            }
        });
        report.section("Decorated tree");
        for line in outline.text().lines().take(LONGEST_TRACE) {
            report.line(line);
        }
        report.pictures.push(("tree", outline.graph()));

        report.section("Dependencies, in a topological order");
        if outline.rows.len().max(self.values.len()) > LONGEST_TRACE {
            report.line(format!("This and the tree are cut after {LONGEST_TRACE} lines."));
        }
        report.row(["attribute", "value", "needs"]);
        let name = |(node, attribute): Instance| {
            format!(
                "{}#{}.{}",
                cfg.name(tree.nodes[node].symbol),
                numbers[node],
                self.grammar.attribute_name(tree.nodes[node].symbol, attribute)
            )
        };
        let mut graph = Graph::new(Arrangement::Across);
        let mut nodes = FxHashMap::default();
        for (&target, (value, (node, index))) in self.values.iter().take(LONGEST_TRACE) {
            let needs: indexmap::IndexSet<Instance> = self.equations(tree, *node)[*index]
                .formula
                .reads()
                .into_iter()
                .map(|read| instance(tree, *node, read))
                .collect();
            report.row([
                name(target),
                value.to_string(),
                needs.iter().map(|&need| name(need)).collect::<Vec<_>>().join(", "),
            ]);
            for &shown in needs.iter().chain([&target]) {
                let value =
                    self.read(tree, shown).map(|value| value.to_string()).unwrap_or_default();
                let look = if self.values.contains_key(&shown) { Look::Plain } else { Look::Round };
                nodes.entry(shown).or_insert_with(|| graph.add_node([name(shown), value], look));
            }
            for need in &needs {
                graph.add_edge(nodes[need], nodes[&target], "");
            }
        }
        report.pictures.push(("dependencies", graph));
        report.fact("order", self.values.keys().map(|&known| name(known)).collect::<Vec<_>>());
    }
}

fn instance(tree: &Tree, node: usize, occurrence: Occurrence) -> Instance {
    (
        occurrence.position.checked_sub(1).map_or(node, |at| tree.nodes[node].children[at]),
        occurrence.attribute,
    )
}
