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
use etape_grammar::{Child, Node};
use etape_lexer::{Diagnostic, Phase, Retyped, Source, Span};
use rustc_hash::FxHashMap;

const MOST_ERRORS: usize = 20;
/// A level of the tree costs the later stages kilobytes of stack.
const DEEPEST: usize = 250_000;

pub(crate) fn lower(
    root: Node<'_>,
    source: &Source,
    reads_pasted_text: bool,
) -> (Option<Program>, Vec<Diagnostic>) {
    let mut lowering = Lowering {
        source,
        reads_pasted_text,
        program: Program::default(),
        names: FxHashMap::default(),
        errors: Vec::new(),
        depth: 0,
    };
    lowering.program(root);
    (lowering.errors.is_empty().then_some(lowering.program), lowering.errors)
}

struct Lowering<'s> {
    source: &'s Source,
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
        let names = items.iter().filter_map(|&item| self.program[item].routine()).map(|it| it.name);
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
            self.refuse_nesting(it.span());
            return None;
        }
        self.depth += levels;
        let lowered = descend(|| lower(self));
        self.depth -= levels;
        Some(lowered)
    }

    #[cold]
    fn refuse_nesting(&mut self, span: Span) {
        if self.errors.iter().all(|error| error.phase != Phase::Limit) {
            let message = format!("the nesting passes the limit of {DEEPEST} levels");
            let error =
                Diagnostic::error(Phase::Limit, message).at(Span::new(span.start, span.start), "");
            self.errors.push(error.note("each operator of a chain such as `a + b + c` is a level"));
        }
    }

    fn name(&mut self, text: impl Into<Cow<'s, str>>) -> Name {
        *self.names.entry(text.into()).or_insert_with_key(|text| {
            self.program.names.push(text.to_string());
            Name(self.program.names.len() as u32 - 1)
        })
    }

    /// The text of a token, as the scanner read it.
    fn text(&self, span: Span) -> Cow<'s, str> {
        let written = self.source.slice(span);
        let retyped = self.reads_pasted_text.then(|| Retyped::new(written)).flatten();
        retyped.map_or(written.into(), |retyped| retyped.text().to_owned().into())
    }

    fn ident(&mut self, span: Span) -> Ident {
        Ident { name: self.name(self.text(span)), span }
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
        match self.errors.get_mut(MOST_ERRORS - 1) {
            None => self.errors.push(Diagnostic::error(phase, message).at(span, "")),
            Some(last) if last.notes.is_empty() => last.notes.push("more errors follow".into()),
            Some(_) => {}
        }
    }

    /// The children of a `+` element, which a grammar can leave empty after all.
    fn some<'t>(&mut self, parent: Node<'t>, index: usize) -> Vec<Node<'t>> {
        let children: Vec<Node<'t>> = nodes(parent, index).collect();
        if children.is_empty() {
            self.refuse(parent.span(), "this needs at least one part");
        }
        children
    }

    fn binder(&mut self, span: Span) -> PatternId {
        let name = self.ident(span);
        self.program.add_pattern(Pattern::Variable(name), span)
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

fn optional_token(parent: Node<'_>, index: usize) -> Option<Span> {
    as_token(parent.child(index))
}

fn token(parent: Node<'_>, index: usize) -> Span {
    as_token(parent.child(index)).expect("the core tree has a token here")
}

fn tokens(parent: Node<'_>, index: usize) -> impl DoubleEndedIterator<Item = Span> {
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

fn as_token(child: Child<'_>) -> Option<Span> {
    match child {
        Child::Token(token) => Some(token.span),
        _ => None,
    }
}
