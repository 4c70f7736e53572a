//! Typed bytecode, its verifier and the register engine.

pub mod bytecode;
