//! Forms, differences and figures as text, JSON and pictures. Nothing here compiles or runs.

pub(crate) mod diff;
#[cfg(feature = "cli")]
pub(crate) mod grammar_view;
pub(crate) mod heap_report;
pub(crate) mod json;
pub(crate) mod own_code;
#[cfg(feature = "cli")]
pub(crate) mod snapshot_view;
pub(crate) mod view;
