//! The values.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use crate::Weight;

#[derive(Clone, Debug, Default)]
pub enum Value {
    #[default]
    Unit,
    Bool(bool),
    Int(i64),
    Char(u8),
    Float(f64),
    String(Rc<Text>),
    /// A constructor with no field.
    Constant(Rc<Shape>),
    Block(Rc<Block>),
    /// A closure, in the form that its machine gives it.
    Function(Rc<dyn Any>),
}

#[derive(Debug)]
pub struct Text {
    pub bytes: RefCell<Vec<u8>>,
    _weight: Weight,
}

#[derive(Debug)]
pub struct Block {
    pub shape: Rc<Shape>,
    pub fields: RefCell<Vec<Value>>,
    _weight: Weight,
}

/// What the blocks of one constructor have in common.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub kind: Kind,
    pub name: String,
    /// The index of the constructor or of the class.
    pub tag: u32,
    /// Those of a record.
    pub field_names: Vec<String>,
    pub is_mutable: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Tuple,
    Location,
    Array,
    List,
    Variant,
    Record,
    Object,
    /// Of a type whose definition a program may not see.
    Abstract,
}

thread_local! {
    static TUPLE: Rc<Shape> = Rc::default();
    static LOCATION: Rc<Shape> = mutable(Kind::Location, vec!["contents".to_owned()]);
    static ARRAY: Rc<Shape> = mutable(Kind::Array, Vec::new());
}

fn mutable(kind: Kind, field_names: Vec<String>) -> Rc<Shape> {
    Rc::new(Shape { kind, field_names, is_mutable: true, ..Shape::default() })
}

impl Value {
    pub fn block(shape: Rc<Shape>, fields: Vec<Value>) -> Value {
        let weight = Weight::of(size_of_val(&fields[..]));
        Value::Block(Rc::new(Block { shape, fields: RefCell::new(fields), _weight: weight }))
    }

    pub fn constructed(shape: Rc<Shape>, fields: Vec<Value>) -> Value {
        if fields.is_empty() { Value::Constant(shape) } else { Value::block(shape, fields) }
    }

    pub fn tuple(parts: Vec<Value>) -> Value {
        Value::block(TUPLE.with(Rc::clone), parts)
    }

    pub fn location(content: Value) -> Value {
        Value::block(LOCATION.with(Rc::clone), vec![content])
    }

    pub fn array(items: Vec<Value>) -> Value {
        Value::block(ARRAY.with(Rc::clone), items)
    }

    pub fn string(bytes: Vec<u8>) -> Value {
        Value::String(Rc::new(Text {
            _weight: Weight::of(bytes.len()),
            bytes: RefCell::new(bytes),
        }))
    }

    pub fn as_block(&self) -> Option<&Rc<Block>> {
        if let Value::Block(block) = self { Some(block) } else { None }
    }

    pub fn of_kind(&self, kind: Kind) -> Option<&Rc<Block>> {
        self.as_block().filter(|block| block.shape.kind == kind)
    }

    /// The index of its constructor or class.
    pub fn tag(&self) -> Option<u32> {
        match self {
            Value::Constant(shape) => Some(shape.tag),
            _ => Some(self.as_block()?.shape.tag),
        }
    }

    pub fn as_function<T: 'static>(&self) -> Option<&T> {
        if let Value::Function(function) = self { function.downcast_ref() } else { None }
    }
}

impl Block {
    pub fn get(&self, index: usize) -> Option<Value> {
        self.fields.borrow().get(index).cloned()
    }

    pub fn set(&self, index: usize, value: Value) -> Option<()> {
        let old =
            self.fields.borrow_mut().get_mut(index).map(|field| std::mem::replace(field, value));
        old.map(drop)
    }

    pub fn length(&self) -> usize {
        self.fields.borrow().len()
    }
}

impl Drop for Block {
    /// A list of a million items is a million calls deep.
    fn drop(&mut self) {
        etape_ast::descend(|| self.fields.get_mut().clear());
    }
}
