//! One binary for all end-to-end tests, since each binary is slow to link.

#![allow(clippy::unwrap_used)]

mod back_ends;
mod collectors;
mod command_line;
mod differential;
mod explore;
mod grammars;
mod languages;
mod manual;
mod ml;
mod new_language;
mod semantics;
mod sizes;
mod stage_files;
mod workbench;
