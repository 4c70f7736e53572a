// This file has no inner attribute, so that `include!` can take it. A program may leave any part
// unused, and the names are the grammar's: hence each `allow`.

#[allow(dead_code, unreachable_pub)]
mod error;
#[allow(dead_code, unreachable_pub, clippy::enum_variant_names, clippy::upper_case_acronyms)]
#[rustfmt::skip]
mod kinds;
#[allow(dead_code, unreachable_pub)]
mod lexer;
#[rustfmt::skip]
mod lexer_tables;
mod matcher;
mod runs;
#[allow(dead_code, unreachable_pub)]
mod token;

#[allow(unused_imports, unreachable_pub)]
pub use self::{
    error::{Error, Problem},
    kinds::{State, TokenKind},
    lexer::Lexer,
    token::{Position, Token},
};
