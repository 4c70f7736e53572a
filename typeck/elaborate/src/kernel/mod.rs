//! The kernel program that is being built.
//!
//! A rule may make code and then drop it, as when it folds a constant. So the code is first a draft,
//! and [`mod@write`] copies what can be reached into a typed tree.

mod build;
mod write;

use etape_ast::{ClassId, DataId, Literal, Type, TypeId, TypeName};
use etape_lexer::Span;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

crate::indices! {
    /// An expression of the draft.
    Code,
    Var,
    RoutineId,
    SelectorId,
}

pub(crate) struct Kernel {
    /// The place that new code gets.
    pub(crate) at: Span,
    nodes: Vec<Node>,
    types: IndexSet<Type, FxBuildHasher>,
    variables: Vec<Variable>,
    pub(crate) routines: Vec<Routine>,
    /// Each after its parent.
    pub(crate) classes: Vec<Class>,
    pub(crate) selectors: Vec<Selector>,
    /// The class of what can be thrown, if the language has exceptions.
    pub(crate) thrown: Option<ClassId>,
}

struct Node {
    op: Op,
    ty: TypeId,
    span: Span,
}

/// Operands are evaluated from the first to the last.
#[derive(Clone)]
pub(crate) enum Op {
    Literal(Literal),
    Get(Var),
    Set(Var, Code),
    Block(Vec<Step>, Code),
    If {
        condition: Code,
        then: Code,
        otherwise: Code,
    },
    /// On an integer.
    Switch {
        subject: Code,
        arms: Vec<(Vec<i64>, Code)>,
        otherwise: Code,
    },
    /// A `Break` in the condition or in the step leaves an outer loop.
    Loop {
        condition: Option<Code>,
        step: Option<Code>,
        body: Code,
    },
    Break,
    Continue,
    Return(Option<Code>),
    /// No run gets here.
    Unreachable,

    Call(RoutineId, Vec<Code>),
    /// An operator or a native of the machine, `raise` or `reraise`.
    Primitive(&'static str, Vec<Code>),
    Closure(Var, Code),
    Apply(Code, Code),

    /// An object of the node's class, from its fields.
    New(Vec<Code>),
    Field(Code, u32),
    SetField(Code, u32, Code),
    /// The first operand is the object.
    Invoke(SelectorId, Vec<Code>),
    /// To a class that the object is known to have.
    Downcast(Code),
    Upcast(Code),
    Array(Vec<Code>),

    Construct(Constructor, Option<Code>),
    /// Runs `present`, with the constructor's field in `field`, if the subject was made by it.
    Case {
        subject: Code,
        constructor: Constructor,
        field: Var,
        present: Code,
        absent: Code,
    },
    Try {
        body: Code,
        exception: Var,
        handler: Code,
    },
}

#[derive(Clone)]
pub(crate) enum Step {
    Do(Code),
    Let(Var, Code),
    /// Nested functions, which see each other.
    Routines(Vec<RoutineId>),
}

/// A reference that may be null is a `nullable`, and an exception holds the object that was thrown.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Constructor {
    Null,
    Present,
    Thrown,
}

