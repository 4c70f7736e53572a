//! The choice of an instruction for each operator.

use super::TooLarge;
use super::lazy::Operand;
use super::segment::Translator;
use crate::bytecode::Operator;
use crate::register::{Binary, Immediate, Op, Relation, Side, Unary, Value};
use crate::verify::INT_RANGE;

impl Translator<'_, '_> {
    pub(super) fn operate(&mut self, operator: Operator) -> Result<(), TooLarge> {
        use Operator::*;
        if operator.arity() == 2 && self.operate_with_immediate(operator).is_some() {
            return Ok(());
        }
        match operator {
            Add => self.binary(Op::Add),
            Subtract => self.binary(Op::Subtract),
            Multiply => self.binary(Op::Multiply),
            Divide => self.binary(Op::Divide),
            Modulo => self.binary(Op::Modulo),
            Negate => self.unary(Op::Negate),
            WrappingAdd => self.binary(Op::WrappingAdd),
            WrappingSubtract => self.binary(Op::WrappingSubtract),
            WrappingMultiply => self.binary(Op::WrappingMultiply),
            WrappingDivide => self.binary(Op::WrappingDivide),
            WrappingNegate => self.unary(Op::WrappingNegate),
            BitAnd | And => self.binary(Op::And),
            BitOr | Or => self.binary(Op::Or),
            BitXor => self.binary(Op::Xor),
            ShiftLeft => self.binary(Op::ShiftLeft),
            ShiftRight => self.binary(Op::ShiftRight),
            ShiftRightSigned => self.binary(Op::ShiftRightSigned),
            Not => self.not(),

            Equal => self.test(Relation::EQUAL),
            NotEqual => self.test(Relation::NOT_EQUAL),
            Less => self.test(Relation::LESS),
            LessOrEqual => self.test(Relation::LESS_OR_EQUAL),
            Greater => self.test(Relation::GREATER),
            GreaterOrEqual => self.test(Relation::GREATER_OR_EQUAL),
            Same => self.test_identity(),
            Compare => self.compare(),

            FloatAdd => self.binary(Op::FloatAdd),
            FloatSubtract => self.binary(Op::FloatSubtract),
            FloatMultiply => self.binary(Op::FloatMultiply),
            FloatDivide => self.binary(Op::FloatDivide),
            FloatNegate => self.unary(Op::FloatNegate),
            IntToFloat => self.unary(Op::IntToFloat),
            FloatToInt => self.unary(Op::FloatToInt),
            // A character is stored as its code.
            CharToInt => {}
            IntToChar => {
                self.unary(|Unary { to, from }| Op::AndBy(Immediate { to, from, value: 0xFF }))
            }

            ArrayMake => self.make_array()?,
            ArrayLength => self.unary(Op::ArrayLength),
            ArrayGet => self.binary(Op::Item),
            ArraySet => self.set_item(),
            StringMake => self.make_string()?,
            StringLength => self.project(0),
            StringGet => self.binary(Op::Byte),
            StringSet => self.consume(|[string, index, from]| Op::SetByte { string, index, from }),

            FloatSquareRoot => self.unary(Op::FloatSquareRoot),
            ArrayCopy => self.copy_items(),
            StringCopy => self.copy_range(Op::CopyBytes),
            Hash => self.hash(),

            Input => {
                let input = self.settings.input;
                if !INT_RANGE.contains(&input) {
                    return Err(TooLarge::Input(input));
                }
                self.set_top(self.top(0), Operand::Known(Value::Int(input)));
            }
            Print => {
                let ty = self.type_of(self.top(1));
                self.consume(|[from]| Op::Print { from, ty });
            }
        }
        Ok(())
    }

    pub(super) fn unary(&mut self, op: impl FnOnce(Unary) -> Op) {
        let to = self.top(1);
        self.consume(|[from]| op(Unary { to, from }));
    }

    pub(super) fn binary(&mut self, op: impl FnOnce(Binary) -> Op) {
        let to = self.top(2);
        self.consume(|[left, right]| op(Binary { to, left, right }));
    }

    /// `None` if neither operand is a number that an instruction for this operator can hold.
    fn operate_with_immediate(&mut self, operator: Operator) -> Option<()> {
        let to = self.top(2);
        let top = self.top(1);
        let (side, value, from) = match (self.operand(to), self.operand(top)) {
            (Operand::In(from), number) => (Side::Right, number.immediate()?, from),
            (number, Operand::In(from)) => (Side::Left, number.immediate()?, from),
            _ => return None,
        };
        let op = with_immediate(operator, side, Immediate { to, from, value })?;
        self.pop_from(to);
        self.emit(op);
        Some(())
    }
}

fn with_immediate(operator: Operator, side: Side, x: Immediate) -> Option<Op> {
    use Operator::*;
    let with = |value| Immediate { value, ..x };
    let exponent = with(x.value.trailing_zeros() as i32);
    let is_power_of_two = x.value.count_ones() == 1;
    Some(match operator {
        Add => Op::AddBy(side, x),
        Multiply => Op::MultiplyBy(side, x),
        WrappingAdd => Op::WrappingAddBy(x),
        WrappingMultiply => Op::WrappingMultiplyBy(x),
        BitAnd | And => Op::AndBy(x),
        BitOr | Or => Op::OrBy(x),
        BitXor => Op::XorBy(x),
        // The others do not commute.
        _ if side == Side::Left => return None,
        Subtract => Op::SubtractBy(x),
        WrappingSubtract => Op::WrappingAddBy(with(-x.value)),
        Divide | WrappingDivide | Modulo if x.value <= 0 => return None,
        Divide | WrappingDivide if is_power_of_two => Op::DivideByPowerOfTwo(exponent),
        Divide | WrappingDivide => Op::DivideBy(x),
        Modulo if is_power_of_two => Op::ModuloByPowerOfTwo(exponent),
        Modulo => Op::ModuloBy(x),
        ShiftLeft => Op::ShiftLeftBy(x),
        ShiftRight => Op::ShiftRightBy(x),
        ShiftRightSigned => Op::ShiftRightSignedBy(x),
        _ => return None,
    })
}
