//! Limits on constructions that can explode.

use crate::{Diagnostic, Phase};

/// An allowance of something countable. Counting, unlike a clock, gives repeatable refusals.
#[derive(Debug)]
pub struct Budget {
    left: usize,
    refusal: TooLarge,
}

impl Budget {
    /// Allows the construction of `subject` ("the NFA") to use `limit` `units` ("states").
    pub fn new(subject: &'static str, limit: usize, units: &'static str) -> Self {
        Self { left: limit, refusal: TooLarge { subject, limit, units } }
    }

    /// Takes `amount` from what is left, if there is enough.
    pub fn spend(&mut self, amount: usize) -> Result<(), TooLarge> {
        self.left = self.left.checked_sub(amount).ok_or(self.refusal)?;
        Ok(())
    }
}

/// A construction stopped at its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    subject: &'static str,
    limit: usize,
    units: &'static str,
}

impl std::fmt::Display for TooLarge {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} needs more than the limit of {} {}", self.subject, self.limit, self.units)
    }
}

impl std::error::Error for TooLarge {}

impl From<TooLarge> for Diagnostic {
    fn from(refusal: TooLarge) -> Self {
        Diagnostic::error(Phase::Limit, refusal.to_string())
    }
}

impl From<TooLarge> for Box<Diagnostic> {
    fn from(refusal: TooLarge) -> Self {
        Box::new(refusal.into())
    }
}
