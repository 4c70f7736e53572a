//! The operators and the native functions, on checked values.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::io;
use std::sync::atomic::Ordering::Relaxed;

use etape_native::{Halt, Host, Native, Operand, Operator, Returned, Sort, World, Written};

use crate::compare::{compare, hash, is_same, number};
use crate::{Kind, Limits, Notation, Value, Weight};

/// Why an operation has no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// Checked code never has this one.
    #[error("the operands are of the wrong types")]
    Mismatch,
    /// With the text of the operation.
    #[error("integer overflow: {0} does not fit in 63 bits")]
    Overflow(String),
    /// By a quotient or a remainder.
    #[error("division by zero")]
    DivisionByZero,
    /// With the text of OCaml's `Invalid_argument`.
    #[error("{0}")]
    Invalid(&'static str),
    /// Past [`Limits::stack`].
    #[error("stack exhausted")]
    OutOfStack,
    /// Past [`Limits::heap`].
    #[error("heap exhausted")]
    OutOfHeap,
    /// Past [`Limits::fuel`].
    #[error("fuel exhausted")]
    OutOfFuel,
    /// By [`Limits::interruption`].
    #[error("interrupted")]
    Interrupted,
    /// Standard output cannot be written.
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    /// The run is over, with this code.
    #[error("the program called `exit {0}`")]
    Exit(u8),
    /// The program has ended the run with this message.
    #[error("{0}")]
    Aborted(String),
    /// The same, for the exception that it last caught, which this text describes.
    #[error("uncaught exception {0}")]
    Uncaught(String),
}

impl Fault {
    /// The exception that ML raises for it, and its argument.
    pub fn exception(&self) -> Option<(&'static str, Vec<Value>)> {
        match self {
            Fault::DivisionByZero => Some(("Division_by_zero", Vec::new())),
            Fault::OutOfStack => Some(("Stack_overflow", Vec::new())),
            Fault::Invalid(why) => {
                Some(("Invalid_argument", vec![Value::string(why.as_bytes().to_vec())]))
            }
            _ => None,
        }
    }
}

/// What a run has beside its values: the world, and what it may still spend.
pub struct Outside<'a> {
    /// The streams, the files and the arguments.
    pub world: World<'a>,
    /// Its fuel is what is left.
    pub limits: Limits,
    input: i64,
    /// What earlier runs of this thread left behind in cycles.
    weight_at_start: usize,
}

const INTS: std::ops::Range<i128> = -(1 << 62)..1 << 62;
/// As in OCaml, a longer array or string is an invalid argument, not a lack of memory.
const LONGEST_REQUEST: i64 = (1 << 54) - 1;

impl<'a> Outside<'a> {
    /// For a run whose operator `input` gives this number.
    pub fn new(host: Host<'a>, limits: Limits, input: i64) -> Self {
        Outside { world: World::new(host), limits, input, weight_at_start: Weight::total() }
    }

    /// Pays for one rule or one instruction.
    pub fn spend(&mut self) -> Result<(), Fault> {
        if let Some(fuel) = &mut self.limits.fuel {
            *fuel = fuel.checked_sub(1).ok_or(Fault::OutOfFuel)?;
        }
        if self.limits.interruption.is_some_and(|flag| flag.load(Relaxed)) {
            return Err(Fault::Interrupted);
        }
        self.find_room(0)
    }

    fn find_room(&self, bytes: usize) -> Result<(), Fault> {
        let live = Weight::total().saturating_sub(self.weight_at_start);
        if live + bytes > self.limits.heap { Err(Fault::OutOfHeap) } else { Ok(()) }
    }

    /// Shared parts can make a value exponentially large, and fuel must bound the walk through it.
    fn patience(&self) -> u64 {
        self.limits
            .fuel
            .map_or(u64::MAX, |fuel| fuel.saturating_mul(16).saturating_add(Weight::total() as u64))
    }

    /// Writes a value as a line.
    pub fn print(&mut self, value: &Value) -> Result<(), Fault> {
        let patience = self.patience();
        let out = self.world.output();
        match value {
            Value::String(text) => out.write_all(&text.bytes.borrow())?,
            _ => value.write(Notation::Course, patience, out)?,
        }
        Ok(out.write_all(b"\n")?)
    }

