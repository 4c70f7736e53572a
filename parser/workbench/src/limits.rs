//! The allowance of each construction that a small input can make large.

use etape_lexer::{Budget, TooLarge};

/// What is built, how much it may take, and of what.
pub(crate) struct Limit(&'static str, usize, &'static str);

pub(crate) const COMPLEMENTS: Limit = Limit("the work of `!` and `~`", 500_000, "states");
pub(crate) const PRODUCT: Limit = Limit("the product of the two automata", 5_000_000, "moves");
pub(crate) const SETS: Limit = Limit("the list of FIRST and FOLLOW", 2_000_000, "terminals");
pub(crate) const LL_ENTRIES: Limit = Limit("the LL(1) table", 2_000_000, "entries");
pub(crate) const PRINTED_CELLS: Limit = Limit("the printed table", 10_000_000, "cells");
pub(crate) const PRINTED_ITEMS: Limit = Limit("the list of items", 50_000_000, "characters");
pub(crate) const CYK_STEPS: Limit = Limit("the CYK table", 100_000_000, "steps");
pub(crate) const CYK_ITEMS: Limit = Limit("the CYK table", 5_000_000, "items");
pub(crate) const EARLEY: Limit = Limit("Earley's method", 10_000_000, "steps");
pub(crate) const FOREST: Limit = Limit("the forest of trees", 5_000_000, "steps");
pub(crate) const SENTENCE_WORDS: Limit = Limit("the list of sentences", 3_000_000, "words");
pub(crate) const SENTENCE_STEPS: Limit = Limit("the list of sentences", 50_000_000, "steps");
pub(crate) const NEW_GRAMMAR: Limit = Limit("the new grammar", 500_000, "symbols");
pub(crate) const REWRITING: Limit = Limit("the transformation", 30_000_000, "steps");
pub(crate) const PRINTED_STEPS: Limit = Limit("the text of the steps", 10_000_000, "characters");
pub(crate) const RUNS: Limit = Limit("the search for a run", 10_000_000, "steps");
pub(crate) const CYCLES: Limit = Limit("the test for cycles", 200_000, "steps");
pub(crate) const VALUES: Limit = Limit("the evaluation", 20_000_000, "parts of values");

impl Limit {
    pub(crate) fn budget(&self) -> Budget {
        // The tests below get a hundredth, which they reach quickly with no optimisation.
        Budget::new(self.0, if cfg!(test) { self.1 / 100 } else { self.1 }, self.2)
    }

    /// For a size that is known before the work starts.
    pub(crate) fn check(&self, size: usize) -> Result<(), TooLarge> {
        self.budget().spend(size)
    }
}

#[cfg(test)]
mod tests;
