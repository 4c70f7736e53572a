//! The names that OCaml's library has. They tell a name that ours lacks from a misspelt one, and
//! say what an `open` must hide.

use super::library::ALWAYS_OPEN;

const TABLE: &str = include_str!("ocaml_names.txt");
const OUTSIDE_ANY_MODULE: &str = "-";

/// The members of one sort, such as "value". The exceptions are among the constructors.
pub(super) fn members(module: &str, noun: &str) -> Vec<&'static str> {
    let mut names = Vec::new();
    for line in TABLE.lines() {
        let mut words = line.split(' ');
        if words.next() != Some(module) {
            continue;
        }
        let sort = words.next();
        if sort == Some(noun) || (sort == Some("exception") && noun == "constructor") {
            names.extend(words);
        }
    }
    names
}

pub(super) fn has(module: &str, noun: &str, name: &str) -> bool {
    members(module, noun).contains(&name)
}

/// Whether the name is in scope at the start of an OCaml program.
pub(super) fn is_predefined(noun: &str, name: &str) -> bool {
    has(ALWAYS_OPEN, noun, name) || has(OUTSIDE_ANY_MODULE, noun, name)
}
