//! A toplevel. Each phrase is typed together with the earlier ones, and only it is run.

use std::sync::atomic::AtomicBool;

use etape_ast::{TypePrinter, Typed};
use etape_lexer::{Diagnostic, Phase, Source, Span};
use etape_values::Limits;

use crate::pipeline::Form;
use crate::semantics::limits;
use crate::{Compilation, Failure, Host, Language, RunOptions, Stage};

/// Types and runs phrases one at a time, and keeps what they define.
pub struct Repl {
    language: Language,
    limits: Limits,
    /// The phrases that have run, as the start of a program.
    earlier: String,
    /// How many outermost items they are.
    items: usize,
    session: etape_eval::Session,
}

/// What a phrase gave.
#[derive(Default)]
#[non_exhaustive]
pub struct Answer {
    /// The type and the value of each thing that it defines, a line each.
    pub text: String,
    /// They point into [`Self::source`].
    pub warnings: Vec<Diagnostic>,
    /// The phrase, unless it was blank.
    pub source: Option<Source>,
    /// Set if the phrase called `exit`.
    pub exit_code: Option<u8>,
}

const NAME: &str = "<phrase>";

impl Repl {
    /// Those that have a toplevel.
    pub const LANGUAGES: &[Language] = &[Language::Ml, Language::Expr, Language::Lam];

    /// `None` unless the language is one of [`Self::LANGUAGES`].
    pub fn new(language: Language, options: RunOptions) -> Option<Repl> {
        let (earlier, session) = Default::default();
        Self::LANGUAGES.contains(&language).then_some(Repl {
            language,
            limits: limits(&options),
            earlier,
            items: 0,
            session,
        })
    }

    /// A phrase that is running fails, and loses nothing, once `flag` is set. The caller clears it.
    pub fn interrupt_on(&mut self, flag: &'static AtomicBool) {
        self.limits.interruption = Some(flag);
    }

    /// A phrase of ML ends with `;;`. Any other ends with its line, unless it is clearly unfinished.
    pub fn is_complete(&self, phrase: &str) -> bool {
        if self.language == Language::Ml {
            return match reach(self.language, phrase, Stage::Lex).map(|lexed| lexed.form) {
                Ok(Form::Tokens(tokens)) => {
                    tokens.as_slice().last().is_none_or(|last| &phrase[last.span.range()] == ";;")
                }
                Err(failure) => {
                    !failure.diagnostics.iter().any(|error| error.message.contains("never closed"))
                        && phrase.trim_end().ends_with(";;")
                }
                Ok(_) => true,
            };
        }
        let stops_early = |error: &Diagnostic| {
            error.span().is_some_and(|span| span.start as usize >= phrase.trim_end().len())
        };
        phrase.trim().is_empty()
            || self.defined_name(phrase).is_some()
            || !reach(self.language, phrase, Stage::Parse)
                .is_err_and(|failure| failure.diagnostics.iter().any(stops_early))
    }

