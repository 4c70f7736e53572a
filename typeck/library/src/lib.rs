//! The libraries of the built-in languages, typed when this crate is built, so that a run only has
//! to decode what it names. Their texts are beside their grammars, in `parser/languages`.

#![forbid(unsafe_code)]

use etape_ast::Typed;

include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// ML's library.
pub struct Library;

impl etape_typeck::Library for Library {
    fn names(&self) -> Vec<&str> {
        MODULES.iter().map(|&(name, _)| name).collect()
    }

    fn module(&self, number: usize) -> Typed {
        decode(MODULES[number].1)
    }

    fn declarations(&self) -> Typed {
        decode(DECLARATIONS)
    }
}

fn decode(bytes: &[u8]) -> Typed {
    etape_payload::decode(bytes).expect("this build encoded it")
}
