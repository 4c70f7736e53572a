//! The code of each operation on numbers, and of each conversion between them.

use super::{Constant, Operation};
use crate::checker::{Checked, Checker, Value};
use crate::kernel::{BOOL, Code, FLOAT, INT, Step};
use crate::types::{Ty, Type};

impl Checker<'_> {
    /// Both operands have the type of the left one, but the count of a shift is a plain integer.
    pub(super) fn arithmetic(
        &mut self,
        operation: Operation,
        left: &Value,
        right: &Value,
    ) -> Checked<Code> {
        let ty = self.types[left.ty];
        let divides = matches!(operation, Operation::Divide | Operation::Remainder);
        let is_safe = matches!(right.constant, Some(Constant::Int(divisor)) if divisor != 0);
        let mut steps = Vec::new();
        let mut operands = [left.code, right.code];
        // The machine refuses a division of its own integers by 0, but cannot make an object of that.
        let needs_test = ty == Type::Integer { bits: 64 } || self.has_support("division_fault");
        if divides && !is_safe && needs_test && matches!(ty, Type::Integer { .. }) {
            operands = operands.map(|operand| self.kernel.settle(operand, &mut steps));
            let zero = self.integer_code(0, left.ty);
            let is_zero = self.comparison(Operation::Equal, [operands[1], zero], left.ty);
            let fault = self.division_fault()?;
            steps.push(Step::Do(self.kernel.when(is_zero, fault)));
        }
        let result = match ty {
            Type::Integer { bits: 64 } => {
                self.kernel.primitive(on_longs(operation), operands, FLOAT)
            }
            Type::Integer { bits: 63 } => {
                self.kernel.primitive(on_ints(operation, true), operands, INT)
            }
            Type::Integer { bits } => self.on_short_integers(operation, operands, bits, right),
            Type::Real { bits } => {
                let exact = self.kernel.primitive(on_floats(operation), operands, FLOAT);
                self.rounded(exact, bits)
            }
            _ => self.kernel.primitive(on_truths(operation), operands, BOOL),
        };
        Ok(self.kernel.block(steps, result))
    }

    /// The machine computes with 63 bits, and the result is cut to size.
    fn on_short_integers(
        &mut self,
        operation: Operation,
        operands: [Code; 2],
        bits: u32,
        count: &Value,
    ) -> Code {
        let [mut left, mut right] = operands;
        if operation.is_shift() {
            right = match count.constant {
                Some(Constant::Int(count)) => self.kernel.int(count & i64::from(bits - 1)),
                _ => self.kernel.with_int("land", right, (bits - 1).into(), INT),
            };
        }
        if operation == Operation::ShiftRightUnsigned {
            left = self.kernel.with_int("land", left, (1 << bits) - 1, INT);
        }
        let exact = self.kernel.primitive(on_ints(operation, false), [left, right], INT);
        let always_fits = match operation {
            Operation::Remainder
            | Operation::ShiftRight
            | Operation::And
            | Operation::Or
            | Operation::Xor => true,
            Operation::Divide => matches!(count.constant, Some(Constant::Int(1..))),
            _ => false,
        };
        if always_fits { exact } else { self.cut(exact, Type::Integer { bits }) }
    }

    /// Keeps the bits of an integer that its type has.
    fn cut(&mut self, number: Code, ty: Type) -> Code {
        match ty {
            Type::Integer { bits: 32 } => self.kernel.primitive("wrap32", [number], INT),
            Type::Integer { bits: bits @ (8 | 16) } => {
                let spare = i64::from(63 - bits);
                let raised = self.kernel.with_int("lsl", number, spare, INT);
                self.kernel.with_int("asr", raised, spare, INT)
            }
            Type::Character { bits } => self.kernel.with_int("land", number, (1 << bits) - 1, INT),
            _ => number,
        }
    }

    fn rounded(&mut self, number: Code, bits: u32) -> Code {
        if bits == 32 { self.kernel.primitive("round_to_single", [number], FLOAT) } else { number }
    }

    pub(super) fn negation(&mut self, operand: &Value) -> Code {
        match self.types[operand.ty] {
            Type::Real { .. } => self.kernel.primitive("fneg", [operand.code], FLOAT),
            Type::Integer { bits: 63 } => self.kernel.primitive("neg", [operand.code], INT),
            Type::Integer { bits: 64 } => {
                let zero = self.integer_code(0, operand.ty);
                self.kernel.primitive("long_sub", [zero, operand.code], FLOAT)
            }
            ty => {
                let exact = self.kernel.primitive("wneg", [operand.code], INT);
                self.cut(exact, ty)
            }
        }
    }

    /// Of two numbers, truths or texts of type `ty`.
    pub(crate) fn comparison(&mut self, operation: Operation, operands: [Code; 2], ty: Ty) -> Code {
        if self.types[ty] != (Type::Integer { bits: 64 }) {
            return self.kernel.primitive(on_any(operation), operands, BOOL);
        }
        let mut steps = Vec::new();
        let mut operands = operands;
        if matches!(operation, Operation::Greater | Operation::LessOrEqual) {
            let [left, right] = operands.map(|operand| self.kernel.settle(operand, &mut steps));
            operands = [right, left];
        }
        let name = if operation.is_equality() { "long_equal" } else { "long_less" };
        let mut test = self.kernel.primitive(name, operands, BOOL);
        if matches!(
            operation,
            Operation::NotEqual | Operation::LessOrEqual | Operation::GreaterOrEqual
        ) {
            test = self.kernel.not(test);
        }
        self.kernel.block(steps, test)
    }

    /// Between any two of the numbers, the characters, the enumerations and the truths.
    pub(crate) fn renumbered(&mut self, value: Value, to: Ty) -> Checked {
        if value.ty == to {
            return Ok(value);
        }
        if let Some(constant) =
            value.constant.as_ref().and_then(|known| self.converted_constant(known, to))
        {
            return self.constant(constant, to);
        }
        const LONG: Type = Type::Integer { bits: 64 };
        let code = value.code;
        let code = match (self.types[value.ty], self.types[to]) {
            (Type::Bool, _) => {
                let number = Value::new(self.kernel.int_of_truth(code), crate::types::INT);
                let wide = self.types[number.ty] == LONG;
                let code = if wide {
                    self.kernel.primitive("long_of_int", [number.code], FLOAT)
                } else {
                    number.code
                };
                return self.renumbered(Value { code, ..number }, to);
            }
            (_, Type::Bool) => self.is_not_zero(&value),
            (Type::Real { .. }, Type::Real { bits }) => self.rounded(code, bits),
            (LONG, Type::Real { bits: 32 }) => {
                self.kernel.primitive("long_to_single", [code], FLOAT)
            }
            (LONG, Type::Real { .. }) => self.kernel.primitive("long_to_float", [code], FLOAT),
            (_, Type::Real { bits }) => {
                let exact = self.kernel.primitive("itof", [code], FLOAT);
                self.rounded(exact, bits)
            }
            (Type::Real { .. }, LONG) => self.kernel.primitive("float_to_long", [code], FLOAT),
            (Type::Real { .. }, Type::Integer { bits: 63 }) => {
                let long = self.kernel.primitive("float_to_long", [code], FLOAT);
                self.kernel.primitive("long_to_int", [long], INT)
            }
            (Type::Real { .. }, target) => {
                let number = self.kernel.primitive("float_to_int32", [code], INT);
                if target == (Type::Integer { bits: 32 }) {
                    number
                } else {
                    self.cut(number, target)
                }
            }
            (LONG, LONG) => code,
            (_, LONG) => self.kernel.primitive("long_of_int", [code], FLOAT),
            (LONG, target) => {
                let number = self.kernel.primitive("long_to_int", [code], INT);
                self.cut(number, target)
            }
            (source, target) if holds_all(target, source) => code,
            (_, target) => self.cut(code, target),
        };
        Ok(Value::new(code, to))
    }

    /// An integer of the kernel, as a value of any type of integers.
    pub(crate) fn integer_of(&mut self, number: Code, ty: Ty) -> Value {
        let code = match self.types[ty] {
            Type::Integer { bits: 64 } => self.kernel.primitive("long_of_int", [number], FLOAT),
            ty => self.cut(number, ty),
        };
        Value::new(code, ty)
    }

    /// A value of any type of integers, as an integer of the kernel.
    pub(crate) fn plain_integer(&mut self, value: &Value) -> Code {
        match self.types[value.ty] {
            Type::Integer { bits: 64 } => self.kernel.primitive("long_to_int", [value.code], INT),
            _ => value.code,
        }
    }

    pub(super) fn is_not_zero(&mut self, number: &Value) -> Code {
        let zero = match self.types[number.ty] {
            Type::Real { .. } => self.kernel.float(0.0),
            Type::Integer { bits: 64 } => self.integer_code(0, number.ty),
            _ => return self.kernel.truth_of_int(number.code),
        };
        self.comparison(Operation::NotEqual, [number.code, zero], number.ty)
    }
}

