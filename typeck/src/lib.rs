//! Name resolution, type inference and class checks.
//!
//! One checker serves every language: Hindley-Milner inference with levels, plus subtyping where a
//! value of a known class meets a known class. The rules are those of Amadio's chapters 2, 6, 7, 8.

#![forbid(unsafe_code)]

mod checker;
mod classes;
mod control;
mod expr;
mod functions;
mod items;
mod mismatch;
mod objects;
mod scope;
mod statements;
mod types;

use etape_ast::{Program, Typed};
use etape_lexer::Diagnostic;

/// Types a program. The result is `None` exactly when a diagnostic is an error.
///
/// A program that was loaded from a file must have passed [`Program::validate`].
pub fn check(program: Program) -> (Option<Typed>, Vec<Diagnostic>) {
    let mut checker = checker::Checker::new(&program);
    checker.program();
    let (annotations, diagnostics) = checker.finish();
    (annotations.map(|annotations| annotations.onto(program)), diagnostics)
}
