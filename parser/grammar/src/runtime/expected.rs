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
#[derive(Clone)]
pub(super) struct Configuration<'a> {
    parser: &'a Parser,
    states: Vec<u32>,
    position: usize,
}

/// A change to the stack that is only tried: so many states stay, and others go on top of them.
struct Trial {
    kept: usize,
    pushed: Vec<u32>,
    position: usize,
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
        (0..=self.parser.end)
            .map(|terminal| self.advance(&mut self.trial(), terminal, &mut { usize::MAX }))
            .collect()
    }

    /// Whether `terminals` could come next, in turn.
    pub(super) fn allows(&self, terminals: &[u32]) -> bool {
        self.run(terminals.iter().copied(), &mut { usize::MAX }) == terminals.len()
    }

    /// How many of `terminals` could come next, as far as `steps` suffice to tell.
    pub(super) fn run(&self, terminals: impl Iterator<Item = u32>, steps: &mut usize) -> usize {
        let mut trial = self.trial();
        terminals
            .take_while(|&terminal| self.advance(&mut trial, terminal, steps).is_some())
            .count()
    }

    pub(super) fn take(&mut self, terminal: u32) {
        let mut trial = self.trial();
        if self.advance(&mut trial, terminal, &mut { usize::MAX }).is_some() {
            self.states.truncate(trial.kept);
            self.states.extend(trial.pushed);
            self.position = trial.position;
        }
    }

    fn trial(&self) -> Trial {
        Trial { kept: self.states.len(), pushed: Vec::new(), position: self.position }
    }

    /// Gives the state that shifts or accepts the terminal.
    fn advance(&self, trial: &mut Trial, terminal: u32, steps: &mut usize) -> Option<u32> {
        let top = |trial: &Trial| *trial.pushed.last().unwrap_or(&self.states[trial.kept - 1]);
        let mut allowance = empty_reduction_limit(trial.position);
        loop {
            *steps = steps.checked_sub(1).filter(|_| terminal <= self.parser.end)?;
            let taker = top(trial);
            match self.parser.action(taker, terminal) {
                Action::Error => return None,
                Action::Accept => return Some(taker),
                Action::Shift(next) => {
                    trial.pushed.push(next.0);
                    trial.position += 1;
                    return Some(taker);
                }
                Action::Reduce(rule) => {
                    let rule = &self.parser.rules[rule.index()];
                    let length = rule.length as usize;
                    allowance = allowance.checked_sub(usize::from(length == 0))?;
                    trial.kept -= length.saturating_sub(trial.pushed.len());
                    trial.pushed.truncate(trial.pushed.len().saturating_sub(length));
                    trial.pushed.push(self.parser.goto(top(trial), rule.column));
                }
            }
        }
    }
}
