//! Typed patterns in the few forms that matching needs: lists are `::` and `[]`, a record has all
//! its fields, and a range is a choice of characters.

use crate::{DataId, Literal, Meaning, Pattern, PatternId, TypeName, Typed, descend};

crate::indices! {
    /// An index into [`Shapes`].
    ShapeId,
}

/// What a pattern asks of a value.
#[derive(Clone, Debug)]
pub enum Shape<'a> {
    Any,
    /// Names what the inner shape matches. In a choice, both sides have the same binders.
    Bind(PatternId, ShapeId),
    Or(Vec<ShapeId>),
    Test(Head<'a>, Vec<ShapeId>),
}

/// The outermost form of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head<'a> {
    /// Of a variant, or the only one of a record.
    Constructor(DataId, u32),
    /// With no component, `()`.
    Tuple,
    Bool(bool),
    Int(i64),
    Char(u8),
    /// Its bits.
    Float(u64),
    String(&'a [u8]),
    /// Its length.
    Array(usize),
}

/// An arena of the shapes of some patterns of a program.
pub struct Shapes<'a> {
    typed: &'a Typed,
    shapes: Vec<Shape<'a>>,
}

impl ShapeId {
    /// The shape of `_`.
    pub const ANY: ShapeId = ShapeId(0);
}

impl<'a> std::ops::Index<ShapeId> for Shapes<'a> {
    type Output = Shape<'a>;

    fn index(&self, id: ShapeId) -> &Shape<'a> {
        &self.shapes[id.index()]
    }
}

impl<'a> Shapes<'a> {
    /// An arena that holds only [`ShapeId::ANY`].
    pub fn new(typed: &'a Typed) -> Self {
        Self { typed, shapes: vec![Shape::Any] }
    }

    /// What the pattern asks of a value; `None` if it is only for exceptions.
    pub fn of_value(&mut self, pattern: PatternId) -> Option<ShapeId> {
        self.side(pattern, false)
    }

    /// What the pattern asks of an exception, under `exception`.
    pub fn of_exception(&mut self, pattern: PatternId) -> Option<ShapeId> {
        self.side(pattern, true)
    }

    /// Keeps the sides of a pattern that are for exceptions, or those that are for values.
    fn side(&mut self, pattern: PatternId, of_exception: bool) -> Option<ShapeId> {
        match self.typed.program[pattern] {
            Pattern::Exception(inner) if of_exception => Some(self.shape(inner)),
            Pattern::Exception(_) => None,
            Pattern::Or(ref sides) => {
                let mut kept = Vec::new();
                for &side in sides {
                    if let Some(shape) = descend(|| self.side(side, of_exception)) {
                        kept.push(shape);
                    }
                }
                if kept.len() > 1 { Some(self.add(Shape::Or(kept))) } else { kept.first().copied() }
            }
            _ if of_exception => None,
            _ => Some(self.shape(pattern)),
        }
    }

    /// How many heads the type of this one has, if they can all be listed.
    pub fn span(&self, head: Head<'_>) -> Option<usize> {
        match head {
            Head::Constructor(DataId::EXCEPTION, _) => None,
            Head::Constructor(data, _) => Some(self.typed.data[data.index()].constructors.len()),
            Head::Tuple => Some(1),
            Head::Bool(_) => Some(2),
            Head::Char(_) => Some(256),
            Head::Int(_) | Head::Float(_) | Head::String(_) | Head::Array(_) => None,
        }
    }

    /// Whether it surely matches, and reads nothing that can change.
    pub fn is_inert(&self, id: ShapeId) -> bool {
        descend(|| match &self[id] {
            Shape::Any => true,
            &Shape::Bind(_, inner) => self.is_inert(inner),
            Shape::Or(_) => false,
            Shape::Test(head, parts) => {
                self.span(*head) == Some(1)
                    && !self.has_mutable_field(*head)
                    && parts.iter().all(|&part| self.is_inert(part))
            }
        })
    }

    /// The variables that it binds, in order.
    pub fn binders(&self, id: ShapeId) -> Vec<PatternId> {
        let mut pending = vec![id];
        let mut binders = Vec::new();
        while let Some(id) = pending.pop() {
            match &self[id] {
                Shape::Any => {}
                &Shape::Bind(binder, inner) => {
                    binders.push(binder);
                    pending.push(inner);
                }
                Shape::Or(sides) => pending.extend(sides.first()),
                Shape::Test(_, parts) => pending.extend(parts.iter().rev()),
            }
        }
        binders
    }

    fn has_mutable_field(&self, head: Head<'_>) -> bool {
        let Head::Constructor(data, _) = head else { return false };
        self.typed.data[data.index()].fields().iter().any(|field| field.mutable)
    }