    /// An operator with no result gives `()`.
    pub fn operate(&mut self, operator: Operator, operands: &[Value]) -> Result<Value, Fault> {
        use Operator::*;
        use Value::{Bool, Char, Float, Int};
        let patience = self.patience();
        let test = |a, b, holds: fn(Ordering) -> bool| {
            Ok::<_, Fault>(compare(a, b, false, patience)?.is_some_and(holds))
        };
        Ok(match (operator, operands) {
            (Equal, [a, b]) => Bool(test(a, b, Ordering::is_eq)?),
            (NotEqual, [a, b]) => Bool(!test(a, b, Ordering::is_eq)?),
            (Less, [a, b]) => Bool(test(a, b, Ordering::is_lt)?),
            (LessOrEqual, [a, b]) => Bool(test(a, b, Ordering::is_le)?),
            (Greater, [a, b]) => Bool(test(a, b, Ordering::is_gt)?),
            (GreaterOrEqual, [a, b]) => Bool(test(a, b, Ordering::is_ge)?),
            (Compare, [a, b]) => {
                Int(compare(a, b, true, patience)?.map_or(0, |order| order as i64))
            }
            (Same, [a, b]) => Bool(is_same(a, b)),
            (Hash, [value]) => Int(hash(value)),

            (ArrayMake, [Int(length), item]) => {
                Value::array(vec![
                    item.clone();
                    self.length(*length, size_of::<Value>(), "Array.make")?
                ])
            }
            (StringMake, &[Int(length)]) => {
                Value::string(vec![0; self.length(length, 1, "Bytes.create")?])
            }
            (_, &[Int(a), Int(b)]) => Int(on_ints(operator, a, b)?),
            (Negate, &[Int(a)]) => Int(checked(-i128::from(a), || format!("-({a})"))?),
            (WrappingNegate, &[Int(a)]) => Int(wrapped(-a)),
            (And, &[Bool(a), Bool(b)]) => Bool(a && b),
            (Or, &[Bool(a), Bool(b)]) => Bool(a || b),
            (Not, &[Bool(a)]) => Bool(!a),

            (FloatAdd, &[Float(a), Float(b)]) => Float(a + b),
            (FloatSubtract, &[Float(a), Float(b)]) => Float(a - b),
            (FloatMultiply, &[Float(a), Float(b)]) => Float(a * b),
            (FloatDivide, &[Float(a), Float(b)]) => Float(a / b),
            (FloatNegate, &[Float(a)]) => Float(-a),
            (FloatSquareRoot, &[Float(a)]) => Float(a.sqrt()),
            (IntToFloat, &[Int(a)]) => Float(a as f64),
            (FloatToInt, &[Float(a)]) => {
                Int(if a.abs() < i64::MAX as f64 { wrapped(a as i64) } else { 0 })
            }
            (CharToInt, &[Char(code)]) => Int(code.into()),
            (IntToChar, &[Int(code)]) => Char(code as u8),

            (ArrayLength, [array]) => Int(items(array)?.borrow().len() as i64),
            (ArrayGet, [array, Int(at)]) => get(items(array)?, *at)?,
            (ArraySet, [array, Int(at), item]) => set(items(array)?, *at, vec![item.clone()])?,
            (ArrayCopy, [source, Int(from), target, Int(to), Int(count)]) => {
                set(items(target)?, *to, part(items(source)?, *from, *count)?)?
            }
            (StringLength, [Value::String(text)]) => Int(text.bytes.borrow().len() as i64),
            (StringGet, [Value::String(text), Int(at)]) => Char(get(&text.bytes, *at)?),
            (StringSet, [Value::String(text), Int(at), Char(code)]) => {
                set(&text.bytes, *at, vec![*code])?
            }
            (
                StringCopy,
                [Value::String(source), Int(from), Value::String(target), Int(to), Int(count)],
            ) => set(&target.bytes, *to, part(&source.bytes, *from, *count)?)?,

            (Input, []) => Int(checked(self.input.into(), || format!("the input {}", self.input))?),
            (Print, [value]) => self.print(value).map(|()| Value::Unit)?,
            _ => return Err(Fault::Mismatch),
        })
    }

