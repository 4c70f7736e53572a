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
        let mut tree = Tree::default();
        let mut rules = rules.iter();
        let mut read = 0;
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
            if let Some(parent) = path.last_mut() {
                parent.children.push(node);
            }
        }
        if path.is_empty() { Some(tree) } else { None }
    }

    /// Each node with its depth, parents first.
    pub(crate) fn preorder(&self) -> Vec<(usize, usize)> {
        let mut order = Vec::new();
        let mut pending = vec![(self.root(), 0)];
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
            if node.rule.is_some() && node.children.is_empty() {
                rows.push(Row { depth: depth + 1, kind: "ε".to_owned(), ..Row::default() });
            }
        }
        Outline { rows }
    }

    pub(crate) fn json(&self, cfg: &Cfg) -> Value {
        self.node_json(cfg, self.root(), 0)
    }

    fn node_json(&self, cfg: &Cfg, index: usize, depth: usize) -> Value {
        let node = &self.nodes[index];
        let name = cfg.name(self.nodes[index].symbol);
        if node.rule.is_none() {
            return json!({"token": name});
        }
        let mut value = json!({"node": name});
        if depth == DEEPEST_JSON {
            value["cut"] = true.into();
        } else {
            value["children"] =
                node.children.iter().map(|&child| self.node_json(cfg, child, depth + 1)).collect();
        }
        value
    }

    /// Such as `E[E[i] + E[i]]`.
    pub(crate) fn bracketed(&self, cfg: &Cfg) -> String {
        let mut text = String::new();
        let mut open = 0;
        for (index, depth) in self.preorder() {
            text += &"]".repeat(open - depth);
            let node = &self.nodes[index];
            let gap = if text.is_empty() || text.ends_with('[') { "" } else { " " };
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
        let mut form = vec![self.root()];
        let mut forms = Vec::new();
        while forms.len() < LONGEST_TRACE {
            forms
                .push(spaced_up_to(form.iter().map(|&node| cfg.name(self.nodes[node].symbol)), 60));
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
