//! Classes and objects.
//!
//! At `-O0` each field is a location, as in exercise 9.10. At `-O1` the object holds the values.

use etape_ast::{ExprId, Item, Meaning};
use etape_lexer::Span;
use etape_vm::bytecode::{Class, ClassId, Field, Instruction, Method, SegmentId, Type, TypeId};

use super::Specialiser;
use super::instances::Binder;
use crate::ir::{Node, UNIT};
use crate::{Optimisation, Result, malformed};

impl Specialiser<'_> {
    pub(super) fn declare_classes(&mut self) {
        let typed = self.typed;
        let program = self.program;
        let names_a_class =
            typed.types.iter().any(|ty| matches!(ty.name, etape_ast::TypeName::Class(_)));
        if !names_a_class && typed.classes.len() <= 1 {
            return;
        }
        for info in &typed.classes {
            let mut fields = Vec::new();
            for &(name, ty) in &info.fields {
                let content = self.mono(ty);
                let mutable = self.level != Optimisation::None;
                let ty = if mutable { content } else { self.unit.types.intern(Type::Ref(content)) };
                fields.push(Field { name: program[name].to_owned(), ty, mutable });
            }
            let mut methods = Vec::new();
            let mut functions = Vec::new();
            for method in &info.methods {
                let Item::Method(routine) = &program[method.item] else { continue };
                let name = program.binder_text(routine.name).to_owned();
                let var = self.unit.function(
                    format!("{}.{name}", info.name),
                    UNIT,
                    routine.parameters.len(),
                );
                self.binders[routine.name.index()] = Binder::Variable(var);
                functions.push(var);
                // The segment is known once functions are lifted.
                methods.push(Method { name, slot: method.slot, segment: SegmentId(0) });
            }
            let parent = info.parent.map(|parent| ClassId(parent.0));
            self.unit.module.classes.push(Class {
                name: info.name.clone(),
                parent,
                fields,
                methods,
            });
            self.unit.methods.push(functions);
        }
    }

    pub(super) fn class_of(&self, ty: TypeId) -> Result<ClassId> {
        match self.unit.types[ty] {
            Type::Object(class) if class.index() < self.unit.module.classes.len() => Ok(class),
            _ => Err(malformed("an object has no class")),
        }
    }

    /// The types that an object holds, inherited fields first.
    fn field_types(&self, class: ClassId) -> Vec<TypeId> {
        let classes = &self.unit.module.classes;
        let lineage = std::iter::successors(Some(class), |class| classes[class.index()].parent);
        let own = lineage.flat_map(|class| classes[class.index()].fields.iter().rev());
        let mut types: Vec<TypeId> = own.map(|field| field.ty).collect();
        types.reverse();
        types
    }

    fn content_type(&self, field: TypeId) -> TypeId {
        match (self.level, &self.unit.types[field]) {
            (Optimisation::None, &Type::Ref(content)) => content,
            _ => field,
        }
    }

    pub(super) fn new_object(
        &mut self,
        arguments: &[ExprId],
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let class = self.class_of(ty)?;
        let mut fields = Vec::new();
        for (&argument, field) in arguments.iter().zip(self.field_types(class)) {
            let value = self.expr(argument)?;
            fields.push(match self.level {
                Optimisation::None => self.reference(value.coerced(self.content_type(field))),
                Optimisation::Full => value,
            });
        }
        Ok(Node::run(Instruction::Object(class), fields, ty, span))
    }

    /// Reads a field, or assigns `value` to it.
    pub(super) fn field(
        &mut self,
        id: ExprId,
        object: ExprId,
        value: Option<ExprId>,
        span: Span,
    ) -> Result<Node> {
        let object = self.expr(object)?;
        // Only an object that fails leaves a field with no meaning.
        let Meaning::Field(position) = self.typed.meaning(id) else {
            return Ok(Node::block(vec![object], Node::unit(span)));
        };
        let types = self.field_types(self.class_of(object.ty)?);
        let &field = types.get(position as usize).ok_or_else(|| malformed("a field is missing"))?;
        let project = |object| Node::run(Instruction::Project(position), [object], field, span);
        Ok(match (self.level, self.optional_expr(value)?) {
            (Optimisation::Full, None) => project(object),
            (Optimisation::Full, Some(value)) => {
                Node::run(Instruction::Put(position), [object, value], UNIT, span)
            }
            (Optimisation::None, None) => {
                Node::run(Instruction::Read, [project(object)], self.content_type(field), span)
            }
            (Optimisation::None, Some(value)) => {
                self.backwards(Instruction::Write, vec![project(object), value], UNIT, span)
            }
        })
    }

    pub(super) fn invoke(
        &mut self,
        id: ExprId,
        object: ExprId,
        arguments: &[ExprId],
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let object = self.expr(object)?;
        let Meaning::Method(slot) = self.typed.meaning(id) else { return Ok(object) };
        let instruction = Instruction::Invoke(self.class_of(object.ty)?, slot);
        let mut operands = vec![object];
        operands.extend(self.exprs(arguments)?);
        Ok(Node::run(instruction, operands, ty, span))
    }
}
