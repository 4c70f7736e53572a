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

mod cli;
mod comparison;
mod diff;
mod explore;
mod failure;
mod grammar_input;
mod grammar_view;
mod heap_report;
mod json;
mod library;
mod payload;
mod pipeline;
mod repl;
mod run;
mod semantics;
mod snapshot_view;
mod stage;
mod stage_file;
mod view;

pub use cli::main;
pub use diff::DiffOptions;
pub use etape_codegen::{Optimisation, Pass};
pub use etape_gc::{CollectorKind, Event, HeapOptions, Statistics};
pub use etape_lexer::{Diagnostic, Label, Phase, Severity, Source, Span};
pub use etape_parser::{Language, Syntax};
pub use etape_vm::{Host, RunOptions};
pub use failure::Failure;
pub use heap_report::HeapReport;
pub use pipeline::{Compilation, CompileOptions};
pub use repl::{Answer, Repl};
pub use run::{Run, StackOptions, run_unverified};
pub use semantics::{Derivation, EvalOptions};
pub use stage::Stage;
pub use view::ViewOptions;