struct Variable {
    name: String,
    ty: TypeId,
    span: Span,
    storage: Storage,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Storage {
    /// It is never assigned, so it can be read at any time.
    Fixed,
    Local,
    /// It needs no `Let`, and starts as zero or null.
    Global,
}

pub(crate) struct Routine {
    pub(crate) name: String,
    pub(crate) parameters: Vec<Var>,
    pub(crate) result: TypeId,
    /// `None` until it is needed.
    pub(crate) body: Option<Code>,
    pub(crate) span: Span,
    /// It is defined by a [`Step::Routines`], and not at the top of the program.
    pub(crate) is_nested: bool,
}

pub(crate) struct Class {
    pub(crate) name: String,
    pub(crate) parent: Option<ClassId>,
    /// Those that it adds to its parent's.
    pub(crate) fields: Vec<(String, TypeId)>,
    /// Those that it adds or overrides.
    pub(crate) methods: Vec<(SelectorId, RoutineId)>,
}

/// What a call through an object asks for. It gets a slot in its owner and in every class below.
pub(crate) struct Selector {
    pub(crate) name: String,
    pub(crate) owner: ClassId,
    /// Without the object.
    pub(crate) parameters: Vec<TypeId>,
    pub(crate) result: TypeId,
}

pub(crate) const NEVER: TypeId = TypeId(0);
pub(crate) const UNIT: TypeId = TypeId(1);
pub(crate) const BOOL: TypeId = TypeId(2);
pub(crate) const INT: TypeId = TypeId(3);
pub(crate) const FLOAT: TypeId = TypeId(4);
pub(crate) const STRING: TypeId = TypeId(5);
pub(crate) const CHAR: TypeId = TypeId(6);
pub(crate) const EXCEPTION: TypeId = TypeId(7);

/// The first class is above all those that a program declares, and above their arrays.
pub(crate) const ROOT: ClassId = ClassId(0);
/// It comes after the data types that the kernel predefines.
const NULLABLE: DataId = DataId(4);

impl Kernel {
    pub(crate) fn new() -> Kernel {
        use TypeName::{Bool, Char, Data, Float, Int, Never, String, Unit};
        let names = [Never, Unit, Bool, Int, Float, String, Char, Data(DataId::EXCEPTION)];
        let mut kernel = Kernel {
            at: Span::default(),
            nodes: Vec::new(),
            types: names.into_iter().map(|name| Type { name, arguments: Vec::new() }).collect(),
            variables: Vec::new(),
            routines: Vec::new(),
            classes: Vec::new(),
            selectors: Vec::new(),
            thrown: None,
        };
        kernel.class("Object", None);
        kernel
    }

    fn intern(&mut self, name: TypeName, arguments: Vec<TypeId>) -> TypeId {
        TypeId(self.types.insert_full(Type { name, arguments }).0 as u32)
    }

    pub(crate) fn object_type(&mut self, class: ClassId) -> TypeId {
        self.intern(TypeName::Class(class), Vec::new())
    }

    pub(crate) fn nullable_type(&mut self, object: TypeId) -> TypeId {
        self.intern(TypeName::Data(NULLABLE), vec![object])
    }

    pub(crate) fn array_type(&mut self, item: TypeId) -> TypeId {
        self.intern(TypeName::Array, vec![item])
    }

    pub(crate) fn function_type(&mut self, parameter: TypeId, result: TypeId) -> TypeId {
        self.intern(TypeName::Function, vec![parameter, result])
    }

    /// What a `nullable` or an array holds, or what a function gives.
    pub(crate) fn content(&self, ty: TypeId) -> TypeId {
        self.types[ty.index()].arguments.last().copied().unwrap_or(NEVER)
    }

    pub(crate) fn variable(&mut self, name: &str, ty: TypeId, storage: Storage) -> Var {
        self.variables.push(Variable { name: name.to_owned(), ty, span: self.at, storage });
        Var::new(self.variables.len() - 1)
    }

    pub(crate) fn routine(&mut self, name: String, result: TypeId, span: Span) -> RoutineId {
        let parameters = Vec::new();
        self.routines.push(Routine {
            name,
            parameters,
            result,
            body: None,
            span,
            is_nested: false,
        });
        RoutineId::new(self.routines.len() - 1)
    }

    pub(crate) fn class(&mut self, name: &str, parent: Option<ClassId>) -> ClassId {
        let name = name.to_owned();
        self.classes.push(Class { name, parent, fields: Vec::new(), methods: Vec::new() });
        ClassId(self.classes.len() as u32 - 1)
    }

    pub(crate) fn selector(&mut self, selector: Selector) -> SelectorId {
        self.selectors.push(selector);
        SelectorId::new(self.selectors.len() - 1)
    }

    pub(crate) fn add(&mut self, op: Op, ty: TypeId) -> Code {
        self.nodes.push(Node { op, ty, span: self.at });
        Code::new(self.nodes.len() - 1)
    }

    pub(crate) fn type_of(&self, code: Code) -> TypeId {
        self.nodes[code.index()].ty
    }

    fn op(&self, code: Code) -> &Op {
        &self.nodes[code.index()].op
    }
}
