//! The form that the passes share: a monomorphic tree whose leaves are bytecode instructions.

use etape_ast::descend;
use etape_lexer::Span;
use etape_vm::bytecode::{
    Constant, Instruction, Module, Operator, StringId, Type, TypeId, TypeTable,
};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// An expression. Unless its `op` says otherwise, it evaluates its `parts` from first to last.
#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) op: Op,
    pub(crate) parts: Vec<Node>,
    pub(crate) ty: TypeId,
    pub(crate) span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Op {
    /// Applies to the values of the parts. One that pushes nothing has the value `()`.
    Run(Instruction),
    Get(Var),
    Set(Var),
    /// Steps, then a value. What a step defines is visible to the end of the block.
    Block,
    /// A step that names its part.
    Let(Var),
    /// A step that defines mutually recursive functions; the parts are their bodies.
    Define(Vec<Head>),
    /// A defined function, given all its parameters.
    Call(Var),
    /// A defined function as a value, given none or the last few of its parameters.
    Partial(Var),
    /// A condition and two branches.
    If,
    /// Runs its part once, and again at each `Again`.
    Loop(Var),
    Again(Var),
    /// Runs its part, unless an `Exit` gives the value first.
    Region(Var),
    Exit(Var),
    /// A body, and what runs if it fails.
    Catch,
    /// A body, and what runs with the exception if it raises one.
    Try(Var),
    /// A subject, an arm for each case, and perhaps one for any other value.
    Switch(Vec<Case>),
    /// A body, and what runs in its place at a `Jump`, which gives these parameters their values.
    Join(Var, Vec<Var>),
    Jump(Var),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Case {
    /// A number, or the index of a constructor.
    pub(crate) key: i64,
    /// For a constructor with fields: the subject, as a value that they can be taken from.
    pub(crate) view: Option<Var>,
}

impl Op {
    /// The variables that a node binds for its own parts.
    pub(crate) fn binds(&self) -> Vec<Var> {
        match self {
            Op::Try(exception) => vec![*exception],
            Op::Switch(cases) => cases.iter().filter_map(|case| case.view).collect(),
            Op::Join(_, parameters) => parameters.clone(),
            _ => Vec::new(),
        }
    }
}

/// A function, less its body.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Head {
    pub(crate) var: Var,
    /// In stack order. For a curried function that is from its last argument to its first.
    pub(crate) parameters: Vec<Var>,
    /// `None` for a procedure.
    pub(crate) result: Option<TypeId>,
}

/// A variable, a function or a loop. Each is bound at one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Var(u32);

impl Var {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub(crate) struct VarInfo<'a> {
    pub(crate) name: std::borrow::Cow<'a, str>,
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
    /// Whether the language promises tail calls at every level.
    pub(crate) needs_tail_calls: bool,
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
        let (vars, methods) = (Vec::new(), Vec::new());
        Self {
            module: Module::default(),
            types,
            strings: IndexSet::default(),
            vars,
            methods,
            result: None,
            needs_tail_calls: false,
        }
    }

    pub(crate) fn variable(
        &mut self,
        name: impl Into<std::borrow::Cow<'a, str>>,
        ty: TypeId,
    ) -> Var {
        self.vars.push(VarInfo { name: name.into(), ty, arity: None });
        Var(self.vars.len() as u32 - 1)
    }

    pub(crate) fn function(
        &mut self,
        name: impl Into<std::borrow::Cow<'a, str>>,
        ty: TypeId,
        arity: usize,
    ) -> Var {
        let var = self.variable(name, ty);
        self.vars[var.index()].arity = Some(arity);
        var
    }

    pub(crate) fn string(&mut self, text: &[u8]) -> StringId {
        StringId(self.strings.insert_full(text.to_vec()).0 as u32)
    }

    pub(crate) fn text(&mut self, text: &[u8], span: Span) -> Node {
        Node::run(Instruction::Constant(Constant::String(self.string(text))), [], STRING, span)
    }

    /// Names a value in a new step, unless it is a variable already.
    pub(crate) fn named(&mut self, value: Node, steps: &mut Vec<Node>) -> Var {
        if let Op::Get(var) = value.op {
            return var;
        }
        let var = self.variable("value", value.ty);
        steps.push(Node::bind(var, value));
        var
    }

    pub(crate) fn get(&self, var: Var, span: Span) -> Node {
        Node::new(Op::Get(var), [], self[var].ty, span)
    }
}

impl<'a> std::ops::Index<Var> for Unit<'a> {
    type Output = VarInfo<'a>;

    fn index(&self, var: Var) -> &VarInfo<'a> {
        &self.vars[var.index()]
    }
}

impl Node {
    pub(crate) fn new(op: Op, parts: impl Into<Vec<Node>>, ty: TypeId, span: Span) -> Self {
        Self { op, parts: parts.into(), ty, span }
    }

    pub(crate) fn run(
        instruction: Instruction,
        parts: impl Into<Vec<Node>>,
        ty: TypeId,
        span: Span,
    ) -> Self {
        Self::new(Op::Run(instruction), parts, ty, span)
    }

    pub(crate) fn operate(
        operator: Operator,
        parts: impl Into<Vec<Node>>,
        ty: TypeId,
        span: Span,
    ) -> Self {
        Self::run(Instruction::Operate(operator), parts, ty, span)
    }

    pub(crate) fn unit(span: Span) -> Self {
        Self::run(Instruction::Constant(Constant::Unit), [], UNIT, span)
    }

    pub(crate) fn bool(value: bool, span: Span) -> Self {
        Self::run(Instruction::Constant(Constant::Bool(value)), [], BOOL, span)
    }

    pub(crate) fn int(value: i64, span: Span) -> Self {
        Self::run(Instruction::Constant(Constant::Int(value)), [], INT, span)
    }

    pub(crate) fn bind(var: Var, value: Node) -> Self {
        let span = value.span;
        Self::new(Op::Let(var), [value], UNIT, span)
    }

    pub(crate) fn block(mut steps: Vec<Node>, result: Node) -> Self {
        if steps.is_empty() {
            return result;
        }
        let (ty, span) = (result.ty, result.span);
        steps.push(result);
        Self::new(Op::Block, steps, ty, span)
    }

    /// The same value, seen at a supertype.
    pub(crate) fn coerced(self, ty: TypeId) -> Self {
        if self.ty == ty {
            return self;
        }
        let span = self.span;
        Self::run(Instruction::Coerce(ty), [self], ty, span)
    }

    pub(crate) fn constant(&self) -> Option<Constant> {
        match self.op {
            Op::Run(Instruction::Constant(constant)) => Some(constant),
            _ => None,
        }
    }

    /// Moves the node out, leaving `()`.
    pub(crate) fn take(&mut self) -> Node {
        std::mem::replace(self, Node::unit(self.span))
    }

    /// Calls `visit` on every node, parents first.
    pub(crate) fn walk(&self, visit: &mut impl FnMut(&Node)) {
        visit(self);
        self.parts.iter().for_each(|part| descend(|| part.walk(visit)));
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if !self.parts.is_empty() {
            descend(|| self.parts.clear());
        }
    }
}
