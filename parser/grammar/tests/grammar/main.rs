//! Tests of the generator: from grammar files to trees and messages, and of the LR construction.

mod checks;
mod conflicts;
mod languages;
mod lookaheads;
mod parsing;
mod pasted;
mod robustness;
mod scanning;
mod show;
