//! One binary for all end-to-end tests, since each binary is slow to link.

#![allow(clippy::unwrap_used)]

mod command_line;
mod grammars;
mod languages;
mod ml;
mod new_language;
mod sizes;
mod stage_files;
