//! A small heap, written as text, and what a real collector does with it step by step.

mod run;
mod script;
mod watcher;

pub use run::trace;

/// The heap after one step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snapshot {
    pub caption: String,
    /// The roots, then the collector's own variables: each name and what it points to.
    pub pointers: Vec<(String, Field)>,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    pub address: String,
    pub fields: Vec<Field>,
    pub state: State,
    /// Under reference counting.
    pub count: Option<usize>,
    /// Whether this step was about it.
    pub is_active: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    pub text: String,
    /// An index into [`Snapshot::cells`].
    pub target: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    #[default]
    Plain,
    Marked,
    /// It has this new address, or will have.
    Forwarded(String),
    /// A copy whose fields are not up to date.
    Unscanned,
    Remembered,
    /// A hole of so many words, where addresses count words.
    Free(Option<usize>),
    /// Nothing reaches it, and it is not freed.
    Leaked,
}

/// What is wrong with the text, and where, in bytes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ScriptError {
    pub message: String,
    pub place: std::ops::Range<usize>,
}
