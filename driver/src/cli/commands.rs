//! The list of commands.

use anyhow::Result;
use clap::{Parser, Subcommand};

use super::options::MessageFormat;
use super::stages::{self, Stop};
use super::terminal::Terminal;
use super::{automata, emit, explore, gc, grammar, repl, run, semantics, shell};
use crate::Stage;

/// A compiler that you can stop at any stage.
///
/// source → .tokens → .ast → .tast → .bc → result. A command takes a source or the file of any
/// earlier stage, and runs the stages still missing.
#[derive(Parser)]
#[command(name = "etape", bin_name = "etape", version)]
#[command(after_help = "Example: etape run examples/primes.imp")]
#[command(after_long_help = "Example: etape run examples/primes.imp

The exit code is 0 on success, 1 if the input is refused or two files differ, 2 if the program
fails while running, and 64 for wrong usage. Colour is used only on a terminal, and never if
NO_COLOR is set.")]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
    /// How errors and warnings are printed
    #[arg(long, global = true, value_enum, default_value_t, value_name = "FORMAT")]
    #[arg(display_order = 900)]
    pub(super) message_format: MessageFormat,
    /// Report the time and the size of each stage
    #[arg(short, long, global = true, display_order = 900)]
    pub(super) verbose: bool,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Run a program
    #[command(after_help = "Example: etape run examples/primes.imp --input 50 --gc copying")]
    Run(run::Run),
    /// Run a program on its tree, by the rules of the course
    #[command(after_help = "Example: etape eval examples/leap_year.expr --derivation")]
    Eval(semantics::Eval),
    /// Type and run phrases one at a time
    #[command(after_help = "Example: etape repl --lang lam")]
    Repl(repl::Toplevel),
    /// Stop at the tokens
    #[command(after_help = "Example: etape lex examples/primes.imp -o primes.tokens")]
    Lex(Stop),
    /// Stop at the syntax tree
    #[command(after_help = "Example: etape parse primes.tokens -o primes.ast")]
    Parse(Stop),
    /// Stop at the typed tree
    #[command(after_help = "Example: etape check examples/church.lam")]
    Check(Stop),
    /// Stop at the verified bytecode
    #[command(after_help = "Example: etape compile -O0 examples/primes.imp -o plain.bc")]
    Compile(Stop),
    /// Keep the file of every stage
    #[command(after_help = "Example: etape build examples/primes.imp --out-dir out")]
    Build(stages::Build),
    /// Print a stage file
    #[command(after_help = "Example: etape show out/primes.bc --format json")]
    Show(stages::Show),
    /// Compare two files of one stage; exits with 1 if they differ
    #[command(after_help = "Example: etape diff plain.bc out/primes.bc")]
    Diff(stages::Diff),
    /// Print the type of a program, or of what it declares
    #[command(after_help = "Example: etape types examples/church.lam")]
    Types(semantics::Types),
    /// Print the code of a textbook back end, or of the engine
    #[command(after_help = "Example: etape emit examples/primes.imp --target cfg --format svg")]
    Emit(emit::Emit),
    /// Write one web page that shows every stage of a program, or all about a grammar
    #[command(after_help = "Example: etape explore examples/fractions.imp -o fractions.html")]
    // The optimiser would remove much of what there is to step through.
    #[command(mut_arg("level", |level| level.default_value("0")))]
    Explore(explore::Explore),
    /// Compare the collectors, or watch one at work
    #[command(subcommand, after_help = "Example: etape gc compare examples/primes.imp")]
    Gc(gc::Command),
    /// Follow a λ-term step by step
    #[command(subcommand, after_help = "Example: etape lambda indices examples/church.lam")]
    Lambda(semantics::Lambda),
    /// Check, analyse or transform a grammar, parse with it, or generate a parser from it
    #[command(subcommand)]
    #[command(after_help = "Example: etape grammar analyze examples/grammars/dangling_else.cfg")]
    Grammar(grammar::Command),
    /// Build the automata of a regular expression, match a word, or compare two expressions
    #[command(after_help = "Example: etape regex '(a|b)*abb' --format svg > automata.svg")]
    Regex(automata::Regex),
    /// Check a pushdown automaton, or run it on a word
    #[command(after_help = "Example: etape pda examples/grammars/balanced.pda --word aabb")]
    Pda(automata::Pda),
    /// Print the script that completes commands and options in a shell
    #[command(after_help = "Example: etape completions bash > etape.bash")]
    Completions(shell::Completions),
    /// Print the man page, or write one for each command
    #[command(after_help = "Example: etape man --out-dir man1")]
    Man(shell::Man),
}

impl Command {
    /// Gives the exit code.
    pub(super) fn execute(self, terminal: &mut Terminal) -> Result<u8> {
        match self {
            Command::Run(command) => run::run(&command, terminal),
            Command::Eval(command) => semantics::eval(&command, terminal),
            Command::Repl(command) => repl::repl(&command, terminal),
            Command::Lex(command) => stages::stop_at(Stage::Lex, &command, terminal),
            Command::Parse(command) => stages::stop_at(Stage::Parse, &command, terminal),
            Command::Check(command) => stages::stop_at(Stage::Check, &command, terminal),
            Command::Compile(command) => stages::stop_at(Stage::Compile, &command, terminal),
            Command::Build(command) => stages::build(&command, terminal),
            Command::Show(command) => stages::show(&command, terminal),
            Command::Diff(command) => stages::diff(&command, terminal),
            Command::Types(command) => semantics::types(&command, terminal),
            Command::Emit(command) => emit::emit(&command, terminal).map(|()| 0),
            Command::Explore(command) => explore::explore(&command, terminal).map(|()| 0),
            Command::Gc(command) => gc::execute(&command, terminal).map(|()| 0),
            Command::Lambda(command) => semantics::lambda(command, terminal).map(|()| 0),
            Command::Grammar(command) => grammar::execute(command, terminal),
            Command::Regex(command) => automata::regex(&command, terminal),
            Command::Pda(command) => automata::pda(&command, terminal).map(|()| 0),
            Command::Completions(command) => shell::completions(&command, terminal).map(|()| 0),
            Command::Man(command) => shell::man(&command, terminal).map(|()| 0),
        }
    }

    pub(super) fn logs_collections(&self) -> bool {
        matches!(self, Command::Run(run) if run.gc_log)
    }
}
