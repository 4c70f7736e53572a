//! What the library's `external` names stand for.

use etape_ast::{BinaryOperator, PatternId, TypeName};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, Native, Operator, TypeId};

use super::Specialiser;
use super::expr::{binary, is_inert};
use super::instances::Binder;
use crate::ir::{BOOL, Function, INT, Node};
use crate::{Result, malformed};

impl<'a> Specialiser<'a> {
    pub(super) fn declare_primitive(&mut self, binder: PatternId, primitive: &'a str) {
        let typed = self.typed;
        let results = std::iter::successors(Some(&typed[typed.type_of_pattern(binder)]), |ty| {
            Some(&typed[*ty.arguments.last()?])
        });
        let arrows = results.take_while(|ty| ty.name == TypeName::Function).count();
        let definition = self.add_definition(binder, Some(arrows), true);
        self.definitions[definition].primitive = Some(primitive);
    }

    /// A function for each type at which the primitive is used as a value.
    pub(super) fn define_primitive(&mut self, binder: PatternId) -> Result<Vec<Node>> {
        let Binder::Definition(definition) = self.binders[binder.index()] else {
            return Ok(Vec::new());
        };
        let definition = &self.definitions[definition];
        let span = Span::default();
        let name = definition.primitive.unwrap_or("");
        let arity = definition.arity.unwrap_or(0);
        let mut steps = Vec::new();
        for (mut ty, instance) in definition.instances.clone() {
            let mut parameters = Vec::new();
            for _ in 0..arity {
                let (parameter, result) = self.parameter_and_result(ty)?;
                parameters.insert(0, self.unit.variable("argument", parameter));
                ty = result;
            }
            let arguments = parameters.iter().map(|&var| self.unit.get(var, span)).collect();
            let body = self.primitive(name, arguments, ty, span)?;
            let function = Function { var: instance.var, parameters, result: Some(ty), body };
            steps.push(Node::define(vec![function], span));
        }
        Ok(steps)
    }

    /// A full call, whose arguments come last first and are evaluated so.
    pub(super) fn primitive(
        &mut self,
        name: &str,
        mut last_first: Vec<Node>,
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let instruction = match (name, &mut last_first[..]) {
            ("identity", [value]) => return Ok(value.take()),
            ("ignore", [value]) => return Ok(Node::block(vec![value.take()], Node::unit(span))),
            ("and_then", [right, left]) => {
                return Ok(binary(BinaryOperator::AndThen, left.take(), right.take(), ty, span));
            }
            ("or_else", [right, left]) => {
                return Ok(binary(BinaryOperator::OrElse, left.take(), right.take(), ty, span));
            }
            ("apply", [argument, function]) | ("pipe", [function, argument]) => {
                return self.apply(function.take(), vec![argument.take()], span);
            }
            ("not_same", _) => {
                let same = self.primitive("same", last_first, BOOL, span)?;
                return Ok(Node::operate(Operator::Not, [same], BOOL, span));
            }
            ("write", [_, _]) => return Ok(Node::run(Instruction::Write, last_first, ty, span)),
            ("increment" | "decrement", [cell]) => {
                let mut steps = Vec::new();
                let cell = self.unit.named(cell.take(), &mut steps);
                let old = Node::run(Instruction::Read, [self.unit.get(cell, span)], INT, span);
                let change = Node::int(if name == "increment" { 1 } else { -1 }, span);
                let new = Node::operate(Operator::WrappingAdd, [old, change], INT, span);
                let write =
                    Node::run(Instruction::Write, [new, self.unit.get(cell, span)], ty, span);
                return Ok(Node::block(steps, write));
            }
            ("new", [_]) => Instruction::New,
            ("read", [_]) => Instruction::Read,
            ("fst", [_]) => Instruction::First,
            ("snd", [_]) => Instruction::Second,
            _ => {
                let operator = Operator::named(name)
                    .filter(|operator| operator.arity() as usize == last_first.len());
                // With the operands exchanged, they are already in the order of their evaluation.
                if let Some(mirrored) = operator.and_then(Operator::mirror)
                    && !last_first.iter().any(is_inert)
                {
                    return Ok(Node::operate(mirrored, last_first, ty, span));
                }
                let instruction = instruction_named(name);
                instruction.ok_or_else(|| malformed(&format!("there is no primitive `{name}`")))?
            }
        };
        Ok(self.backwards(instruction, last_first, ty, span))
    }
}

/// The primitives that are one instruction. The verifier checks their operands.
pub(super) fn instruction_named(name: &str) -> Option<Instruction> {
    match name {
        "raise" => Some(Instruction::Raise),
        "reraise" => Some(Instruction::Reraise),
        _ => {
            let operator = Operator::named(name).map(Instruction::Operate);
            operator.or(Native::named(name).map(Instruction::Native))
        }
    }
}
