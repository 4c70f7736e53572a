//! A small heap, written as text, and what a real collector does with it step by step.

mod run;
mod script;
mod watcher;
mod words;

pub use run::trace;

/// The heap after one step.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snapshot {
    /// What the step did.
    pub caption: String,
    /// The roots, then the collector's own variables: each name and what it points to.
    pub pointers: Vec<(String, Field)>,
    /// Objects and holes, the oldest first.
    pub cells: Vec<Cell>,
}

/// An object or a hole.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// Its name or its number.
    pub address: String,
    /// What it holds.
    pub fields: Vec<Field>,
    /// What the collector has made of it.
    pub state: State,
    /// Under reference counting.
    pub count: Option<usize>,
    /// Whether this step was about it.
    pub is_active: bool,
}

/// What a field, a root or a variable holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// An address, `nil`, or data in quotes.
    pub text: String,
    /// An index into [`Snapshot::cells`].
    pub target: Option<usize>,
}

/// What the collector has made of a cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// Nothing yet.
    #[default]
    Plain,
    /// It has been reached.
    Marked,
    /// It has this new address, or will have.
    Forwarded(String),
    /// A copy whose fields are not up to date.
    Unscanned,
    /// It is old, and points to a young cell.
    Remembered,
    /// A hole of so many words, where addresses count words.
    Free(Option<usize>),
    /// Nothing reaches it, and it is not freed.
    Leaked,
}

/// What is wrong with the text, and where, in bytes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ScriptError {
    /// What is wrong.
    pub message: String,
    /// The bytes at fault.
    pub place: std::ops::Range<usize>,
}
