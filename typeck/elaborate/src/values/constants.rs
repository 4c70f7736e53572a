//! Values that are known before the run: literals, and what operators make of them.

use std::cmp::Ordering;

use etape_surface::{Token, literals};

use super::Operation;
use crate::checker::{Checked, Checker, Value};
use crate::kernel::{self, Code, Step, Storage};
use crate::types::{BOOL, INT, TEXT, Ty, Type};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constant {
    /// Of an integer, a character or an enumeration.
    Int(i64),
    Real(f64),
    Bool(bool),
    /// The codes of a string.
    Text(Vec<u16>),
}

/// Doubling a constant string again and again must not exhaust the checker's memory.
const LONGEST_FOLDED_TEXT: usize = 1 << 16;

impl Checker<'_> {
    pub(super) fn integer_literal(&mut self, text: Token, is_negated: bool) -> Checked {
        match literals::integer(self.text(text), is_negated, self.rules) {
            Ok((number, ty)) => self.constant(Constant::Int(number), self.declared_type(&ty.name)),
            Err(why) => self.refuse(text.span, why),
        }
    }

    pub(super) fn real_literal(&mut self, text: Token) -> Checked {
        match literals::real(self.text(text), self.rules) {
            Ok((number, ty)) => self.constant(Constant::Real(number), self.declared_type(&ty.name)),
            Err(why) => self.refuse(text.span, why),
        }
    }

    pub(super) fn character_literal(&mut self, text: Token) -> Checked {
        match (literals::character(self.text(text), self.rules), self.character_type()) {
            (Ok(code), Some(ty)) => self.constant(Constant::Int(code.into()), ty),
            (Err(why), _) => self.refuse(text.span, why),
            (_, None) => self.refuse(text.span, "the language has no characters"),
        }
    }

    pub(super) fn string_literal(&mut self, text: Token) -> Checked {
        match literals::string(self.text(text), self.rules) {
            Ok(codes) => self.constant(Constant::Text(codes), self.string_type()),
            Err(why) => self.refuse(text.span, why),
        }
    }

    fn declared_type(&self, name: &str) -> Ty {
        self.types.named().find(|&(declared, _)| declared == name).map_or(INT, |(_, ty)| ty)
    }

    pub(crate) fn character_type(&self) -> Option<Ty> {
        self.types.find(|ty| matches!(ty, Type::Character { .. }))
    }

    pub(crate) fn real_type(&self) -> Option<Ty> {
        self.types.find(|ty| matches!(ty, Type::Real { .. }))
    }

    /// That of string literals.
    pub(crate) fn string_type(&self) -> Ty {
        self.classes.string.map_or(TEXT, |class| self.classes[class].ty)
    }

    pub(crate) fn truth_constant(&mut self, truth: bool) -> Value {
        let code = self.kernel.bool(truth);
        self.truth_value(code, Some(truth))
    }

    /// A truth of the kernel, as the language has it.
    pub(crate) fn truth_value(&mut self, code: Code, known: Option<bool>) -> Value {
        if self.rules.boolean_type.is_some() {
            return Value { code, ty: BOOL, constant: known.map(Constant::Bool) };
        }
        let constant = known.map(|truth| Constant::Int(truth.into()));
        Value { code: self.kernel.int_of_truth(code), ty: INT, constant }
    }

    pub(crate) fn constant(&mut self, constant: Constant, ty: Ty) -> Checked {
        let code = match constant {
            Constant::Int(number) => self.integer_code(number, ty),
            Constant::Real(number) => self.kernel.float(number),
            Constant::Bool(truth) => self.kernel.bool(truth),
            Constant::Text(ref codes) if ty == TEXT => self.kernel.string(self.bytes_of(codes)),
            Constant::Text(ref codes) => self.string_object(codes, ty)?,
        };
        Ok(Value { code, ty, constant: Some(constant) })
    }

    pub(crate) fn integer_code(&mut self, number: i64, ty: Ty) -> Code {
        if self.types[ty] != (Type::Integer { bits: 64 }) {
            return self.kernel.int(number);
        }
        let mut widened = |part: i64| {
            let part = self.kernel.int(part);
            self.kernel.primitive("long_of_int", [part], kernel::FLOAT)
        };
        if wrapped(number, 63) == number {
            return widened(number);
        }
        let [high, low] = [widened(number >> 32), widened(number & 0xFFFF_FFFF)];
        let high = self.kernel.with_int("long_shl", high, 32, kernel::FLOAT);
        self.kernel.primitive("long_or", [high, low], kernel::FLOAT)
    }

    /// Equal literals are one object, which is made when the first of them is evaluated, and is then
    /// kept in a table.
    fn string_object(&mut self, codes: &[u16], ty: Ty) -> Checked<Code> {
        let held = self.kernel_type(ty);
        let routine = self.helper("literal", ty, held, |checker, routine| {
            let parameters = [("number", kernel::INT), ("text", kernel::STRING)];
            let [number, text] = checker.kernel.take_parameters(routine, parameters);
            let table_type = checker.kernel.array_type(held);
            let table = checker.kernel.variable("Prelude.literals", table_type, Storage::Global);
            checker.literal_table = Some(table);
            let table = checker.kernel.get(table);
            let object = checker.support("literal", vec![Value::new(text, TEXT)])?;
            let keep = checker.kernel.primitive("aset", [table, number, object.code], kernel::UNIT);
            let known = checker.kernel.primitive("aget", [table, number], held);
            let is_new = checker.kernel.is_null(known);
            let first_time = checker.kernel.when(is_new, keep);
            Ok(checker.kernel.block(vec![Step::Do(first_time)], known))
        });
        let (number, _) = self.literals.insert_full(codes.to_vec());
        let arguments =
            vec![self.kernel.int(number as i64), self.kernel.string(self.bytes_of(codes))];
        Ok(self.kernel.call(routine, arguments))
    }

    /// The main body, after the table of literals is made. Its size is known only at the end.
    pub(crate) fn with_literal_table(&mut self, main: Code) -> Code {
        let Some(table) = self.literal_table else { return main };
        let held = self.kernel_type(self.string_type());
        let operands = [self.kernel.int(self.literals.len() as i64), self.kernel.zero(held)];
        let table_type = self.kernel.array_type(held);
        let empty = self.kernel.primitive("amake", operands, table_type);
        let start = self.kernel.set(table, empty);
        self.kernel.block(vec![Step::Do(start)], main)
    }

    /// Wide characters become UTF-8, where half of a pair takes three bytes.
    fn bytes_of(&self, codes: &[u16]) -> Vec<u8> {
        if self.character_type().is_none_or(|ty| self.types[ty] == Type::Character { bits: 8 }) {
            return codes.iter().map(|&code| code as u8).collect();
        }
        let mut bytes = Vec::new();
        for unit in char::decode_utf16(codes.iter().copied()) {
            match unit.map_err(|half| half.unpaired_surrogate()) {
                Ok(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
                Err(half) => bytes.extend([
                    0xED,
                    0x80 | (half >> 6 & 0x3F) as u8,
                    0x80 | (half & 0x3F) as u8,
                ]),
            }
        }
        bytes
    }

    /// A number as one of another type.
    pub(crate) fn converted_constant(&self, constant: &Constant, to: Ty) -> Option<Constant> {
        Some(match (constant, self.types[to]) {
            (&Constant::Bool(truth), Type::Integer { .. }) => Constant::Int(truth.into()),
            (&Constant::Int(number), Type::Bool) => Constant::Bool(number != 0),
            (&Constant::Int(number), Type::Real { bits: 32 }) => {
                Constant::Real((number as f32).into())
            }
            (&Constant::Int(number), Type::Real { .. }) => Constant::Real(number as f64),
            (&Constant::Real(number), Type::Real { bits }) => Constant::Real(rounded(number, bits)),
            (&Constant::Int(number), ty) => Constant::Int(within(number, ty)?),
            (&Constant::Real(number), Type::Integer { bits: 63 | 64 }) => {
                Constant::Int(within(number as i64, self.types[to])?)
            }
            (&Constant::Real(number), ty) => Constant::Int(within((number as i32).into(), ty)?),
            _ => return None,
        })
    }

    /// Both operands have the type `ty`, but for the count of a shift. `None` if the run must tell.
    pub(super) fn constant_result(
        &self,
        operation: Operation,
        left: &Constant,
        right: &Constant,
        ty: Ty,
    ) -> Option<Constant> {
        let order = match (left, right) {
            (Constant::Int(left), Constant::Int(right)) => left.partial_cmp(right),
            (Constant::Real(left), Constant::Real(right)) => left.partial_cmp(right),
            (Constant::Bool(left), Constant::Bool(right)) => left.partial_cmp(right),
            (Constant::Text(left), Constant::Text(right)) => left.partial_cmp(right),
            _ => return None,
        };
        if let Some(truth) = compared(operation, order) {
            return Some(Constant::Bool(truth));
        }
        match (left, right, self.types[ty]) {
            (&Constant::Int(left), &Constant::Int(right), Type::Integer { bits }) => {
                folded_integers(operation, left, right, bits).map(Constant::Int)
            }
            (&Constant::Real(left), &Constant::Real(right), Type::Real { bits }) => {
                folded_reals(operation, left, right)
                    .map(|number| Constant::Real(rounded(number, bits)))
            }
            (&Constant::Bool(left), &Constant::Bool(right), _) => match operation {
                Operation::And => Some(Constant::Bool(left & right)),
                Operation::Or => Some(Constant::Bool(left | right)),
                _ => Some(Constant::Bool(left ^ right)),
            },
            _ => None,
        }
    }

    /// The text that these values make in a row, if all are constant.
    pub(super) fn joined(&self, parts: &[Value]) -> Option<Constant> {
        let mut codes = Vec::new();
        for part in parts {
            let text = match (part.constant.as_ref()?, self.types[part.ty]) {
                (Constant::Text(more), _) => {
                    codes.extend(more);
                    String::new()
                }
                (&Constant::Int(code), Type::Character { .. }) => {
                    codes.push(code as u16);
                    String::new()
                }
                (Constant::Int(number), _) => number.to_string(),
                (&Constant::Real(number), Type::Real { bits: 32 }) => {
                    etape_native::decimal::of_single(number as f32)
                }
                (&Constant::Real(number), _) => etape_native::decimal::of_double(number),
                // The prelude says how a truth is spelt.
                (Constant::Bool(truth), _) if self.word("true") == "true" => truth.to_string(),
                (Constant::Bool(_), _) => return None,
            };
            codes.extend(text.encode_utf16());
        }
        (codes.len() <= LONGEST_FOLDED_TEXT).then_some(Constant::Text(codes))
    }
}

