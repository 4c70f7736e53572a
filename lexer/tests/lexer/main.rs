//! Tests of the automata and the scanner against a matcher too simple to be wrong.

mod automata;
mod expression;
mod scanner;
