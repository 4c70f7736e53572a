//! Checks the section `Precedence`.

use rustc_hash::FxHashSet;

use super::names::{Names, Report, warning};
use crate::cfg::Level;
use crate::reader::syntax::{File, Name};

/// The levels of tokens and pseudo-tokens, by name.
pub(super) struct Levels<'a> {
    names: Names<'a>,
    levels: Vec<Level>,
}

impl<'a> Levels<'a> {
    pub(super) fn new(file: &'a File, tokens: &Names<'_>, report: &mut Report) -> Self {
        let mut names = Vec::new();
        let mut levels = Vec::new();
        for (strength, &(associativity, ref members)) in (0..).zip(&file.precedence) {
            names.extend(members);
            levels.resize(names.len(), Level { strength, associativity });
        }
        // A misspelt token would pass for a pseudo-token, but no `Prec` would name it.
        let alternatives = file.productions.iter().flat_map(|each| &each.alternatives);
        let used: FxHashSet<&str> =
            alternatives.filter_map(|each| Some(&*each.precedence.as_ref()?.text)).collect();
        let is_idle =
            |name: &&&Name| tokens.get(&name.text).is_none() && !used.contains(&*name.text);
        for name in names.iter().filter(is_idle).take(10) {
            let message = format!("`{}` is not a token, and no `Prec` names it", name.text);
            let idle = warning(message, name.span).suggest(&name.text, tokens.all());
            report.add(if idle.hints.is_empty() { idle.hint("remove it") } else { idle });
        }
        Self { names: Names::declare("precedence", names, "a name has one level", report), levels }
    }

    pub(super) fn get(&self, name: &str) -> Option<Level> {
        Some(self.levels[self.names.get(name)?])
    }

    pub(super) fn find(&self, name: &Name, report: &mut Report) -> Option<Level> {
        Some(self.levels[self.names.find(name, "give it a level in `Precedence`", report)?])
    }
}
