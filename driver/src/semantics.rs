//! The reference evaluator and derivations, on a compilation that has reached a tree.

use std::borrow::Cow;

use etape_ast::{Program, ProgramKind, Typed};
use etape_draw::Proof;
use etape_eval::{Settings, Strategy};
use etape_lexer::Diagnostic;
use etape_values::Limits;

use crate::pipeline::Form;
use crate::{Compilation, Failure, Host, RunOptions};
use etape_library::Library;

/// How the evaluator runs. The default is the course's own: static binding, and call by value.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct EvalOptions {
    /// Its fuel counts rules, and its collector is not used.
    pub run: RunOptions,
    /// Look a free variable up where a function is called, and not where it was made.
    pub is_dynamic: bool,
    /// Evaluate an argument each time that it is used, and not before the call.
    pub is_by_name: bool,
}

/// A tree of rules, and the error that it ends in if it does.
pub struct Derivation {
    proof: Proof,
    /// Why the last rule does not apply.
    pub failure: Option<Failure>,
}

impl Derivation {
    /// A rule a line, premises indented.
    pub fn text(&self) -> String {
        self.proof.text()
    }

    /// A whole document, for the package `bussproofs`.
    pub fn latex(&self) -> String {
        self.proof.latex()
    }
}

impl Compilation {
    /// Runs the tree by the rules, and gives the exit code. A tree that is not typed runs unchecked.
    pub fn evaluate(&self, options: &EvalOptions, host: Host<'_>) -> Result<u8, Failure> {
        let (typed, settings) = self.prepare(options)?;
        if let Some(fault) = etape_elaborate::missing_entry(&typed) {
            return Err(self.failure(fault));
        }
        etape_eval::evaluate(&typed, settings, host).map_err(|error| self.failure(*error))
    }

    /// The derivation of [`Self::evaluate`], cut after `most_rules`.
    pub fn evaluation(
        &self,
        options: &EvalOptions,
        most_rules: usize,
    ) -> Result<Derivation, Failure> {
        self.core_tree("derivations are")?;
        let (typed, settings) = self.prepare(options)?;
        let (proof, error) = etape_eval::derivation(&typed, &self.source, settings, most_rules)
            .ok_or_else(no_rules)?;
        Ok(Derivation { proof, failure: error.map(|error| self.failure(error)) })
    }

    /// The typing derivation of a tree, as far as it goes.
    pub fn typing(&self, most_rules: usize) -> Result<Derivation, Failure> {
        let (typed, diagnostics) =
            etape_typeck::check_in_part(self.core_tree("derivations are")?.clone(), &Library);
        let error = diagnostics.iter().find(|diagnostic| diagnostic.is_error());
        let proof = etape_eval::typing_derivation(&typed, &self.source, error, most_rules)
            .ok_or_else(no_rules)?;
        Ok(Derivation {
            proof,
            failure: error
                .is_some()
                .then(|| Failure::new(diagnostics.clone(), self.source.clone())),
        })
    }

    pub(crate) fn tree(&self) -> Result<&Program, Failure> {
        match &self.form {
            Form::Tree(program) | Form::Typed(Typed { program, .. }) => Ok(program),
            _ => Err(Failure::file(format!("`{}` holds no tree", self.source.name))),
        }
    }

    /// The tree, for what cannot work on the surface. `what` is the subject and verb of the refusal.
    pub(crate) fn core_tree(&self, what: &str) -> Result<&Program, Failure> {
        if self.form.surface().is_some() {
            let name = &self.source.name;
            let message =
                format!("{what} for the course's languages, and not for that of `{name}`");
            return Err(Failure::file(message).hint(
                "`etape check --kernel` shows the simpler program that it is translated into",
            ));
        }
        self.tree()
    }

    pub(crate) fn failure(&self, error: Diagnostic) -> Failure {
        Failure::new(vec![error], self.source.clone())
    }

    fn prepare(&self, options: &EvalOptions) -> Result<(Cow<'_, Typed>, Settings), Failure> {
        let (program, mut settings) = (self.tree()?, Settings::new(limits(&options.run)));
        settings.input = options.run.input;
        settings.strategy.is_dynamic = options.is_dynamic;
        settings.strategy.is_by_name = options.is_by_name;
        if settings.strategy != Strategy::default()
            && (program.surface().is_some()
                || etape_eval::lambda::Term::of_program(program)
                    .is_err_and(|error| error.phase != etape_lexer::Phase::Limit))
        {
            return Err(Failure::file(
                "dynamic binding and call by name are for `.expr` and `.lam` programs",
            ));
        }
        let typed = match &self.form {
            Form::Typed(typed) => Cow::Borrowed(typed),
            _ if program.surface().is_some() => {
                return Err(Failure::file(
                    "this language cannot run unchecked: its types say what each name and operator means",
                ));
            }
            _ if program.kind == ProgramKind::Ml => {
                return Err(Failure::file(
                    "ML cannot run unchecked: its types say which field or constructor a name means",
                ));
            }
            _ => Cow::Owned(Typed { program: program.clone(), ..Typed::default() }),
        };
        Ok((typed, settings))
    }
}

pub(crate) fn limits(options: &RunOptions) -> Limits {
    Limits::new(options.fuel, options.heap.limit, options.stack_limit)
}

fn no_rules() -> Failure {
    Failure::file("derivations are for the course's languages, and not for ML")
}
