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

use etape_memory::descend;
pub use limits::{Limits, Weight};
pub use operate::{Fault, Outside};
pub use print::{Locations, Notation};
pub use value::{Block, Function, Kind, Shape, Text, Value};
