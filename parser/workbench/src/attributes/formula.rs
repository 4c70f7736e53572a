//! The right sides of semantic rules.

use std::ops::Range;

use super::value::{FUNCTIONS, Value, apply};
use super::{Equation, Occurrence};
use crate::pasted::naming;
use crate::{Result, fault, span};

pub(super) enum Formula {
    Constant(Value),
    Attribute(Occurrence),
    /// An operator, a function, `if`, or `[]` for a list.
    Apply(&'static str, Vec<Formula>),
}

impl Formula {
    pub(super) fn reads(&self) -> Vec<Occurrence> {
        match self {
            Formula::Constant(_) => Vec::new(),
            Formula::Attribute(occurrence) => vec![*occurrence],
            Formula::Apply(_, operands) => operands.iter().flat_map(Formula::reads).collect(),
        }
    }

    pub(super) fn value(
        &self,
        read: &impl Fn(Occurrence) -> std::result::Result<Value, String>,
    ) -> std::result::Result<Value, String> {
        match self {
            Formula::Constant(value) => Ok(value.clone()),
            Formula::Attribute(occurrence) => read(*occurrence),
            Formula::Apply("if", parts) => match parts[0].value(read)? {
                Value::Bool(holds) => parts[if holds { 1 } else { 2 }].value(read),
                other => Err(format!("the condition is {other}, which is not a boolean")),
            },
            Formula::Apply(name, operands) => apply(
                name,
                operands
                    .iter()
                    .map(|operand| operand.value(read))
                    .collect::<std::result::Result<_, _>>()?,
            ),
        }
    }
}

type Resolve<'a> = &'a dyn Fn(&str, &str) -> std::result::Result<Occurrence, String>;

pub(super) struct Reader<'a> {
    rest: &'a str,
    /// Where `rest` ends in the file.
    end: usize,
    resolve: Resolve<'a>,
    /// Bounds the depth of a formula, and so each recursion over one.
    operators_left: usize,
}

/// From the weakest. All group to the left, but for `^`.
const LEVELS: [&[&str]; 5] =
    [&["or"], &["and"], &["==", "!=", "<=", ">=", "<", ">"], &["+", "-"], &["*", "/", "%"]];
