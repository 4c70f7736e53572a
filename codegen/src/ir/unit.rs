//! The variables, types and strings that the nodes of a program refer to.

use std::borrow::Cow;

use etape_lexer::Span;
use etape_vm::bytecode::{Constant, Module, StringId, Type, TypeId, TypeTable};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Kind, Node};

/// A variable, a function or a label. Each is bound at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Var(u32);

impl Var {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub(crate) struct VarInfo<'a> {
    pub(crate) name: Cow<'a, str>,
    pub(crate) ty: TypeId,
    /// The number of parameters of a function; `None` for a variable.
    pub(crate) arity: Option<usize>,
}

/// All that is known of the program outside its code.
pub(crate) struct Unit<'a> {
    /// The declarations. Its types, strings and segments are filled in at the end.
    pub(crate) module: Module,
    pub(crate) types: TypeTable,
    pub(crate) strings: IndexSet<Vec<u8>, FxBuildHasher>,
    pub(crate) vars: Vec<VarInfo<'a>>,
    /// The function of each method of each class.
    pub(crate) methods: Vec<Vec<Var>>,
    /// What the main body leaves to be printed.
    pub(crate) result: Option<TypeId>,
    pub(crate) tail_calls: TailCalls,
}

pub(crate) const NEVER: TypeId = TypeId(0);
pub(crate) const UNIT: TypeId = TypeId(1);
pub(crate) const BOOL: TypeId = TypeId(2);
pub(crate) const INT: TypeId = TypeId(3);
pub(crate) const CHAR: TypeId = TypeId(4);
pub(crate) const FLOAT: TypeId = TypeId(5);
pub(crate) const STRING: TypeId = TypeId(6);

impl<'a> Unit<'a> {
    pub(crate) fn new() -> Self {
        let mut types = TypeTable::default();
        for ty in
            [Type::Never, Type::Unit, Type::Bool, Type::Int, Type::Char, Type::Float, Type::String]
        {
            types.intern(ty);
        }

        Self {
            module: Module::default(),
            types,
            strings: IndexSet::default(),
            vars: Vec::new(),
            methods: Vec::new(),
            result: None,
            tail_calls: TailCalls::Allowed,
        }
    }

    pub(crate) fn variable(&mut self, name: impl Into<Cow<'a, str>>, ty: TypeId) -> Var {
        self.vars.push(VarInfo { name: name.into(), ty, arity: None });
        Var(self.vars.len() as u32 - 1)
    }

    pub(crate) fn function(
        &mut self,
        name: impl Into<Cow<'a, str>>,
        ty: TypeId,
        arity: usize,
    ) -> Var {
        let var = self.variable(name, ty);
        self.vars[var.index()].arity = Some(arity);
        var
    }

    /// A new variable with the name, the type and the arity of another.
    pub(crate) fn variable_like(&mut self, var: Var) -> Var {
        self.vars.push(self[var].clone());
        Var(self.vars.len() as u32 - 1)
    }

    pub(crate) fn string(&mut self, text: &[u8]) -> StringId {
        StringId(self.strings.insert_full(text.to_vec()).0 as u32)
    }

    pub(crate) fn text(&mut self, text: &[u8], span: Span) -> Node {
        Node::constant(Constant::String(self.string(text)), STRING, span)
    }

    /// Names a value in a new step, unless it is a variable already.
    pub(crate) fn named(&mut self, value: Node, steps: &mut Vec<Node>) -> Var {
        if let Kind::Get(var) = value.kind {
            return var;
        }
        let var = self.variable("value", value.ty);
        steps.push(Node::bind(var, value));
        var
    }

    pub(crate) fn get(&self, var: Var, span: Span) -> Node {
        Node::new(Kind::Get(var), self[var].ty, span)
    }
}

impl<'a> std::ops::Index<Var> for Unit<'a> {
    type Output = VarInfo<'a>;

    fn index(&self, var: Var) -> &VarInfo<'a> {
        &self.vars[var.index()]
    }
}

/// What the language says of a call that is the last thing that its function does.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum TailCalls {
    /// It must take no stack, at any level of optimisation.
    Promised,
    Allowed,
    /// It must show in the call stack, and an endless recursion must exhaust the stack.
    Forbidden,
}
