//! etape: a compiler that you can stop at any stage.
//!
//! A [`Compilation`] is a source together with the form that it has reached. It can advance, be
//! saved and loaded, be shown or compared, and run.
//!
//! ```
//! use etape::{Compilation, CompileOptions, Host, Language, RunOptions, Source, Stage};
//!
//! let source = Source::new("answer.expr", "let x = 6 in x * 7");
//! let (options, mut warnings) = (CompileOptions::default(), Vec::new());
//! let typed = Compilation::new(source, Language::Expr).advance(Stage::Check, &options, &mut warnings)?;
//! assert_eq!(typed.signature().as_deref(), Some("- : int\n"));
//!
//! let resumed = Compilation::from_bytes("answer.tast", &typed.to_bytes()?)?;
//! let mut output = Vec::new();
//! let bytecode = resumed.advance(Stage::Compile, &options, &mut warnings)?;
//! bytecode.run(&RunOptions::default(), Host::new(&mut output))?;
//! assert_eq!(output, b"42\n");
//! # Ok::<(), etape::Failure>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]
// Some private items serve the command alone.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod comparison;
#[cfg(feature = "cli")]
mod explore;
mod failure;
#[cfg(feature = "cli")]
mod grammar_input;
mod pipeline;
mod render;
mod repl;
mod run;
mod semantics;
mod stage;
mod stage_file;

#[cfg(feature = "cli")]
pub use cli::main;
pub use etape_codegen::{Optimisation, Pass};
pub use etape_gc::{CollectorKind, Event, HeapOptions, Statistics};
pub use etape_lexer::{Diagnostic, Label, Phase, Severity, Source, Span};
pub use etape_parser::{Language, Syntax};
pub use etape_vm::{FileAccess, Host, RunOptions};
pub use failure::Failure;
pub use pipeline::{Compilation, CompileOptions};
pub use render::diff::DiffOptions;
pub use render::heap_report::HeapReport;
pub use render::view::ViewOptions;
pub use repl::{Answer, Repl};
pub use run::{Run, StackOptions, run_unverified};
pub use semantics::{Derivation, EvalOptions};
pub use stage::Stage;
