//! Values that know what they are, for the evaluator and the stack machine.
//!
//! Those two exist to be read, and to check the engine. So nothing here is packed or unchecked: an
//! operator that is given the wrong values says so. It knows neither machine, nor the bytecode.

#![forbid(unsafe_code)]

mod compare;
mod limits;
mod operate;
mod print;
mod value;

pub use limits::{Limits, Weight};
pub use operate::{Fault, Outside};
pub use print::{Locations, Notation};
pub use value::{Block, Function, Kind, Shape, Text, Value};

/// Goes one level into a value, on a fresh piece of stack if this one is nearly full.
#[inline]
fn descend<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 8 << 20, step)
}
