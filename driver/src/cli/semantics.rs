//! `etape eval`, `etape types` and `etape lambda`.

use anyhow::Result;
use clap::{Args, Subcommand, ValueEnum};
use etape_eval::lambda::{self, Order, Steps, Term};
use etape_lexer::{Diagnostic, Phase};

use super::loading::{reach, reach_tree};
use super::options::{Files, Input, Limits};
use super::terminal::Terminal;
use crate::{Derivation, EvalOptions, Failure, Stage};

#[derive(Args)]
pub(super) struct Eval {
    #[command(flatten)]
    input: Input,
    /// Do not type the program first; where no rule applies, the result is err
    #[arg(long)]
    unchecked: bool,
    /// Where a free variable is looked up, in .expr and .lam
    #[arg(long, value_enum, default_value = "static")]
    binding: Binding,
    /// When an argument is evaluated, in .expr and .lam
    #[arg(long, value_enum, default_value = "value")]
    call_by: CallBy,
    #[command(flatten)]
    tree: Tree,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Args)]
pub(super) struct Types {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    tree: Tree,
}

#[derive(Args)]
struct Tree {
    /// Print the tree of rules in place of the result
    #[arg(long)]
    derivation: bool,
    /// How the derivation is printed
    #[arg(long, value_enum, default_value = "text", requires = "derivation")]
    format: Format,
    /// Cut the derivation after this many rules
    #[arg(long, value_name = "N", default_value_t = 200, requires = "derivation", value_parser = clap::value_parser!(u16).range(1..=5000))]
    rules: u16,
}

#[derive(Subcommand)]
pub(super) enum Lambda {
    /// Reduce a term, a redex a line
    #[command(after_help = "Example: echo '(λx.x x) (λy.y)' | etape lambda reduce - --lang lam")]
    Reduce {
        #[command(flatten)]
        run: Run,
        /// Reduce under λ too, leftmost and outermost first
        #[arg(long, conflicts_with = "call_by")]
        normal: bool,
    },
    /// Work out [e'/x]e for a term (λx.e) e', an equation a line
    #[command(after_help = "Example: echo '(λx.λy.x y) y' | etape lambda substitute - --lang lam")]
    Substitute {
        #[command(flatten)]
        input: Input,
        /// Stop after this many steps
        #[arg(long, value_name = "N", default_value_t = 200)]
        fuel: u16,
    },
    /// Print a term with de Bruijn's indices
    #[command(after_help = "Example: etape lambda indices examples/church.lam")]
    Indices(Input),
    /// Run a term on a stack machine, a transition a line
    #[command(after_help = "Example: echo '(λx.x) (λy.y)' | etape lambda machine - --lang lam")]
    Machine(Run),
}

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    input: Input,
    /// When an argument is evaluated
    #[arg(long, value_enum, default_value = "value")]
    call_by: CallBy,
    /// Stop after this many steps
    #[arg(long, value_name = "N", default_value_t = 200)]
    fuel: u16,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Binding {
    Static,
    Dynamic,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum CallBy {
    Value,
    Name,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    /// A document for the package bussproofs
    Latex,
}

/// A derivation is printed only once the run ends, so with no `--fuel` it gets this much.
const FUEL_OF_DERIVATION: u64 = 10_000_000;

pub(super) fn eval(command: &Eval, terminal: &mut Terminal) -> Result<u8> {
    let program = if command.unchecked {
        reach_tree(&command.input, terminal)?
    } else {
        reach(Stage::Check, &command.input, terminal)?
    };
    let (is_dynamic, is_by_name) =
        (command.binding == Binding::Dynamic, command.call_by == CallBy::Name);
    let mut options = EvalOptions { run: command.limits.options(), is_dynamic, is_by_name };
    if command.tree.derivation {
        options.run.fuel.get_or_insert(FUEL_OF_DERIVATION);
        return command
            .tree
            .print(program.evaluation(&options, command.tree.rules.into())?, terminal);
    }
    let host = terminal.host(command.limits.arguments(&command.input.file));
    Ok(program.evaluate(&options, host.files(command.files.access()))?)
}

pub(super) fn types(Types { input, tree }: &Types, terminal: &mut Terminal) -> Result<u8> {
    if tree.derivation {
        return tree.print(reach_tree(input, terminal)?.typing(tree.rules.into())?, terminal);
    }
    let signature = reach(Stage::Check, input, terminal)?.signature();
    terminal.print(&signature.unwrap_or_default()).map(|()| 0)
}

impl Tree {
    fn print(&self, derivation: Derivation, terminal: &mut Terminal) -> Result<u8> {
        terminal.print(&if self.format == Format::Latex {
            derivation.latex()
        } else {
            derivation.text()
        })?;
        derivation.failure.map_or(Ok(0), |failure| Err(failure.into()))
    }
}

pub(super) fn lambda(command: Lambda, terminal: &mut Terminal) -> Result<()> {
    let (Lambda::Reduce { run: Run { input, .. }, .. }
    | Lambda::Machine(Run { input, .. })
    | Lambda::Substitute { input, .. }
    | Lambda::Indices(input)) = &command;
    let program = reach_tree(input, terminal)?;
    let term = Term::of_program(program.core_tree("`etape lambda` is")?)
        .map_err(|error| program.failure(*error))?;
    let Steps { text, problem } = match command {
        Lambda::Reduce { run, normal } => {
            let order = if run.call_by == CallBy::Name { Order::ByName } else { Order::ByValue };
            lambda::reduction_steps(
                &term,
                if normal { Order::Normal } else { order },
                run.fuel.into(),
            )
        }
        Lambda::Substitute { fuel, .. } => lambda::substitution_steps(&term, fuel.into())
            .ok_or_else(|| {
                Failure::file("the term asks for no substitution")
                    .hint("to see `[e'/x]e`, give `(λx.e) e'` or `let x = e' in e`")
            })?,
        Lambda::Indices(_) => Steps { text: term.with_indices() + "\n", problem: None },
        Lambda::Machine(run) => {
            lambda::machine_trace(&term, run.call_by == CallBy::Name, run.fuel.into())
        }
    };
    terminal.print(&text)?;
    problem.map_or(Ok(()), |problem| {
        Err(Failure::from(Diagnostic::error(Phase::Runtime, problem)).into())
    })
}
