//! The stack machine, on ordinary Rust values, as an oracle for the engine.
//!
//! It covers what the random programs use, and trusts the verifier.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use etape_vm::RuntimeErrorKind as Error;
use etape_vm::bytecode::{Constant, Instruction, Module, Operator, SegmentId, Type};

#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub(crate) enum Value {
    /// Also a boolean.
    Int(i64),
    /// A constructor with no field.
    Plain(u32),
    Block(u32, Rc<RefCell<Vec<Value>>>),
    /// With the last parameters of the segment.
    Closure(u32, Vec<Value>),
}

pub(crate) enum End {
    Error(Error),
    Fail,
    Raise(Value),
    /// Out of steps, or at an instruction that the model does not cover.
    GaveUp,
}

pub(crate) struct Model<'a> {
    pub(crate) module: &'a Module,
    pub(crate) printed: String,
    pub(crate) steps: u64,
}

const MOST_STEPS: u64 = 5_000;
const DEEPEST: u32 = 60;

impl Model<'_> {
    pub(crate) fn call(
        &mut self,
        id: SegmentId,
        mut stack: Vec<Value>,
        depth: u32,
    ) -> Result<Value, End> {
        let code = &self.module.segments[id.index()].code;
        let (mut at, mut handlers) = (0, Vec::new());
        while self.steps < MOST_STEPS && depth < DEEPEST {
            self.steps += 1;
            let instruction = &code[at];
            at += 1;
            match *instruction {
                Instruction::Catch(label) => handlers.push((false, label, stack.len())),
                Instruction::Try(label) => handlers.push((true, label, stack.len())),
                Instruction::Leave => drop(handlers.pop()),
                Instruction::Return => return Ok(stack.pop().unwrap()),
                _ => match self.step(instruction, &mut stack, depth) {
                    Ok(Some(label)) => at = label as usize,
                    Ok(None) if instruction.falls_through() => {}
                    Ok(None) => return Ok(stack.pop().unwrap()),
                    Err(end @ (End::Fail | End::Raise(_))) => {
                        let is_raise = matches!(end, End::Raise(_));
                        let found = handlers.iter().rposition(|handler| handler.0 == is_raise);
                        let Some(index) = found else { return Err(end) };
                        let (_, label, kept) = handlers.split_off(index)[0];
                        stack.truncate(kept);
                        stack.extend(if let End::Raise(value) = end { Some(value) } else { None });
                        at = label as usize;
                    }
                    Err(end) => return Err(end),
                },
            }
        }
        Err(End::GaveUp)
    }

    /// Gives the label, if the instruction jumps.
    fn step(
        &mut self,
        instruction: &Instruction,
        stack: &mut Vec<Value>,
        depth: u32,
    ) -> Result<Option<u32>, End> {
        use Instruction::*;
        let mut pop = |count: u32| stack.split_off(stack.len() - count as usize);
        let block = |tag, fields| Value::Block(tag, Rc::new(RefCell::new(fields)));
        let result = match *instruction {
            Constant(self::Constant::Int(number)) => Some(Value::Int(number)),
            Constant(self::Constant::Bool(truth)) => Some(Value::Int(truth.into())),
            Tuple(count) => Some(block(0, pop(count))),
            New => Some(block(0, pop(1))),
            Construct(ty, index) => {
                let Type::Data(data, _) = self.module.types[ty.index()] else { unreachable!() };
                Some(
                    match self.module.data[data.index()].constructors[index as usize].fields.len() {
                        0 => Value::Plain(index),
                        count => block(index, pop(count as u32)),
                    },
                )
            }
            Load(slot) => Some(stack[slot as usize].clone()),
            Store(slot) => {
                stack.swap_remove(slot as usize);
                None
            }
            Pop(count) => pop(count).pop().and(None),
            Slide(count) => pop(count + 1).pop(),
            SlideSeveral(count, kept) => {
                let end = stack.len() - kept as usize;
                stack.drain(end - count as usize..end);
                None
            }
            First | Read => Some(pop(1)[0].fields().borrow()[0].clone()),
            Second => Some(pop(1)[0].fields().borrow()[1].clone()),
            Project(index) => Some(pop(1)[0].fields().borrow()[index as usize].clone()),
            Write => {
                let operands = pop(2);
                operands[1].fields().borrow_mut()[0] = operands[0].clone();
                None
            }
            Operate(Operator::Print) => {
                self.printed += &format!("{}\n", pop(1)[0].int()?);
                None
            }
            Operate(operator) => Some(Value::Int(operate(operator, &pop(operator.arity()))?)),
            Goto(label) => return Ok(Some(label)),
            Branch(label) => return Ok((pop(1)[0].int()? == 0).then_some(label)),
            Switch(ref switch) => {
                let subject = pop(1).remove(0);
                let key = match subject {
                    Value::Plain(tag) | Value::Block(tag, _) => tag.into(),
                    _ => subject.int()?,
                };
                let case = switch.cases.iter().find(|case| case.0 == key);
                stack.extend(
                    (case.is_some() && matches!(subject, Value::Block(..))).then_some(subject),
                );
                return Ok(case.map(|case| case.1).or(switch.default));
            }
            Call(id, count) | TailCall(id, count) => Some(self.call(id, pop(count), depth + 1)?),
            Closure(id, count) => Some(Value::Closure(id.0, pop(count))),
            Apply(count) | TailApply(count) => {
                let function = pop(1).remove(0);
                let mut arguments = pop(count).into_iter().rev();
                Some(arguments.try_fold(function, |f, argument| self.apply(f, argument, depth))?)
            }
            Fail => return Err(End::Fail),
            Raise | Reraise => return Err(End::Raise(pop(1).remove(0))),
            _ => return Err(End::GaveUp),
        };
        stack.extend(result);
        Ok(None)
    }

    fn apply(&mut self, function: Value, argument: Value, depth: u32) -> Result<Value, End> {
        let Value::Closure(id, mut given) = function else { unreachable!() };
        given.insert(0, argument);
        if given.len() < self.module.segments[id as usize].parameters.len() {
            return Ok(Value::Closure(id, given));
        }
        self.call(SegmentId(id), given, depth + 1)
    }
}

