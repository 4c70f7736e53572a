//! The syntax errors that a grammar leaves to its tree.

use etape_grammar::{Child, Node, Tables};
use etape_lexer::{Diagnostic, Phase, Span};
use etape_surface::schema::KINDS;
use etape_surface::{Rules, literals};
use rustc_hash::FxHashSet;

/// Judges the nodes of one file.
#[derive(Clone, Copy)]
pub(super) struct Judge<'a> {
    pub tables: &'a Tables,
    pub rules: &'a Rules,
    pub text: &'a str,
}

impl<'a> Judge<'a> {
    /// The text and the place of a token, whether the source or the grammar gives it.
    pub(super) fn token(self, child: Child<'_>) -> Option<(&'a str, Span)> {
        match child {
            Child::Token(token) => {
                Some((self.text.get(token.span.range()).unwrap_or_default(), token.span))
            }
            Child::Node(node) => Some((self.tables.literal(node.kind())?, node.span())),
            Child::Null | Child::List(_) => None,
        }
    }

    /// What is wrong with a node itself, whatever is below it.
    pub(super) fn refusal(self, node: Node<'_>, parent: Option<Node<'_>>) -> Option<Diagnostic> {
        if let Some(span) = self.misplaced_inference(node, parent) {
            let word = self.rules.inferred_type.as_deref()?;
            let message =
                format!("`{word}` can only stand for the whole type of one local variable");
            return Some(Diagnostic::error(Phase::Syntax, message).at(span, ""));
        }
        if KINDS[node.kind() as usize].elements.first()?.label == "modifiers" {
            return self
                .repeated_modifier(node)
                .or_else(|| self.misnamed_constructor(node, parent?));
        }
        let (text, span) = self.token(node.child(0))?;
        let whole = || self.first_line(node.span());
        let (phase, message, span) = match name(node) {
            (_, "unsupported") => (Phase::Syntax, format!("{text} are not supported"), whole()),
            (_, "invalid") => (Phase::Syntax, text.to_owned(), whole()),
            ("exp", "integer") => {
                let is_negated = parent.is_some_and(|parent| negates(parent, node));
                (Phase::Syntax, literals::integer(text, is_negated, self.rules).err()?, span)
            }
            ("exp", "real") => (Phase::Syntax, literals::real(text, self.rules).err()?, span),
            ("exp", "character") => {
                (Phase::Lexical, literals::character(text, self.rules).err()?, span)
            }
            ("exp", "string") => (Phase::Lexical, literals::string(text, self.rules).err()?, span),
            _ => return None,
        };
        Some(Diagnostic::error(phase, message).at(span, ""))
    }

    /// Where the word for an inferred type names a class, or is a type that no value tells.
    fn misplaced_inference(self, node: Node<'_>, parent: Option<Node<'_>>) -> Option<Span> {
        let word = self.rules.inferred_type.as_deref()?;
        let written = match (name(node), name(parent?)) {
            (("item", "class" | "interface"), _) => node.child(1),
            (("item", "variables"), ("item", "class" | "interface")) => match node.child(1) {
                Child::Node(of) => simple_name(of)?,
                _ => return None,
            },
            (_, ("item", "variables")) if has_one_plain_name(parent?) => return None,
            _ => simple_name(node)?,
        };
        let (text, span) = self.token(written)?;
        // A grammar may supply the word itself, wherever it likes.
        (text == word && matches!(written, Child::Token(_))).then_some(span)
    }

    fn repeated_modifier(self, node: Node<'_>) -> Option<Diagnostic> {
        let Child::List(modifiers) = node.child(0) else { return None };
        let mut seen = FxHashSet::default();
        for modifier in modifiers.iter() {
            let Child::Node(modifier) = modifier else { continue };
            let (word, span) = self.token(modifier.child(0))?;
            if !seen.insert((modifier.kind(), word)) {
                let message = format!("the modifier `{word}` is written twice");
                return Some(Diagnostic::error(Phase::Syntax, message).at(span, ""));
            }
        }
        None
    }

    fn misnamed_constructor(self, node: Node<'_>, class: Node<'_>) -> Option<Diagnostic> {
        if !self.rules.constructors_bear_class_name
            || (name(node), name(class)) != (("item", "constructor"), ("item", "class"))
        {
            return None;
        }
        let (written, span) = self.token(node.child(1))?;
        let (class_name, _) = self.token(class.child(1))?;
        if written == class_name
            || (self.rules.ignore_case && written.eq_ignore_ascii_case(class_name))
        {
            return None;
        }
        let message = format!("the method `{written}` needs a result type");
        let note = format!("only a constructor has none, and it is named `{class_name}`");
        Some(Diagnostic::error(Phase::Syntax, message).at(span, "").note(note))
    }

    /// A message need not show all of a class to refuse it.
    fn first_line(self, span: Span) -> Span {
        let length = self.text.get(span.range()).and_then(|text| text.find(['\n', '\r']));
        length.map_or(span, |length| Span::new(span.start, span.start + length as u32))
    }
}

fn name(node: Node<'_>) -> (&'static str, &'static str) {
    let kind = &KINDS[node.kind() as usize];
    (kind.production, kind.alternative)
}

/// Whether an `item.variables` declares one name, with no brackets.
fn has_one_plain_name(variables: Node<'_>) -> bool {
    let Child::List(declarators) = variables.child(2) else { return false };
    let mut declarators = declarators.iter();
    let (Some(Child::Node(only)), None) = (declarators.next(), declarators.next()) else {
        return false;
    };
    !matches!(only.child(1), Child::List(shapes) if shapes.iter().next().is_some())
}

/// The name of a type that is written as one word.
fn simple_name(node: Node<'_>) -> Option<Child<'_>> {
    if name(node) != ("type", "named") {
        return None;
    }
    let Child::List(path) = node.child(0) else { return None };
    path.iter().next().filter(|_| path.iter().count() == 1)
}

/// Whether `parent` is a minus just before `operand`. A closing bracket would make it end later.
fn negates(parent: Node<'_>, operand: Node<'_>) -> bool {
    name(parent) == ("exp", "unary")
        && parent.span().end == operand.span().end
        && matches!(parent.child(0), Child::Node(operator) if name(operator) == ("unary", "negate"))
}
