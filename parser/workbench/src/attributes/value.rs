//! The values of attributes, and what rules can do with them.

use std::fmt;

#[derive(Clone)]
pub(super) enum Value {
    Number(f64),
    Text(String),
    Bool(bool),
    List(Vec<Value>),
    /// In the order in which the keys came.
    Map(Vec<(Value, Value)>),
}

/// Each with its number of arguments.
pub(super) const FUNCTIONS: [(&str, usize); 9] = [
    ("map", 0),
    ("put", 3),
    ("get", 2),
    ("has", 2),
    ("length", 1),
    ("text", 1),
    ("number", 1),
    ("min", 2),
    ("max", 2),
];

/// Up to here, every integer is exact.
const LARGEST: f64 = (1u64 << 53) as f64;
/// This bounds the depth of a value too.
const MOST_PARTS: usize = 5000;

impl Value {
    pub(super) fn parsed(text: &str) -> Result<Value, String> {
        Value::Number(text.parse().map_err(|_| format!("{text:?} is not a number"))?).checked()
    }

    fn checked(self) -> Result<Value, String> {
        match self {
            Value::Number(number) if number.is_nan() || number.abs() >= LARGEST => {
                Err("the result is not a number below 2^53".to_owned())
            }
            _ if self.parts() > MOST_PARTS => {
                Err(format!("the result passes the limit of {MOST_PARTS} parts"))
            }
            _ => Ok(self),
        }
    }

    pub(super) fn parts(&self) -> usize {
        1 + match self {
            Value::Text(text) => text.len() / 16,
            Value::List(items) => items.iter().map(Value::parts).sum(),
            Value::Map(entries) => {
                entries.iter().map(|(key, value)| key.parts() + value.parts()).sum()
            }
            _ => 0,
        }
    }

    /// A string by itself needs no quotes.
    pub(super) fn printed(&self) -> String {
        if let Value::Text(text) = self { text.clone() } else { self.to_string() }
    }
}

pub(super) fn apply(name: &str, operands: Vec<Value>) -> Result<Value, String> {
    use Value::*;
    let merged = |mut map: Vec<(Value, Value)>, more: &[(Value, Value)]| {
        map.retain(|old| more.iter().all(|new| new.0 != old.0));
        Map([&map, more].concat())
    };
    let order = match &operands[..] {
        [Number(a), Number(b)] => a.partial_cmp(b),
        [Text(a), Text(b)] => Some(a.cmp(b)),
        _ => None,
    };
    let result = match (name, &operands[..], order) {
        ("[]", ..) => List(operands),
        ("/" | "%", [_, Number(0.0)], _) => return Err("division by zero".to_owned()),
        ("+", [Number(a), Number(b)], _) => Number(a + b),
        ("-", [Number(a), Number(b)], _) => Number(a - b),
        ("*", [Number(a), Number(b)], _) => Number(a * b),
        ("/", [Number(a), Number(b)], _) => Number(a / b),
        ("%", [Number(a), Number(b)], _) => Number(a % b),
        ("^", [Number(a), Number(b)], _) => Number(a.powf(*b)),
        ("-", [Number(a)], _) => Number(0.0 - a),
        ("+", [Text(a), Text(b)], _) => Text(format!("{a}{b}")),
        ("+", [List(a), List(b)], _) => List([&a[..], b].concat()),
        ("+", [Map(a), Map(b)], _) => merged(a.clone(), b),
        ("==", [a, b], _) => Bool(a == b),
        ("!=", [a, b], _) => Bool(a != b),
        ("<", _, Some(order)) => Bool(order.is_lt()),
        ("<=", _, Some(order)) => Bool(order.is_le()),
        (">", _, Some(order)) => Bool(order.is_gt()),
        (">=", _, Some(order)) => Bool(order.is_ge()),
        ("min" | "max", [a, b], Some(order)) => {
            if order.is_lt() == (name == "min") { a } else { b }.clone()
        }
        ("and", [Bool(a), Bool(b)], _) => Bool(*a && *b),
        ("or", [Bool(a), Bool(b)], _) => Bool(*a || *b),
        ("not", [Bool(a)], _) => Bool(!a),
        ("map", [], _) => Map(Vec::new()),
        ("put", [Map(map), key, value], _) => merged(map.clone(), &[(key.clone(), value.clone())]),
        ("get", [Map(map), key], _) => map
            .iter()
            .find(|(known, _)| known == key)
            .ok_or_else(|| format!("the map has no key {key}"))?
            .1
            .clone(),
        ("get", [List(items), Number(at)], _) => items
            .get(*at as usize)
            .filter(|_| *at >= 0.0 && at.fract() == 0.0)
            .ok_or_else(|| format!("the list has no item {at}"))?
            .clone(),
        ("has", [Map(map), key], _) => Bool(map.iter().any(|(known, _)| known == key)),
        ("has", [List(items), item], _) => Bool(items.contains(item)),
        ("length", [Text(text)], _) => Number(text.chars().count() as f64),
        ("length", [List(items)], _) => Number(items.len() as f64),
        ("length", [Map(entries)], _) => Number(entries.len() as f64),
        ("text", [value], _) => Text(value.printed()),
        ("number", [Text(text)], _) => Value::parsed(text)?,
        _ => {
            return Err(format!(
                "`{name}` is not defined on {}",
                operands.iter().map(Value::to_string).collect::<Vec<_>>().join(" and ")
            ));
        }
    };
    result.checked()
}

/// The order in which the keys of a map came does not count.
impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Number(a), Value::Number(b)) => a == b,
            (Value::Text(a), Value::Text(b)) => a == b,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::List(a), Value::List(b)) => a == b,
            (Value::Map(a), Value::Map(b)) => {
                a.len() == b.len() && a.iter().all(|entry| b.contains(entry))
            }
            _ => false,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Number(number) => write!(out, "{}", number + 0.0),
            Value::Text(text) => write!(out, "{text:?}"),
            Value::Bool(truth) => write!(out, "{truth}"),
            Value::List(items) => write!(
                out,
                "[{}]",
                items.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")
            ),
            Value::Map(entries) => out.write_str(&crate::set(
                entries.iter().map(|(key, value)| format!("{key}: {value}")),
            )),
        }
    }
}
