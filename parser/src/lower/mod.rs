//! From the core tree, as a grammar builds it, to the arenas of `etape_ast`.
//!
//! The grammar checks guarantee that each node has the children that the core declares.

mod exprs;
mod items;
mod literals;
mod ml_exprs;
mod ml_items;
mod patterns;

/// An enum for each production of the core tree.
#[allow(clippy::enum_variant_names)]
mod core {
    include!(concat!(env!("OUT_DIR"), "/core.rs"));
}

use std::borrow::Cow;

use etape_ast::{
    Expr, ExprId, Ident, ItemId, Name, Path, Pattern, PatternId, Program, ProgramKind, descend,
};
use etape_grammar::{Child, Node, Tables};
use etape_lexer::{Diagnostic, Phase, Retyped, Source, Span};
use rustc_hash::FxHashMap;

use crate::Syntax;
use crate::limits::{self, DEEPEST};

pub(crate) fn lower(
    root: Node<'_>,
    source: &Source,
    syntax: &Syntax,
) -> (Option<Program>, Vec<Diagnostic>) {
    let mut lowering = Lowering {
        source,
        tables: syntax.tables(),
        reads_pasted_text: syntax.reads_pasted_text(),
        program: Program::default(),
        names: FxHashMap::default(),
        errors: Vec::new(),
        depth: 0,
    };
    lowering.program(root);
    (lowering.errors.is_empty().then_some(lowering.program), lowering.errors)
}

/// A token of the source, or a literal one of the grammar.
#[derive(Clone, Copy)]
struct Word {
    span: Span,
    /// The kind that the tables know a literal token by.
    literal: Option<u32>,
}

struct Lowering<'s> {
    source: &'s Source,
    tables: &'s Tables,
    reads_pasted_text: bool,
    program: Program,
    names: FxHashMap<Cow<'s, str>, Name>,
    errors: Vec<Diagnostic>,
    depth: usize,
}

impl<'s> Lowering<'s> {
    fn program(&mut self, root: Node<'_>) {
        let mut items: Vec<ItemId> = nodes(root, 0).map(|item| self.item(item)).collect();
        let result = match core::Program::of(root) {
            core::Program::Value => self.flatten(Some(node(root, 1)), &mut items),
            core::Program::Ml => {
                self.program.kind = ProgramKind::Ml;
                None
            }
            core::Program::Main => Some(self.call_main(root, &items)),
            core::Program::Commands => {
                let [input, output] =
                    ["input", "output"].map(|name| self.implicit(name, Span::default()));
                self.program.kind = ProgramKind::Commands { input, output };
                None
            }
        };
        self.program.body = self.program.add_expr(Expr::Block(items, result), root.span());
    }

    /// The call stands where `main` is declared, so that the call stack and errors point there.
    fn call_main(&mut self, root: Node<'_>, items: &[ItemId]) -> ExprId {
        let names = items
            .iter()
            .filter_map(|&item| self.program[item].routine())
            .map(|routine| routine.name);
        let declared = names.into_iter().find(|&name| self.program.binder_text(name) == "main");
        let end = Span::new(root.span().end, root.span().end);
        let span = declared.map_or(end, |name| self.program.pattern_span(name));
        if declared.is_none() {
            self.report(Phase::Type, span, "the program has no function named `main`");
        }
        let name = self.implied("main", span);
        self.program.add_expr(Expr::Call(name, Vec::new()), span)
    }

