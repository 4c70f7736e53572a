//! Instances and patterns can make far more work than a program's size suggests. Each sort of
//! work has a limit: a spare amount, and some more for each node of the program.

use etape_lexer::{Diagnostic, Phase, Span};

use super::Specialiser;
use crate::Result;

const SPARE_EXPRESSIONS: usize = 1_000_000;
const EXPRESSIONS_PER_EXPRESSION: usize = 16;
const SPARE_TYPE_NODES: usize = 8_000_000;
const TYPE_NODES_PER_EXPRESSION: usize = 256;
const SPARE_MATCHING_STEPS: usize = 1_000_000;
const MATCHING_STEPS_PER_PATTERN: usize = 64;

/// What has been done so far, each instance counted.
#[derive(Default)]
pub(super) struct Work {
    expressions: usize,
    pub(super) type_nodes: usize,
    matching_steps: usize,
}

impl Specialiser<'_> {
    pub(super) fn count_expression(&mut self, span: Span) -> Result<()> {
        self.work.expressions += 1;
        let size = self.whole.program.expr_count();
        let limit = SPARE_EXPRESSIONS + EXPRESSIONS_PER_EXPRESSION * size;
        if self.work.expressions > limit {
            return Err(self.too_many_instances(limit, "expressions", span));
        }
        self.check_type_nodes(span)
    }

    pub(super) fn count_matching(&mut self, steps: usize, span: Span) -> Result<()> {
        self.work.matching_steps += steps;
        let size = self.whole.program.pattern_count();
        let limit = SPARE_MATCHING_STEPS + MATCHING_STEPS_PER_PATTERN * size;
        if self.work.matching_steps > limit {
            let message = format!("compiling the patterns passes the limit of {limit} steps");
            let error = Diagnostic::error(Phase::Limit, message)
                .hint("match the parts one after the other, in several smaller matches");
            return Err(self.reached(error, span, "the limit is reached here"));
        }
        self.check_type_nodes(span)
    }

    fn check_type_nodes(&self, span: Span) -> Result<()> {
        let limit = SPARE_TYPE_NODES + TYPE_NODES_PER_EXPRESSION * self.whole.program.expr_count();
        if self.work.type_nodes > limit {
            return Err(self.too_many_instances(limit, "nodes of types", span));
        }
        Ok(())
    }

    fn too_many_instances(&self, limit: usize, unit: &str, span: Span) -> Box<Diagnostic> {
        let message = format!("the instances of polymorphic code pass the limit of {limit} {unit}");
        let error = Diagnostic::error(Phase::Limit, message)
            .note("a definition is compiled once for each type that it is used at");
        self.reached(error, span, "the limit is reached in an instance of this")
    }

    fn reached(&self, error: Diagnostic, span: Span, label: &str) -> Box<Diagnostic> {
        Box::new(if self.module.is_some() { error } else { error.at(span, label) })
    }
}
