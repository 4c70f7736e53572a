//! Writing a term, with names or with de Bruijn's indices (exercise 8.6).

use std::fmt::{self, Write};

use etape_ast::{BinaryOperator, UnaryOperator, descend};

use super::term::{Form, Term};

/// How tightly a form holds together, weakest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Binder,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Application,
    Atom,
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        Writer { out, binders: None }.term(self, Level::Binder)
    }
}

impl Term {
    /// A bound variable is the number of binders between it and its own. A free one keeps its
    /// name, and an integer is marked with `#`.
    pub fn with_indices(&self) -> String {
        let mut text = String::new();
        Writer { out: &mut text, binders: Some(Vec::new()) }.term(self, Level::Binder).ok();
        text
    }

    /// In parentheses, unless it is one word.
    pub(super) fn atom(&self) -> String {
        if self.parts().is_empty() { self.to_string() } else { format!("({self})") }
    }
}

struct Writer<'a, 'term> {
    out: &'a mut dyn Write,
    /// The names in scope, innermost last, if indices are wanted.
    binders: Option<Vec<&'term str>>,
}

impl<'term> Writer<'_, 'term> {
    fn term(&mut self, term: &'term Term, context: Level) -> fmt::Result {
        use Level::*;
        let has_indices = self.binders.is_some();
        let name = term.form().bound().filter(|_| !has_indices).unwrap_or("");
        // What goes before each part, and the level that the part must have.
        let (level, around): (Level, Vec<(String, Level)>) = match term.form() {
            Form::Variable(name) => {
                let index = self.binders.iter().flatten().rev().position(|binder| binder == name);
                return self.out.write_str(&index.map_or(name.clone(), |index| index.to_string()));
            }
            Form::Int(number) if has_indices => return write!(self.out, "#{number}"),
            Form::Int(number) if *number < 0 && context > Sign => {
                return write!(self.out, "({number})");
            }
            Form::Int(number) => return write!(self.out, "{number}"),
            Form::Bool(truth) => return write!(self.out, "{truth}"),
            Form::Bottom => return self.out.write_str("⊥"),
            Form::Lambda(_) => (Binder, vec![(format!("λ{name}."), Binder)]),
            Form::Let(_) => (
                Binder,
                vec![
                    (if has_indices { "let ".into() } else { format!("let {name} = ") }, Binder),
                    (" in ".into(), Binder),
                ],
            ),
            Form::Substitution(_) => {
                (Atom, vec![("[".into(), Binder), (format!("/{name}]"), Atom)])
            }
            Form::If => (
                Binder,
                vec![("if ".into(), Binder), (" then ".into(), Binder), (" else ".into(), Binder)],
            ),
            Form::Apply => (Application, vec![(String::new(), Application), (" ".into(), Atom)]),
            Form::Quote | Form::Unary(UnaryOperator::Unquote) => {
                self.out.write_str(if *term.form() == Form::Quote {
                    "quote("
                } else {
                    "unquote("
                })?;
                descend(|| self.term(&term.parts()[0], Binder))?;
                return self.out.write_str(")");
            }
            Form::Unary(UnaryOperator::Not) => (Not, vec![("not ".into(), Not)]),
            Form::Unary(_) => (Sign, vec![("-".into(), Application)]),
            Form::Binary(operator) => {
                let [own, left, right] = levels(*operator);
                (own, vec![(String::new(), left), (format!(" {} ", operator.symbol()), right)])
            }
        };
        self.out.write_str(if level < context { "(" } else { "" })?;
        for (index, ((before, inner), part)) in around.iter().zip(term.parts()).enumerate() {
            let bound = term.form().bound().filter(|_| index + 1 == around.len());
            self.out.write_str(before)?;
            if let Some(binders) = &mut self.binders
                && let Some(name) = bound
            {
                binders.push(name);
            }
            descend(|| self.term(part, *inner))?;
            if let Some(binders) = &mut self.binders
                && bound.is_some()
            {
                binders.pop();
            }
        }
        self.out.write_str(if level < context { ")" } else { "" })
    }
}

/// The levels of an operation, of its left operand and of its right one.
fn levels(operator: BinaryOperator) -> [Level; 3] {
    use BinaryOperator::*;
    match operator {
        Or | OrElse => [Level::Or, Level::Or, Level::And],
        And | AndThen => [Level::And, Level::And, Level::Not],
        Add | Subtract => [Level::Sum, Level::Sum, Level::Product],
        Multiply | Divide | Modulo => [Level::Product, Level::Product, Level::Sign],
        _ => [Level::Comparison, Level::Sum, Level::Sum],
    }
}
