//! Textbook back ends. Their code is for reading: no engine runs it.
//!
//! They take a tree or verified bytecode, and know nothing of the passes of the compiler.

#![forbid(unsafe_code)]

mod accumulator;
mod arithmetic;
mod flow_graph;
mod registers;
pub mod three_address;

pub use arithmetic::Arithmetic;
