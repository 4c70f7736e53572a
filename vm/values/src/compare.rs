//! Comparing and hashing by structure, in OCaml's order.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::rc::Rc;

use etape_native::hashing::{self, MOST_VALUES, mix};

use crate::{Fault, Value, Weight};

/// `None` if a NaN is met, unless the order `is_total`. Each pair of fields costs one `patience`.
pub(crate) fn compare(
    a: &Value,
    b: &Value,
    is_total: bool,
    mut patience: u64,
) -> Result<Option<Ordering>, Fault> {
    let mut pending = Vec::new();
    let mut next = Some((a.clone(), b.clone(), 0));
    while let Some((a, b, depth)) = next {
        patience = patience.checked_sub(1).ok_or(Fault::OutOfFuel)?;
        let order = match (&a, &b) {
            (Value::Float(x), Value::Float(y)) if is_total => {
                x.partial_cmp(y).or(Some(y.is_nan().cmp(&x.is_nan())))
            }
            (Value::Float(x), Value::Float(y)) => x.partial_cmp(y),
            _ if is_total && is_same(&a, &b) => Some(Ordering::Equal),
            (Value::String(x), Value::String(y)) => Some(x.bytes.cmp(&y.bytes)),
            (Value::Function(_), Value::Function(_)) => {
                return Err(Fault::Invalid("compare: functional value"));
            }
            (Value::Constant(_), Value::Block(_)) => Some(Ordering::Less),
            (Value::Block(_), Value::Constant(_)) => Some(Ordering::Greater),
            // Only a cycle has a path that is longer than the heap.
            (Value::Block(_), Value::Block(_)) if depth > Weight::total() => {
                return Err(Fault::Invalid("compare: cyclic value"));
            }
            (Value::Block(x), Value::Block(y)) => {
                let ours = x.fields.borrow();
                let theirs = y.fields.borrow();
                // No more than the weight of the block, and it grows with what is left pending.
                let depth = depth + size_of::<Value>() * (2 + ours.len());
                pending.extend(
                    ours.iter()
                        .zip(theirs.iter())
                        .rev()
                        .map(|(a, b)| (a.clone(), b.clone(), depth)),
                );
                Some((x.shape.tag, ours.len()).cmp(&(y.shape.tag, theirs.len())))
            }
            _ if std::mem::discriminant(&a) == std::mem::discriminant(&b) => {
                number(&a).partial_cmp(&number(&b))
            }
            _ => return Err(Fault::Mismatch),
        };
        if order != Some(Ordering::Equal) {
            return Ok(order);
        }
        next = pending.pop();
    }
    Ok(Some(Ordering::Equal))
}

/// OCaml's `==`.
pub(crate) fn is_same(a: &Value, b: &Value) -> bool {
    a.is_same_word(b) || matches!(a, Value::Function(function) if function.is_same(b))
}

impl Value {
    /// Whether the engine would hold both as one word.
    pub fn is_same_word(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Float(x), Value::Float(y)) => x.to_bits() == y.to_bits(),
            (Value::String(x), Value::String(y)) => Rc::ptr_eq(x, y),
            (Value::Block(x), Value::Block(y)) => Rc::ptr_eq(x, y),
            (Value::Function(x), Value::Function(y)) => Rc::ptr_eq(x, y),
            _ => number(self).is_some() && number(self) == number(other),
        }
    }
}

pub(crate) fn hash(root: &Value) -> i64 {
    let mut queue = VecDeque::from([root.clone()]);
    let mut room = MOST_VALUES - 1;
    let mut state = 0;
    while let Some(value) = queue.pop_front() {
        state = match &value {
            Value::Float(number) => hashing::mix_float(state, *number),
            Value::String(text) => {
                let bytes = text.bytes.borrow();
                let word = |chunk: &[u8]| {
                    chunk.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
                };
                bytes.chunks(8).map(word).fold(mix(state, 2 * bytes.len() as u64), mix)
            }
            Value::Block(block) => {
                let taken = block.length().min(room);
                queue.extend(block.fields.borrow()[..taken].iter().cloned());
                room -= taken;
                mix(state, block.shape.tag.into())
            }
            _ => number(&value).map_or(state, |number| mix(state, (number << 1) as u64)),
        };
    }
    hashing::finish(state)
}

/// For the values that are a small number to the engine.
pub(crate) fn number(value: &Value) -> Option<i64> {
    match *value {
        Value::Unit => Some(0),
        Value::Bool(truth) => Some(truth.into()),
        Value::Int(number) => Some(number),
        Value::Char(code) => Some(code.into()),
        Value::Constant(ref shape) => Some(shape.tag.into()),
        _ => None,
    }
}