    fn add(&mut self, shape: Shape<'a>) -> ShapeId {
        self.shapes.push(shape);
        ShapeId(self.shapes.len() as u32 - 1)
    }

    fn all(&mut self, patterns: &[PatternId]) -> Vec<ShapeId> {
        patterns.iter().map(|&pattern| self.shape(pattern)).collect()
    }

    fn shape(&mut self, id: PatternId) -> ShapeId {
        let typed = self.typed;
        descend(|| {
            let shape = match &typed.program[id] {
                Pattern::Any => return ShapeId::ANY,
                &(Pattern::Annotated(inner, _) | Pattern::Exception(inner)) => {
                    return self.shape(inner);
                }
                Pattern::Variable(_) => Shape::Bind(self.binder(id), ShapeId::ANY),
                &Pattern::Alias(inner, name) => Shape::Bind(self.binder(name), self.shape(inner)),
                Pattern::Or(sides) => Shape::Or(self.all(sides)),
                Pattern::Literal(literal) => Shape::Test(head_of(literal), Vec::new()),
                &Pattern::Range(first, last) => self.range(first, last),
                Pattern::Tuple(parts) => Shape::Test(Head::Tuple, self.all(parts)),
                Pattern::Array(parts) => Shape::Test(Head::Array(parts.len()), self.all(parts)),
                Pattern::List(items) => self.list(items),
                &Pattern::Construct(_, argument) => match self.construction(id, argument) {
                    Some(shape) => shape,
                    None => return ShapeId::ANY,
                },
                Pattern::Record(fields) => match self.record(id, fields) {
                    Some(shape) => shape,
                    None => return ShapeId::ANY,
                },
            };
            self.add(shape)
        })
    }

    /// The bounds may come in either order.
    fn range(&mut self, first: u8, last: u8) -> Shape<'a> {
        let mut sides = Vec::new();
        for code in first.min(last)..=first.max(last) {
            sides.push(self.add(Shape::Test(Head::Char(code), Vec::new())));
        }
        Shape::Or(sides)
    }

    fn binder(&self, variable: PatternId) -> PatternId {
        match self.typed.pattern_meanings[variable.index()] {
            Meaning::Variable(first) => first,
            _ => variable,
        }
    }

    fn list(&mut self, items: &[PatternId]) -> Shape<'a> {
        let mut list = Shape::Test(Head::Constructor(DataId::LIST, 0), Vec::new());
        for item in self.all(items).into_iter().rev() {
            list = Shape::Test(Head::Constructor(DataId::LIST, 1), vec![item, self.add(list)]);
        }
        list
    }

    fn data_of(&self, pattern: PatternId) -> Option<DataId> {
        match self.typed[self.typed.expand(self.typed.type_of_pattern(pattern))].name {
            TypeName::Data(data) => Some(data),
            _ => None,
        }
    }

    fn construction(&mut self, id: PatternId, argument: Option<PatternId>) -> Option<Shape<'a>> {
        let typed = self.typed;
        let data = self.data_of(id)?;
        let Meaning::Constructor(index) = typed.pattern_meanings[id.index()] else { return None };
        let arity = typed.data[data.index()].constructors.get(index as usize)?.fields.len();
        let parts = match argument.map(|argument| (argument, &typed.program[argument])) {
            Some((only, _)) if arity == 1 => vec![self.shape(only)],
            Some((_, Pattern::Tuple(parts))) if parts.len() == arity => self.all(parts),
            _ => vec![ShapeId::ANY; arity],
        };
        Some(Shape::Test(Head::Constructor(data, index), parts))
    }

    fn record(&mut self, id: PatternId, fields: &[(crate::Path, PatternId)]) -> Option<Shape<'a>> {
        let typed = self.typed;
        let data = self.data_of(id)?;
        let info = &typed.data[data.index()];
        let mut parts = vec![ShapeId::ANY; info.fields().len()];
        for (path, pattern) in fields {
            parts[info.field_named(&typed.program[path.name.name])?] = self.shape(*pattern);
        }
        Some(Shape::Test(Head::Constructor(data, 0), parts))
    }
}

fn head_of(literal: &Literal) -> Head<'_> {
    match *literal {
        Literal::Unit => Head::Tuple,
        Literal::Bool(value) => Head::Bool(value),
        Literal::Int(value) => Head::Int(value),
        Literal::Char(code) => Head::Char(code),
        // Adding zero turns -0 into 0, which it matches.
        Literal::Float(bits) => Head::Float((f64::from_bits(bits) + 0.0).to_bits()),
        Literal::String(ref text) => Head::String(text),
    }
}
