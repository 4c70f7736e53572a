//! Compiles the typed tree to bytecode, one short file a pass.
//!
//! It knows the instruction set, but neither the concrete syntax, the engine nor the collectors.

#![forbid(unsafe_code)]

mod emit;
mod inline;
mod ir;
mod lift;
mod names;
mod simplify;
mod specialise;
mod unref;

use etape_ast::Typed;
use etape_lexer::{Diagnostic, Phase};
use etape_vm::bytecode::Module;

/// How hard the compiler works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimisation {
    /// `-O0`: Amadio's scheme as he gives it (section 9.2).
    None,
    /// `-O1`: runs each [`Pass`], and makes tail calls.
    #[default]
    Full,
}

/// An optimisation of `-O1` that can be left out, to see what it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pass {
    /// Puts the body of a small function in place of each call.
    Inline,
    /// Folds constants, and drops renamings and code with no effect.
    Simplify,
    /// Keeps in a slot each reference that is only read and written.
    Unref,
}

impl Pass {
    /// In the order in which they run.
    pub const ALL: &[Pass] = &[Pass::Inline, Pass::Simplify, Pass::Unref];

    /// As `--without` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Pass::Inline => "inline",
            Pass::Simplify => "simplify",
            Pass::Unref => "unref",
        }
    }
}

/// Compiles a program, without the `skipped` passes. The result has still to be verified.
///
/// A program that was loaded from a file must have passed [`Typed::validate`].
pub fn compile(
    typed: &Typed,
    level: Optimisation,
    skipped: &[Pass],
) -> Result<Module, Box<Diagnostic>> {
    let (mut unit, mut main) = specialise::specialise(typed, level)?;
    for pass in Pass::ALL {
        if level == Optimisation::None || skipped.contains(pass) {
            continue;
        }
        match pass {
            Pass::Inline => inline::inline_small_functions(&mut unit, &mut main),
            Pass::Simplify => simplify::simplify(&mut unit, &mut main),
            Pass::Unref => unref::keep_references_in_slots(&mut unit, &mut main),
        }
    }
    let functions = lift::lift_functions(&mut unit, main)?;
    emit::emit(unit, functions, level)
}

type Result<T, E = Box<Diagnostic>> = std::result::Result<T, E>;

/// The error for a typed tree that the checker cannot have made.
fn malformed(fault: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(Phase::File, format!("the typed tree is damaged: {fault}")))
}
