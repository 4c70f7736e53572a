//! Prints tables and trees.

#![forbid(unsafe_code)]

mod outline;
mod table;

pub use outline::{Outline, Row};
pub use table::Table;
