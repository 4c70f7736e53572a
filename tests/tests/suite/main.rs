//! One binary for all end-to-end tests, since each binary is slow to link.

#![allow(clippy::unwrap_used)]

mod architecture;
mod back_ends;
mod collectors;
mod command_line;
mod differential;
mod explore;
mod formats;
mod french_java;
mod fuzz;
mod grammars;
mod java_cases;
mod java_peer;
mod languages;
#[cfg(unix)]
mod manual;
#[cfg(target_os = "linux")]
mod memory_cap;
mod ml;
mod new_language;
#[cfg(unix)]
mod process;
mod saved_files;
mod semantics;
mod shell;
mod sizes;
mod stage_files;
#[cfg(unix)]
mod streams;
mod surface_files;
mod surface_programs;
mod surface_views;
mod workbench;
