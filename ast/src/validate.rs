//! Checks a tree that was loaded from a file, so that later stages can index it freely.

use etape_lexer::{Source, Span};
use rustc_hash::FxHashSet;

use crate::parts::Node;
use crate::{
    DataId, Expr, Item, ItemId, Literal, Meaning, Pattern, Program, ProgramKind, Representation,
    TypeDefinition, TypeExpr, TypeId, TypeName, Typed,
};

/// What is wrong with a tree that no stage of etape can have made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Malformed(pub &'static str);

impl std::fmt::Display for Malformed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for Malformed {}

fn require(holds: bool, fault: &'static str) -> Result<(), Malformed> {
    if holds { Ok(()) } else { Err(Malformed(fault)) }
}

impl Program {
    /// Checks that the nodes form one tree, with names that exist and places inside `source`.
    pub fn validate(&self, source: &Source) -> Result<(), Malformed> {
        self.validate_within(&|span| source.holds(span))
    }

    fn validate_within(&self, holds: &dyn Fn(Span) -> bool) -> Result<(), Malformed> {
        let mut pending = vec![Node::Expr(self.body)];
        if let ProgramKind::Commands { input, output } = self.kind {
            pending.extend([Node::Pattern(input), Node::Pattern(output)]);
        }
        let mut seen = FxHashSet::default();
        while let Some(node) = pending.pop() {
            let (parts, span) = self.parts(node).ok_or(Malformed("a node is missing"))?;
            require(seen.insert(node), "a node has two parents")?;
            require(holds(span), "a node lies outside the source")?;
            require(self.is_complete(node), "a node is incomplete")?;
            let declared = parts.children.iter().filter_map(|child| child.name.as_ref());
            for ident in parts.names.iter().chain(&parts.qualifiers).chain(declared) {
                require(ident.name.index() < self.names.len(), "a name is missing")?;
                require(holds(ident.span), "a name lies outside the source")?;
            }
            pending.extend(parts.children.iter().map(|child| child.node));
        }
        let nodes = self.exprs.len() + self.items.len() + self.patterns.len();
        require(seen.len() == nodes + self.type_exprs.len(), "a node has no parent")
    }

    fn is_complete(&self, node: Node) -> bool {
        match node {
            Node::Expr(id) => match &self[id] {
                Expr::Literal(Literal::Int(n)) => (Literal::MIN_INT..=Literal::MAX_INT).contains(n),
                Expr::Tuple(fields) => fields.len() >= 2,
                Expr::Function(parameters, _) => !parameters.is_empty(),
                Expr::Apply(_, arguments) => !arguments.is_empty(),
                Expr::Record(_, fields) => !fields.is_empty(),
                Expr::Cases(arms) | Expr::Match(_, arms) | Expr::Try(_, arms) => !arms.is_empty(),
                _ => true,
            },
            Node::Item(id) => match &self[id] {
                Item::Method(method) => !method.parameters.is_empty(),
                Item::Class(class) => self.are(&class.methods, |it| matches!(it, Item::Method(_))),
                Item::Types(group) => self.are(group, |it| matches!(it, Item::Type(_))),
                Item::Type(TypeDefinition {
                    representation: Representation::Variant(cases),
                    ..
                }) => self.are(cases, |it| matches!(it, Item::Constructor(_))),
                _ => true,
            },
            Node::Type(id) => !matches!(&self[id], TypeExpr::Tuple(fields) if fields.len() < 2),
            Node::Pattern(id) => match &self[id] {
                Pattern::Literal(Literal::Int(n)) => {
                    (Literal::MIN_INT..=Literal::MAX_INT).contains(n)
                }
                Pattern::Tuple(parts) | Pattern::Or(parts) => parts.len() >= 2,
                Pattern::Record(fields) => !fields.is_empty(),
                _ => true,
            },
        }
    }

    fn are(&self, items: &[ItemId], is_wanted: fn(&Item) -> bool) -> bool {
        items.iter().all(|id| self.items.get(id.index()).is_some_and(|(item, _)| is_wanted(item)))
    }
}

impl Typed {
    /// Checks the tree and every index. Whether the types agree is left to the bytecode verifier.
    pub fn validate(&self, source: &Source) -> Result<(), Malformed> {
        for module in self.library.iter().map(|module| &module.typed) {
            require(
                module.library.is_empty() && module.data.len() <= self.data.len(),
                "a module is ill formed",
            )?;
            module.program.validate_within(&|_| true)?;
            module.validate_tables()?;
        }
        self.program.validate(source)?;
        self.validate_tables()
    }

    fn validate_tables(&self) -> Result<(), Malformed> {
        let program = &self.program;
        require(
            program.kind != ProgramKind::Ml || self.data.len() >= DataId::PREDEFINED,
            "a predefined type is missing",
        )?;
        for (index, ty) in self.types.iter().enumerate() {
            let has_parameters = |data: DataId, count| {
                self.data.get(data.index()).is_some_and(|it| it.parameters.len() == count)
            };
            let known = match ty.name {
                TypeName::Class(class) => class.index() < self.classes.len(),
                TypeName::Data(data) => has_parameters(data, ty.arguments.len()),
                TypeName::Alias(data) => has_parameters(data, ty.arguments.len().wrapping_sub(1)),
                _ => true,
            };
            let ordered = ty.arguments.iter().all(|part| part.index() < index);
            require(known && ordered && ty.name.takes(ty.arguments.len()), "a type is ill formed")?;
        }
        let exists = |ty: &TypeId| ty.index() < self.types.len();
        require(
            self.expr_types.len() == program.expr_count()
                && self.pattern_types.len() == program.pattern_count()
                && self.expr_types.iter().chain(&self.pattern_types).all(exists),
            "a node has no type",
        )?;
        let resolved = |meaning: &Meaning| match *meaning {
            Meaning::Variable(binder) => binder.index() < program.pattern_count(),
            Meaning::Label(command) => command.index() < program.expr_count(),
            _ => true,
        };
        require(
            self.meanings.len() == program.expr_count() && self.meanings.iter().all(resolved),
            "a name has no meaning",
        )?;
        require(
            self.pattern_meanings.len() == program.pattern_count()
                && self.pattern_meanings.iter().all(resolved)
                && self.variable_names.iter().all(|(_, name)| name.index() < program.names.len()),
            "a pattern has no meaning",
        )?;
        require(
            self.data.iter().all(|data| data.clone().types_mut().all(|ty| exists(ty))),
            "a declared type is ill formed",
        )?;
        let has_lists = self.data.len() >= DataId::PREDEFINED;
        require(
            has_lists || program.patterns().all(|it| !matches!(program[it], Pattern::List(_))),
            "a list has no type",
        )?;
        for (index, class) in self.classes.iter().enumerate() {
            require(
                class.parent.is_none_or(|parent| parent.index() < index)
                    && class
                        .fields
                        .iter()
                        .all(|(name, ty)| name.index() < program.names.len() && exists(ty))
                    && class
                        .methods
                        .iter()
                        .all(|method| method.item.index() < program.item_count()),
                "a class is ill formed",
            )?;
        }
        Ok(())
    }
}
