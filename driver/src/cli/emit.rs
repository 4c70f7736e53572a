//! `etape emit`.

use std::num::NonZeroUsize;

use anyhow::Result;
use clap::{Args, ValueEnum};
use etape_draw::{Arrangement, Graph};
use etape_textbook::Arithmetic;
use etape_textbook::three_address::Routine;

use super::loading::{advance, reach_tree, read, warn_if_compiled};
use super::options::{Input, Picture};
use super::terminal::Terminal;
use super::wrong_usage;
use crate::render::own_code::own_register_lines;
use crate::{RunOptions, Stage};

#[derive(Args)]
pub(super) struct Emit {
    #[command(flatten)]
    input: Input,
    /// The kind of code
    #[arg(long, value_enum)]
    target: Target,
    /// How many registers there are, for `registers`; the rest is spilled [default: enough]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    registers: Option<u16>,
    /// How the control-flow graph is printed
    #[arg(long, value_enum, default_value = "text")]
    format: Picture,
    /// Show what the program uses of its language's library or prelude too
    #[arg(long)]
    library: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Target {
    /// Three-address code, for any program or arithmetic expression
    #[value(alias = "tac")]
    ThreeAddress,
    /// The same as a control-flow graph
    Cfg,
    /// Reverse Polish notation, for an arithmetic expression
    Postfix,
    /// Code for one accumulator and temporaries, for an arithmetic expression
    Accumulator,
    /// Code with the fewest registers, for an arithmetic expression
    #[value(alias = "register")]
    Registers,
    /// The register code that the engine runs
    Engine,
}

pub(super) fn emit(command: &Emit, terminal: &mut Terminal) -> Result<()> {
    if command.format != Picture::Text && command.target != Target::Cfg {
        return Err(wrong_usage("only `--target cfg` can be drawn"));
    } else if command.registers.is_some() && command.target != Target::Registers {
        return Err(wrong_usage("`--registers` goes with `--target registers`"));
    }
    if let Target::Postfix | Target::Accumulator | Target::Registers = command.target {
        let program = reach_tree(&command.input, terminal)?;
        let expression = Arithmetic::new(program.core_tree("this target is")?)
            .map_err(|error| program.failure(*error))?;
        return terminal.print(&match command.target {
            Target::Postfix => expression.postfix(),
            Target::Accumulator => expression.accumulator_code(),
            _ => expression
                .register_code(command.registers.map(usize::from).and_then(NonZeroUsize::new)),
        });
    }
    let program = read(&command.input.file, &command.input.compiler, terminal)?;
    warn_if_compiled(&command.input, &program, terminal);
    let program = advance(program, Stage::Parse, &command.input.compiler, terminal)?;
    if command.target == Target::ThreeAddress
        && let Some(expression) = program
            .tree()
            .ok()
            .filter(|tree| tree.surface().is_none())
            .and_then(|tree| Arithmetic::new(tree).ok())
        && expression.has_variables()
    {
        return terminal.print(&expression.three_address_code());
    }
    let program = advance(program, Stage::Compile, &command.input.compiler, terminal)?;
    let verified = program.bytecode()?;
    let routines =
        verified.module().shown_segments(command.library).map(|(id, _)| Routine::new(verified, id));
    terminal.print(&match (command.target, command.format) {
        (Target::Engine, _) if verified.module().is_elaborated() && !command.library => {
            let lines = own_register_lines(verified, &RunOptions::default());
            lines.into_iter().map(|line| line.text + "\n").collect()
        }
        (Target::Engine, _) => etape_vm::register_listing(verified, &RunOptions::default()),
        (Target::ThreeAddress, _) => {
            routines.map(|routine| routine.text()).collect::<Vec<_>>().join("\n")
        }
        (_, Picture::Text) => {
            routines.map(|routine| routine.flow_text()).collect::<Vec<_>>().join("\n")
        }
        (_, format) => {
            let mut graph = Graph::new(Arrangement::Down);
            routines.for_each(|routine| routine.draw_flow(&mut graph));
            format.draw(&graph)?
        }
    })
}
