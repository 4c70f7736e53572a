//! Writing a value, guided by its type.
//!
//! Pairs, locations and objects are written as in the course. From a data value inwards, everything
//! is written as in OCaml.
//!
//! Each `unsafe fn` here has one contract: a word that comes with a type is a value of that type, and
//! is not stale. The parts of such a value, which wait as tasks, then keep the contract too.

#![allow(unsafe_code)]
#![allow(unsafe_op_in_unsafe_fn, reason = "one contract covers the file")]

use std::borrow::Cow;
use std::io::{self, Write};

use etape_gc::Word;
use rustc_hash::FxHashSet;

use super::ints::decode;
use super::raw::{Object, constructor_of};
use crate::Verified;
use crate::bytecode::{ClassId, Constructor, Module, Type, TypeId};
use crate::text::{quoted_char, quoted_string};
use crate::verify::{Classes, Types};

pub(super) struct Printer<'a, 'source> {
    module: &'source Module,
    classes: &'source Classes,
    types: &'a mut Cow<'source, Types>,
    out: &'a mut dyn Write,
    /// The steps that are left.
    patience: u64,
    /// What is still to be written, last first.
    pending: Vec<Task<'source>>,
    /// The mutable objects that are being written. Every cycle goes through one.
    open: FxHashSet<Object>,
}

/// Why a value was not written to its end.
pub(super) enum Cut {
    Output(io::Error),
    TooLong,
}

enum Task<'source> {
    Text(&'source str),
    Value(Word, TypeId, Context),
    /// The items of an array from this index.
    Items(Object, usize, TypeId),
    /// A list that follows an item.
    Tail(Word, TypeId),
    Close(Object),
}

#[derive(Clone, Copy, PartialEq)]
enum Context {
    /// The whole value, where a string is written raw.
    Top,
    Course,
    OCaml,
    /// After a constructor, where all but an atom needs parentheses.
    Argument,
}

impl<'a, 'source> Printer<'a, 'source> {
    pub(super) fn new(
        source: &'source Verified,
        types: &'a mut Cow<'source, Types>,
        out: &'a mut dyn Write,
        patience: u64,
    ) -> Printer<'a, 'source> {
        Printer {
            module: source.module(),
            classes: &source.classes,
            types,
            out,
            patience,
            pending: Vec::new(),
            open: FxHashSet::default(),
        }
    }

    pub(super) unsafe fn print(mut self, word: Word, ty: TypeId) -> Result<(), Cut> {
        self.value(word, ty, Context::Top)?;
        while let Some(task) = self.pending.pop() {
            self.patience = self.patience.checked_sub(1).ok_or(Cut::TooLong)?;
            match task {
                Task::Text(text) => self.out.write_all(text.as_bytes())?,
                Task::Value(word, ty, context) => self.value(word, ty, context)?,
                Task::Items(array, index, item) => self.items(array, index, item),
                Task::Tail(list, ty) => self.cell("; ", list, ty),
                Task::Close(object) => drop(self.open.remove(&object)),
            }
        }
        Ok(())
    }

    unsafe fn value(&mut self, word: Word, ty: TypeId, context: Context) -> io::Result<()> {
        let ty = self.types.widened(ty);
        if self.is_mutable(word, ty) {
            let object = Object::at(word);
            if !self.open.insert(object) {
                return self.out.write_all(b"<cycle>");
            }
            self.pending.push(Task::Close(object));
        }

        let in_course = matches!(context, Context::Top | Context::Course);
        let inner = if in_course { Context::Course } else { Context::OCaml };
        match self.types[ty].clone() {
            Type::Never | Type::Unit | Type::Parameter(_) => self.atom("()", context)?,
            Type::Bool => self.atom(word != 0, context)?,
            Type::Int => self.atom(decode(word), context)?,
            Type::Char => self.atom(quoted_char(decode(word) as u8), context)?,
            Type::Float => {
                self.atom(etape_native::literals::float(f64::from_bits(word)), context)?
            }
            Type::String if context == Context::Top => {
                self.out.write_all(Object::at(word).bytes())?
            }
            Type::String => self.atom(quoted_string(Object::at(word).bytes()), context)?,
            Type::Function(..) => self.atom("<fun>", context)?,
            Type::Tuple(parts) => {
                let opening = if in_course && parts.len() == 2 { "Pair(" } else { "(" };
                let part = |(index, ty)| Task::Value(Object::at(word).get(index), ty, inner);
                self.row(opening, parts.into_iter().enumerate().map(part));
            }
            Type::Ref(content) => {
                let (before, after) = if in_course { ("ref ", "") } else { ("{contents = ", "}") };
                let content = Task::Value(Object::at(word).get(0), content, inner);
                self.next([Task::Text(before), content, Task::Text(after)]);
            }
            Type::Array(item) => {
                self.next([
                    Task::Text("[|"),
                    Task::Items(Object::at(word), 0, item),
                    Task::Text("|]"),
                ]);
            }
            Type::Object(_) => self.object(Object::at(word)),
            Type::Data(..) | Type::Case(..) => self.data(word, ty, context),
        }
        Ok(())
    }

