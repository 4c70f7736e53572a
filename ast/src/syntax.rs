//! The nodes of the tree. A command is an expression of type `unit`.

use serde::{Deserialize, Serialize};

use crate::{
    Arm, ConstructorDeclaration, ExprId, Ident, ItemId, Path, PatternId, TypeDefinition, TypeExprId,
};

/// An expression or a command.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Expr {
    Literal(Literal),
    Variable(Ident),
    Unary(UnaryOperator, ExprId),
    Binary(BinaryOperator, ExprId, ExprId),
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
    },
    /// Definitions and commands in a row, then the value. Chains of `let` and `;` are one block.
    Block(Vec<ItemId>, Option<ExprId>),
    Tuple(Vec<ExprId>),
    Write {
        location: ExprId,
        value: ExprId,
    },

    Call(Ident, Vec<ExprId>),
    While {
        condition: ExprId,
        body: ExprId,
    },
    Repeat {
        body: ExprId,
        until: ExprId,
    },
    /// Runs `body`, then `step`, until the counter holds 0.
    ForNonZero {
        counter: ExprId,
        step: ExprId,
        body: ExprId,
    },
    Label(Ident, ExprId),
    /// Runs the enclosing command of that label again, then goes on.
    Goto(Ident),
    Fail,
    Catch {
        body: ExprId,
        handler: ExprId,
    },

    /// Changes an [`Item::Variable`], or a parameter of an [`Item::Function`].
    Assign(Ident, ExprId),
    /// Runs `body`, then `step`, while the condition holds or for ever. `Break` leaves it.
    Loop {
        condition: Option<ExprId>,
        step: Option<ExprId>,
        body: ExprId,
    },
    Break,
    Continue,
    Return(Option<ExprId>),

    New(Ident, Vec<ExprId>),
    Field(ExprId, Ident),
    SetField(ExprId, Ident, ExprId),
    Invoke(ExprId, Ident, Vec<ExprId>),
    Cast(ExprId, Ident),

    /// Curried, with at least one parameter.
    Function(Vec<PatternId>, ExprId),
    Apply(ExprId, Vec<ExprId>),
    Quote(ExprId),
    /// A computation that never ends.
    Bottom,

    /// A variable of a module.
    Qualified(Path),
    /// A constructor of several arguments has them in a tuple.
    Construct(Path, Option<ExprId>),
    /// The fields, with the others taken from a base.
    Record(Option<ExprId>, Vec<(Path, ExprId)>),
    Select(ExprId, Path),
    Update(ExprId, Path, ExprId),
    List(Vec<ExprId>),
    Array(Vec<ExprId>),
    /// `function`.
    Cases(Vec<Arm>),
    Match(ExprId, Vec<Arm>),
    Try(ExprId, Vec<Arm>),
    For {
        counter: PatternId,
        from: ExprId,
        to: ExprId,
        is_upward: bool,
        body: ExprId,
    },
    Annotated(ExprId, TypeExprId),
    Assert(ExprId),
}

/// A constant.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Literal {
    /// The value of `skip`.
    Unit,
    Bool(bool),
    Int(i64),
    /// Its bits.
    Float(u64),
    Char(u8),
    String(Vec<u8>),
}

impl Literal {
    /// The largest integer of 63 bits.
    pub const MAX_INT: i64 = i64::MAX >> 1;
    /// The smallest integer of 63 bits.
    pub const MIN_INT: i64 = i64::MIN >> 1;
}

/// An operator of one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum UnaryOperator {
    Negate,
    Not,
    First,
    Second,
    Ref,
    Read,
    Print,
    Unquote,
}

impl UnaryOperator {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Negate => "-",
            Self::Not => "not",
            Self::First => "Fst",
            Self::Second => "Snd",
            Self::Ref => "ref",
            Self::Read => "!",
            Self::Print => "print",
            Self::Unquote => "unquote",
        }
    }
}

/// The left operand is evaluated first, and only `AndThen` and `OrElse` may skip the right one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    AndThen,
    OrElse,
}

impl BinaryOperator {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Modulo => "mod",
            Self::Equal => "=",
            Self::NotEqual => "<>",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::And => "and",
            Self::Or => "or",
            Self::AndThen => "&&",
            Self::OrElse => "||",
        }
    }
}

/// A step of a block.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Item {
    Let(Vec<Binding>),
    Do(ExprId),
    /// Like `Do`, for an expression of any type.
    Evaluate(ExprId),
    /// A variable that can be assigned. With no value, it starts as 0 or `false`.
    Variable(PatternId, Option<ExprId>),
    /// Seen by the row of functions that it stands in, and by what follows.
    Function(Routine),
    /// Seen by itself and by what follows it.
    Procedure(Routine),
    /// Seen by the whole program.
    Class(Class),
    /// A member of a class. Its first parameter is `this`.
    Method(Routine),

    LetRecursive(Vec<Binding>),
    /// Each is a `Type`, and they see each other.
    Types(Vec<ItemId>),
    Type(TypeDefinition),
    /// A member of a variant type.
    Constructor(ConstructorDeclaration),
    Exception(ConstructorDeclaration),
    Module(Ident, Vec<ItemId>),
    ModuleAlias(Ident, Path),
    Open(Path),
    /// A primitive of the machine, for the library alone.
    External {
        name: PatternId,
        ty: TypeExprId,
        primitive: Ident,
    },
}

/// `pattern = value`, in a `let`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Binding {
    pub pattern: PatternId,
    pub value: ExprId,
}

impl Item {
    /// That of a function, a procedure or a method.
    pub fn routine(&self) -> Option<&Routine> {
        match self {
            Item::Function(routine) | Item::Procedure(routine) | Item::Method(routine) => {
                Some(routine)
            }
            _ => None,
        }
    }
}

/// Named code that is called with all its arguments at once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Routine {
    pub name: PatternId,
    pub parameters: Vec<PatternId>,
    pub result: Option<TypeExprId>,
    pub body: ExprId,
}

/// A class as it is written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Class {
    pub name: Ident,
    pub parent: Ident,
    pub fields: Vec<FieldDeclaration>,
    pub methods: Vec<ItemId>,
}

/// A field of a class or of a record type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FieldDeclaration {
    pub name: Ident,
    pub ty: TypeExprId,
    pub mutable: bool,
}

/// What binds variables. Outside ML it is a variable, with or without a type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pattern {
    Variable(Ident),
    Annotated(PatternId, TypeExprId),
    Any,
    Literal(Literal),
    /// Of characters.
    Range(u8, u8),
    Tuple(Vec<PatternId>),
    List(Vec<PatternId>),
    Array(Vec<PatternId>),
    Construct(Path, Option<PatternId>),
    Record(Vec<(Path, PatternId)>),
    Or(Vec<PatternId>),
    /// A pattern, and the variable that names all that it matches.
    Alias(PatternId, PatternId),
    Exception(PatternId),
}

/// A type as it is written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum TypeExpr {
    Named(Ident),
    Ref(TypeExprId),
    Tuple(Vec<TypeExprId>),
    Function(TypeExprId, TypeExprId),
    Applied(Path, Vec<TypeExprId>),
    Variable(Ident),
    Any,
}