    /// Calls a native function.
    pub fn native(&mut self, native: Native, values: &[Value]) -> Result<Value, Fault> {
        let strings: Vec<_> = values
            .iter()
            .map(|value| match value {
                Value::String(text) => Some(text.bytes.borrow()),
                _ => None,
            })
            .collect();
        let operands = native.parameters().iter().enumerate().map(|(at, sort)| {
            match (sort, values.get(at)?) {
                (Sort::String, _) => strings[at].as_ref().map(|bytes| Operand::String(bytes)),
                (Sort::Float, &Value::Float(number)) => Some(Operand::Float(number)),
                (Sort::Unit, value @ Value::Unit)
                | (Sort::Bool, value @ Value::Bool(_))
                | (Sort::Int, value @ Value::Int(_))
                | (Sort::Char, value @ Value::Char(_)) => number(value).map(Operand::Int),
                _ => None,
            }
        });
        let operands = operands.collect::<Option<Vec<_>>>().ok_or(Fault::Mismatch)?;
        if let (Native::Abort | Native::Uncaught, [Operand::String(why)]) = (native, &operands[..])
        {
            let why = String::from_utf8_lossy(why).into_owned();
            return Err(if native == Native::Abort {
                Fault::Aborted(why)
            } else {
                Fault::Uncaught(why)
            });
        }
        let mut text = Vec::new();
        Ok(match (self.world.call(native, &operands, &mut text), native.result()) {
            (Ok(Returned::String), _) => Value::string(text),
            (Ok(Returned::Float(number)), _) => Value::Float(number),
            (Ok(Returned::Int(_)), Sort::Unit) => Value::Unit,
            (Ok(Returned::Int(truth)), Sort::Bool) => Value::Bool(truth != 0),
            (Ok(Returned::Int(number)), _) => Value::Int(number),
            (Err(Halt::Exit(code)), _) => return Err(Fault::Exit(code)),
            (Err(Halt::Output(error)), _) => return Err(error.into()),
            (Err(Halt::TooLong), _) => return Err(Fault::OutOfHeap),
        })
    }

    fn length(&self, length: i64, item_size: usize, maker: &'static str) -> Result<usize, Fault> {
        let 0..=LONGEST_REQUEST = length else { return Err(Fault::Invalid(maker)) };
        self.find_room(length as usize * item_size).map(|()| length as usize)
    }
}

fn on_ints(operator: Operator, a: i64, b: i64) -> Result<i64, Fault> {
    use Operator::*;
    let wide_a = i128::from(a);
    let wide_b = i128::from(b);
    let shift = b as u32 % 64;
    let exact = |result| checked(result, || operation_text(operator, a, b));
    Ok(wrapped(match operator {
        Divide | Modulo | WrappingDivide if b == 0 => return Err(Fault::DivisionByZero),
        Add => exact(wide_a + wide_b)?,
        Subtract => exact(wide_a - wide_b)?,
        Multiply => exact(wide_a * wide_b)?,
        Divide => exact(wide_a / wide_b)?,
        Modulo => a % b,
        WrappingAdd => a + b,
        WrappingSubtract => a - b,
        WrappingMultiply => a.wrapping_mul(b),
        WrappingDivide => a / b,
        BitAnd => a & b,
        BitOr => a | b,
        BitXor => a ^ b,
        ShiftLeft => a << shift,
        ShiftRight => (a & i64::MAX) >> shift,
        ShiftRightSigned => a >> shift,
        _ => return Err(Fault::Mismatch),
    }))
}

fn operation_text(operator: Operator, a: i64, b: i64) -> String {
    let symbol = match operator.written() {
        Written::Infix(symbol) => symbol,
        _ => operator.name(),
    };
    if b < 0 { format!("{a} {symbol} ({b})") } else { format!("{a} {symbol} {b}") }
}

fn checked(result: i128, operation: impl FnOnce() -> String) -> Result<i64, Fault> {
    if INTS.contains(&result) { Ok(result as i64) } else { Err(Fault::Overflow(operation())) }
}

fn wrapped(number: i64) -> i64 {
    number << 1 >> 1
}

fn items(array: &Value) -> Result<&RefCell<Vec<Value>>, Fault> {
    array.of_kind(Kind::Array).map(|array| &array.fields).ok_or(Fault::Mismatch)
}

const OUT_OF_BOUNDS: Fault = Fault::Invalid("index out of bounds");

fn get<T: Clone>(row: &RefCell<Vec<T>>, at: i64) -> Result<T, Fault> {
    row.borrow().get(at as usize).cloned().ok_or(OUT_OF_BOUNDS)
}

fn part<T: Clone>(row: &RefCell<Vec<T>>, from: i64, count: i64) -> Result<Vec<T>, Fault> {
    row.borrow()
        .get(from as usize..)
        .and_then(|rest| rest.get(..count as usize))
        .map(<[T]>::to_vec)
        .ok_or(OUT_OF_BOUNDS)
}

fn set<T>(row: &RefCell<Vec<T>>, at: i64, mut fresh: Vec<T>) -> Result<Value, Fault> {
    let mut row = row.borrow_mut();
    let old = row.get_mut(at as usize..).and_then(|rest| rest.get_mut(..fresh.len()));
    old.ok_or(OUT_OF_BOUNDS)?.swap_with_slice(&mut fresh);
    Ok(Value::Unit)
}
