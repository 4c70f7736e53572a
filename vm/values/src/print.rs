//! Writing a value.

use std::io::Write;
use std::rc::Rc;

use etape_native::literals;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Block, Fault, Kind, Value, descend};

/// A way to write values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `Pair(1, ref 2)`. From a data value inwards, it gives way to OCaml's.
    Course,
    /// `(1, {contents = 2})`.
    OCaml,
}

/// Names the blocks that can change `ℓ1`, `ℓ2`…, in the order in which it first sees them.
#[derive(Default)]
pub struct Locations {
    numbers: FxHashMap<*const Block, usize>,
    /// Holding them keeps their addresses from being used again.
    pub all: Vec<Rc<Block>>,
}

/// How a caller writes the functions of its machine.
type FunctionText<'a> = &'a dyn Fn(&Value) -> String;

/// A value in a trace or a derivation is cut after this many parts.
const BRIEF: u64 = 16;

impl Value {
    pub(crate) fn write(
        &self,
        notation: Notation,
        patience: u64,
        out: &mut dyn Write,
    ) -> Result<(), Fault> {
        Printer::new(out, patience).value(self, notation, false)
    }

    /// Cut with `…` after so many parts.
    pub fn text(&self, notation: Notation, most_parts: u64) -> String {
        cut(|out| self.write(notation, most_parts, out))
    }
}

impl Locations {
    /// The name of a block, which it gets now if it has none.
    pub fn name(&mut self, block: &Rc<Block>) -> String {
        let number = self.numbers.entry(Rc::as_ptr(block)).or_insert_with(|| {
            self.all.push(block.clone());
            self.all.len()
        });
        format!("ℓ{number}")
    }

    /// A short text, in which what can change is only named.
    pub fn text(&mut self, value: &Value, function: FunctionText) -> String {
        cut(|out| {
            Printer { naming: Some((self, function)), ..Printer::new(out, BRIEF) }.value(
                value,
                Notation::Course,
                false,
            )
        })
    }

    /// Such as `ℓ1 ↦ 3`.
    pub fn content(&mut self, block: &Rc<Block>, function: FunctionText) -> String {
        let name = self.name(block);
        let content = match block.get(0).filter(|_| block.shape.kind == Kind::Location) {
            Some(content) => self.text(&content, function),
            None => cut(|out| {
                Printer { naming: Some((self, function)), ..Printer::new(out, BRIEF) }.block(
                    block,
                    Notation::OCaml,
                    false,
                )
            }),
        };
        format!("{name} ↦ {content}")
    }
}

fn cut(write: impl FnOnce(&mut Vec<u8>) -> Result<(), Fault>) -> String {
    let mut bytes = Vec::new();
    let is_whole = write(&mut bytes).is_ok();
    String::from_utf8_lossy(&bytes).into_owned() + if is_whole { "" } else { "…" }
}

struct Printer<'a> {
    out: &'a mut dyn Write,
    patience: u64,
    /// The mutable blocks that are being written. Every cycle goes through one.
    open: FxHashSet<*const Block>,
    naming: Option<(&'a mut Locations, FunctionText<'a>)>,
}

impl<'a> Printer<'a> {
    fn new(out: &'a mut dyn Write, patience: u64) -> Self {
        Printer { out, patience, open: FxHashSet::default(), naming: None }
    }

    fn put(&mut self, text: &str) -> Result<(), Fault> {
        Ok(self.out.write_all(text.as_bytes())?)
    }

