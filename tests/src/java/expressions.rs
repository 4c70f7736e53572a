//! Expressions, each made for a type. All are primaries, so any may be an operand.

use super::Generator;
use super::types::Type::{self, Boolean, Char, Double, Float, Int, Long, Object, Text};

impl Generator {
    /// An expression that may be assigned to this type.
    pub(super) fn exp(&mut self, ty: &Type, depth: usize) -> String {
        let other = self.any_type();
        if other != *ty && self.widens(&other, ty) && self.one_in(2) {
            return self.exp(&other, depth);
        }
        let found = match (depth.checked_sub(1), self.below(12)) {
            (None, 0..=2) => None,
            (None, _) | (_, 0 | 1) => self.place(ty, depth + 1, false).filter(|_| !self.one_in(9)),
            (Some(depth), 2 | 3) => self.assignment(ty, depth).map(|text| format!("({text})")),
            (Some(depth), 4 | 5) => self.call(Some(ty), depth),
            (Some(depth), 6) => {
                let condition = self.exp(&Boolean, depth);
                Some(format!("({condition} ? {} : {})", self.exp(ty, depth), self.exp(ty, depth)))
            }
            (Some(_), _) => None,
        };
        match found {
            Some(text) => text,
            None if depth == 0 => self.literal(ty),
            None => self.operation(ty, depth - 1),
        }
    }

    pub(super) fn exactly(&mut self, ty: &Type, depth: usize) -> String {
        match self.place(ty, depth, false) {
            Some(place) if !self.one_in(3) => place,
            _ => format!("(({ty}) {})", self.exp(ty, depth)),
        }
    }

    fn operation(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Boolean => self.condition(depth),
            Int | Long | Float | Double if !self.one_in(5) => self.arithmetic(ty, depth),
            _ if ty.is_number() => {
                let from = self.number_type();
                format!("(({ty}) {})", self.exp(&from, depth + 1))
            }
            _ if self.one_in(15) => format!("(({ty}) null)"),
            Text => self.text(depth),
            Object => {
                let boxed = self.primitive_type();
                format!("((Object) {})", self.exp(&boxed, depth))
            }
            Type::Class(_) if self.one_in(5) => {
                let from = self.class_type();
                format!("(({ty}) (Object) {})", self.exp(&from, depth))
            }
            Type::Class(_) => self.new_object(ty, depth),
            _ => self.new_array(ty, depth),
        }
    }

    /// Two or three operands with no parentheses, which leaves their grouping to precedence.
    fn chain(&mut self, operand: &Type, operators: &[&str], depth: usize) -> String {
        let mut text = self.exp(operand, depth);
        for _ in 0..1 + self.below(2) {
            text += &format!(" {} {}", self.pick(operators), self.exp(operand, depth));
        }
        format!("({text})")
    }

    fn arithmetic(&mut self, ty: &Type, depth: usize) -> String {
        match self.below(12) {
            0 => format!("({}{})", self.pick(&["-", "+"]), self.exp(ty, depth)),
            1 if ty.is_integer() => format!("(~{})", self.exp(ty, depth)),
            2 => {
                let function = self.pick(&["min", "max"]);
                format!("Math.{function}({}, {})", self.exp(ty, depth), self.exp(ty, depth))
            }
            3 | 4 if *ty == Int => format!("T.log({})", self.exp(ty, depth)),
            5 if *ty == Int => match self.any_type() {
                array @ Type::Array(_) => format!("{}.length", self.exactly(&array, depth)),
                _ => format!("{}.{}()", self.exp(&Text, depth), self.pick(&["length", "hashCode"])),
            },
            6..=8 if ty.is_integer() => {
                self.chain(ty, &["<<", ">>", ">>>", "&", "|", "^", "+", "*"], depth)
            }
            _ => self.chain(ty, &["+", "-", "*", "+", "-", "*", "/", "%"], depth),
        }
    }

    fn condition(&mut self, depth: usize) -> String {
        match self.below(10) {
            0 => format!("(!{})", self.exp(&Boolean, depth)),
            1 => format!("T.log({})", self.exp(&Boolean, depth)),
            2 | 3 => self.chain(&Boolean, &["&&", "||", "&&", "||", "&", "|", "^", "=="], depth),
            4 => {
                let mut from = self.class_type();
                let mut to = self.class_type();
                if self.one_in(4) {
                    from = from.array();
                    to = to.array();
                }
                let value = self.exactly(&from, depth);
                let cast = if self.widens(&to, &from) { "" } else { "(Object) " };
                format!("({cast}{value} instanceof {to})")
            }
            5 => {
                let ty = self.any_type();
                let left = self.exactly(&ty, depth);
                format!("({left} {} {})", self.pick(&["==", "!="]), self.exactly(&ty, depth))
            }
            _ => {
                let [left, right] = [self.number_type(), self.number_type()];
                let operator = self.pick(&["<", "<=", ">", ">=", "==", "!="]);
                format!("({} {operator} {})", self.exp(&left, depth), self.exp(&right, depth))
            }
        }
    }

    /// At most one operand is a string, so that no string doubles in a loop.
    fn text(&mut self, depth: usize) -> String {
        let other = if self.one_in(5) { self.class_type() } else { self.primitive_type() };
        let value = self.exp(&other, depth);
        match self.below(6) {
            0 | 1 => format!("Main.which({value})"),
            2 => format!(
                "({} + {} + {value})",
                self.exp(&Char, depth) + " + 1",
                self.exp(&Text, depth)
            ),
            3 => format!("({value} + {})", self.exp(&Text, depth)),
            _ => format!("({} + {value} + {})", self.exp(&Text, depth), self.exp(&Int, depth)),
        }
    }
}
