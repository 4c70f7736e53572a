//! Writes the types of the tree, their storage and their visitor.

use etape_grammar::tree_types::{ChildType, Holds};
use etape_lexer::scanner::Scanner;

use crate::code::{Code, literal};
use crate::names::{Enum, Variant};

/// The text of `ast.rs`. It holds only the grammar's types, so that their names meet few others.
pub(crate) fn ast(enums: &[Enum<'_>], scanner: &Scanner) -> String {
    let mut code = Code::default();
    code.line("//! An enum for each production of the tree, with a variant for each alternative.");
    code.line("\n#[allow(unused_imports)]\nuse super::id::{Id, TokenId};");
    for each in enums {
        code.line(format!("\n/// The production `{}`.", each.production.name));
        code.line("#[derive(Clone, Debug, PartialEq, Eq)]");
        code.block(format!("pub enum {}", each.name), |code| {
            for variant in &each.variants {
                declare(code, variant, enums, scanner);
            }
        });
    }
    code.finish()
}

fn declare(code: &mut Code, variant: &Variant<'_>, enums: &[Enum<'_>], scanner: &Scanner) {
    if variant.fields.is_empty() {
        return code.line(format!("{},", variant.name));
    }
    code.nest(format!("{} {{", variant.name), "},", |code| {
        for (name, child) in &variant.fields {
            if let Holds::Token(kind) = child.holds {
                code.line(format!("/// Of the kind `{}`.", scanner.kinds[kind].name));
            }
            code.line(format!("{name}: {},", field_type(child, enums)));
        }
    });
}

fn field_type(child: &ChildType, enums: &[Enum<'_>]) -> String {
    let item = match child.holds {
        Holds::Token(_) | Holds::AnyToken => "TokenId".into(),
        Holds::Node(production) => format!("Id<{}>", enums[production].name),
    };
    match (child.repeated, child.optional) {
        (true, _) => format!("Vec<{item}>"),
        (false, true) => format!("Option<{item}>"),
        (false, false) => item,
    }
}

/// The text of `nodes.rs`.
pub(crate) fn nodes(enums: &[Enum<'_>], root: usize) -> String {
    let mut code = Code::default();
    code.line("//! Where the nodes of each production are kept, and how they are viewed.\n");
    code.line("use super::{ast, id::Id, tree::Production, view::View};\n");
    code.line(format!("pub type Root = ast::{};", enums[root].name));
    code.line(
        "\n/// A node of any production.\n#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]",
    );
    code.block("pub enum Node", |code| {
        for Enum { name, .. } in enums {
            code.line(format!("{name}(Id<ast::{name}>),"));
        }
    });
    code.block("\n#[derive(Clone, Default)]\npub struct Arenas", |code| {
        for Enum { name, suffix, .. } in enums {
            code.line(format!("of_{suffix}: Vec<ast::{name}>,"));
        }
    });
    code.block("\nimpl Arenas", |code| {
        code.block("pub(super) fn view(&self, node: Node) -> View", |code| {
            code.block("match node", |code| {
                for Enum { name, suffix, .. } in enums {
                    let node = format!("&self.of_{suffix}[id.index()]");
                    code.line(format!("Node::{name}(id) => view_{suffix}({node}),"));
                }
            });
        });
    });
    for each @ Enum { name, suffix, .. } in enums {
        code.block(format!("\nimpl Production for ast::{name}"), |code| {
            code.line(format!(
                "fn arena(arenas: &Arenas) -> &[Self] {{ &arenas.of_{suffix} }}\n\
                 fn arena_mut(arenas: &mut Arenas) -> &mut Vec<Self> {{ &mut arenas.of_{suffix} }}\n\
                 fn node(id: Id<Self>) -> Node {{ Node::{name}(id) }}"
            ));
        });
        code.block(format!("\nfn view_{suffix}(node: &ast::{name}) -> View"), |code| {
            code.block("match node", |code| {
                for variant in &each.variants {
                    view(code, each, variant);
                }
            });
        });
    }
    code.finish()
}

fn view(code: &mut Code, owner: &Enum<'_>, variant: &Variant<'_>) {
    let mut pattern = format!("ast::{}::{}", owner.name, variant.name);
    // No field's name starts with `_`, so no pattern is `x: x`, of which rustc warns.
    let variables: Vec<_> = (0..variant.fields.len()).map(|index| format!("_f{index}")).collect();
    if !variables.is_empty() {
        let fields = variant.fields.iter().zip(&variables);
        let fields: Vec<_> = fields.map(|((name, _), each)| format!("{name}: {each}")).collect();
        pattern += &format!(" {{ {} }}", fields.join(", "));
    }
    let production = literal(&owner.production.name);
    let alternative = variant.alternative.name.as_deref().map(literal);
    let alternative = alternative.map_or("None".into(), |name| format!("Some({name})"));
    code.block(format!("{pattern} =>"), |code| {
        code.line(format!("View::new({production}, {alternative}, &[{}])", variables.join(", ")));
    });
}

/// The text of `visitor.rs`.
pub(crate) fn visitor(enums: &[Enum<'_>]) -> String {
    let mut code = Code::default();
    code.line("//! The hooks of a walk.\n");
    code.line("use super::{ast, id::{Id, TokenId}, nodes::Node, tree::Tree, walk::Flow};\n");
    code.line("/// What [`Tree::walk`] and [`Tree::walk_reversed`] call. Every hook is optional.");
    code.block("pub trait Visitor", |code| {
        code.line(GENERAL_HOOKS);
        for Enum { name, suffix, .. } in enums {
            for (hook, result) in HOOKS {
                let parameters = format!("&mut self, tree: &Tree<'_>, id: Id<ast::{name}>");
                code.block(format!("\nfn {hook}_{suffix}({parameters}){result}"), |code| {
                    code.line(format!("self.{hook}(tree, Node::{name}(id))"));
                });
            }
        }
    });
    for (hook, result) in HOOKS {
        let parameters = "visitor: &mut (impl Visitor + ?Sized), tree: &Tree<'_>, node: Node";
        code.block(format!("\npub(super) fn {hook}({parameters}){result}"), |code| {
            code.block("match node", |code| {
                for Enum { name, suffix, .. } in enums {
                    code.line(format!("Node::{name}(id) => visitor.{hook}_{suffix}(tree, id),"));
                }
            });
        });
    }
    code.finish()
}

const HOOKS: [(&str, &str); 2] = [("enter", " -> Flow"), ("leave", "")];

const GENERAL_HOOKS: &str = "\
/// Before the children of a node, unless its production's own hook is overridden.
fn enter(&mut self, _tree: &Tree<'_>, _node: Node) -> Flow {
    Flow::Descend
}

/// After the children of a node, unless its production's own hook is overridden.
fn leave(&mut self, _tree: &Tree<'_>, _node: Node) {}

/// At each token.
fn token(&mut self, _tree: &Tree<'_>, _id: TokenId) {}";
