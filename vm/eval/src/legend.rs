//! The words of a derivation: its phrases, its rules, and names for what is too long to repeat.

use etape_ast::{Expr, Item, Literal, Program, UnaryOperator};
use etape_lexer::Source;

use crate::evaluator::Subject;

/// Gives `η1`, `η2`… to the environments or memories that are too long to stand in a judgement.
#[derive(Default)]
pub(crate) struct Legend {
    entries: Vec<(char, String)>,
}

const LONGEST_INLINE: usize = 18;
const LONGEST_PHRASE: usize = 56;
pub(crate) const MOST_ENTRIES: usize = 24;

impl Legend {
    /// The entries go between `brackets`.
    pub(crate) fn name(&mut self, letter: char, brackets: [&str; 2], entries: &[String]) -> String {
        let text = format!("{}{}{}", brackets[0], entries.join(", "), brackets[1]);
        if entries.is_empty() {
            return "∅".to_owned();
        } else if text.chars().count() <= LONGEST_INLINE {
            return text;
        }
        let entry = (letter, text);
        let at = self.entries.iter().position(|it| *it == entry).unwrap_or_else(|| {
            self.entries.push(entry);
            self.entries.len() - 1
        });
        self.name_at(at)
    }

    fn name_at(&self, at: usize) -> String {
        let letter = self.entries[at].0;
        format!("{letter}{}", self.entries[..=at].iter().filter(|it| it.0 == letter).count())
    }

    pub(crate) fn lines(&self) -> Vec<String> {
        let mut order: Vec<usize> = (0..self.entries.len()).collect();
        order.sort_by_key(|&at| self.entries[at].0);
        order
            .into_iter()
            .map(|at| format!("{} = {}", self.name_at(at), self.entries[at].1))
            .collect()
    }
}

/// The source of a subject on one line, with no comment, and cut in the middle if it is long.
pub(crate) fn phrase(program: &Program, source: &Source, subject: Subject) -> String {
    let (mut rest, mut text) = (source.slice(subject.span(program)), String::new());
    let (mut comments, mut unclosed, mut unopened) = (0usize, 0usize, 0usize);
    while let Some(mut next) = rest.chars().next() {
        let is_delimiter = rest.starts_with("(*") || (comments > 0 && rest.starts_with("*)"));
        rest = &rest[if is_delimiter { 2 } else { next.len_utf8() }..];
        if is_delimiter {
            comments = if next == '(' { comments + 1 } else { comments - 1 };
        }
        if is_delimiter || comments > 0 || next.is_whitespace() {
            next = ' ';
        }
        match next {
            '(' => unclosed += 1,
            ')' if unclosed == 0 => unopened += 1,
            ')' => unclosed -= 1,
            _ => {}
        }
        text.extend((next != ' ' || !text.ends_with(' ')).then_some(next));
    }
    // A part of a phrase may start or end inside parentheses that were around the whole.
    while unopened > 0 && text.trim_end().ends_with(')') {
        text.truncate(text.trim_end().len() - 1);
        unopened -= 1;
    }
    let lambda = if matches!(subject, Subject::Inner(..)) { "λ" } else { "" };
    let whole: Vec<char> =
        format!("{lambda}{}{}{}", "(".repeat(unopened), text.trim(), ")".repeat(unclosed))
            .chars()
            .collect();
    if whole.len() <= LONGEST_PHRASE {
        return whole.into_iter().collect();
    }
    whole[..LONGEST_PHRASE - 16]
        .iter()
        .chain(&[' ', '…', ' '])
        .chain(&whole[whole.len() - 12..])
        .collect()
}

/// Whether it is judged by `⇓ μ` and `E ⊢ S`, with no value and no type.
pub(crate) fn is_command(program: &Program, subject: Subject) -> bool {
    use Expr::*;
    let (Subject::Expr(id) | Subject::Rest(id, _)) = subject else { return false };
    let is_imperative = program.kind != etape_ast::ProgramKind::Value;
    program.is_command(id)
        || matches!(
            program[id],
            Write { .. }
                | Repeat { .. }
                | ForNonZero { .. }
                | Label(..)
                | Goto(_)
                | SetField(..)
                | Assign(..)
                | Unary(UnaryOperator::Print, _)
        )
        || (is_imperative
            && matches!(program[id], Call(..) | Fail | Catch { .. } | If { .. } | Block(..)))
}

pub(crate) fn rule_name(expr: &Expr) -> &'static str {
    match expr {
        Expr::Literal(Literal::Unit) => "skip",
        Expr::Literal(_) => "constant",
        Expr::Variable(_) => "variable",
        Expr::Unary(UnaryOperator::Negate | UnaryOperator::Not, _) | Expr::Binary(..) => "op",
        Expr::Unary(UnaryOperator::Read, _) => "read",
        Expr::Unary(operator, _) => operator.symbol(),
        Expr::If { .. } => "if",
        Expr::Tuple(_) => "Pair",
        Expr::Write { .. } | Expr::Assign(..) => "assign",
        Expr::Call(..) => "call",
        Expr::While { .. } => "while",
        Expr::Repeat { .. } => "repeat",
        Expr::ForNonZero { .. } => "for",
        Expr::Label(..) => "label",
        Expr::Goto(_) => "goto",
        Expr::Fail => "fail",
        Expr::Catch { .. } => "catch",
        Expr::Loop { .. } => "loop",
        Expr::Break => "break",
        Expr::Continue => "continue",
        Expr::Return(_) => "return",
        Expr::New(..) => "new",
        Expr::Field(..) => "field",
        Expr::SetField(..) => "set-field",
        Expr::Invoke(..) => "invoke",
        Expr::Cast(..) => "cast",
        Expr::Function(..) => "function",
        Expr::Apply(..) => "apply",
        Expr::Quote(_) => "quote",
        Expr::Bottom => "bottom",
        _ => "block",
    }
}

pub(crate) fn item_rule_name(item: &Item) -> &'static str {
    match item {
        Item::Do(_) | Item::Evaluate(_) => "sequence",
        Item::Procedure(_) | Item::Function(_) => "procedure",
        Item::Class(_) => "class",
        _ => "let",
    }
}

/// The subject that says the same with no needless block around it.
pub(crate) fn plain(program: &Program, mut subject: Subject) -> Subject {
    loop {
        let (block, first) = match subject {
            Subject::Expr(id) => (id, 0),
            Subject::Rest(id, first) => (id, first),
            _ => return subject,
        };
        let Expr::Block(items, result) = &program[block] else { return subject };
        subject = match (items.get(first).map(|&it| &program[it]), result) {
            (None, &Some(result)) => Subject::Expr(result),
            (Some(&Item::Do(command)), None) if first + 1 == items.len() => Subject::Expr(command),
            _ => return subject,
        };
    }
}
