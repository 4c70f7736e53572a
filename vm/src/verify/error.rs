//! Why a module is refused.

use std::fmt;

use crate::bytecode::{Module, Place, Segment};

/// A fault in a declaration or in an instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError {
    /// What is at fault: "class `C`".
    subject: String,
    /// The rest of the sentence: "has no method `m` to override".
    problem: String,
    place: Option<Place>,
}

impl VerifyError {
    /// The source of the instruction at fault, if there is one.
    pub fn place(&self) -> Option<Place> {
        self.place
    }

    pub(super) fn new(subject: impl Into<String>, problem: impl Into<String>) -> VerifyError {
        VerifyError { subject: subject.into(), problem: problem.into(), place: None }
    }

    pub(super) fn at(
        module: &Module,
        segment: &Segment,
        at: usize,
        problem: String,
    ) -> VerifyError {
        let text = module.instruction_text(&segment.code[at]);
        VerifyError {
            subject: format!("`{text}`, instruction {} of `{}`,", at + 1, segment.name),
            problem,
            place: segment.places.get(at).copied().filter(|place| place.start < place.end),
        }
    }
}

impl fmt::Display for VerifyError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}", self.subject, self.problem)
    }
}

impl std::error::Error for VerifyError {}
