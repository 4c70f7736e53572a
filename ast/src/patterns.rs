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

    fn side(&mut self, pattern: PatternId, of_exception: bool) -> Option<ShapeId> {
        match self.typed.program[pattern] {
            Pattern::Exception(inner) => of_exception.then(|| self.shape(inner)),
            Pattern::Or(ref sides) => {
                let sides: Vec<ShapeId> = sides
                    .iter()
                    .filter_map(|&it| descend(|| self.side(it, of_exception)))
                    .collect();
                if sides.len() > 1 {
                    Some(self.add(Shape::Or(sides)))
                } else {
                    sides.first().copied()
                }
            }
            _ => (!of_exception).then(|| self.shape(pattern)),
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
                let is_mutable = matches!(head, Head::Constructor(data, _) if self.typed.data[data.index()].fields().iter().any(|it| it.mutable));
                self.span(*head) == Some(1)
                    && !is_mutable
                    && parts.iter().all(|&part| self.is_inert(part))
            }
        })
    }

    /// The variables that it binds, in order.
    pub fn binders(&self, id: ShapeId) -> Vec<PatternId> {
        let (mut pending, mut binders) = (vec![id], Vec::new());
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

    fn add(&mut self, shape: Shape<'a>) -> ShapeId {
        self.shapes.push(shape);
        ShapeId(self.shapes.len() as u32 - 1)
    }

    fn all(&mut self, patterns: &[PatternId]) -> Vec<ShapeId> {
        patterns.iter().map(|&pattern| self.shape(pattern)).collect()
    }

    fn shape(&mut self, id: PatternId) -> ShapeId {
        let typed = self.typed;
        let shape = descend(|| match &typed.program[id] {
            Pattern::Any => Err(ShapeId::ANY),
            &(Pattern::Annotated(inner, _) | Pattern::Exception(inner)) => Err(self.shape(inner)),
            Pattern::Variable(_) => Ok(Shape::Bind(self.binder(id), ShapeId::ANY)),
            &Pattern::Alias(inner, name) => Ok(Shape::Bind(self.binder(name), self.shape(inner))),
            Pattern::Or(sides) => Ok(Shape::Or(self.all(sides))),
            Pattern::Literal(literal) => Ok(Shape::Test(head_of(literal), Vec::new())),
            &Pattern::Range(first, last) => {
                let codes = first.min(last)..=first.max(last);
                Ok(Shape::Or(
                    codes.map(|code| self.add(Shape::Test(Head::Char(code), Vec::new()))).collect(),
                ))
            }
            Pattern::Tuple(parts) => Ok(Shape::Test(Head::Tuple, self.all(parts))),
            Pattern::Array(parts) => Ok(Shape::Test(Head::Array(parts.len()), self.all(parts))),
            Pattern::List(items) => Ok(self.list(items)),
            &Pattern::Construct(_, argument) => self.construction(id, argument).ok_or(ShapeId::ANY),
            Pattern::Record(fields) => self.record(id, fields).ok_or(ShapeId::ANY),
        });
        shape.map_or_else(|known| known, |shape| self.add(shape))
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
        let (typed, data) = (self.typed, self.data_of(id)?);
        let Meaning::Constructor(index) = typed.pattern_meanings[id.index()] else { return None };
        let arity = typed.data[data.index()].constructors.get(index as usize)?.fields.len();
        let parts = match argument.map(|it| (it, &typed.program[it])) {
            Some((only, _)) if arity == 1 => vec![self.shape(only)],
            Some((_, Pattern::Tuple(parts))) if parts.len() == arity => self.all(parts),
            _ => vec![ShapeId::ANY; arity],
        };
        Some(Shape::Test(Head::Constructor(data, index), parts))
    }

    fn record(&mut self, id: PatternId, fields: &[(crate::Path, PatternId)]) -> Option<Shape<'a>> {
        let (typed, data) = (self.typed, self.data_of(id)?);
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
