#[allow(unused_imports, unreachable_pub)]
pub use self::{
    error::{Error, Problem},
    kinds::{State, TokenKind},
    lexer::Lexer,
    token::{Position, Token},
};
