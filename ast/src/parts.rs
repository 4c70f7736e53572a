//! What each node is made of, for the walks that treat all nodes alike.

use etape_lexer::Span;

use crate::{
    Arm, ConstructorDeclaration, Expr, ExprId, FieldDeclaration, Ident, Item, ItemId, Path,
    Pattern, PatternId, Program, Representation, Routine, TypeExpr, TypeExprId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Expr(ExprId),
    Item(ItemId),
    Pattern(PatternId),
    Type(TypeExprId),
}

/// The direct parts of a node, in source order.
#[derive(Default)]
pub(crate) struct Parts {
    pub(crate) kind: &'static str,
    pub(crate) names: Vec<Ident>,
    /// The modules before the names of its fields.
    pub(crate) qualifiers: Vec<Ident>,
    pub(crate) children: Vec<Child>,
}

#[derive(Clone, Copy)]
pub(crate) struct Child {
    /// What the child is to its parent, where its position does not say.
    pub(crate) role: &'static str,
    /// The name that the parent declares for it.
    pub(crate) name: Option<Ident>,
    pub(crate) node: Node,
}

macro_rules! into_node {
    ($($id:ident $variant:ident,)*) => {$(
        impl From<&$id> for Node {
            fn from(id: &$id) -> Node {
                Node::$variant(*id)
            }
        }
    )*};
}
into_node!(ExprId Expr, ItemId Item, PatternId Pattern, TypeExprId Type,);

fn parts(kind: &'static str) -> Parts {
    Parts { kind, ..Parts::default() }
}

impl Parts {
    fn name(mut self, name: &Ident) -> Self {
        self.names.push(*name);
        self
    }

    fn child(self, node: impl Into<Node>) -> Self {
        self.role("", [node])
    }

    fn all(self, nodes: impl IntoIterator<Item: Into<Node>>) -> Self {
        self.role("", nodes)
    }

    fn role(mut self, role: &'static str, nodes: impl IntoIterator<Item: Into<Node>>) -> Self {
        let children = nodes.into_iter().map(|node| Child { role, name: None, node: node.into() });
        self.children.extend(children);
        self
    }

    fn named(mut self, role: &'static str, name: &Ident, node: impl Into<Node>) -> Self {
        self.children.push(Child { role, name: Some(*name), node: node.into() });
        self
    }

    fn path(mut self, path: &Path) -> Self {
        self.names.extend(path.modules.iter().chain([&path.name]));
        self
    }

    fn fields<'a, Id: 'a>(mut self, fields: &'a [(Path, Id)]) -> Self
    where
        &'a Id: Into<Node>,
    {
        for (path, value) in fields {
            self.qualifiers.extend(&path.modules);
            self = self.named("field", &path.name, value);
        }
        self
    }

    /// Any field of a class can be assigned, so none is marked.
    fn class_fields(self, fields: &[FieldDeclaration]) -> Self {
        fields.iter().fold(self, |parts, field| parts.named("field", &field.name, &field.ty))
    }

    fn record_fields(self, fields: &[FieldDeclaration]) -> Self {
        let role = |field: &FieldDeclaration| if field.mutable { "mutable" } else { "field" };
        fields.iter().fold(self, |parts, field| parts.named(role(field), &field.name, &field.ty))
    }

    fn arms(self, arms: &[Arm]) -> Self {
        arms.iter().fold(self, |parts, arm| {
            parts.role("case", [&arm.pattern]).role("when", &arm.guard).role("then", [&arm.body])
        })
    }

    fn bindings(self, bindings: &[crate::Binding]) -> Self {
        bindings
            .iter()
            .fold(self, |parts, binding| parts.child(&binding.pattern).child(&binding.value))
    }

    fn constructor(self, declaration: &ConstructorDeclaration) -> Self {
        self.name(&declaration.name).all(&declaration.arguments)
    }

    fn routine(self, routine: &Routine) -> Self {
        self.role("name", [&routine.name])
            .role("parameter", &routine.parameters)
            .role("result", &routine.result)
            .child(&routine.body)
    }
}

impl Program {
    /// The expressions that are direct parts of this one, in the order of the source.
    pub fn children(&self, expr: ExprId) -> Vec<ExprId> {
        let children = of_expr(&self[expr]).children.into_iter();
        children
            .filter_map(|child| if let Node::Expr(part) = child.node { Some(part) } else { None })
            .collect()
    }