const MOST_OPERATORS: usize = 200;

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, inside: Range<usize>, resolve: Resolve<'a>) -> Self {
        Reader { end: inside.end, rest: &text[inside], resolve, operators_left: 0 }
    }

    fn at(&mut self) -> usize {
        self.rest = self.rest.trim_start();
        self.end - self.rest.len()
    }

    fn next_name(&mut self) -> &'a str {
        self.at();
        &self.rest[..self
            .rest
            .find(|c: char| !c.is_alphanumeric() && !"_'".contains(c))
            .unwrap_or(self.rest.len())]
    }

    fn accept(&mut self, symbol: &str) -> bool {
        let is_next = if symbol.starts_with(char::is_alphabetic) {
            self.next_name() == symbol
        } else {
            self.rest.trim_start().starts_with(symbol)
        };
        if is_next {
            self.rest = &self.rest.trim_start()[symbol.len()..];
        }
        is_next
    }

    fn expected<T>(&mut self, what: &str) -> Result<T> {
        let at = self.at();
        let length = self.rest.chars().next().map_or(0, char::len_utf8);
        Err(fault(
            span(at, length.max(1)),
            naming(format!("expected {what} here"), &self.rest[..length]),
        ))
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.accept(symbol) { Ok(()) } else { self.expected(&format!("`{symbol}`")) }
    }

    pub(super) fn equations(mut self) -> Result<Vec<Equation>> {
        let mut equations = Vec::new();
        while !self.rest.trim().is_empty() {
            let start = self.at();
            self.operators_left = MOST_OPERATORS;
            let target = if self.accept("print") { None } else { Some(self.occurrence()?) };
            if target.is_some() && !self.accept(":=") {
                self.expect("=")?;
            }
            let before = self.rest;
            let formula = self.formula(0)?;
            let end =
                self.end - before.len() + before[..before.len() - self.rest.len()].trim_end().len();
            equations.push(Equation { target, formula, span: span(start, end - start) });
            self.accept(";");
        }
        Ok(equations)
    }

    fn occurrence(&mut self) -> Result<Occurrence> {
        let start = self.at();
        let owner = self.next_name();
        self.rest = &self.rest[owner.len()..];
        if owner.is_empty() {
            return self.expected("a value, or an attribute such as `E.val`");
        } else if !self.accept(".") {
            return Err(fault(
                span(start, owner.len()),
                format!("`{owner}` is no function, and has no `.attribute` after it"),
            ));
        }
        let attribute = self.next_name();
        self.rest = &self.rest[attribute.len()..];
        (self.resolve)(owner, attribute)
            .map_err(|why| fault(span(start, self.end - self.rest.len() - start), why))
    }

    fn formula(&mut self, level: usize) -> Result<Formula> {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.formula(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.accept(operator)) {
            left = Formula::Apply(operator, vec![left, self.formula(level + 1)?]);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Formula> {
        let Some(left) = self.operators_left.checked_sub(1) else {
            return self.expected(&format!("the end of a rule that has {MOST_OPERATORS} operands"));
        };
        self.operators_left = left;
        if self.accept("-") {
            return Ok(Formula::Apply("-", vec![self.operand()?]));
        } else if self.accept("not") {
            return Ok(Formula::Apply("not", vec![self.formula(2)?]));
        } else if self.accept("if") {
            let parts = vec![
                self.formula(0)?,
                self.expect("then").and_then(|()| self.formula(0))?,
                self.expect("else").and_then(|()| self.formula(0))?,
            ];
            return Ok(Formula::Apply("if", parts));
        }
        let base = self.atom()?;
        Ok(if self.accept("^") { Formula::Apply("^", vec![base, self.operand()?]) } else { base })
    }

    fn atom(&mut self) -> Result<Formula> {
        let name = self.next_name();
        if self.accept("(") {
            return self.formula(0).and_then(|inner| self.expect(")").map(|()| inner));
        } else if self.accept("[") {
            return Ok(Formula::Apply("[]", self.arguments("]")?));
        } else if let Some((text, rest)) =
            self.rest.strip_prefix('"').and_then(|rest| rest.split_once('"'))
        {
            self.rest = rest;
            return Ok(Formula::Constant(Value::Text(
                text.replace("\r\n", "\n").replace('\r', "\n"),
            )));
        } else if let Some(truth) =
            [false, true].into_iter().find(|truth| self.accept(&truth.to_string()))
        {
            return Ok(Formula::Constant(Value::Bool(truth)));
        } else if name.starts_with(|c: char| c.is_ascii_digit()) {
            let (digits, rest) = self.rest.split_at(
                self.rest
                    .find(|c: char| !c.is_ascii_digit() && c != '.')
                    .unwrap_or(self.rest.len()),
            );
            let number = Value::parsed(digits).or_else(|_| self.expected("a number below 2^53"))?;
            self.rest = rest;
            return Ok(Formula::Constant(number));
        }
        let Some(&(function, count)) = FUNCTIONS.iter().find(|function| {
            function.0 == name && self.rest[name.len()..].trim_start().starts_with('(')
        }) else {
            return self.occurrence().map(Formula::Attribute);
        };
        let place = span(self.at(), name.len());
        self.rest = &self.rest[name.len()..].trim_start()[1..];
        let arguments = Some(self.arguments(")")?).filter(|arguments| arguments.len() == count);
        Ok(Formula::Apply(
            function,
            arguments.ok_or_else(|| {
                fault(place, format!("`{function}` takes {}", crate::counted(count, "argument")))
            })?,
        ))
    }

    fn arguments(&mut self, closing: &str) -> Result<Vec<Formula>> {
        let mut all = Vec::new();
        while !self.accept(closing) {
            if !all.is_empty() {
                self.expect(",")?;
            }
            all.push(self.formula(0)?);
        }
        Ok(all)
    }
}