/// The low bits of a number, with their sign.
fn wrapped(number: i64, bits: u32) -> i64 {
    number << (64 - bits) >> (64 - bits)
}

fn within(number: i64, ty: Type) -> Option<i64> {
    match ty {
        Type::Integer { bits } => Some(wrapped(number, bits)),
        Type::Character { bits } => Some(number & ((1 << bits) - 1)),
        Type::Enumeration => Some(number),
        _ => None,
    }
}

fn rounded(number: f64, bits: u32) -> f64 {
    if bits == 32 { (number as f32).into() } else { number }
}

fn compared(operation: Operation, order: Option<Ordering>) -> Option<bool> {
    Some(match operation {
        Operation::Equal => order.is_some_and(Ordering::is_eq),
        Operation::NotEqual => !order.is_some_and(Ordering::is_eq),
        Operation::Less => order.is_some_and(Ordering::is_lt),
        Operation::LessOrEqual => order.is_some_and(Ordering::is_le),
        Operation::Greater => order.is_some_and(Ordering::is_gt),
        Operation::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        _ => return None,
    })
}

fn folded_integers(operation: Operation, left: i64, right: i64, bits: u32) -> Option<i64> {
    let count = right as u32 % bits.next_power_of_two();
    let [wide_left, wide_right] = [left, right].map(i128::from);
    let exact = match operation {
        Operation::Add => wide_left + wide_right,
        Operation::Subtract => wide_left - wide_right,
        Operation::Multiply => wide_left * wide_right,
        Operation::Divide => wide_left.checked_div(wide_right)?,
        Operation::Remainder => wide_left.checked_rem(wide_right)?,
        Operation::And => wide_left & wide_right,
        Operation::Or => wide_left | wide_right,
        Operation::Xor => wide_left ^ wide_right,
        Operation::ShiftLeft => wrapped(left << count, bits).into(),
        Operation::ShiftRight => wide_left >> count,
        Operation::ShiftRightUnsigned => {
            wrapped(((wide_left & ((1 << bits) - 1)) >> count) as i64, bits).into()
        }
        _ => return None,
    };
    let result = wrapped(exact as i64, bits);
    // With 63 bits an overflow is an error of the run.
    (bits != 63 || exact == result.into()).then_some(result)
}

fn folded_reals(operation: Operation, left: f64, right: f64) -> Option<f64> {
    Some(match operation {
        Operation::Add => left + right,
        Operation::Subtract => left - right,
        Operation::Multiply => left * right,
        Operation::Divide => left / right,
        Operation::Remainder => left % right,
        _ => return None,
    })
}
