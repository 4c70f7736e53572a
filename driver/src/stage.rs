//! The four places where a compilation can stop.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Stage {
    /// Tokens (.tokens)
    Lex,
    /// The syntax tree (.ast)
    Parse,
    /// The typed tree (.tast)
    Check,
    /// Verified bytecode (.bc)
    Compile,
}

impl Stage {
    pub const ALL: [Stage; 4] = [Stage::Lex, Stage::Parse, Stage::Check, Stage::Compile];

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
        Self::ALL.into_iter().find(|stage| stage.extension().eq_ignore_ascii_case(extension))
    }
}
