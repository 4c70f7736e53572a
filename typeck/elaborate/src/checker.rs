//! All that the checker knows, and how it reports a fault.

use etape_lexer::{Diagnostic, Phase, Span};
use etape_surface::nodes::Exp;
use etape_surface::{Id, Rules, Surface, Token, Tree};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::classes::{ClassId, Classes, Dispatch};
use crate::control::{Frame, Thrown};
use crate::flow::Facts;
use crate::functions::{Function, FunctionId};
use crate::kernel::{Code, Kernel, RoutineId, Var};
use crate::layout::Layouts;
use crate::scope::{Scope, Variable};
use crate::types::{Ty, Types};

pub(crate) struct Checker<'a> {
    pub(crate) surface: &'a Surface,
    pub(crate) tree: &'a Tree,
    pub(crate) rules: &'a Rules,
    pub(crate) types: Types,
    pub(crate) classes: Classes,
    pub(crate) functions: Vec<Function>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) implicit_variables: FxHashMap<String, crate::scope::VariableId>,
    pub(crate) scope: Scope,
    pub(crate) context: Context,

    pub(crate) kernel: Kernel,
    pub(crate) layouts: Layouts,
    pub(crate) dispatch: Dispatch,
    /// The routines that are made for a type, by what they do.
    pub(crate) helpers: FxHashMap<(&'static str, Ty), RoutineId>,
    /// The string literals that are objects, and the global that holds those objects.
    pub(crate) literals: IndexSet<Vec<u16>, FxBuildHasher>,
    pub(crate) literal_table: Option<Var>,

    /// The type of each node that has one, for showing.
    pub(crate) node_types: Vec<Option<Ty>>,
    pub(crate) signature: String,
    pub(crate) facts: Facts,
    pub(crate) errors: Vec<Diagnostic>,
    /// Faults of flow, which count only in code that is well typed.
    pub(crate) flow_errors: Vec<Diagnostic>,
}

/// Where the node that is being checked stands.
#[derive(Default)]
pub(crate) struct Context {
    pub(crate) file: usize,
    pub(crate) class: Option<ClassId>,
    pub(crate) function: Option<FunctionId>,
    /// `None` in static code.
    pub(crate) this: Option<Var>,
    /// In the arguments of `super(…)` or `this(…)`, the object cannot be used yet.
    pub(crate) is_before_construction: bool,
    /// In an initialiser: how many fields of the class are declared before it.
    pub(crate) declared_fields: Option<usize>,
    /// The variables that are declared from this depth of scope on belong to the function.
    pub(crate) first_depth: usize,
    /// What a jump may leave, outermost first.
    pub(crate) frames: Vec<Frame>,
    /// The labels of the loop that comes next.
    pub(crate) labels: Vec<String>,
    /// Holds the result while a `finally` runs, or under the rule `result_by_name`.
    pub(crate) result: Option<Var>,
    /// What stands before all the fields and indices of the place that is being assigned.
    pub(crate) target: Option<Id<etape_surface::nodes::Exp>>,
    /// The checked exceptions that nothing has caught so far.
    pub(crate) thrown: Vec<Thrown>,
}

/// An expression that has been checked.
#[derive(Clone)]
pub(crate) struct Value {
    pub(crate) code: Code,
    pub(crate) ty: Ty,
    pub(crate) constant: Option<crate::values::Constant>,
}

impl Value {
    pub(crate) fn new(code: Code, ty: Ty) -> Value {
        Value { code, ty, constant: None }
    }
}

/// Proof that the user has been told of a fault. Checking goes on at the next command.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reported;

pub(crate) type Checked<T = Value> = Result<T, Reported>;

const MOST_ERRORS: usize = 50;

pub(crate) fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    let error = Diagnostic::error(Phase::Type, message);
    // The prelude has no place in the source.
    if span == Span::default() { error } else { error.at(span, "") }
}

/// Adds the place of an earlier declaration, unless that is in the prelude.
pub(crate) fn with_earlier(error: Diagnostic, earlier: Span, text: &str) -> Diagnostic {
    if earlier == Span::default() { error } else { error.at(earlier, text) }
}

