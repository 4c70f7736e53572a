//! The whole pipeline on one screen.

use std::time::Instant;

use etape_ast::{Program, Typed};
use etape_codegen::{Optimisation, Pass};
use etape_lexer::{Diagnostic, Phase, Source, Span};
use etape_parser::{Syntax, Tokens};
use etape_surface::Surface;
use etape_vm::bytecode::{Module, Place};
use etape_vm::{AssemblyError, Verified};

use crate::{Failure, Stage};
use etape_library::Library;

const STACK_FOR_A_BYTE: usize = 256;
const LARGEST_STACK: usize = 1 << 30;

/// A source, and the form that it has reached.
#[derive(Clone, Debug)]
pub struct Compilation {
    pub(crate) source: Source,
    pub(crate) form: Form,
}

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "a compilation has only one")]
pub(crate) enum Form {
    Text(Syntax),
    Tokens(Tokens),
    Tree(Program),
    Typed(Typed),
    Bytecode(Box<Verified>),
}

/// How a typed tree becomes bytecode.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompileOptions {
    /// `-O0` or `-O1`.
    pub optimisation: Optimisation,
    /// The passes of `-O1` to leave out.
    pub skipped: Vec<Pass>,
}

impl Compilation {
    /// A source in a [`crate::Language`], or in a [`Syntax`] of your own. No stage has run yet.
    pub fn new(source: Source, syntax: impl Into<Syntax>) -> Self {
        Self { source, form: Form::Text(syntax.into()) }
    }

    /// From the text of bytecode, as a listing has it or as a person writes it.
    pub fn assemble(source: Source) -> Result<Self, Failure> {
        match verify(assemble(&source, etape_vm::assemble)?) {
            Ok(form) => Ok(Self { source, form }),
            Err(error) => Err(Failure::new(vec![*error], source)),
        }
    }

    /// The text that all its forms come from.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The last stage that has run.
    pub fn stage(&self) -> Option<Stage> {
        match self.form {
            Form::Text(_) => None,
            Form::Tokens(_) => Some(Stage::Lex),
            Form::Tree(_) => Some(Stage::Parse),
            Form::Typed(_) => Some(Stage::Check),
            Form::Bytecode(_) => Some(Stage::Compile),
        }
    }

    /// Runs the stages still missing, up to `goal` included, and adds to `warnings`.
    pub fn advance(
        self,
        goal: Stage,
        options: &CompileOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Failure> {
        let room = self.source.text.len().saturating_mul(STACK_FOR_A_BYTE).min(LARGEST_STACK);
        etape_memory::with_stack(room, || self.run_stages(goal, options, warnings))
    }

    fn run_stages(
        mut self,
        goal: Stage,
        options: &CompileOptions,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Failure> {
        while self.stage() < Some(goal) {
            let started = Instant::now();
            let (form, diagnostics) = next_form(self.form, &self.source, options);
            let Some(form) = form else { return Err(Failure::new(diagnostics, self.source)) };
            warnings.extend(diagnostics);
            self.form = form;
            let stage = self.stage().map_or("", Stage::command);
            tracing::info!(stage = %stage, time = ?started.elapsed(), size = %self.form.size());
        }
        Ok(self)
    }

    /// What `etape types` prints. `None` unless the last stage was `check`.
    pub fn signature(&self) -> Option<String> {
        match &self.form {
            Form::Typed(typed) => Some(match typed.program.surface() {
                Some(surface) => surface.findings.signature.clone(),
                None => typed.signature(),
            }),
            _ => None,
        }
    }
}

/// The faults of a user's language that only the checker can see. Their spans are in the source
/// that `syntax` was made from.
pub(crate) fn check_language(syntax: &Syntax) -> Vec<Diagnostic> {
    let Some((prelude, supplied)) = syntax.prelude_to_check() else { return Vec::new() };
    etape_elaborate::check_prelude(prelude, supplied)
}

fn next_form(
    form: Form,
    source: &Source,
    options: &CompileOptions,
) -> (Option<Form>, Vec<Diagnostic>) {
    fn wrap<T>(
        outcome: (Option<T>, Vec<Diagnostic>),
        form: fn(T) -> Form,
    ) -> (Option<Form>, Vec<Diagnostic>) {
        (outcome.0.map(form), outcome.1)
    }
    match form {
        Form::Text(syntax) => wrap(etape_parser::lex(syntax, source), Form::Tokens),
        Form::Tokens(tokens) => wrap(parse(&tokens, source), Form::Tree),
        Form::Tree(program) if program.surface().is_some() => {
            wrap(etape_elaborate::check(program), Form::Typed)
        }
        Form::Tree(program) => wrap(etape_typeck::check(program, &Library), Form::Typed),
        Form::Typed(typed) => {
            if let Some(fault) = etape_elaborate::missing_entry(&typed) {
                return (None, vec![fault]);
            }
            match etape_codegen::compile(&typed, options.optimisation, &options.skipped)
                .and_then(verify)
            {
                Ok(form) => (Some(form), Vec::new()),
                Err(error) => (None, vec![*error]),
            }
        }
        Form::Bytecode(_) => (Some(form), Vec::new()),
    }
}

fn parse(tokens: &Tokens, source: &Source) -> (Option<Program>, Vec<Diagnostic>) {
    let (program, mut diagnostics) = etape_parser::parse(tokens, source);
    if let (Some(program), Some(crate::Language::Lam)) = (&program, tokens.language()) {
        diagnostics.extend(etape_eval::lambda::glued_names(program));
    }
    (program, diagnostics)
}

pub(crate) fn assemble(
    source: &Source,
    assembler: fn(&str) -> Result<Module, AssemblyError>,
) -> Result<Module, Failure> {
    assembler(&source.text).map_err(|error| {
        let span = Span::new(error.place.start, error.place.end);
        let mut diagnostic = Diagnostic::error(Phase::Syntax, error.message).at(span, "");
        if let Some(hint) = error.hint {
            diagnostic = diagnostic.hint(hint);
        }
        Failure::new(vec![diagnostic], source.clone())
    })
}

pub(crate) fn verify(module: Module) -> Result<Form, Box<Diagnostic>> {
    match etape_vm::verify(module) {
        Ok(verified) => Ok(Form::Bytecode(Box::new(verified))),
        Err(error) => {
            let diagnostic = Diagnostic::error(Phase::Verify, error.to_string());
            Err(Box::new(match error.place().and_then(span_of) {
                Some(span) => diagnostic.at(span, ""),
                None => diagnostic,
            }))
        }
    }
}

pub(crate) fn span_of(place: Place) -> Option<Span> {
    (place.start < place.end).then_some(Span::new(place.start, place.end))
}

impl Form {
    /// What the user wrote, if it is a tree of a language that is elaborated.
    pub(crate) fn surface(&self) -> Option<&Surface> {
        match self {
            Form::Tree(program) | Form::Typed(Typed { program, .. }) => program.surface(),
            _ => None,
        }
    }

    fn size(&self) -> String {
        match self {
            Form::Text(_) => String::new(),
            Form::Tokens(tokens) => format!("{} tokens", tokens.as_slice().len()),
            Form::Tree(program) => match program.surface() {
                Some(surface) => format!("{} nodes", surface.tree.node_count()),
                None => format!("{} expressions", program.expr_count()),
            },
            Form::Typed(typed) => format!("{} types", typed.types.len()),
            Form::Bytecode(verified) => {
                let segments = verified.module().segments.iter();
                format!(
                    "{} instructions",
                    segments.map(|segment| segment.code.len()).sum::<usize>()
                )
            }
        }
    }
}