    fn atom(&mut self, atom: impl ToString, context: Context) -> io::Result<()> {
        match atom.to_string() {
            text if context == Context::Argument && text.starts_with('-') => {
                write!(self.out, "({text})")
            }
            text => self.out.write_all(text.as_bytes()),
        }
    }

    unsafe fn is_mutable(&self, word: Word, ty: TypeId) -> bool {
        match self.types[ty] {
            Type::Ref(_) | Type::Array(_) | Type::Object(_) => true,
            Type::Data(..) => self.constructor(word, ty).fields.iter().any(|field| field.mutable),
            _ => false,
        }
    }

    /// A field that holds a location shows what is in it, as in the course.
    unsafe fn object(&mut self, object: Object) {
        let class = ClassId(object.header().tag().into());
        let mut fields = Vec::new();
        for (index, &(ty, _)) in self.classes[class].fields.iter().enumerate() {
            let word = object.get(index);
            fields.push(match self.types[ty] {
                Type::Ref(content) => {
                    Task::Value(Object::at(word).get(0), content, Context::Course)
                }
                _ => Task::Value(word, ty, Context::Course),
            });
        }
        self.row("(", fields);
        self.pending.push(Task::Text(&self.module.classes[class.index()].name));
    }

    unsafe fn data(&mut self, word: Word, ty: TypeId, context: Context) {
        if self.types.data_of(ty).is_some_and(|data| self.module.is_list(data)) {
            self.pending.push(Task::Text("]"));
            self.cell("", word, ty);
            return self.pending.push(Task::Text("["));
        }
        let Constructor { name, fields } = self.constructor(word, ty);
        if fields.is_empty() {
            return self.pending.push(Task::Text(name));
        }

        let is_record = self.types.constructors(self.module, ty).len() == 1
            && fields.iter().all(|field| !field.name.is_empty());
        let inner = if is_record || fields.len() > 1 { Context::OCaml } else { Context::Argument };
        let values = Vec::from_iter(fields.iter().enumerate().map(|(index, field)| {
            Task::Value(Object::at(word).get(index), self.field_type(ty, field.ty), inner)
        }));
        if is_record {
            self.pending.push(Task::Text("}"));
            for (index, (field, value)) in fields.iter().zip(values).enumerate().rev() {
                let before = Task::Text(if index == 0 { "{" } else { "; " });
                self.next([before, Task::Text(&field.name), Task::Text(" = "), value]);
            }
            return;
        }

        let (opening, closing) = if context == Context::Argument { ("(", ")") } else { ("", "") };
        self.pending.push(Task::Text(closing));
        if fields.len() > 1 {
            self.row("(", values)
        } else {
            self.pending.extend(values)
        }
        self.next([Task::Text(opening), Task::Text(name), Task::Text(" ")]);
    }

    /// The first item of a list, if it has one, and then the others.
    unsafe fn cell(&mut self, before: &'source str, list: Word, ty: TypeId) {
        let Some(cell) = Object::behind(list) else { return };
        let item = self.field_type(ty, self.constructor(list, ty).fields[0].ty);
        let head = Task::Value(cell.get(0), item, Context::OCaml);
        self.next([Task::Text(before), head, Task::Tail(cell.get(1), ty)]);
    }

    unsafe fn items(&mut self, array: Object, index: usize, item: TypeId) {
        if index < array.header().length() {
            let before = Task::Text(if index == 0 { "" } else { "; " });
            let value = Task::Value(array.get(index), item, Context::OCaml);
            self.next([before, value, Task::Items(array, index + 1, item)]);
        }
    }

    unsafe fn constructor(&self, word: Word, ty: TypeId) -> &'source Constructor {
        &self.types.constructors(self.module, ty)[constructor_of(word)]
    }

    fn field_type(&mut self, owner: TypeId, declared: TypeId) -> TypeId {
        self.types.to_mut().instantiate(owner, declared)
    }

    /// The opening, the values with commas between them, and a closing parenthesis.
    fn row(&mut self, opening: &'source str, values: impl IntoIterator<Item = Task<'source>>) {
        let mut tasks = vec![Task::Text(opening)];
        for (index, value) in values.into_iter().enumerate() {
            if index > 0 {
                tasks.push(Task::Text(", "));
            }
            tasks.push(value);
        }
        tasks.push(Task::Text(")"));
        self.next(tasks);
    }

    /// Puts tasks, given in reading order, before the pending ones.
    fn next(
        &mut self,
        tasks: impl IntoIterator<Item = Task<'source>, IntoIter: DoubleEndedIterator>,
    ) {
        self.pending.extend(tasks.into_iter().rev());
    }
}

impl From<io::Error> for Cut {
    fn from(error: io::Error) -> Cut {
        Cut::Output(error)
    }
}