    /// Lowers what lies `levels` deeper, unless that is too deep.
    fn nested<T>(
        &mut self,
        levels: usize,
        it: Node<'_>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self.depth + levels > DEEPEST {
            limits::refuse_nesting(&mut self.errors, it.span());
            return None;
        }
        self.depth += levels;
        let lowered = descend(|| lower(self));
        self.depth -= levels;
        Some(lowered)
    }

    fn name(&mut self, text: impl Into<Cow<'s, str>>) -> Name {
        *self.names.entry(text.into()).or_insert_with_key(|text| {
            self.program.names.push(text.to_string());
            Name(self.program.names.len() as u32 - 1)
        })
    }

    fn written(&self, word: Word) -> &'s str {
        let literal = word.literal.and_then(|kind| self.tables.literal(kind));
        literal.unwrap_or_else(|| self.source.slice(word.span))
    }

    /// The text of a token, as the scanner read it.
    fn text(&self, word: Word) -> Cow<'s, str> {
        let written = self.written(word);
        let retyped = self.reads_pasted_text.then(|| Retyped::new(written)).flatten();
        retyped.map_or(written.into(), |retyped| retyped.text().to_owned().into())
    }

    fn ident(&mut self, word: Word) -> Ident {
        Ident { name: self.name(self.text(word)), span: word.span }
    }

    /// A name that the source does not spell.
    fn implied(&mut self, text: impl Into<Cow<'s, str>>, span: Span) -> Ident {
        Ident { name: self.name(text), span }
    }

    fn path(&mut self, it: Node<'_>) -> Path {
        Path {
            modules: tokens(it, 0).map(|module| self.ident(module)).collect(),
            name: self.ident(token(it, 1)),
        }
    }

    /// A path that is a list of tokens, the last of which is the name.
    fn dotted(&mut self, parent: Node<'_>, index: usize) -> Path {
        let mut modules: Vec<Ident> = tokens(parent, index).map(|name| self.ident(name)).collect();
        let name = modules.pop().unwrap_or_else(|| self.implied("", parent.span()));
        Path { modules, name }
    }

    fn refuse(&mut self, span: Span, message: impl Into<String>) {
        self.report(Phase::Syntax, span, message);
    }

    fn report(&mut self, phase: Phase, span: Span, message: impl Into<String>) {
        limits::report(&mut self.errors, Diagnostic::error(phase, message).at(span, ""));
    }

    /// The children of a `+` element, which a grammar can leave empty after all.
    fn some<'t>(&mut self, parent: Node<'t>, index: usize) -> Vec<Node<'t>> {
        let children: Vec<Node<'t>> = nodes(parent, index).collect();
        if children.is_empty() {
            self.refuse(parent.span(), "this needs at least one part");
        }
        children
    }

    fn binder(&mut self, word: Word) -> PatternId {
        let name = self.ident(word);
        self.program.add_pattern(Pattern::Variable(name), word.span)
    }

    /// A variable that the source does not declare.
    fn implicit(&mut self, text: &'static str, span: Span) -> PatternId {
        let name = self.implied(text, span);
        self.program.add_pattern(Pattern::Variable(name), span)
    }
}

fn optional(parent: Node<'_>, index: usize) -> Option<Node<'_>> {
    as_node(parent.child(index))
}

fn node(parent: Node<'_>, index: usize) -> Node<'_> {
    optional(parent, index).expect("the core tree has a node here")
}

fn nodes(parent: Node<'_>, index: usize) -> impl DoubleEndedIterator<Item = Node<'_>> {
    list(parent, index).filter_map(as_node)
}

/// The child of a list that has exactly one.
fn only(parent: Node<'_>, index: usize) -> Option<Node<'_>> {
    let mut children = nodes(parent, index);
    children.next().filter(|_| children.next().is_none())
}

fn optional_token(parent: Node<'_>, index: usize) -> Option<Word> {
    as_token(parent.child(index))
}

fn token(parent: Node<'_>, index: usize) -> Word {
    as_token(parent.child(index)).expect("the core tree has a token here")
}

fn tokens(parent: Node<'_>, index: usize) -> impl DoubleEndedIterator<Item = Word> {
    list(parent, index).filter_map(as_token)
}

fn list(parent: Node<'_>, index: usize) -> impl DoubleEndedIterator<Item = Child<'_>> {
    let list = match parent.child(index) {
        Child::List(list) => Some(list),
        _ => None,
    };
    list.into_iter().flat_map(|list| list.iter())
}

fn as_node(child: Child<'_>) -> Option<Node<'_>> {
    match child {
        Child::Node(node) => Some(node),
        _ => None,
    }
}

fn as_token(child: Child<'_>) -> Option<Word> {
    match child {
        Child::Token(token) => Some(Word { span: token.span, literal: None }),
        Child::Node(leaf) => Some(Word { span: leaf.span(), literal: Some(leaf.kind()) }),
        Child::Null | Child::List(_) => None,
    }
}
