//! A derivation tree, and the two derivations that it stands for.

use etape_draw::{Outline, Row};
use etape_grammar::cfg::{RuleId, Symbol};
use serde_json::{Value, json};

use crate::{Cfg, LONGEST_TRACE, spaced_up_to};

/// Each node comes after its children, so the root is last.
#[derive(Default)]
pub(crate) struct Tree {
    pub(crate) nodes: Vec<Node>,
}

pub(crate) struct Node {
    pub(crate) symbol: Symbol,
    /// `None` for a terminal.
    pub(crate) rule: Option<RuleId>,
    pub(crate) children: Vec<usize>,
    /// The position of its first terminal.
    pub(crate) start: usize,
}

/// Readers of JSON recurse, so what lies deeper is cut.
const DEEPEST_JSON: usize = 400;

impl Tree {
    pub(crate) const MOST_NODES: usize = 200_000;

    pub(crate) fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.root()
    }

    pub(crate) fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// From the rules of a leftmost derivation. `None` if it is too large.
    pub(crate) fn of_leftmost(cfg: &Cfg, rules: &[RuleId]) -> Option<Tree> {
        let (mut tree, mut rules, mut read) = (Tree::default(), rules.iter(), 0);
        let mut open = |start| {
            rules.next().map(|&rule| Node {
                symbol: Symbol::Nonterminal(cfg.rules[rule.index()].head),
                rule: Some(rule),
                children: Vec::new(),
                start,
            })
        };
        let mut path = vec![open(0)?];
        while let Some(top) = path.last().filter(|_| tree.nodes.len() <= Tree::MOST_NODES) {
            let finished = match cfg.rules[top.rule?.index()].body.get(top.children.len()) {
                Some(Symbol::Nonterminal(_)) => {
                    path.push(open(read)?);
                    continue;
                }
                Some(&symbol) => {
                    read += 1;
                    Node { symbol, rule: None, children: Vec::new(), start: read - 1 }
                }
                None => path.pop()?,
            };
            let node = tree.add(finished);
            path.last_mut().into_iter().for_each(|parent| parent.children.push(node));
        }
        path.is_empty().then_some(tree)
    }

    /// Each node with its depth, parents first.
    pub(crate) fn preorder(&self) -> Vec<(usize, usize)> {
        let (mut order, mut pending) = (Vec::new(), vec![(self.root(), 0)]);
        while let Some((node, depth)) = pending.pop() {
            order.push((node, depth));
            pending.extend(self.nodes[node].children.iter().rev().map(|&child| (child, depth + 1)));
        }
        order
    }

    /// `note` gives what stands beside a node's symbol.
    pub(crate) fn outline(&self, cfg: &Cfg, note: impl Fn(&Node) -> String) -> Outline {
        self.outline_by_index(cfg, |index| note(&self.nodes[index]))
    }

    pub(crate) fn outline_by_index(&self, cfg: &Cfg, note: impl Fn(usize) -> String) -> Outline {
        let mut rows = Vec::new();
        for (index, depth) in self.preorder() {
            let node = &self.nodes[index];
            rows.push(Row {
                depth,
                kind: cfg.name(node.symbol).to_owned(),
                text: note(index),
                ..Row::default()
            });
            rows.extend((node.rule.is_some() && node.children.is_empty()).then(|| Row {
                depth: depth + 1,
                kind: "ε".to_owned(),
                ..Row::default()
            }));
        }
        Outline { rows }
    }

    pub(crate) fn json(&self, cfg: &Cfg) -> Value {
        self.node_json(cfg, self.root(), 0)
    }

    fn node_json(&self, cfg: &Cfg, index: usize, depth: usize) -> Value {
        let (node, name) = (&self.nodes[index], cfg.name(self.nodes[index].symbol));
        let mut value =
            if node.rule.is_none() { return json!({"token": name}) } else { json!({"node": name}) };
        if depth == DEEPEST_JSON {
            value["cut"] = true.into();
        } else {
            value["children"] =
                node.children.iter().map(|&it| self.node_json(cfg, it, depth + 1)).collect();
        }
        value
    }

    /// Such as `E[E[i] + E[i]]`.
    pub(crate) fn bracketed(&self, cfg: &Cfg) -> String {
        let (mut text, mut open) = (String::new(), 0);
        for (index, depth) in self.preorder() {
            text += &"]".repeat(open - depth);
            let (node, gap) =
                (&self.nodes[index], if text.is_empty() || text.ends_with('[') { "" } else { " " });
            text += &format!(
                "{gap}{}{}",
                cfg.name(node.symbol),
                if node.rule.is_some() { "[" } else { "" }
            );
            open = depth + usize::from(node.rule.is_some());
        }
        text + &"]".repeat(open)
    }

    /// The sentential forms, from the start symbol to the word.
    pub(crate) fn derivation(&self, cfg: &Cfg, is_leftmost: bool) -> Vec<String> {
        let (mut form, mut forms) = (vec![self.root()], Vec::new());
        while forms.len() < LONGEST_TRACE {
            forms.push(spaced_up_to(form.iter().map(|&it| cfg.name(self.nodes[it].symbol)), 60));
            let mut nonterminals =
                (0..form.len()).filter(|&at| self.nodes[form[at]].rule.is_some());
            let Some(at) =
                (if is_leftmost { nonterminals.next() } else { nonterminals.next_back() })
            else {
                return forms;
            };
            form.splice(at..=at, self.nodes[form[at]].children.clone());
        }
        forms.push(format!("… cut after {LONGEST_TRACE} steps"));
        forms
    }
}
