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
        let is_exact = |character| self.tokens.iter().flatten().any(|it| it.is_exact(character));
        let plain = retyped_but(&input.text, is_exact);
        // The longest match wins, and then a terminal that is written as its name.
        scan_with(&plain, |rest| {
            let lengths =
                self.tokens.iter().zip(&self.cfg.terminals).map(|(token, name)| match token {
                    Some(expression) => expression.longest_match(rest).map(|it| (it, false)),
                    None => rest.starts_with(name).then_some((name.len(), true)),
                });
            lengths
                .enumerate()
                .filter_map(|(index, it)| Some((it?, std::cmp::Reverse(index))))
                .max()
                .map(|((length, _), index)| (index.0, length))
        })
    }

    /// An error points into `input`. A refusal is a rule that fails, and points into the grammar.
    pub fn evaluate(&self, input: &Source, with_working: bool) -> Result<Verdict> {
        let tokens = self.scan(input)?;
        let (word, texts): (Vec<Terminal>, Vec<&str>) =
            tokens.iter().map(|it| (it.terminal, it.text.as_str())).unzip();
        let (grammar, mut trace) = (self.cfg.augmented(), Trace::new(with_working));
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
            .filter_map(|it| LrTable::new(&self.cfg, &grammar, it).ok())
            .find(|it| it.table.conflicts().is_empty());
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
        run.printed.iter().for_each(|line| report.line(line));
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
        let targets = self
            .equations(tree, node)
            .iter()
            .enumerate()
            .filter_map(|(index, it)| Some((instance(tree, node, it.target?), (node, index))));
        self.definitions.extend(targets);
    }

    fn pass(&mut self, tree: &Tree) {
        (0..tree.nodes.len()).for_each(|node| self.define(tree, node));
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
        let own = self
            .equations(tree, node)
            .iter()
            .enumerate()
            .filter(|it| it.1.target.map_or(0, |it| it.position) == position);
        let mut pending: Vec<Task> = own.map(|it| (node, it.0)).rev().collect();
        while let Some(task @ (node, index)) = pending.pop().filter(|_| self.failure.is_none()) {
            let equation = &self.equations(tree, node)[index];
            let (target, reads) =
                (equation.target.map(|it| instance(tree, node, it)), equation.formula.reads());
            let missing = reads
                .iter()
                .map(|&it| instance(tree, node, it))
                .find(|it| !self.values.contains_key(it) && self.definitions.contains_key(it));
            if let Some(missing) = missing {
                pending.extend([task, self.definitions[&missing]]);
            } else if target.is_none_or(|it| !self.values.contains_key(&it)) {
                let value = equation.formula.value(&|it| self.read(tree, instance(tree, node, it)));
                // Each value that is read is copied, and so counts as the result does.
                let copied =
                    reads.iter().filter_map(|&it| self.values.get(&instance(tree, node, it)));
                let parts = copied.map(|it| &it.0).chain(&value).map(Value::parts).sum();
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

    fn read(
        &self,
        tree: &Tree,
        it @ (node, attribute): Instance,
    ) -> std::result::Result<Value, String> {
        match (tree.nodes[node].symbol, attribute) {
            (Symbol::Terminal(_), 0) => {
                Ok(Value::Text(self.texts[tree.nodes[node].start].to_owned()))
            }
            (Symbol::Terminal(_), _) => Value::parsed(self.texts[tree.nodes[node].start]),
            _ => self
                .values
                .get(&it)
                .map(|it| it.0.clone())
                .ok_or_else(|| "an attribute has no value".to_owned()),
        }
    }

    /// Such as `val = 19`.
    fn attributes(&self, tree: &Tree, node: usize) -> String {
        let all = self.grammar.attributes_of(tree.nodes[node].symbol).iter().enumerate();
        all.filter_map(|(at, it)| {
            Some(format!("{} = {}", it.name, self.values.get(&(node, at))?.0))
        })
        .collect::<Vec<_>>()
        .join(", ")
    }

    fn describe(&self, tree: &Tree, report: &mut Report) {
        let (cfg, mut numbers) = (&self.grammar.cfg, vec![0; tree.nodes.len()]);
        tree.preorder().into_iter().zip(1..).for_each(|((node, _), number)| numbers[node] = number);
        let outline = tree.outline_by_index(cfg, |node| match tree.nodes[node].symbol {
            Symbol::Terminal(it) if self.grammar.tokens[it.index()].is_none() => String::new(),
            Symbol::Terminal(_) => {
                format!("#{} {:?}", numbers[node], self.texts[tree.nodes[node].start])
            }
            _ => {
                format!("#{} {}", numbers[node], self.attributes(tree, node)).trim_end().to_owned()
            }
        });
        report.section("Decorated tree");
        outline.text().lines().take(LONGEST_TRACE).for_each(|line| report.line(line));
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
        let (mut graph, mut nodes) = (Graph::new(Arrangement::Across), FxHashMap::default());
        for (&target, (value, (node, index))) in self.values.iter().take(LONGEST_TRACE) {
            let needs: indexmap::IndexSet<Instance> = self.equations(tree, *node)[*index]
                .formula
                .reads()
                .into_iter()
                .map(|it| instance(tree, *node, it))
                .collect();
            report.row([
                name(target),
                value.to_string(),
                needs.iter().map(|&it| name(it)).collect::<Vec<_>>().join(", "),
            ]);
            for &it in needs.iter().chain([&target]) {
                let (value, look) = (
                    self.read(tree, it).map(|it| it.to_string()).unwrap_or_default(),
                    if self.values.contains_key(&it) { Look::Plain } else { Look::Round },
                );
                nodes.entry(it).or_insert_with(|| graph.add_node([name(it), value], look));
            }
            needs.iter().for_each(|it| graph.add_edge(nodes[it], nodes[&target], ""));
        }
        report.pictures.push(("dependencies", graph));
        report.fact("order", self.values.keys().map(|&it| name(it)).collect::<Vec<_>>());
    }
}

fn instance(tree: &Tree, node: usize, it: Occurrence) -> Instance {
    (it.position.checked_sub(1).map_or(node, |at| tree.nodes[node].children[at]), it.attribute)
}
