//! The form that the passes share: a monomorphic tree whose leaves are bytecode instructions.
//!
//! A pass matches on the few [`Kind`]s that concern it, and reaches the rest of the tree through
//! [`Node::for_each_child`] or [`Node::for_each_child_mut`], which are safe at any depth.

mod build;
mod rename;
mod unit;
mod visit;

use etape_ast::descend;
use etape_lexer::Span;
use etape_vm::bytecode::{Constant, Instruction, TypeId};

pub(crate) use rename::Renaming;
pub(crate) use unit::{BOOL, CHAR, FLOAT, INT, NEVER, STRING, TailCalls, UNIT, Unit, Var};

/// An expression, with its type and its place in the source.
#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) kind: Kind,
    pub(crate) ty: TypeId,
    pub(crate) span: Span,
}

/// What a node does. Operands, arguments and steps are evaluated from first to last.
#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// Applies an instruction. One that pushes nothing has the value `()`.
    Run { instruction: Instruction, operands: Vec<Node> },
    /// The value of a variable.
    Get(Var),
    /// Assigns a variable. No variable is assigned before the pass `unref`.
    Set { var: Var, value: Box<Node> },
    /// What a step defines is visible to the end of the block.
    Block { steps: Vec<Node>, result: Box<Node> },
    /// A step that names a value.
    Let { var: Var, value: Box<Node> },
    /// A step that defines mutually recursive functions.
    Define(Vec<Function>),
    /// A defined function, given all its parameters.
    Call { function: Var, arguments: Vec<Node> },
    /// A defined function as a value, given none or the last few of its parameters.
    Partial { function: Var, arguments: Vec<Node> },
    /// Runs one of two branches.
    If { condition: Box<Node>, then: Box<Node>, otherwise: Box<Node> },
    /// Runs the arm that has the subject's key, or else the default.
    Switch { subject: Box<Node>, arms: Vec<Arm>, default: Option<Box<Node>> },
    /// Runs its body once, and again at each `Again` with its label.
    Loop { label: Var, body: Box<Node> },
    /// Goes back to the start of the `Loop` with this label.
    Again(Var),
    /// Runs its body, unless an `Exit` with its label gives the value first.
    Region { label: Var, body: Box<Node> },
    /// Leaves the `Region` with this label.
    Exit { label: Var, value: Box<Node> },
    /// Runs its body. At a `Jump` with its label, the handler runs in place of the body.
    Join { body: Box<Node>, label: Var, parameters: Vec<Var>, handler: Box<Node> },
    /// Goes to the handler of the `Join` with this label, and gives its parameters their values.
    Jump { label: Var, arguments: Vec<Node> },
    /// Runs the handler if the body fails.
    Catch { body: Box<Node>, handler: Box<Node> },
    /// Runs the handler if the body raises an exception.
    Try { body: Box<Node>, exception: Var, handler: Box<Node> },
}

/// One function of a [`Kind::Define`].
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub(crate) var: Var,
    /// In stack order. For a curried function that is from its last argument to its first.
    pub(crate) parameters: Vec<Var>,
    /// `None` for a procedure.
    pub(crate) result: Option<TypeId>,
    pub(crate) body: Node,
}

/// One case of a [`Kind::Switch`].
#[derive(Clone, Debug)]
pub(crate) struct Arm {
    /// A number, or the index of a constructor.
    pub(crate) key: i64,
    /// For a constructor with fields: the subject, as a value that they can be taken from.
    pub(crate) view: Option<Var>,
    pub(crate) body: Node,
}

impl Node {
    pub(crate) fn as_constant(&self) -> Option<Constant> {
        match self.kind {
            Kind::Run { instruction: Instruction::Constant(constant), .. } => Some(constant),
            _ => None,
        }
    }

    /// Moves the node out, leaving `()`.
    pub(crate) fn take(&mut self) -> Node {
        std::mem::replace(self, Node::unit(self.span))
    }
}

/// Written by hand, since the derived one would overflow the native stack on a deep tree.
impl Clone for Node {
    fn clone(&self) -> Self {
        Self { kind: descend(|| self.kind.clone()), ty: self.ty, span: self.span }
    }
}

/// Frees the children under `descend`, so that a deep tree cannot overflow the native stack.
impl Drop for Node {
    fn drop(&mut self) {
        match &self.kind {
            Kind::Get(_) | Kind::Run { instruction: Instruction::Constant(_), .. } => {}
            _ => descend(|| self.kind = Kind::Define(Vec::new())),
        }
    }
}
