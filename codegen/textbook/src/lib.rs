//! Textbook back ends. Their code is for reading: no engine runs it.

#![forbid(unsafe_code)]

mod accumulator;
mod arithmetic;
mod flow_graph;
mod registers;
pub mod three_address;

pub use arithmetic::Arithmetic;
