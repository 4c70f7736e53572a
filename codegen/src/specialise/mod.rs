//! From the typed tree to monomorphic code: each polymorphic definition is compiled once for each
//! type that it is used at.

mod blocks;
mod commands;
mod expr;
mod functions;
mod objects;
mod statements;
mod types;

use etape_ast::{ExprId, PatternId, Program, ProgramKind, TypeName, Typed};
use etape_lexer::{Diagnostic, Phase, Span};
use etape_vm::bytecode::{Constant, Instruction, Operator, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{INT, Node, Op, UNIT, Unit, Var};
use crate::{Optimisation, Result, malformed};
use blocks::{Binder, Definition};
use statements::{Exits, assigned_variables};
use types::Substitution;

pub(crate) fn specialise(typed: &Typed, level: Optimisation) -> Result<(Unit<'_>, Node)> {
    let program = &typed.program;
    let mut specialiser = Specialiser {
        typed,
        program,
        level,
        unit: Unit::new(),
        substitution: Substitution::new(typed),
        binders: vec![Binder::Unbound; program.pattern_count()],
        definitions: Vec::new(),
        labels: FxHashMap::default(),
        exits: Exits::default(),
        assigned: assigned_variables(typed),
        compiled: 0,
    };
    specialiser.declare_classes();
    let main = specialiser.main()?;
    Ok((specialiser.unit, main))
}

struct Specialiser<'a> {
    typed: &'a Typed,
    program: &'a Program,
    level: Optimisation,
    unit: Unit<'a>,
    substitution: Substitution,
    /// What each pattern stands for in the instance that is being compiled.
    binders: Vec<Binder>,
    definitions: Vec<Definition>,
    /// For each open label, its function and the number of its `goto`s.
    labels: FxHashMap<ExprId, (Var, usize)>,
    exits: Exits,
    assigned: FxHashSet<PatternId>,
    /// Expressions compiled so far, each instance counted.
    compiled: usize,
}

/// Instances may multiply the program by this much, and add that many expressions more.
const GROWTH: usize = 16;
const SPARE_EXPRESSIONS: usize = 1_000_000;

impl Specialiser<'_> {
    fn main(&mut self) -> Result<Node> {
        let (body, nowhere) = (self.program.body, Span::default());
        let mut steps = Vec::new();
        let mut result = match self.program.kind {
            ProgramKind::Value => self.expr(body)?,
            ProgramKind::Commands { input, output } => {
                self.predefine(input, Node::operate(Operator::Input, [], INT, nowhere), &mut steps);
                let output = self.predefine(output, Node::int(0, nowhere), &mut steps);
                append(&mut steps, self.expr(body)?);
                output.map_or(Node::unit(nowhere), |output| {
                    let value = Node::run(
                        Instruction::Read,
                        [self.unit.get(output, nowhere)],
                        INT,
                        nowhere,
                    );
                    Node::operate(Operator::Print, [value], UNIT, nowhere)
                })
            }
        };
        if self.typed[self.typed.type_of(body)].name == TypeName::Code {
            // A quotation runs as a closure, which would print as a function.
            append(&mut steps, result);
            let text = Instruction::Constant(Constant::String(self.unit.string(b"<code>")));
            result = Node::run(text, [], self.unit.types.intern(Type::String), nowhere);
        }
        let ty = result.ty;
        self.unit.result = (self.program.kind == ProgramKind::Value && ty != UNIT).then_some(ty);
        append(&mut steps, result);
        Ok(Node::new(Op::Block, steps, ty, nowhere))
    }

    /// Makes the variable `input` or `output`, if the program names it.
    fn predefine(&mut self, binder: PatternId, value: Node, steps: &mut Vec<Node>) -> Option<Var> {
        self.typed.is_used(binder).then(|| {
            let cell = self.reference(value);
            let var = self.unit.variable(self.program.binder_text(binder), cell.ty);
            self.binders[binder.index()] = Binder::Variable(var);
            steps.push(Node::bind(var, cell));
            var
        })
    }

    fn reference(&mut self, content: Node) -> Node {
        let (ty, span) = (self.unit.types.intern(Type::Ref(content.ty)), content.span);
        Node::run(Instruction::New, [content], ty, span)
    }

    fn count_expression(&mut self, span: Span) -> Result<()> {
        self.compiled += 1;
        let limit = SPARE_EXPRESSIONS + GROWTH * self.program.expr_count();
        if self.compiled <= limit {
            return Ok(());
        }
        let message =
            format!("the instances of polymorphic code pass the limit of {limit} expressions");
        Err(Box::new(
            Diagnostic::error(Phase::Limit, message)
                .at(span, "the limit is reached in an instance of this")
                .note("a definition is compiled once for each type that it is used at"),
        ))
    }

    /// Binds a parameter to a new variable.
    fn parameter(&mut self, pattern: PatternId) -> Result<Var> {
        let (binder, name) =
            self.program.binder(pattern).ok_or_else(|| malformed("a parameter has no name"))?;
        let ty = self.mono(self.typed.type_of_pattern(binder));
        let var = self.unit.variable(&self.program[name], ty);
        self.binders[binder.index()] = Binder::Variable(var);
        Ok(var)
    }
}

/// Adds a node's steps to those of the main body, whose outermost definitions may become globals.
fn append(steps: &mut Vec<Node>, mut node: Node) {
    if node.op == Op::Block {
        steps.append(&mut node.parts);
    } else {
        steps.push(node);
    }
}
