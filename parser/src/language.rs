//! The built-in languages.

use etape_grammar::{Definition, Tables};
use serde::{Deserialize, Serialize};

macro_rules! languages {
    ($($(#[$doc:meta])* $variant:ident $name:literal,)*) => {
        /// A built-in language.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Language {
            $($(#[$doc])* $variant,)*
        }

        impl Language {
            /// Every built-in language.
            pub const ALL: &[Language] = &[$(Language::$variant,)*];

            /// The extension of its source files, without the dot.
            pub fn name(self) -> &'static str {
                match self {
                    $(Language::$variant => $name,)*
                }
            }

            pub(crate) fn tables(self) -> &'static Tables {
                match self {
                    $(Language::$variant => {
                        static TABLES: Tables = include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));
                        &TABLES
                    })*
                }
            }

            /// It has one if its grammar targets the surface.
            pub(crate) fn definition(self) -> Option<Definition> {
                let bytes: &[u8] = match self {
                    $(Language::$variant => include_bytes!(concat!(env!("OUT_DIR"), "/", $name, ".definition")),)*
                };
                etape_payload::decode(bytes).expect("the build script encoded it")
            }

            /// The path and the text of each file of its prelude.
            pub(crate) fn prelude(self) -> &'static [(&'static str, &'static str)] {
                match self {
                    $(Language::$variant => include!(concat!(env!("OUT_DIR"), "/", $name, ".prelude.rs")),)*
                }
            }
        }
    };
}

languages! {
    /// Integer and boolean expressions.
    Expr "expr",
    /// Commands, references and procedures.
    Imp "imp",
    /// Classes and objects.
    Obj "obj",
    /// The λ-calculus.
    Lam "lam",
    /// The core of OCaml.
    Ml "ml",
    /// First-year Java.
    Java "java",
}

impl Language {
    /// By name or extension, in any case.
    pub fn named(name: &str) -> Option<Language> {
        Self::ALL.iter().copied().find(|language| language.name().eq_ignore_ascii_case(name))
    }
}