    /// After an error, all that earlier phrases defined is still there.
    pub fn run(&mut self, phrase: &str, host: Host<'_>) -> Result<Answer, Failure> {
        let is_ml = self.language == Language::Ml;
        let phrase =
            if is_ml { phrase.trim_end() } else { phrase.trim_end().trim_end_matches(";;") };
        if phrase.trim().is_empty() {
            return Ok(Answer::default());
        }
        let (name, source, start) =
            (self.defined_name(phrase), Source::new(NAME, phrase), self.earlier.len() as u32);
        let local = |diagnostics: Vec<Diagnostic>| {
            diagnostics
                .into_iter()
                .filter_map(|diagnostic| within(diagnostic, start, &source))
                .collect::<Vec<_>>()
        };
        // Alone, so that a syntax error speaks of nothing that came before.
        if name.is_none() {
            reach(self.language, phrase, Stage::Parse)?;
        }
        let whole = format!(
            "{}{phrase}{}",
            self.earlier,
            name.map(|name| format!("\nin {name}")).unwrap_or_default()
        );
        let mut warnings = Vec::new();
        let checked = Compilation::new(Source::new(NAME, whole), self.language).advance(
            Stage::Check,
            &Default::default(),
            &mut warnings,
        );
        // A warning of the parser may be the cause of a type error.
        let refused = |failure: Failure| {
            Failure::new(local([failure.diagnostics, warnings.clone()].concat()), source.clone())
        };
        let Form::Typed(typed) = checked.map_err(refused)?.form else {
            return Ok(Answer::default());
        };

        let first = self.items;
        let outcome = self.session.run(&typed, first, name.is_some(), self.limits, host);
        if is_ml && outcome.is_err() {
            // Its closures may have been stored, so its code must stay, but out of sight.
            (self.earlier, self.items) =
                (format!("{}module Failed' = struct {phrase}\nend;;\n", self.earlier), first + 1);
        } else if is_ml || (name.is_some() && outcome.is_ok()) {
            (self.earlier, self.items) = (
                format!("{}{phrase}\n{}\n", self.earlier, if is_ml { ";;" } else { "in" }),
                typed.program.top_items().len(),
            );
        }
        let exit_code =
            outcome.map_err(|error| Failure::new(local(vec![*error]), source.clone()))?;
        let text =
            if exit_code.is_some() { String::new() } else { self.describe(&typed, first, name) };
        Ok(Answer { text, warnings: local(warnings), source: Some(source.clone()), exit_code })
    }

    /// In the course's languages, `let x = e` with no `in` defines `x`.
    fn defined_name<'p>(&self, phrase: &'p str) -> Option<&'p str> {
        let name = phrase.trim_start().strip_prefix("let")?.split('=').next()?.trim();
        let parses = |text: &str| reach(self.language, text, Stage::Parse).is_ok();
        let phrase = phrase.trim_end().trim_end_matches(";;");
        (self.language != Language::Ml
            && !parses(phrase)
            && parses(&format!("{phrase}\nin {name}")))
        .then_some(name)
    }

    fn describe(&self, typed: &Typed, first: usize, name: Option<&str>) -> String {
        let (program, mut results) = (&typed.program, self.session.results());
        let mut result = |what: &str, expr| {
            format!(
                "{what} : {} = {}\n",
                TypePrinter::full(typed).text(typed.type_of(expr)),
                results.next().unwrap_or_default()
            )
        };
        if self.language != Language::Ml {
            return result(
                &name.map_or("-".to_owned(), |name| format!("val {name}")),
                program.body,
            );
        }
        let mut text = String::new();
        for (&item, lines) in program.top_items().iter().zip(typed.declarations()).skip(first) {
            if let Some(expr) = program.evaluated(item) {
                text += &result("-", expr);
            }
            for (binder, line) in lines {
                let value = binder.and_then(|binder| self.session.value_of(typed, binder));
                text += &format!(
                    "{line}{}\n",
                    value.map(|value| format!(" = {value}")).unwrap_or_default()
                );
            }
        }
        text
    }
}

fn reach(language: Language, text: &str, stage: Stage) -> Result<Compilation, Failure> {
    Compilation::new(Source::new(NAME, text), language).advance(
        stage,
        &Default::default(),
        &mut Vec::new(),
    )
}

/// The diagnostic with its places counted from `start`. A warning about an earlier phrase goes.
fn within(mut diagnostic: Diagnostic, start: u32, phrase: &Source) -> Option<Diagnostic> {
    let end = phrase.text.len() as u32;
    diagnostic.labels.retain(|label| label.span.start >= start);
    for label in &mut diagnostic.labels {
        label.span =
            Span::new((label.span.start - start).min(end), (label.span.end - start).min(end));
    }
    (diagnostic.is_error() || diagnostic.phase == Phase::Limit || !diagnostic.labels.is_empty())
        .then_some(diagnostic)
}
