//! The primitives of every machine: the operators, and native functions for numbers as text,
//! mathematics and files.
//!
//! A [`Native`] takes and gives only numbers and strings, so it needs to know nothing of a heap,
//! and every way of running a program can share it. None raises an exception: one that may fail
//! leaves a status, from which the library makes the exception.

#![forbid(unsafe_code)]

mod channels;
pub mod decimal;
mod facts;
mod files;
mod format;
pub mod hashing;
mod host;
mod letters;
pub mod literals;
mod numbers;
mod operator;
mod sized;
mod table;
mod world;

pub use facts::{Effect, Typing, Written};
pub use files::FileAccess;
pub use host::Host;
pub use operator::Operator;
pub use table::{Native, Sort};
pub use world::{Halt, Operand, Returned, World};
