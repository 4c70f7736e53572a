//! What all the segments of a program share: layouts, static objects and lists of roots.

use etape_gc::Form;
use rustc_hash::FxHashMap;

use super::TooLarge;
use crate::Verified;
use crate::bytecode::{Constructor, StringId, Type, TypeId};
use crate::register::{
    Kind, Layout, Program, Register, RootLink, RootList, StaticObject, Trap, Value,
};
use crate::verify::StackId;

pub(super) struct Tables<'a> {
    source: &'a Verified,
    pub(super) program: Program,
    /// For each data type, how many of its constructors have fields.
    boxed: Vec<usize>,
    /// For each stack of the verifier.
    stacks: Vec<StackFacts>,
    layouts: FxHashMap<Layout, usize>,
    root_links: FxHashMap<RootLink, u32>,
    strings: FxHashMap<StringId, Value>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct StackFacts {
    /// Its slots that hold pointers.
    pub(super) roots: RootList,
    /// Whether a slot has the type `never`, so that no run has this stack.
    pub(super) is_impossible: bool,
}

impl<'a> Tables<'a> {
    pub(super) fn new(source: &'a Verified) -> Result<Tables<'a>, TooLarge> {
        let module = source.module();
        let boxed = |constructors: &[Constructor]| {
            constructors.iter().filter(|constructor| !constructor.fields.is_empty()).count()
        };
        let mut tables = Tables {
            source,
            program: Program::default(),
            boxed: module.data.iter().map(|data| boxed(&data.constructors)).collect(),
            stacks: Vec::new(),
            layouts: FxHashMap::default(),
            root_links: FxHashMap::default(),
            strings: FxHashMap::default(),
        };
        tables.program.global_kinds = module.globals.iter().map(|g| tables.kind(g.ty)).collect();
        for stack in source.stacks.all() {
            tables.add_stack(stack);
        }
        for trap in Trap::ALL {
            tables.add_exception(trap)?;
        }
        Ok(tables)
    }

    /// A type and its subtypes have the same kind, but for `never`, which has no value.
    pub(super) fn kind(&self, ty: TypeId) -> Kind {
        match self.source.types[ty] {
            Type::Float => Kind::Float,
            Type::Never | Type::Unit | Type::Bool | Type::Int | Type::Char => Kind::Int,
            Type::Data(..) | Type::Case(..) if self.boxed_constructors(ty) == 0 => Kind::Int,
            _ => Kind::Pointer,
        }
    }

    pub(super) fn boxed_constructors(&self, ty: TypeId) -> usize {
        self.source.types.data_of(ty).map_or(0, |data| self.boxed[data.index()])
    }

    pub(super) fn stack(&self, stack: StackId) -> StackFacts {
        self.stacks[stack.index()]
    }

    pub(super) fn form(&mut self, layout: Layout, tag: u32) -> Result<Form, TooLarge> {
        let index = *self.layouts.entry(layout).or_insert_with_key(|layout| {
            self.program.layouts.push(layout.clone());
            self.program.layouts.len() - 1
        });
        // The verifier's limits keep constructors and classes within a tag.
        Form::new(index, tag as u16).ok_or(TooLarge::Layouts)
    }

    pub(super) fn add_static(&mut self, object: StaticObject) -> Value {
        self.program.statics.push(object);
        Value::Static(self.program.statics.len() as u32 - 1)
    }

    pub(super) fn string(&mut self, id: StringId) -> Result<Value, TooLarge> {
        if let Some(&string) = self.strings.get(&id) {
            return Ok(string);
        }
        let string = self.add_string(&self.source.module().strings[id.index()])?;
        self.strings.insert(id, string);
        Ok(string)
    }

    pub(super) fn with_root(&mut self, rest: RootList, register: Register) -> RootList {
        let link = RootLink { register, rest };
        Some(*self.root_links.entry(link).or_insert_with(|| {
            self.program.roots.push(link);
            self.program.roots.len() as u32 - 1
        }))
    }

    fn add_string(&mut self, bytes: &[u8]) -> Result<Value, TooLarge> {
        let form = self.form(Layout::String, 0)?;
        Ok(self.add_static(StaticObject::String(form, bytes.to_vec())))
    }

    fn add_stack(&mut self, stack: StackId) {
        let stacks = &self.source.stacks;
        let mut facts = StackFacts::default();
        if let Some((below, top)) = stacks.split(stack) {
            facts = self.stack(below);
            facts.is_impossible |= self.source.types[top] == Type::Never;
            if self.kind(top) == Kind::Pointer {
                facts.roots = self.with_root(facts.roots, Register(stacks.depth(below)));
            }
        }
        self.stacks.push(facts);
        // One more, since even a procedure with an empty stack is given a first register.
        self.program.widest_frame = self.program.widest_frame.max(stacks.depth(stack) + 1);
    }

    /// The exceptions of the machine are static, so that a fault never needs to allocate.
    fn add_exception(&mut self, trap: Trap) -> Result<(), TooLarge> {
        let module = self.source.module();
        let (name, argument) = trap.exception();
        let declared =
            module.exceptions.map_or(&[][..], |id| &module.data[id.index()].constructors);
        let Some((index, constructor)) = (0..).zip(declared).find(|(_, c)| c.name == name) else {
            return Ok(());
        };
        let exception = match (argument, constructor.fields.as_slice()) {
            (None, []) => Value::Int(index.into()),
            (Some(why), [field])
                if !field.mutable && self.source.types[field.ty] == Type::String =>
            {
                let form = self.form(Layout::Fields(vec![Kind::Pointer]), index)?;
                let why = self.add_string(why.as_bytes())?;
                self.add_static(StaticObject::Fields(form, vec![why]))
            }
            _ => return Ok(()),
        };
        self.program.exceptions.push((trap, exception));
        Ok(())
    }
}
