//! The one checker of the languages that are made from a grammar, its rules and its prelude.
//!
//! Each node of the surface has one function here, which gives both its type and its translation
//! into the kernel. The checker asks about [`Rules`], and never knows which language it has.
//!
//! | Module | Has |
//! |---|---|
//! | `types`, `written_types`, `scope` | the types, and what names stand for |
//! | `values` | expressions: constants, conversions, operators, places, calls, arrays and records |
//! | `blocks`, `functions`, `control` | declarations, and commands |
//! | `classes` | packages, members, inheritance, initialisation and dispatch |
//! | `flow` | reachability and definite assignment, on bodies that are well typed |
//! | `kernel` | the code that is being made |

#![forbid(unsafe_code)]

mod blocks;
mod bounds;
mod checker;
mod classes;
mod control;
mod flow;
mod functions;
mod kernel;
mod layout;
mod modifiers;
mod program;
mod scope;
mod types;
mod values;
mod written_types;

use etape_ast::{Program, Typed};
use etape_lexer::{Diagnostic, Phase};
use etape_surface::{Rules, Supplied, Surface};

use checker::Checker;

/// Checks a program that has a surface, and gives it its kernel. The result is `None` exactly when
/// a diagnostic is an error. A surface that was loaded from a file must have been validated.
pub fn check(program: Program) -> (Option<Typed>, Vec<Diagnostic>) {
    let surface = program.into_surface();
    let rules = surface.as_ref().and_then(|surface| Rules::new(&surface.rules).ok());
    let (Some(mut surface), Some(rules)) = (surface, rules) else {
        return (None, vec![Diagnostic::error(Phase::File, "the program has no surface to check")]);
    };
    match Checker::new(&surface, &rules).program() {
        Ok((mut typed, findings)) => {
            surface.findings = findings;
            typed.program = typed.program.with_surface(surface);
            (Some(typed), Vec::new())
        }
        Err(errors) => (None, errors),
    }
}

/// Why a checked program cannot run. A file of declarations is well typed without an entry.
pub fn missing_entry(typed: &Typed) -> Option<Diagnostic> {
    let (place, needed) = typed.program.surface()?.findings.missing_entry.clone()?;
    let fault = Diagnostic::error(Phase::Type, "the program has nothing to start at");
    Some(fault.at(place, "").hint(needed))
}

/// Checks all of a prelude, and that it has what the rules and the grammar name. These faults are
/// for the author of the language to mend.
pub fn check_prelude(prelude: &Surface, supplied: &[Supplied]) -> Vec<Diagnostic> {
    match Rules::new(&prelude.rules) {
        Ok(rules) => Checker::new(prelude, &rules).language(supplied),
        Err(_) => Vec::new(),
    }
}

/// Declares index types.
macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) struct $name(u32);

        impl $name {
            pub(crate) const fn new(index: usize) -> Self {
                $name(index as u32)
            }

            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
use indices;
