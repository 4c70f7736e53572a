//! Typed bytecode, its verifier and the register engine.
//!
//! A [`bytecode::Module`] is plain data that may hold anything. [`verify()`] turns it into a
//! [`Verified`], which is all that [`run`] accepts. Running translates the stack code to register
//! code, which [`register_listing`] shows, and executes that on a heap of `etape_gc`. It knows
//! nothing of the source languages or of their trees.

mod assemble;
pub mod bytecode;
mod engine;
mod register;
mod text;
mod translate;
mod verify;

pub use assemble::{AssemblyError, assemble, assemble_unverified};
pub use engine::{
    CallFrame, Outcome, RunOptions, RuntimeError, RuntimeErrorKind, register_lines,
    register_listing, run,
};
pub use etape_native::{FileAccess, Host};
pub use register::RegisterLine;
pub use verify::{Verified, VerifyError, verify};
