//! Variants, records, lists and arrays. A `ref` is the machine's own location.

use etape_ast::{self as ast, Expr, ExprId, Meaning, Path, TypeName, descend};
use etape_lexer::Span;
use etape_vm::bytecode::{Constructor, Data, DataId, Field, Instruction, Type, TypeId};

use super::Specialiser;
use crate::ir::{Node, UNIT};
use crate::lift::UniqueNames;
use crate::{Result, malformed};

impl Specialiser<'_> {
    pub(super) fn declare_data(&mut self) {
        let mut names = UniqueNames::default();
        for info in &self.typed.data {
            let parameters = (0..info.parameters.len() as u32)
                .map(|index| self.unit.types.intern(Type::Parameter(index)));
            let parameters: Vec<_> = info.parameters.iter().copied().zip(parameters).collect();
            let constructors = self.fixing(parameters, |it| {
                let each = info.constructors.iter().map(|constructor| {
                    let fields = constructor.fields.iter().map(|field| Field {
                        name: field.name.clone(),
                        ty: it.mono(field.ty),
                        mutable: field.mutable,
                    });
                    Constructor { name: constructor.name.clone(), fields: fields.collect() }
                });
                each.collect()
            });
            self.unit.module.data.push(Data {
                name: names.make(&info.name),
                parameters: info.parameters.len() as u32,
                constructors,
            });
        }
        self.unit.module.library_data =
            self.typed.data.iter().take_while(|it| it.item.is_none()).count() as u32;
        self.unit.module.exceptions = self.is_ml().then_some(DataId(ast::DataId::EXCEPTION.0));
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
        let declared = self
            .unit
            .module
            .data
            .get(data.index())
            .and_then(|it| it.constructors.get(constructor as usize));
        let templates: Vec<TypeId> = declared
            .ok_or_else(|| malformed("a constructor is missing"))?
            .fields
            .iter()
            .map(|it| it.ty)
            .collect();
        let mut known = Default::default();
        Ok(templates
            .into_iter()
            .map(|template| self.with_arguments(template, &arguments, &mut known))
            .collect())
    }

    fn with_arguments(
        &mut self,
        template: TypeId,
        arguments: &[TypeId],
        known: &mut rustc_hash::FxHashMap<TypeId, TypeId>,
    ) -> TypeId {
        if let Some(&ty) = known.get(&template).or(arguments.is_empty().then_some(&template)) {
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
        parts
            .into_iter()
            .for_each(|part| *part = descend(|| self.with_arguments(*part, arguments, known)));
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
        let (span, is_location) = (owner.span, matches!(self.unit.types[owner.ty], Type::Ref(_)));
        Node::run(
            if is_location { Instruction::Read } else { Instruction::Project(position as u32) },
            [owner],
            ty,
            span,
        )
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
        let fields = match argument.map(|it| &program[it]) {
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
        let base = base
            .map(|base| self.expr(base))
            .transpose()?
            .map(|base| self.unit.named(base, &mut steps));
        let mut last_first = Vec::new();
        for ((position, field), field_type) in
            typed.data[data.index()].fields().iter().enumerate().zip(self.fields_of(ty, 0)?).rev()
        {
            last_first.push(
                match (
                    given.iter().find(|(path, _)| typed.program[path.name.name] == field.name),
                    base,
                ) {
                    (Some(&(_, value)), _) => self.expr(value)?,
                    (None, Some(base)) => {
                        self.projection(self.unit.get(base, span), position, field_type)
                    }
                    (None, None) => return Err(malformed("a field has no value")),
                },
            );
        }
        Ok(Node::block(
            steps,
            self.backwards(self.builder(ty, 0, last_first.len()), last_first, ty, span),
        ))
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
        let (value, record) =
            (value.map(|value| self.expr(value)).transpose()?, self.expr(record)?);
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
            let (mut steps, item) = (Vec::new(), self.expr(item)?);
            let rest = self.unit.named(list, &mut steps);
            list = Node::block(
                steps,
                Node::run(
                    Instruction::Construct(ty, 1),
                    [item, self.unit.get(rest, span)],
                    ty,
                    span,
                ),
            );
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
