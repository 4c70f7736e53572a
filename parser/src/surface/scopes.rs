//! Where the variables of one file are in scope, as far as its tree alone tells.

use etape_lexer::Span;
use etape_surface::nodes::{Declarator, Exp, Handler, Item, Parameter};
use etape_surface::{Id, Token, Tree};
use rustc_hash::FxHashMap;

pub(super) struct Scopes<'a> {
    tree: &'a Tree,
    /// For each name, in the order of the text. They do not overlap.
    by_name: FxHashMap<&'a str, Vec<Span>>,
}

impl<'a> Scopes<'a> {
    pub(super) fn of(tree: &'a Tree) -> Self {
        let mut scopes = Scopes { tree, by_name: FxHashMap::default() };
        for item in tree.all::<Item>() {
            let whole = tree.span(item);
            match tree.get(item) {
                Item::Class { members, .. } | Item::Interface { members, .. } => {
                    for member in members {
                        scopes.add_item(member, whole);
                    }
                }
                Item::Function { parameters, .. } | Item::Constructor { parameters, .. } => {
                    for parameter in parameters {
                        if let Parameter::Parameter { declarators, .. } = tree.get(parameter) {
                            scopes.add_declarators(&declarators, whole);
                        }
                    }
                }
                _ => {}
            }
        }
        for exp in tree.all::<Exp>() {
            let items = match tree.get(exp) {
                Exp::Block { items, .. }
                | Exp::For { start: items, .. }
                | Exp::Try { resources: items, .. } => items,
                Exp::ForEach { variable, .. } => vec![variable],
                _ => continue,
            };
            for item in items {
                scopes.add_item(item, Span::new(tree.span(item).start, tree.span(exp).end));
            }
        }
        for handler in tree.all::<Handler>() {
            if let Handler::Handler { name, .. } = tree.get(handler) {
                scopes.add(name, tree.span(handler));
            }
        }
        for spans in scopes.by_name.values_mut() {
            spans.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
            spans.dedup_by(|inner, outer| inner.end <= outer.end);
        }
        scopes
    }

    pub(super) fn has_variable(&self, name: Token) -> bool {
        let Some(spans) = self.by_name.get(self.tree.text(name)) else { return false };
        let started = spans.partition_point(|span| span.start <= name.span.start);
        spans[..started].last().is_some_and(|span| name.span.end <= span.end)
    }

    fn add_item(&mut self, item: Id<Item>, scope: Span) {
        if let Item::Variables { declarators, .. } = self.tree.get(item) {
            self.add_declarators(&declarators, scope);
        }
    }

    fn add_declarators(&mut self, declarators: &[Id<Declarator>], scope: Span) {
        for &declarator in declarators {
            if let Declarator::Declarator { name, .. } = self.tree.get(declarator) {
                self.add(name, scope);
            }
        }
    }

    fn add(&mut self, name: Token, scope: Span) {
        self.by_name.entry(self.tree.text(name)).or_default().push(scope);
    }
}
