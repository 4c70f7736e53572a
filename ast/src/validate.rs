//! Checks a tree that was loaded from a file, so that later stages can index it freely.

use etape_lexer::Source;
use rustc_hash::FxHashSet;

use crate::parts::Node;
use crate::{
    Expr, Item, Literal, Meaning, Program, ProgramKind, TypeExpr, TypeId, TypeName, Typed,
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
        let mut pending = vec![Node::Expr(self.body)];
        if let ProgramKind::Commands { input, output } = self.kind {
            pending.extend([Node::Pattern(input), Node::Pattern(output)]);
        }
        let mut seen = FxHashSet::default();
        while let Some(node) = pending.pop() {
            let (parts, span) = self.parts(node).ok_or(Malformed("a node is missing"))?;
            require(seen.insert(node), "a node has two parents")?;
            require(source.holds(span), "a node lies outside the source")?;
            require(self.is_complete(node), "a node is incomplete")?;
            let declared = parts.children.iter().filter_map(|child| child.name.as_ref());
            for ident in parts.names.iter().chain(declared) {
                require(ident.name.index() < self.names.len(), "a name is missing")?;
                require(source.holds(ident.span), "a name lies outside the source")?;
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
                _ => true,
            },
            Node::Item(id) => !matches!(&self[id], Item::Method(it) if it.parameters.is_empty()),
            Node::Type(id) => !matches!(&self[id], TypeExpr::Tuple(fields) if fields.len() < 2),
            Node::Pattern(_) => true,
        }
    }
}

impl Typed {
    /// Checks the tree and every index. Whether the types agree is left to the bytecode verifier.
    pub fn validate(&self, source: &Source) -> Result<(), Malformed> {
        let program = &self.program;
        program.validate(source)?;
        for (index, ty) in self.types.iter().enumerate() {
            let known = !matches!(ty.name, TypeName::Class(it) if it.index() >= self.classes.len());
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
            Meaning::None | Meaning::Field(_) | Meaning::Method(_) => true,
        };
        require(
            self.meanings.len() == program.expr_count() && self.meanings.iter().all(resolved),
            "a name has no meaning",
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
