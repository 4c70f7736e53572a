//! Name resolution, type inference and class checks.
//!
//! One checker serves every language: Hindley-Milner inference with levels, plus subtyping where a
//! value of a known class meets a known class. The rules are those of Amadio's chapters 2, 6, 7, 8.
//! It knows neither the concrete syntax nor the machine.

#![forbid(unsafe_code)]

mod checker;
mod classes;
mod control;
mod expr;
mod functions;
mod items;
mod mismatch;
mod ml;
mod objects;
mod scope;
mod statements;
mod types;

use etape_ast::{Program, Typed};
use etape_lexer::Diagnostic;

/// Types a program. The result is `None` exactly when a diagnostic is an error.
///
/// A program that was loaded from a file must have passed [`Program::validate`].
pub fn check(program: Program, library: &dyn Library) -> (Option<Typed>, Vec<Diagnostic>) {
    check_as(program, None, library)
}

/// Types the next module of a library, which may use those that `library` has so far. The first
/// one is `Stdlib`, which is always open.
pub fn check_module(
    program: Program,
    name: &str,
    library: &dyn Library,
) -> (Option<Typed>, Vec<Diagnostic>) {
    let (typed, diagnostics) = check_as(program, Some(name), library);
    (typed.map(|typed| Typed { library: Vec::new(), ..typed }), diagnostics)
}

/// The library of ML, already typed. Only the modules that a program names are asked for.
pub trait Library {
    /// The names of its modules, by number.
    fn names(&self) -> Vec<&str>;
    /// What [`check_module`] gave for the module with this number.
    fn module(&self, number: usize) -> Typed;
    /// Any program that was typed against the whole library, for its declared types.
    fn declarations(&self) -> Typed;
}

fn check_as(
    program: Program,
    module: Option<&str>,
    library: &dyn Library,
) -> (Option<Typed>, Vec<Diagnostic>) {
    let (typed, mut diagnostics) = infer(program, module, library);
    let typed = Some(typed).filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    if let (Some(typed), None) = (&typed, module) {
        diagnostics.extend(ml::warnings(typed));
    }
    (typed, diagnostics)
}

/// Types as much of a program as can be. After an error the result is for showing, not for running.
pub fn check_in_part(program: Program, library: &dyn Library) -> (Typed, Vec<Diagnostic>) {
    infer(program, None, library)
}

fn infer(
    program: Program,
    module: Option<&str>,
    library: &dyn Library,
) -> (Typed, Vec<Diagnostic>) {
    let mut checker = checker::Checker::new(&program, ml::Context::new(&program, module, library));
    checker.program();
    let (tables, diagnostics) = checker.finish();
    (Typed { program, ..tables }, diagnostics)
}
