//! Tests of generated code. The build script generates it from the grammars in `grammars/`.
//!
//! Outside the tests nothing uses it, which shows that unused parts give no warning.

#![deny(warnings)]

#[cfg(test)]
mod agreement;
#[cfg(test)]
mod errors;
#[cfg(test)]
mod filters;
#[cfg(test)]
mod sizes;
#[cfg(test)]
mod trees;

macro_rules! generated {
    ($($name:ident),*) => {
        $(mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), "/mod.rs"));
        })*
    };
}

generated!(bare, core, lexer_only, lists, modes, names);