    /// After a constructor, as `is_argument`, all but an atom needs parentheses.
    fn value(&mut self, value: &Value, notation: Notation, is_argument: bool) -> Result<(), Fault> {
        self.patience = self.patience.checked_sub(1).ok_or(Fault::OutOfFuel)?;
        let atom = match (value, &mut self.naming) {
            (Value::Unit, _) => "()".to_owned(),
            (Value::Bool(truth), _) => truth.to_string(),
            (Value::Int(number), _) => number.to_string(),
            (Value::Char(code), _) => literals::quoted(&[*code], '\''),
            (Value::Float(number), _) => literals::float(*number),
            (Value::String(text), _) => literals::quoted(&text.bytes.borrow(), '"'),
            (Value::Constant(shape), _) if shape.kind == Kind::List => "[]".to_owned(),
            (Value::Constant(shape), _) => shape.name.clone(),
            (Value::Function(_), Some((_, text))) => text(value),
            (Value::Function(_), None) => "<fun>".to_owned(),
            (Value::Block(block), Some((names, _))) if block.shape.is_mutable => names.name(block),
            (Value::Block(block), _)
                if (block.shape.is_mutable || block.shape.kind == Kind::Object)
                    && !self.open.insert(Rc::as_ptr(block)) =>
            {
                "<cycle>".to_owned()
            }
            (Value::Block(block), _) => {
                descend(|| self.block(block, notation, is_argument))?;
                self.open.remove(&Rc::as_ptr(block));
                return Ok(());
            }
        };
        if is_argument && atom.starts_with('-') {
            self.put(&format!("({atom})"))
        } else {
            self.put(&atom)
        }
    }

    fn block(
        &mut self,
        block: &Rc<Block>,
        notation: Notation,
        is_argument: bool,
    ) -> Result<(), Fault> {
        let shape = &block.shape;
        let fields = block.fields.borrow();
        match (shape.kind, notation, &fields[..]) {
            (Kind::Abstract, ..) => self.put("<abstr>"),
            (Kind::Tuple, Notation::Course, [_, _]) => {
                self.row(["Pair(", ", ", ")"], fields.iter().cloned(), notation)
            }
            (Kind::Tuple, ..) => self.row(["(", ", ", ")"], fields.iter().cloned(), notation),
            (Kind::Location, Notation::Course, _) => {
                self.row(["ref ", "", ""], fields.iter().cloned(), notation)
            }
            (Kind::Array, ..) => {
                self.row(["[|", "; ", "|]"], fields.iter().cloned(), Notation::OCaml)
            }
            (Kind::List, ..) => {
                let cells = std::iter::successors(Some(block.clone()), |cell| {
                    cell.get(1)?.as_block().cloned()
                });
                self.row(["[", "; ", "]"], cells.filter_map(|cell| cell.get(0)), Notation::OCaml)
            }
            (Kind::Object, ..) => self.object(block),
            (Kind::Record | Kind::Location, ..) => {
                for (index, (name, field)) in
                    shape.field_names.iter().zip(fields.iter()).enumerate()
                {
                    self.put(&format!("{}{name} = ", if index == 0 { "{" } else { "; " }))?;
                    self.value(field, Notation::OCaml, false)?;
                }
                self.put("}")
            }
            (Kind::Variant, _, fields) => {
                self.put(&format!("{}{} ", if is_argument { "(" } else { "" }, shape.name))?;
                match fields {
                    [only] => self.value(only, Notation::OCaml, true)?,
                    _ => self.row(["(", ", ", ")"], fields.iter().cloned(), Notation::OCaml)?,
                }
                self.put(if is_argument { ")" } else { "" })
            }
        }
    }

    /// Its fields are locations, as in the course. Unless they are to be named, their content shows.
    fn object(&mut self, object: &Rc<Block>) -> Result<(), Fault> {
        let is_naming = self.naming.is_some();
        let content = |field: &Value| {
            field
                .of_kind(Kind::Location)
                .filter(|_| !is_naming)
                .and_then(|location| location.get(0))
        };
        let fields: Vec<Value> = object
            .fields
            .borrow()
            .iter()
            .map(|field| content(field).unwrap_or_else(|| field.clone()))
            .collect();
        self.row(
            [&format!("{}(", object.shape.name), ", ", ")"],
            fields.into_iter(),
            Notation::Course,
        )
    }

    fn row(
        &mut self,
        [opening, between, closing]: [&str; 3],
        values: impl Iterator<Item = Value>,
        notation: Notation,
    ) -> Result<(), Fault> {
        self.put(opening)?;
        for (index, value) in values.enumerate() {
            self.put(if index == 0 { "" } else { between })?;
            self.value(&value, notation, false)?;
        }
        self.put(closing)
    }
}
