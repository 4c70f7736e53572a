//! The four places where a compilation can stop.

/// A stage, named after the command that stops there. A later one is greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Makes tokens.
    Lex,
    /// Makes the syntax tree.
    Parse,
    /// Makes the typed tree.
    Check,
    /// Makes verified bytecode.
    Compile,
}

impl Stage {
    /// In the order in which they run.
    pub const ALL: &[Stage] = &[Stage::Lex, Stage::Parse, Stage::Check, Stage::Compile];

    /// The command that stops here.
    pub fn command(self) -> &'static str {
        ["lex", "parse", "check", "compile"][self as usize]
    }

    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        ["tokens", "ast", "tast", "bc"][self as usize]
    }

    /// What it makes, in words.
    pub(crate) fn product(self) -> &'static str {
        ["tokens", "a syntax tree", "a typed tree", "bytecode"][self as usize]
    }

    pub(crate) fn with_extension(extension: &str) -> Option<Stage> {
        Self::ALL.iter().copied().find(|stage| stage.extension().eq_ignore_ascii_case(extension))
    }
}