/// Whether every value of `source` is one of `target`.
pub(super) fn holds_all(target: Type, source: Type) -> bool {
    match (source, target) {
        (Type::Integer { bits: fewer }, Type::Integer { bits }) => fewer <= bits,
        (Type::Character { bits: fewer }, Type::Integer { bits }) => fewer < bits,
        _ => false,
    }
}

fn on_ints(operation: Operation, is_checked: bool) -> &'static str {
    let (checked, wrapping) = match operation {
        Operation::Add => ("add", "wadd"),
        Operation::Subtract => ("sub", "wsub"),
        Operation::Multiply => ("mul", "wmul"),
        Operation::Divide => ("div", "wdiv"),
        Operation::Remainder => return "mod",
        Operation::ShiftLeft => return "lsl",
        Operation::ShiftRight => return "asr",
        Operation::ShiftRightUnsigned => return "lsr",
        Operation::And => return "land",
        Operation::Or => return "lor",
        _ => return "lxor",
    };
    if is_checked { checked } else { wrapping }
}

fn on_longs(operation: Operation) -> &'static str {
    match operation {
        Operation::Add => "long_add",
        Operation::Subtract => "long_sub",
        Operation::Multiply => "long_mul",
        Operation::Divide => "long_div",
        Operation::Remainder => "long_rem",
        Operation::ShiftLeft => "long_shl",
        Operation::ShiftRight => "long_shr",
        Operation::ShiftRightUnsigned => "long_ushr",
        Operation::And => "long_and",
        Operation::Or => "long_or",
        _ => "long_xor",
    }
}

fn on_floats(operation: Operation) -> &'static str {
    match operation {
        Operation::Add => "fadd",
        Operation::Subtract => "fsub",
        Operation::Multiply => "fmul",
        Operation::Divide => "fdiv",
        _ => "fmod",
    }
}

fn on_truths(operation: Operation) -> &'static str {
    match operation {
        Operation::And => "and",
        Operation::Or => "or",
        _ => "neq",
    }
}

fn on_any(comparison: Operation) -> &'static str {
    match comparison {
        Operation::Equal => "eq",
        Operation::NotEqual => "neq",
        Operation::Less => "lt",
        Operation::LessOrEqual => "le",
        Operation::Greater => "gt",
        _ => "ge",
    }
}
