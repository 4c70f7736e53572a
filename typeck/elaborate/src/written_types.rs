//! From a type as it is written to the type that it means.

use etape_ast::descend;
use etape_lexer::Span;
use etape_surface::nodes::{self, Declarator, Item, Shape};
use etape_surface::{Id, Token};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::checker::{Checked, Checker, Reported, error, with_earlier};
use crate::kernel::Storage;
use crate::scope::{Change, Entity, Space, Variable};
use crate::types::{FAULTY, INT, RecordField, Ty, Type, VOID};
use crate::values::Constant;

const MOST_DIMENSIONS: usize = 255;

impl Checker<'_> {
    pub(crate) fn written_type(&mut self, written: Id<nodes::Type>) -> Checked<Ty> {
        let ty = self.type_or_subrange(written)?;
        Ok(if let Type::Subrange(bounds) = self.types[ty] { bounds.ty } else { ty })
    }

    fn type_or_subrange(&mut self, written: Id<nodes::Type>) -> Checked<Ty> {
        let span = self.tree.span(written);
        if let Some(ty) = self.new_distinct_type(written, None) {
            return self.complete_type(ty, written).map(|()| ty);
        }
        let ty = descend(|| self.type_form(written))?;
        self.bounded(ty, span)
    }

    /// The same, for a place that must hold a value.
    pub(crate) fn value_type(&mut self, written: Id<nodes::Type>) -> Checked<Ty> {
        let ty = self.written_type(written)?;
        self.not_void(ty, self.tree.span(written))
    }

    pub(crate) fn not_void(&mut self, ty: Ty, span: Span) -> Checked<Ty> {
        if ty == VOID {
            return self.refuse(span, format!("no value has the type `{}`", self.word("void")));
        }
        Ok(ty)
    }

    /// The form of a type whose parts are written in it.
    fn type_form(&mut self, written: Id<nodes::Type>) -> Checked<Ty> {
        let ty = match self.tree.get(written) {
            nodes::Type::Named { path } => return self.named_type(&path, self.tree.span(written)),
            nodes::Type::Void {} => return Ok(VOID),
            nodes::Type::Array { of } => Type::Array(self.value_type(of)?),
            nodes::Type::Sized { length, of } => {
                let element = self.value_type(of)?;
                self.sized(length, element)?
            }
            nodes::Type::Ranged { first, last, of } => {
                let indices = self.bounds_between(first, last)?;
                let element = self.value_type(of)?;
                self.fixed(element, indices, self.tree.span(written))?
            }
            nodes::Type::Indexed { index, of } => {
                let ty = self.type_or_subrange(index)?;
                let indices = self.bounds_of(ty, self.tree.span(index))?;
                let element = self.value_type(of)?;
                self.fixed(element, indices, self.tree.span(index))?
            }
            nodes::Type::Subrange { first, last } => {
                Type::Subrange(self.bounds_between(first, last)?)
            }
            nodes::Type::Shaped { of, shapes } if shapes.is_empty() => {
                return self.written_type(of);
            }
            nodes::Type::Shaped { of, shapes } => {
                let base = self.written_type(of)?;
                return self.shaped(base, &shapes, self.tree.span(written));
            }
            nodes::Type::Pointer { to } => Type::Pointer(self.value_type(to)?),
            _ => return self.refuse(self.tree.span(written), "this type is not supported"),
        };
        Ok(self.types.intern(ty))
    }

    fn named_type(&mut self, path: &[Token], span: Span) -> Checked<Ty> {
        let Some(&name) = path.last() else { return self.refuse(span, "this type has no name") };
        let text = self.text(name);
        let binding = self.look_up(Space::Types, text).filter(|_| path.len() == 1);
        match binding.map(|binding| binding.entity.clone()) {
            Some(Entity::Type(FAULTY)) => Err(Reported),
            Some(Entity::Type(ty)) if self.is_in_prelude() || self.native_name(text).is_none() => {
                Ok(ty)
            }
            Some(other @ (Entity::Variable(_) | Entity::Functions(_))) => {
                self.refuse(span, format!("`{text}` is {}, not a type", other.noun()))
            }
            _ if self.classes.root.is_some() => {
                self.class_at(path).map(|class| self.classes[class].ty)
            }
            _ => {
                let fault = error(span, format!("there is no type `{text}`"));
                let fault = self.with_suggestion(fault, text, Space::Types);
                Err(self.report(fault))
            }
        }
    }

    /// The type of a declarator whose declaration has the type `base`.
    pub(crate) fn shaped(&mut self, base: Ty, shapes: &[Id<Shape>], span: Span) -> Checked<Ty> {
        let mut ty = self.not_void(base, span)?;
        for &shape in shapes.iter().rev() {
            let form = match self.tree.get(shape) {
                Shape::Sized { length } => self.sized(length, ty)?,
                Shape::Pointer {} => Type::Pointer(ty),
                _ => Type::Array(ty),
            };
            ty = self.types.intern(form);
        }
        self.bounded(ty, span)
    }

    pub(crate) fn bounded(&mut self, ty: Ty, span: Span) -> Checked<Ty> {
        let inner = |&outer: &Ty| match self.types[outer] {
            Type::Pointer(target) => Some(target),
            other => other.element(),
        };
        let unnamed =
            std::iter::successors(Some(ty), inner).take_while(|&part| !self.types.has_name(part));
        if unnamed.take(MOST_DIMENSIONS + 2).count() > MOST_DIMENSIONS + 1 {
            return self.refuse(span, format!("a type has at most {MOST_DIMENSIONS} dimensions"));
        }
        Ok(ty)
    }

    /// For a form that makes a type like no other. Its parts are still to be completed.
    fn new_distinct_type(&mut self, written: Id<nodes::Type>, name: Option<&str>) -> Option<Ty> {
        let form = match self.tree.get(written) {
            nodes::Type::Record { .. } => Type::Record,
            nodes::Type::Structure { .. } => Type::Structure,
            nodes::Type::Enumeration { .. } => Type::Enumeration,
            nodes::Type::Array { .. } if self.rules.array_types_are_distinct => Type::Array(FAULTY),
            _ => return None,
        };
        Some(self.types.distinct(form, name))
    }

    fn complete_type(&mut self, ty: Ty, written: Id<nodes::Type>) -> Checked<()> {
        match self.tree.get(written) {
            nodes::Type::Record { fields } | nodes::Type::Structure { fields } => {
                let fields = descend(|| self.record_fields(&fields));
                self.types.complete(ty, self.types[ty], fields);
            }
            nodes::Type::Array { of } => {
                let element = descend(|| self.value_type(of))?;
                self.types.complete(ty, Type::Array(element), Vec::new());
            }
            nodes::Type::Enumeration { names } => {
                let mut constants = Vec::new();
                for (number, name) in (0..).zip(names) {
                    self.declare_constant(name, ty, Constant::Int(number));
                    constants.push(RecordField { name: self.text(name).to_owned(), ty });
                }
                self.types.complete(ty, Type::Enumeration, constants);
            }
            _ => {}
        }
        Ok(())
    }

    /// Declares the integers of an `item.constants`.
    pub(crate) fn declare_constants(&mut self, declarators: &[Id<Declarator>]) {
        let mut next: i64 = 0;
        for &declarator in declarators {
            let Declarator::Declarator { name, value, .. } = self.tree.get(declarator) else {
                continue;
            };
            if let Some(Ok((number, _))) = value.map(|value| self.ordinal_constant(value)) {
                next = number;
            }
            let constant = self.converted_constant(&Constant::Int(next), INT);
            self.declare_constant(name, INT, constant.unwrap_or(Constant::Int(next)));
            next = next.wrapping_add(1);
        }
    }

    fn declare_constant(&mut self, name: Token, ty: Ty, constant: Constant) {
        let text = self.text(name);
        let held = self.kernel_type(ty);
        let var = self.kernel.variable(text, held, Storage::Global);
        let variable = self.add_variable(Variable {
            name: text.to_owned(),
            ty,
            var,
            change: Change::Never,
            is_by_reference: false,
            constant: Some(constant),
        });
        self.declare(name, Entity::Variable(variable));
    }

    fn record_fields(&mut self, items: &[Id<Item>]) -> Vec<RecordField> {
        let mut fields = Vec::new();
        let mut places = FxHashMap::default();
        for &item in items {
            let Item::Variables { of: Some(of), declarators, .. } = self.tree.get(item) else {
                self.report(error(
                    self.tree.span(item),
                    "a record holds only fields with their types",
                ));
                continue;
            };
            let base = self.written_type(of);
            for declarator in declarators {
                let Declarator::Declarator { name, shapes, value } = self.tree.get(declarator)
                else {
                    continue;
                };
                if let Some(value) = value {
                    self.report(error(
                        self.tree.span(value),
                        "a field of a record has no first value",
                    ));
                }
                if let Some(earlier) = places.insert(self.key(name), name.span) {
                    self.report_twice(name, earlier);
                }
                let ty =
                    base.and_then(|base| self.shaped(base, &shapes, name.span)).unwrap_or(FAULTY);
                self.note_type(declarator, ty);
                fields.push(RecordField { name: self.key(name), ty });
            }
        }
        fields
    }

    /// Declares types that may name each other.
    pub(crate) fn declare_types(&mut self, row: &[(Token, Id<nodes::Type>)]) {
        let mut places = FxHashMap::default();
        let mut distinct = Vec::new();
        let mut aliases = FxHashMap::default();
        for &(name, written) in row {
            if let Some(earlier) = places.insert(self.key(name), name.span) {
                self.report_twice(name, earlier);
            } else if let Some(ty) = self.new_distinct_type(written, Some(self.text(name))) {
                self.declare(name, Entity::Type(ty));
                distinct.push((name, ty, written));
            } else {
                aliases.insert(self.key(name), Alias { name, written, is_under_way: false });
            }
        }
        // The constants of an enumeration may be the bounds of the types beside it.
        let (enumerations, others): (Vec<_>, Vec<_>) =
            distinct.into_iter().partition(|&(_, ty, _)| self.types[ty] == Type::Enumeration);
        for (_, ty, written) in enumerations {
            self.complete_type(ty, written).ok();
        }
        for &(name, _) in row {
            self.resolve_alias(&self.key(name), &mut aliases).ok();
        }
        for &(_, ty, written) in &others {
            self.complete_type(ty, written).ok();
        }
        let mut finite = FxHashSet::default();
        for (name, ty, _) in others {
            if self.holds_itself(ty, &mut FxHashSet::default(), &mut finite) {
                let fault = error(name.span, format!("`{}` holds itself", self.text(name)));
                self.report(fault.hint("a pointer to it can be a field"));
                self.types.complete(ty, Type::Structure, Vec::new());
            }
        }
    }

    /// Declares an alias of the row, after those that it names.
    fn resolve_alias(&mut self, key: &str, aliases: &mut FxHashMap<String, Alias>) -> Checked<()> {
        let Some(alias) = aliases.get_mut(key) else { return Ok(()) };
        let Alias { name, written, is_under_way } = *alias;
        if is_under_way {
            let fault =
                error(name.span, format!("the type `{}` is defined by itself", self.text(name)));
            return Err(self.report(with_earlier(fault, self.tree.span(written), "")));
        }
        alias.is_under_way = true;
        let named = self.innermost_name(written).map(|inner| self.key(inner));
        let ready = named.map_or(Ok(()), |named| descend(|| self.resolve_alias(&named, aliases)));
        let ty = ready.and_then(|()| self.type_or_subrange(written));
        aliases.remove(key);
        self.declare(name, Entity::Type(ty.unwrap_or(FAULTY)));
        ty.map(drop)
    }

    fn innermost_name(&self, mut written: Id<nodes::Type>) -> Option<Token> {
        loop {
            written = match self.tree.get(written) {
                nodes::Type::Named { path } => return path.first().copied(),
                nodes::Type::Array { of }
                | nodes::Type::Sized { of, .. }
                | nodes::Type::Ranged { of, .. }
                | nodes::Type::Indexed { of, .. }
                | nodes::Type::Shaped { of, .. }
                | nodes::Type::Pointer { to: of } => of,
                _ => return None,
            };
        }
    }

    /// Whether a value of this type would be endless. `open` has the types that lead to it.
    fn holds_itself(&self, ty: Ty, open: &mut FxHashSet<Ty>, finite: &mut FxHashSet<Ty>) -> bool {
        if !self.types[ty].is_aggregate() || finite.contains(&ty) {
            return false;
        } else if !open.insert(ty) {
            return true;
        }
        let fields = self.types.fields(ty).iter().map(|field| field.ty);
        let mut parts = fields.chain(self.types[ty].element());
        let is_endless = parts.any(|part| descend(|| self.holds_itself(part, open, finite)));
        if !is_endless {
            finite.insert(ty);
        }
        is_endless
    }
}

#[derive(Clone, Copy)]
struct Alias {
    name: Token,
    written: Id<nodes::Type>,
    is_under_way: bool,
}
