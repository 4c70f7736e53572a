//! The instances of polymorphic definitions.
//!
//! A function is compiled once for each type that it is used at. Any other value is computed once,
//! with the empty type for its variables. If it is expansive, it is polymorphic only where it can
//! hold nothing, so that one value serves at every type. If not, it is built again for each type,
//! with its effects left out: see [`super::replay`].

use std::borrow::Cow;

use etape_ast::{ExprId, PatternId};
use etape_lexer::Span;
use etape_vm::bytecode::{Instruction, TypeId};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Specialiser;
use crate::ir::{Node, Var};
use crate::{Result, malformed};

#[derive(Clone, Copy)]
pub(super) enum Binder {
    Unbound,
    /// A variable with one value, or a procedure.
    Variable(Var),
    /// A variable that is assigned, and so holds a reference.
    Cell(Var),
    /// An index into the definitions.
    Definition(usize),
}

/// A function, or a value that is built again at each type.
pub(super) struct Definition<'a> {
    pub(super) name: Cow<'a, str>,
    /// The number of parameters, for a function.
    pub(super) arity: Option<usize>,
    /// The primitive that it names, whose full calls need no function.
    pub(super) primitive: Option<&'a str>,
    /// Whether a use as a value needs no closure of its own: it captures nothing, or is recursive.
    pub(super) is_at_hand: bool,
    pub(super) instances: IndexMap<TypeId, Instance, FxBuildHasher>,
}

#[derive(Clone, Copy)]
pub(super) struct Instance {
    pub(super) var: Var,
    /// The one closure of a function that is used as a value.
    pub(super) closure: Option<Var>,
}

impl<'a> Specialiser<'a> {
    pub(super) fn add_definition(
        &mut self,
        binder: PatternId,
        arity: Option<usize>,
        is_at_hand: bool,
    ) -> usize {
        let name = self.program.binder_text(binder);
        let name = self.module.map_or(name.into(), |module| format!("{module}.{name}").into());
        self.binders[binder.index()] = Binder::Definition(self.definitions.len());
        self.definitions.push(Definition {
            name,
            arity,
            primitive: None,
            is_at_hand,
            instances: IndexMap::default(),
        });
        self.definitions.len() - 1
    }

    pub(super) fn instance(&mut self, definition: usize, ty: TypeId) -> &mut Instance {
        let Definition { name, arity, instances, .. } = &mut self.definitions[definition];
        instances.entry(ty).or_insert_with(|| {
            self.requested.insert(definition);
            let var = self.unit.variable(name.clone(), ty);
            self.unit.vars[var.index()].arity = *arity;
            Instance { var, closure: None }
        })
    }

    /// A use of a variable at a type. A function that `is_called` at once needs no closure.
    pub(super) fn variable(
        &mut self,
        binder: Binder,
        ty: TypeId,
        is_called: bool,
        span: Span,
    ) -> Result<Node> {
        let definition = match binder {
            Binder::Variable(var) => return Ok(self.unit.get(var, span).coerced(ty)),
            Binder::Cell(var) => {
                return Ok(Node::run(Instruction::Read, [self.unit.get(var, span)], ty, span));
            }
            Binder::Definition(definition) => definition,
            Binder::Unbound => return Err(malformed("a variable is out of scope")),
        };
        let Instance { var, closure } = *self.instance(definition, ty);
        let Definition { arity, is_at_hand, .. } = self.definitions[definition];
        if arity.is_none() {
            return Ok(self.unit.get(var, span));
        }
        if is_called || is_at_hand {
            return Ok(Node::partial(var, Vec::new(), ty, span));
        }
        let closure = closure.unwrap_or_else(|| self.unit.variable("closure", ty));
        self.instance(definition, ty).closure = Some(closure);
        Ok(self.unit.get(closure, span))
    }

    /// Declares what a pattern binds to `value`.
    pub(super) fn declare_binders(&mut self, binders: &[PatternId], value: ExprId) -> Result<()> {
        for &binder in binders {
            let is_rebuilt = self.typed.nonexpansive.contains(&value)
                && self.is_open(self.typed.type_of_pattern(binder));
            if is_rebuilt {
                self.add_definition(binder, None, false);
            } else {
                self.parameter(binder)?;
            }
        }
        Ok(())
    }

    /// The variable that gets the value of a binder when its pattern is first matched.
    pub(super) fn first_instance(&mut self, binder: PatternId) -> Result<Var> {
        let ty = self.mono(self.typed.type_of_pattern(binder));
        match self.binders[binder.index()] {
            Binder::Variable(var) => Ok(var),
            Binder::Definition(definition) => Ok(self.instance(definition, ty).var),
            _ => Err(malformed("a variable was not declared")),
        }
    }

    /// The steps that build the other instances of a pattern's variables.
    pub(super) fn other_instances(
        &mut self,
        pattern: PatternId,
        binders: &[PatternId],
        value: ExprId,
    ) -> Result<Vec<Node>> {
        let mut steps = Vec::new();
        for &binder in binders {
            let Binder::Definition(definition) = self.binders[binder.index()] else { continue };
            let scheme = self.typed.type_of_pattern(binder);
            let first = self.mono(scheme);
            for (ty, instance) in self.definitions[definition].instances.clone() {
                if ty == first {
                    continue;
                }
                let part = self.at_instance(scheme, ty, |specialiser| {
                    let whole =
                        specialiser.replaying(value, |specialiser| specialiser.expr(value))?;
                    specialiser.part_of(whole, pattern, binder)
                })?;
                steps.push(Node::bind(instance.var, part));
            }
        }
        Ok(steps)
    }
}