    /// An expression and all those inside it.
    pub fn exprs_in(&self, expr: ExprId) -> impl Iterator<Item = ExprId> {
        let mut pending = vec![Node::Expr(expr)];
        let nodes = std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.parts(node)?.0.children.iter().rev().map(|child| child.node));
            Some(node)
        });
        nodes.filter_map(|node| if let Node::Expr(expr) = node { Some(expr) } else { None })
    }

    /// `None` if the program has no such node.
    pub(crate) fn parts(&self, node: Node) -> Option<(Parts, Span)> {
        match node {
            Node::Expr(id) => self.exprs.get(id.index()).map(|(it, span)| (of_expr(it), *span)),
            Node::Item(id) => self.items.get(id.index()).map(|(it, span)| (of_item(it), *span)),
            Node::Pattern(id) => {
                self.patterns.get(id.index()).map(|(it, span)| (of_pattern(it), *span))
            }
            Node::Type(id) => {
                self.type_exprs.get(id.index()).map(|(it, span)| (of_type(it), *span))
            }
        }
    }
}

fn of_expr(expr: &Expr) -> Parts {
    match expr {
        Expr::Literal(_) => parts("Constant"),
        Expr::Variable(name) => parts("Variable").name(name),
        Expr::Unary(_, operand) => parts("Unary").child(operand),
        Expr::Binary(_, left, right) => parts("Binary").all([left, right]),
        Expr::If { condition, then, otherwise } => {
            parts("If").child(condition).role("then", [then]).role("else", otherwise)
        }
        Expr::Block(items, result) => parts("Block").all(items).all(result),
        Expr::Tuple(fields) => parts(if fields.len() == 2 { "Pair" } else { "Tuple" }).all(fields),
        Expr::Write { location, value } => parts("Assign").all([location, value]),
        Expr::Call(name, arguments) => parts("Call").name(name).all(arguments),
        Expr::While { condition, body } => parts("While").child(condition).role("do", [body]),
        Expr::Repeat { body, until } => parts("Repeat").child(body).role("until", [until]),
        Expr::ForNonZero { counter, step, body } => {
            parts("For").child(counter).role("step", [step]).role("do", [body])
        }
        Expr::Label(name, body) => parts("Label").name(name).child(body),
        Expr::Goto(name) => parts("Goto").name(name),
        Expr::Fail => parts("Fail"),
        Expr::Catch { body, handler } => parts("Catch").child(body).role("handler", [handler]),
        Expr::Assign(name, value) => parts("Set").name(name).child(value),
        Expr::Loop { condition, step, body } => {
            parts("Loop").role("while", condition).role("step", step).role("do", [body])
        }
        Expr::Break => parts("Break"),
        Expr::Continue => parts("Continue"),
        Expr::Return(value) => parts("Return").all(value),
        Expr::New(class, arguments) => parts("New").name(class).all(arguments),
        Expr::Field(object, name) => parts("Field").name(name).child(object),
        Expr::SetField(object, name, value) => parts("SetField").name(name).all([object, value]),
        Expr::Invoke(object, name, arguments) => {
            parts("Invoke").name(name).role("on", [object]).all(arguments)
        }
        Expr::Cast(object, class) => parts("Cast").name(class).child(object),
        Expr::Function(parameters, body) => {
            parts("Function").role("parameter", parameters).child(body)
        }
        Expr::Apply(function, arguments) => parts("Apply").child(function).all(arguments),
        Expr::Quote(inner) => parts("Quote").child(inner),
        Expr::Bottom => parts("Bottom"),
        Expr::Qualified(path) => parts("Variable").path(path),
        Expr::Construct(path, argument) => parts("Construct").path(path).all(argument),
        Expr::Record(base, fields) => parts("Record").role("from", base).fields(fields),
        Expr::Select(record, path) => parts("Field").path(path).child(record),
        Expr::Update(record, path, value) => parts("SetField").path(path).all([record, value]),
        Expr::List(items) => parts("List").all(items),
        Expr::Array(items) => parts("Array").all(items),
        Expr::Cases(arms) => parts("Function").arms(arms),
        Expr::Match(subject, arms) => parts("Match").child(subject).arms(arms),
        Expr::Try(body, arms) => parts("Try").child(body).arms(arms),
        Expr::For { counter, from, to, is_upward, body } => {
            let direction = if *is_upward { "to" } else { "downto" };
            parts("For")
                .child(counter)
                .role("from", [from])
                .role(direction, [to])
                .role("do", [body])
        }
        Expr::Annotated(inner, ty) => parts("Annotated").child(inner).child(ty),
        Expr::Assert(condition) => parts("Assert").child(condition),
    }
}

