//! Blocks, and the instances of what they define.
//!
//! A block is compiled from its end to its start, so that by the time a polymorphic definition is
//! reached, all the types that it is used at are known.

use etape_ast::{Binding, Expr, ExprId, Item, ItemId, PatternId};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, TypeId};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Specialiser;
use crate::ir::{Node, Op, UNIT, Var};
use crate::{Optimisation, Result, malformed};

#[derive(Clone, Copy)]
pub(super) enum Binder {
    Unbound,
    /// A monomorphic variable, or a procedure.
    Variable(Var),
    /// A variable that is assigned, and so holds a reference.
    Cell(Var),
    /// An index into the definitions.
    Definition(usize),
}

/// A function or a polymorphic value, which is compiled on demand.
pub(super) struct Definition {
    /// The number of parameters, for a function.
    arity: Option<usize>,
    /// Whether it stands in the program's outermost block, and so captures nothing.
    is_global: bool,
    instances: IndexMap<TypeId, Instance, FxBuildHasher>,
}

#[derive(Clone, Copy)]
struct Instance {
    var: Var,
    /// The one closure of a function that is used as a value.
    closure: Option<Var>,
}

impl Specialiser<'_> {
    pub(super) fn block(
        &mut self,
        id: ExprId,
        items: &[ItemId],
        result: Option<ExprId>,
    ) -> Result<Node> {
        let program = self.program;
        for &item in items {
            self.declare(item, id == program.body)?;
        }
        let mut result = result.map(|result| self.expr(result)).transpose()?;
        let mut reversed = Vec::new();
        let is_procedure = |&item: &ItemId| program[item].routine().is_some();
        for group in items.chunk_by(|a, b| is_procedure(a) && is_procedure(b)).rev() {
            match &program[group[0]] {
                Item::Let(bindings) => {
                    for &binding in bindings.iter().rev() {
                        self.define(binding, &mut reversed)?;
                    }
                }
                &Item::Do(command) if result.is_none() && reversed.is_empty() => {
                    result = Some(self.expr(command)?);
                }
                &(Item::Do(command) | Item::Evaluate(command)) => {
                    reversed.push(self.expr(command)?)
                }
                &Item::Variable(pattern, value) => reversed.push(self.initialise(pattern, value)?),
                Item::Procedure(_) | Item::Function(_) => reversed.push(self.routines(group)?),
                Item::Class(class) => reversed.push(self.routines(&class.methods)?),
                Item::Method(_) => return Err(malformed("a method has no class")),
            }
        }
        reversed.reverse();
        Ok(Node::block(reversed, result.unwrap_or(Node::unit(program.expr_span(id)))))
    }

    fn declare(&mut self, item: ItemId, is_global: bool) -> Result<()> {
        let program = self.program;
        match &program[item] {
            Item::Let(bindings) => {
                for binding in bindings {
                    let arity = self.arity(binding.value);
                    if arity.is_none() && !self.is_open(self.typed.type_of_pattern(binding.pattern))
                    {
                        self.parameter(binding.pattern)?;
                        continue;
                    }
                    let binder = self.binder(binding.pattern)?;
                    self.binders[binder.index()] = Binder::Definition(self.definitions.len());
                    self.definitions.push(Definition {
                        arity,
                        is_global,
                        instances: IndexMap::default(),
                    });
                }
            }
            &Item::Variable(pattern, _) => {
                let var = self.parameter(pattern)?;
                self.make_assignable(pattern, var);
            }
            Item::Procedure(routine) | Item::Function(routine) => {
                let var = self.unit.function(
                    program.binder_text(routine.name),
                    UNIT,
                    routine.parameters.len(),
                );
                self.binders[routine.name.index()] = Binder::Variable(var);
            }
            Item::Do(_) | Item::Evaluate(_) | Item::Class(_) | Item::Method(_) => {}
        }
        Ok(())
    }

    pub(super) fn binder(&self, pattern: PatternId) -> Result<PatternId> {
        let binder = self.program.binder(pattern);
        binder.map(|(binder, _)| binder).ok_or_else(|| malformed("a definition has no name"))
    }

    /// Adds the steps that define a variable, last first.
    fn define(&mut self, binding: Binding, reversed: &mut Vec<Node>) -> Result<()> {
        let binder = self.binder(binding.pattern)?;
        let definition = match self.binders[binder.index()] {
            Binder::Definition(definition) => definition,
            Binder::Variable(var) => {
                reversed.push(Node::bind(var, self.expr(binding.value)?));
                return Ok(());
            }
            Binder::Unbound | Binder::Cell(_) => {
                return Err(malformed("a definition was not declared"));
            }
        };
        let scheme = self.typed.type_of_pattern(binder);
        let Definition { arity, ref instances, .. } = self.definitions[definition];
        // An unused value may still fail or loop, and `-O0` shows the code of an unused function.
        if instances.is_empty() && (arity.is_none() || self.level == Optimisation::None) {
            let ty = self.mono(scheme);
            self.instance(definition, binder, ty);
        }
        let span = self.program.expr_span(binding.value);
        for (ty, Instance { var, closure }) in
            std::mem::take(&mut self.definitions[definition].instances)
        {
            if let Some(closure) = closure {
                reversed.push(Node::bind(closure, Node::new(Op::Partial(var), [], ty, span)));
            }
            reversed.push(self.at_instance(scheme, ty, |it| match it.program[binding.value] {
                Expr::Function(..) => it.define_function(var, binding.value),
                _ => Ok(Node::bind(var, it.expr(binding.value)?)),
            })?);
        }
        Ok(())
    }

    fn instance(&mut self, definition: usize, binder: PatternId, ty: TypeId) -> &mut Instance {
        let Definition { arity, instances, .. } = &mut self.definitions[definition];
        instances.entry(ty).or_insert_with(|| {
            let var = self.unit.variable(self.program.binder_text(binder), ty);
            self.unit.vars[var.index()].arity = *arity;
            Instance { var, closure: None }
        })
    }

    /// A use of a variable at a type. A function that `is_called` at once needs no closure.
    pub(super) fn variable(
        &mut self,
        binder: PatternId,
        ty: TypeId,
        is_called: bool,
        span: Span,
    ) -> Result<Node> {
        let definition = match self.binders[binder.index()] {
            Binder::Variable(var) => return Ok(self.unit.get(var, span)),
            Binder::Cell(var) => {
                return Ok(Node::run(Instruction::Read, [self.unit.get(var, span)], ty, span));
            }
            Binder::Definition(definition) => definition,
            Binder::Unbound => return Err(malformed("a variable is out of scope")),
        };
        let Instance { var, closure } = *self.instance(definition, binder, ty);
        let Definition { arity, is_global, .. } = self.definitions[definition];
        if arity.is_none() {
            return Ok(self.unit.get(var, span));
        }
        if is_called || is_global {
            return Ok(Node::new(Op::Partial(var), [], ty, span));
        }
        let closure =
            closure.unwrap_or_else(|| self.unit.variable(self.program.binder_text(binder), ty));
        self.instance(definition, binder, ty).closure = Some(closure);
        Ok(self.unit.get(closure, span))
    }
}
