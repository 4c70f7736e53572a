//! The values.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

use crate::Weight;

/// A value of any of the languages.
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// `()`.
    #[default]
    Unit,
    /// `true` or `false`.
    Bool(bool),
    /// Of 63 bits.
    Int(i64),
    /// A byte.
    Char(u8),
    /// A double.
    Float(f64),
    /// A mutable row of bytes.
    String(Rc<Text>),
    /// A constructor with no field.
    Constant(Rc<Shape>),
    /// Anything that has fields.
    Block(Rc<Block>),
    /// A closure, in the form that its machine gives it.
    Function(Rc<dyn Function>),
}

/// A closure of one of the machines.
pub trait Function: Any {
    /// Whether both have one code and one environment. Each mention of a named function makes a
    /// closure, so the address does not say.
    fn is_same(&self, other: &Value) -> bool;
}

impl std::fmt::Debug for dyn Function {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("<fun>")
    }
}

/// The content of a string.
#[derive(Debug)]
pub struct Text {
    /// They may change, but not in number.
    pub bytes: RefCell<Vec<u8>>,
    _weight: Weight,
}

/// A tuple, a location, an array, a data value or an object.
#[derive(Debug)]
pub struct Block {
    /// What it is.
    pub shape: Rc<Shape>,
    /// They may change, but not in number.
    pub fields: RefCell<Vec<Value>>,
    _weight: Weight,
}

/// What the blocks of one constructor have in common.
#[derive(Clone, Debug, Default)]
pub struct Shape {
    /// How its values print.
    pub kind: Kind,
    /// That of the constructor or of the class.
    pub name: String,
    /// The index of the constructor or of the class.
    pub tag: u32,
    /// Those of a record.
    pub field_names: Vec<String>,
    /// Whether a field may change.
    pub is_mutable: bool,
}

/// The sorts of block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// `(1, 2)`.
    #[default]
    Tuple,
    /// `ref 1`.
    Location,
    /// `[|1; 2|]`.
    Array,
    /// `[1; 2]`.
    List,
    /// `Some 1`.
    Variant,
    /// `{x = 1}`.
    Record,
    /// `C(1, 2)`.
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
    /// A new block.
    pub fn block(shape: Rc<Shape>, fields: Vec<Value>) -> Value {
        let weight = Weight::of(size_of_val(&fields[..]));
        Value::Block(Rc::new(Block { shape, fields: RefCell::new(fields), _weight: weight }))
    }

    /// A new block or, with no field, a constant.
    pub fn constructed(shape: Rc<Shape>, fields: Vec<Value>) -> Value {
        if fields.is_empty() { Value::Constant(shape) } else { Value::block(shape, fields) }
    }

    /// A new tuple.
    pub fn tuple(parts: Vec<Value>) -> Value {
        Value::block(TUPLE.with(Rc::clone), parts)
    }

    /// A new location.
    pub fn location(content: Value) -> Value {
        Value::block(LOCATION.with(Rc::clone), vec![content])
    }

    /// A new array.
    pub fn array(items: Vec<Value>) -> Value {
        Value::block(ARRAY.with(Rc::clone), items)
    }

    /// A new string.
    pub fn string(bytes: Vec<u8>) -> Value {
        Value::String(Rc::new(Text {
            _weight: Weight::of(bytes.len()),
            bytes: RefCell::new(bytes),
        }))
    }

    /// Its block, if it is one.
    pub fn as_block(&self) -> Option<&Rc<Block>> {
        if let Value::Block(block) = self { Some(block) } else { None }
    }

    /// Its block, if it is one of this kind.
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

    /// Its closure, if it is a function of the machine whose closures are `T`.
    pub fn as_function<T: 'static>(&self) -> Option<&T> {
        if let Value::Function(function) = self {
            (&**function as &dyn Any).downcast_ref()
        } else {
            None
        }
    }
}

impl Block {
    /// The value of a field, if it has that one.
    pub fn get(&self, index: usize) -> Option<Value> {
        self.fields.borrow().get(index).cloned()
    }

    /// Changes a field. `None` if it lacks that one.
    pub fn set(&self, index: usize, value: Value) -> Option<()> {
        let old =
            self.fields.borrow_mut().get_mut(index).map(|field| std::mem::replace(field, value));
        old.map(drop)
    }

    /// The number of its fields.
    pub fn length(&self) -> usize {
        self.fields.borrow().len()
    }
}

impl Drop for Block {
    /// A list of a million items is a million calls deep.
    fn drop(&mut self) {
        crate::descend(|| self.fields.get_mut().clear());
    }
}
