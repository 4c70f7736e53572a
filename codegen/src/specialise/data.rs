//! Variants, records, lists and arrays. A `ref` is the machine's own location.

use etape_ast::{self as ast, Expr, ExprId, Meaning, Path, TypeName, descend};
use etape_lexer::Span;
use etape_vm::bytecode::{Constructor, Data, DataId, Field, Instruction, Type, TypeId};
use rustc_hash::FxHashMap;

use super::Specialiser;
use crate::ir::{Node, UNIT};
use crate::names::UniqueNames;
use crate::{Result, malformed};

impl Specialiser<'_> {
    pub(super) fn declare_data(&mut self) {
        // Classes and data types share their names, and a program may call a class `list`.
        let mut names = UniqueNames::default();
        if self.program.surface().is_some() {
            for class in &self.typed.classes {
                names.make(&class.name);
            }
        }
        for info in &self.typed.data {
            let mut parameters = Vec::new();
            for (index, &parameter) in (0..).zip(&info.parameters) {
                parameters.push((parameter, self.unit.types.intern(Type::Parameter(index))));
            }
            let constructors = self.fixing(parameters, |specialiser| {
                let mut constructors = Vec::new();
                for constructor in &info.constructors {
                    let mut fields = Vec::new();
                    for field in &constructor.fields {
                        let ty = specialiser.mono(field.ty);
                        fields.push(Field { name: field.name.clone(), ty, mutable: field.mutable });
                    }
                    constructors.push(Constructor { name: constructor.name.clone(), fields });
                }
                constructors
            });
            self.unit.module.data.push(Data {
                name: names.make(&info.name),
                parameters: info.parameters.len() as u32,
                constructors,
            });
        }
        self.unit.module.library_data =
            self.typed.data.iter().take_while(|info| info.item.is_none()).count() as u32;
        if self.is_ml() {
            self.unit.module.exceptions = Some(DataId(ast::DataId::EXCEPTION.0));
        }
    }

    /// The types of the fields of a tuple, a location, or a constructor of a data type.
    pub(super) fn fields_of(&mut self, ty: TypeId, constructor: u32) -> Result<Vec<TypeId>> {
        let (data, arguments) = match self.unit.types[ty].clone() {
            Type::Unit => return Ok(Vec::new()),
            Type::Tuple(parts) => return Ok(parts),
            Type::Ref(content) => return Ok(vec![content]),
            Type::Data(data, arguments) => (data, arguments),
            _ => return Err(malformed("a value has no fields")),
        };
        let declaration = self.unit.module.data.get(data.index());
        let Some(declared) =
            declaration.and_then(|data| data.constructors.get(constructor as usize))
        else {
            return Err(malformed("a constructor is missing"));
        };
        let mut types: Vec<TypeId> = declared.fields.iter().map(|field| field.ty).collect();
        let mut known = FxHashMap::default();
        for ty in &mut types {
            *ty = self.with_arguments(*ty, &arguments, &mut known);
        }
        Ok(types)
    }

    /// Puts the arguments of a data type in place of its parameters in `template`.
    fn with_arguments(
        &mut self,
        template: TypeId,
        arguments: &[TypeId],
        known: &mut FxHashMap<TypeId, TypeId>,
    ) -> TypeId {
        if arguments.is_empty() {
            return template;
        }
        if let Some(&ty) = known.get(&template) {
            return ty;
        }
        let mut ty = self.unit.types[template].clone();
        let parts: Vec<&mut TypeId> = match &mut ty {
            &mut Type::Parameter(index) => {
                return arguments.get(index as usize).copied().unwrap_or(template);
            }
            Type::Tuple(parts) | Type::Data(_, parts) => parts.iter_mut().collect(),
            Type::Ref(part) | Type::Array(part) => vec![part],
            Type::Function(parameter, result) => vec![parameter, result],
            _ => return template,
        };
        self.work.type_nodes += 1 + parts.len() / 8;
        for part in parts {
            *part = descend(|| self.with_arguments(*part, arguments, known));
        }
        let ty = self.unit.types.intern(ty);
        known.insert(template, ty);
        ty
    }

    /// The instruction that builds a value of this type from so many fields.
    pub(super) fn builder(&self, ty: TypeId, constructor: u32, fields: usize) -> Instruction {
        match self.unit.types[ty] {
            Type::Ref(_) => Instruction::New,
            Type::Tuple(_) => Instruction::Tuple(fields as u32),
            _ => Instruction::Construct(ty, constructor),
        }
    }

    pub(super) fn projection(&self, owner: Node, position: usize, ty: TypeId) -> Node {
        let instruction = match self.unit.types[owner.ty] {
            Type::Ref(_) => Instruction::Read,
            _ => Instruction::Project(position as u32),
        };
        let span = owner.span;
        Node::run(instruction, [owner], ty, span)
    }

    /// Applies an instruction to expressions that are evaluated in OCaml's order.
    pub(super) fn built(
        &mut self,
        instruction: Instruction,
        fields: &[ExprId],
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let last_first =
            fields.iter().rev().map(|&field| self.expr(field)).collect::<Result<_>>()?;
        Ok(self.backwards(instruction, last_first, ty, span))
    }

    pub(super) fn construction(
        &mut self,
        id: ExprId,
        argument: Option<ExprId>,
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let Meaning::Constructor(index) = self.typed.meaning(id) else {
            return Err(malformed("a constructor has no meaning"));
        };
        let program = self.program;
        let fields = match argument.map(|argument| &program[argument]) {
            Some(Expr::Tuple(parts)) if self.fields_of(ty, index)?.len() > 1 => parts,
            _ => argument.as_slice(),
        };
        self.built(Instruction::Construct(ty, index), fields, ty, span)
    }

    /// The base comes first, then the fields from the last declared to the first.
    pub(super) fn record(
        &mut self,
        id: ExprId,
        base: Option<ExprId>,
        given: &[(Path, ExprId)],
        ty: TypeId,
        span: Span,
    ) -> Result<Node> {
        let typed = self.typed;
        let TypeName::Data(data) = typed[typed.expand(typed.type_of(id))].name else {
            return Err(malformed("a record has no type"));
        };
        let mut steps = Vec::new();
        let base = self.optional_expr(base)?.map(|base| self.unit.named(base, &mut steps));
        let fields = typed.data[data.index()].fields().iter().zip(self.fields_of(ty, 0)?);
        let mut last_first = Vec::new();
        for (position, (field, field_type)) in fields.enumerate().rev() {
            let written =
                given.iter().find(|(path, _)| typed.program[path.name.name] == field.name);
            let value = match (written, base) {
                (Some(&(_, value)), _) => self.expr(value)?,
                (None, Some(base)) => {
                    self.projection(self.unit.get(base, span), position, field_type)
                }
                (None, None) => return Err(malformed("a field has no value")),
            };
            last_first.push(value);
        }
        let builder = self.builder(ty, 0, last_first.len());
        Ok(Node::block(steps, self.backwards(builder, last_first, ty, span)))
    }

    /// Reads a field, or assigns `value` to it.
    pub(super) fn select(
        &mut self,
        id: ExprId,
        record: ExprId,
        value: Option<ExprId>,
        span: Span,
    ) -> Result<Node> {
        let Meaning::Field(position) = self.typed.meaning(id) else {
            return Err(malformed("a field has no meaning"));
        };
        let value = self.optional_expr(value)?;
        let record = self.expr(record)?;
        Ok(match value {
            Some(value) if matches!(self.unit.types[record.ty], Type::Ref(_)) => {
                Node::run(Instruction::Write, [value, record], UNIT, span)
            }
            Some(value) => {
                self.backwards(Instruction::Put(position), vec![value, record], UNIT, span)
            }
            None => {
                let ty = self.mono(self.typed.type_of(id));
                self.projection(record, position as usize, ty)
            }
        })
    }

    /// From the last item to the first, so a long list takes no more slots than a short one.
    pub(super) fn list(&mut self, items: &[ExprId], ty: TypeId, span: Span) -> Result<Node> {
        let mut list = Node::run(Instruction::Construct(ty, 0), [], ty, span);
        for &item in items.iter().rev() {
            let mut steps = Vec::new();
            let item = self.expr(item)?;
            let rest = self.unit.named(list, &mut steps);
            let fields = [item, self.unit.get(rest, span)];
            list = Node::block(steps, Node::run(Instruction::Construct(ty, 1), fields, ty, span));
        }
        Ok(list)
    }

    pub(super) fn array(&mut self, items: &[ExprId], ty: TypeId, span: Span) -> Result<Node> {
        let Type::Array(item) = self.unit.types[ty] else {
            return Err(malformed("an array has no type"));
        };
        self.built(Instruction::Array(item, items.len() as u32), items, ty, span)
    }
}
