//! Which tokens could come next, exactly.
//!
//! An LALR parser may reduce on a token that cannot follow, and so lose other ways to go on. The
//! state in which it fails is therefore no guide. We replay the input up to the last shift, at no
//! cost to inputs without errors, and try each token from there.

use etape_lexer::Token;

use super::parse::empty_reduction_limit;
use super::raw::Parser;
use crate::cfg::Action;

/// A parser's stack of states just after a shift.
pub(super) struct Configuration<'a> {
    parser: &'a Parser,
    states: Vec<u32>,
    position: usize,
}

/// What taking a terminal would do to the stack.
struct Trial {
    kept: usize,
    pushed: Vec<u32>,
    /// The state that shifts or accepts it.
    taker: u32,
}

impl<'a> Configuration<'a> {
    /// The configuration after `tokens`, which the parser is known to take.
    pub(super) fn after(parser: &'a Parser, tokens: &[Token]) -> Self {
        let mut configuration = Self { parser, states: vec![0], position: 0 };
        for token in tokens {
            configuration.take(token.kind);
        }
        configuration
    }

    /// For each terminal that could come next, the state that would take it.
    pub(super) fn takers(&self) -> Vec<Option<u32>> {
        (0..=self.parser.end).map(|terminal| Some(self.trial(terminal)?.taker)).collect()
    }

    /// Whether `terminals` could come next, in turn.
    pub(super) fn allows(&self, terminals: &[u32]) -> bool {
        let mut copy = Self { states: self.states.clone(), ..*self };
        terminals.iter().all(|&terminal| copy.take(terminal))
    }

    fn take(&mut self, terminal: u32) -> bool {
        let Some(trial) = self.trial(terminal) else { return false };
        self.states.truncate(trial.kept);
        self.states.extend(trial.pushed);
        self.position += 1;
        true
    }

    fn trial(&self, terminal: u32) -> Option<Trial> {
        let mut kept = self.states.len();
        let mut pushed = Vec::new();
        let top = |kept: usize, pushed: &[u32]| *pushed.last().unwrap_or(&self.states[kept - 1]);
        let mut allowance = empty_reduction_limit(self.position);
        loop {
            let taker = top(kept, &pushed);
            match self.parser.action(taker, terminal) {
                Action::Error => return None,
                Action::Accept => return Some(Trial { kept, pushed, taker }),
                Action::Shift(next) => {
                    pushed.push(next.0);
                    return Some(Trial { kept, pushed, taker });
                }
                Action::Reduce(rule) => {
                    let rule = &self.parser.rules[rule.index()];
                    let length = rule.length as usize;
                    allowance = allowance.checked_sub(usize::from(length == 0))?;
                    kept -= length.saturating_sub(pushed.len());
                    pushed.truncate(pushed.len().saturating_sub(length));
                    pushed.push(self.parser.goto(top(kept, &pushed), rule.column));
                }
            }
        }
    }
}