fn of_item(item: &Item) -> Parts {
    match item {
        Item::Let(bindings) => parts("Let").bindings(bindings),
        Item::Do(command) => parts("Do").child(command),
        Item::Evaluate(value) => parts("Evaluate").child(value),
        Item::Variable(pattern, value) => parts("Declare").child(pattern).all(value),
        Item::Function(routine) => parts("Routine").routine(routine),
        Item::Procedure(routine) => parts("Procedure").routine(routine),
        Item::Method(routine) => parts("Method").routine(routine),
        Item::Class(class) => parts("Class")
            .name(&class.name)
            .name(&class.parent)
            .class_fields(&class.fields)
            .all(&class.methods),
        Item::LetRecursive(bindings) => parts("LetRec").bindings(bindings),
        Item::Types(definitions) => parts("Types").all(definitions),
        Item::Type(definition) => {
            let named = definition
                .parameters
                .iter()
                .fold(parts("Define"), Parts::name)
                .name(&definition.name);
            match &definition.representation {
                Representation::Abstract => named,
                Representation::Alias(ty) => named.child(ty),
                Representation::Variant(constructors) => named.all(constructors),
                Representation::Record(fields) => named.record_fields(fields),
            }
        }
        Item::Constructor(declaration) => parts("Constructor").constructor(declaration),
        Item::Exception(declaration) => parts("Exception").constructor(declaration),
        Item::Module(name, items) => parts("Module").name(name).all(items),
        Item::ModuleAlias(name, path) => parts("ModuleAlias").name(name).path(path),
        Item::Open(path) => parts("Open").path(path),
        Item::External { name, ty, primitive } => {
            parts("External").name(primitive).child(name).child(ty)
        }
    }
}

fn of_pattern(pattern: &Pattern) -> Parts {
    match pattern {
        Pattern::Variable(name) => parts("Name").name(name),
        Pattern::Annotated(inner, ty) => parts("Annotated").child(inner).child(ty),
        Pattern::Any => parts("Any"),
        Pattern::Literal(_) => parts("Constant"),
        Pattern::Range(..) => parts("Range"),
        Pattern::Tuple(items) => parts("Tuple").all(items),
        Pattern::List(items) => parts("List").all(items),
        Pattern::Array(items) => parts("Array").all(items),
        Pattern::Construct(path, argument) => parts("Construct").path(path).all(argument),
        Pattern::Record(fields) => parts("Record").fields(fields),
        Pattern::Or(sides) => parts("Or").all(sides),
        Pattern::Alias(inner, name) => parts("As").all([inner, name]),
        Pattern::Exception(inner) => parts("Exception").child(inner),
    }
}

fn of_type(ty: &TypeExpr) -> Parts {
    match ty {
        TypeExpr::Named(name) => parts("Type").name(name),
        TypeExpr::Ref(content) => parts("RefType").child(content),
        TypeExpr::Tuple(fields) => parts("ProductType").all(fields),
        TypeExpr::Function(parameter, result) => parts("FunctionType").all([parameter, result]),
        TypeExpr::Applied(path, arguments) => parts("Type").path(path).all(arguments),
        TypeExpr::Variable(name) => parts("TypeVariable").name(name),
        TypeExpr::Any => parts("AnyType"),
    }
}
