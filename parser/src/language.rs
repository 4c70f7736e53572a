//! The built-in languages.

use etape_grammar::Tables;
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
}

impl Language {
    /// By name or extension, in any case.
    pub fn named(name: &str) -> Option<Language> {
        Self::ALL.iter().copied().find(|language| language.name().eq_ignore_ascii_case(name))
    }
}
