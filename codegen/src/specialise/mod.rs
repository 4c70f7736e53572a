//! From the typed tree to monomorphic code: each polymorphic definition is compiled once for each
//! type that it is used at.

mod blocks;
mod commands;
mod data;
mod destructuring;
mod expr;
mod formats;
mod functions;
mod instances;
mod library;
mod limits;
mod matching;
mod ml;
mod objects;
mod primitives;
mod replay;
mod rows;
mod statements;
mod types;

use std::collections::BTreeSet;

use etape_ast::{ExprId, PatternId, Program, ProgramKind, TypeName, Typed};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Operator, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{INT, Kind, Node, TailCalls, UNIT, Unit, Var};
use crate::{Optimisation, Result, malformed};
use instances::{Binder, Definition};
use library::Part;
use limits::Work;
use replay::Frozen;
use statements::{Exits, assigned_variables};
use types::Substitution;

pub(crate) fn specialise(typed: &Typed, level: Optimisation) -> Result<(Unit<'_>, Node)> {
    let mut specialiser = Specialiser {
        typed,
        program: &typed.program,
        binders: vec![Binder::Unbound; typed.program.pattern_count()],
        substitution: Substitution::new(typed),
        module: None,
        whole: typed,
        library: FxHashMap::default(),
        level,
        unit: Unit::new(),
        definitions: Vec::new(),
        requested: BTreeSet::new(),
        frozen: FxHashMap::default(),
        labels: FxHashMap::default(),
        exits: Exits::default(),
        assigned: assigned_variables(typed),
        work: Work::default(),
    };
    specialiser.declare_classes();
    specialiser.declare_data();
    specialiser.declare_library()?;
    let main = specialiser.main()?;
    Ok((specialiser.unit, main))
}

struct Specialiser<'a> {
    /// The part that is being compiled: the program, or a module of the library.
    typed: &'a Typed,
    /// The syntax of `typed`.
    program: &'a Program,
    /// What each pattern of `typed` stands for in the instance that is being compiled.
    binders: Vec<Binder>,
    substitution: Substitution,
    /// The name of the module that is being compiled; `None` for the program.
    module: Option<&'a str>,

    /// The program, whichever part is being compiled.
    whole: &'a Typed,
    /// The modules of the library that are not being compiled, by number.
    library: FxHashMap<u32, Part<'a>>,
    level: Optimisation,
    unit: Unit<'a>,
    definitions: Vec<Definition<'a>>,
    /// The definitions that have gained an instance since they were last compiled.
    requested: BTreeSet<usize>,
    frozen: FxHashMap<ExprId, Frozen>,
    /// For each open label, its function and the number of its `goto`s.
    labels: FxHashMap<ExprId, (Var, usize)>,
    exits: Exits,
    assigned: FxHashSet<PatternId>,
    work: Work,
}

impl Specialiser<'_> {
    fn main(&mut self) -> Result<Node> {
        let body = self.program.body;
        let nowhere = Span::default();
        let mut steps = Vec::new();
        let mut result = match self.program.kind {
            ProgramKind::Value => self.expr(body)?,
            ProgramKind::Ml => {
                let is_elaborated = self.program.surface().is_some();
                self.unit.tail_calls =
                    if is_elaborated { TailCalls::Forbidden } else { TailCalls::Promised };
                let own = self.expr(body)?;
                steps = self.define_library()?;
                own
            }
            ProgramKind::Commands { input, output } => {
                self.predefine(input, Node::operate(Operator::Input, [], INT, nowhere), &mut steps);
                let output = self.predefine(output, Node::int(0, nowhere), &mut steps);
                append(&mut steps, self.expr(body)?);
                match output {
                    Some(output) => {
                        let cell = self.unit.get(output, nowhere);
                        let value = Node::run(Instruction::Read, [cell], INT, nowhere);
                        Node::operate(Operator::Print, [value], UNIT, nowhere)
                    }
                    None => Node::unit(nowhere),
                }
            }
        };
        if self.typed[self.typed.type_of(body)].name == TypeName::Code {
            // A quotation runs as a closure, which would print as a function.
            append(&mut steps, result);
            result = self.unit.text(b"<code>", nowhere);
        }
        let ty = result.ty;
        if self.program.kind == ProgramKind::Value && ty != UNIT {
            self.unit.result = Some(ty);
        }
        let result = Box::new(split_block(result, &mut steps));
        // The main body is a block even with no step, since the passes visit its children as steps.
        Ok(Node::new(Kind::Block { steps, result }, ty, nowhere))
    }

    /// Makes the variable `input` or `output`, if the program names it.
    fn predefine(&mut self, binder: PatternId, value: Node, steps: &mut Vec<Node>) -> Option<Var> {
        if !self.typed.is_used(binder) {
            return None;
        }
        let cell = self.reference(value);
        let var = self.unit.variable(self.program.binder_text(binder), cell.ty);
        self.binders[binder.index()] = Binder::Variable(var);
        steps.push(Node::bind(var, cell));
        Some(var)
    }

    fn reference(&mut self, content: Node) -> Node {
        let ty = self.unit.types.intern(Type::Ref(content.ty));
        let span = content.span;
        Node::run(Instruction::New, [content], ty, span)
    }

    /// The library has no source to point into.
    fn placed(&self, span: Span) -> Span {
        if self.module.is_some() { Span::default() } else { span }
    }

    fn span(&self, expr: ExprId) -> Span {
        self.placed(self.program.expr_span(expr))
    }

    fn is_ml(&self) -> bool {
        self.program.kind == ProgramKind::Ml
    }

    /// Binds each binder to a new variable.
    fn declare_variables(&mut self, binders: &[PatternId]) -> Result<()> {
        for &binder in binders {
            self.parameter(binder)?;
        }
        Ok(())
    }

    /// Binds a parameter to a new variable.
    fn parameter(&mut self, pattern: PatternId) -> Result<Var> {
        let (binder, name) =
            self.program.binder(pattern).ok_or_else(|| malformed("a variable has no name"))?;
        let ty = self.mono(self.typed.type_of_pattern(binder));
        let var = self.unit.variable(&self.program[name], ty);
        self.binders[binder.index()] = Binder::Variable(var);
        Ok(var)
    }
}

/// Adds a node's steps to those of the main body, whose outermost definitions may become globals.
fn append(steps: &mut Vec<Node>, node: Node) {
    let last = split_block(node, steps);
    steps.push(last);
}

/// Moves the steps of a block to `outer`, and gives its result. Any other node is its own result.
fn split_block(mut node: Node, outer: &mut Vec<Node>) -> Node {
    let Kind::Block { steps, result } = &mut node.kind else { return node };
    outer.append(steps);
    result.take()
}
