//! The grammar itself.

use super::index_type;

/// A context-free grammar whose start symbol has one rule and stands in no body.
#[derive(Clone, Debug)]
pub struct Grammar {
    terminals: Vec<String>,
    nonterminals: Vec<String>,
    rules: Vec<Rule>,
    rules_by_head: Vec<Vec<RuleId>>,
    start_rule: RuleId,
}

/// `head -> body`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub head: Nonterminal,
    pub body: Vec<Symbol>,
}

/// What stands in the body of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

index_type!(
    /// The last terminal is the end of the input.
    Terminal
);
index_type!(
    /// An index into the nonterminals of a [`Grammar`].
    Nonterminal
);
index_type!(
    /// An index into [`Grammar::rules`].
    RuleId
);

impl Symbol {
    /// The terminal, if it is one.
    pub fn terminal(self) -> Option<Terminal> {
        if let Symbol::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    /// The nonterminal, if it is one.
    pub fn nonterminal(self) -> Option<Nonterminal> {
        if let Symbol::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
}

impl Grammar {
    /// Takes the names of the symbols, which `rules` and `start` refer to by index. Appends the end
    /// of the input to the terminals, and a new start symbol with its rule if `start` will not do.
    pub fn new(
        mut terminals: Vec<String>,
        mut nonterminals: Vec<String>,
        mut rules: Vec<Rule>,
        mut start: Nonterminal,
    ) -> Self {
        terminals.push(if terminals.iter().any(|name| name == "$") { "⊣" } else { "$" }.into());
        let symbol = Symbol::Nonterminal(start);
        let is_used = rules.iter().any(|rule| rule.body.contains(&symbol));
        if is_used || rules.iter().filter(|rule| rule.head == start).count() != 1 {
            let mut name = nonterminals[start.index()].clone();
            while nonterminals.contains(&name) {
                name.push('\'');
            }
            nonterminals.push(name);
            start = Nonterminal(nonterminals.len() as u32 - 1);
            rules.push(Rule { head: start, body: vec![symbol] });
        }
        let mut rules_by_head = vec![Vec::new(); nonterminals.len()];
        for (id, rule) in (0..).map(RuleId).zip(&rules) {
            rules_by_head[rule.head.index()].push(id);
        }
        let start_rule = rules_by_head[start.index()][0];
        Self { terminals, nonterminals, rules, rules_by_head, start_rule }
    }

    /// The same symbols and start, with other rules. The start symbol must still have one.
    pub(crate) fn with_rules(&self, rules: Vec<Rule>) -> Self {
        let terminals = self.terminals[..self.terminals.len() - 1].to_vec();
        Self::new(terminals, self.nonterminals.clone(), rules, self.rule(self.start_rule).head)
    }

    /// Such as `sum -> sum plus term`.
    pub fn show_rule(&self, id: RuleId) -> String {
        let Rule { head, body } = self.rule(id);
        let words: Vec<&str> = body.iter().map(|&symbol| self.name(symbol)).collect();
        let body = if words.is_empty() { "ε".to_owned() } else { words.join(" ") };
        format!("{} -> {body}", self.name(Symbol::Nonterminal(*head)))
    }

    /// The number of terminals, the end of the input included.
    pub fn terminal_count(&self) -> usize {
        self.terminals.len()
    }

    /// The number of nonterminals, an added start symbol included.
    pub fn nonterminal_count(&self) -> usize {
        self.nonterminals.len()
    }

    /// The terminal for the end of the input.
    pub fn end(&self) -> Terminal {
        Terminal(self.terminals.len() as u32 - 1)
    }

    /// To reduce by this rule is to accept.
    pub fn start_rule(&self) -> RuleId {
        self.start_rule
    }

    /// All the rules, by [`RuleId`].
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// One rule.
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The rules of one nonterminal, in order.
    pub fn rules_of(&self, head: Nonterminal) -> &[RuleId] {
        &self.rules_by_head[head.index()]
    }

    /// The name of a symbol.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal.index()],
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal.index()],
        }
    }
}
