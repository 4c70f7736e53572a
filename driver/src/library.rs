//! ML's library, as the build script typed it.

use etape_ast::Typed;

include!(concat!(env!("OUT_DIR"), "/library.rs"));

pub(crate) struct Library;

impl etape_typeck::Library for Library {
    fn names(&self) -> Vec<&str> {
        MODULES.iter().map(|module| module.0).collect()
    }

    fn module(&self, number: usize) -> Typed {
        decode(MODULES[number].1)
    }

    fn declarations(&self) -> Typed {
        decode(DECLARATIONS)
    }
}

fn decode(bytes: &[u8]) -> Typed {
    crate::payload::decode(bytes).expect("this build encoded it")
}