impl<'a> Checker<'a> {
    pub(crate) fn new(surface: &'a Surface, rules: &'a Rules) -> Checker<'a> {
        Checker {
            surface,
            tree: &surface.tree,
            rules,
            types: Types::new(rules),
            classes: Classes::default(),
            functions: Vec::new(),
            variables: Vec::new(),
            implicit_variables: FxHashMap::default(),
            scope: Scope::default(),
            context: Context::default(),
            kernel: Kernel::new(),
            layouts: Layouts::default(),
            dispatch: Dispatch::default(),
            helpers: FxHashMap::default(),
            literals: IndexSet::default(),
            literal_table: None,
            node_types: vec![None; surface.tree.node_count()],
            signature: String::new(),
            facts: Facts::default(),
            errors: Vec::new(),
            flow_errors: Vec::new(),
        }
    }

    pub(crate) fn report(&mut self, error: Diagnostic) -> Reported {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        } else if let Some(last) = self.errors.last_mut().filter(|last| last.notes.is_empty()) {
            last.notes.push("more errors follow".to_owned());
        }
        Reported
    }

    /// Whether more errors would be dropped, so that a costly hint is not worth finding.
    pub(crate) fn has_said_enough(&self) -> bool {
        self.errors.len() >= MOST_ERRORS
    }

    pub(crate) fn refuse<T>(&mut self, span: Span, message: impl Into<String>) -> Checked<T> {
        Err(self.report(error(span, message)))
    }

    /// A fault of a whole expression. One that runs over several lines is reported on the line of
    /// its operator or its last name.
    pub(crate) fn error_in(&self, exp: Id<Exp>, message: impl Into<String>) -> Diagnostic {
        let whole = self.tree.span(exp);
        let point = match self.tree.get(exp) {
            Exp::Binary { operator, .. } | Exp::Update { operator, .. } => {
                self.symbol(operator).span
            }
            Exp::Field { name, .. } | Exp::Invoke { name, .. } => {
                Span::new(name.span.start, whole.end)
            }
            _ => whole,
        };
        if point == whole { error(whole, message) } else { error(point, message).at(whole, "") }
    }

    pub(crate) fn refuse_exp<T>(&mut self, exp: Id<Exp>, message: impl Into<String>) -> Checked<T> {
        Err(self.report(self.error_in(exp, message)))
    }

    /// The token of an operator or of a modifier.
    pub(crate) fn symbol<P>(&self, node: Id<P>) -> Token {
        self.tree.first_token(node).expect("each operator and modifier has its token")
    }

    pub(crate) fn text(&self, token: Token) -> &'a str {
        self.tree.text(token)
    }

    /// What a name is looked up by.
    pub(crate) fn key(&self, token: Token) -> String {
        self.folded(self.text(token))
    }

    pub(crate) fn folded(&self, name: &str) -> String {
        if self.rules.ignore_case { name.to_lowercase() } else { name.to_owned() }
    }

    /// The language's own word for `null`, `this` or one of their kin.
    pub(crate) fn word(&self, english: &'a str) -> &'a str {
        let token = self.surface.words.iter().find(|(name, _)| name == english);
        token.map_or(english, |(_, text)| text)
    }

    pub(crate) fn is_in_prelude(&self) -> bool {
        self.surface.files.get(self.context.file).is_some_and(|file| file.is_prelude)
    }

    /// Runs `check` with new code placed at `span`.
    pub(crate) fn at<T>(&mut self, span: Span, check: impl FnOnce(&mut Self) -> T) -> T {
        let outside = std::mem::replace(&mut self.kernel.at, span);
        let result = check(self);
        self.kernel.at = outside;
        result
    }

    /// Runs `check` somewhere else in the program.
    pub(crate) fn within<T>(&mut self, context: Context, check: impl FnOnce(&mut Self) -> T) -> T {
        let outside = std::mem::replace(&mut self.context, context);
        let result = check(self);
        self.context = outside;
        result
    }

    /// Notes the type of a node, for `etape check` to show.
    pub(crate) fn note_type<P>(&mut self, node: Id<P>, ty: Ty) {
        self.node_types[node.index()] = Some(ty);
    }
}