impl Value {
    pub(crate) fn int(&self) -> Result<i64, End> {
        if let Value::Int(number) = *self { Ok(number) } else { Err(End::GaveUp) }
    }

    fn fields(&self) -> &RefCell<Vec<Value>> {
        let Value::Block(_, fields) = self else { unreachable!() };
        fields
    }
}

pub(crate) fn operate(operator: Operator, operands: &[Value]) -> Result<i64, End> {
    use Operator::*;
    let [first, .., last] = &[operands, operands].concat()[..] else { return Err(End::GaveUp) };
    if let Some(result) = comparison(operator, first.partial_cmp(last)) {
        return if matches!(first, Value::Closure(..)) { Err(End::GaveUp) } else { Ok(result) };
    }

    let (a, b) = (i128::from(first.int()?), i128::from(last.int()?));
    let exact = match operator {
        Divide | WrappingDivide | Modulo if b == 0 => {
            return Err(End::Error(Error::DivisionByZero));
        }
        Add | WrappingAdd => a + b,
        Subtract | WrappingSubtract => a - b,
        Multiply | WrappingMultiply => a * b,
        Divide | WrappingDivide => a / b,
        Modulo => a % b,
        Negate | WrappingNegate => -a,
        BitAnd | And => a & b,
        BitOr | Or => a | b,
        BitXor => a ^ b,
        Not => 1 - a,
        ShiftLeft => a << (b & 63),
        ShiftRight => a.rem_euclid(1 << 63) >> (b & 63),
        ShiftRightSigned => a >> (b & 63),
        _ => return Err(End::GaveUp),
    };
    let wrapped = (exact << 65 >> 65) as i64;
    let is_checked = matches!(operator, Add | Subtract | Multiply | Divide | Negate);
    if is_checked && exact != wrapped.into() {
        Err(End::Error(Error::Overflow))
    } else {
        Ok(wrapped)
    }
}

/// The result of a comparison, given the order of its operands.
pub(crate) fn comparison(operator: Operator, order: Option<Ordering>) -> Option<i64> {
    let is = |test: fn(Ordering) -> bool| i64::from(order.is_some_and(test));
    Some(match operator {
        Operator::Equal => is(Ordering::is_eq),
        Operator::NotEqual => 1 - is(Ordering::is_eq),
        Operator::Less => is(Ordering::is_lt),
        Operator::LessOrEqual => is(Ordering::is_le),
        Operator::Greater => is(Ordering::is_gt),
        Operator::GreaterOrEqual => is(Ordering::is_ge),
        Operator::Compare => order? as i64,
        _ => return None,
    })
}
