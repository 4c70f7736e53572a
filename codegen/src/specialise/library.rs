//! The modules of the library. All that they define is compiled on demand, after the program.

use std::mem::swap;

use etape_ast::{ExprId, Meaning, Typed};

use super::Specialiser;
use super::instances::Binder;
use super::types::Substitution;
use crate::ir::Node;
use crate::{Result, malformed};

/// What the specialiser keeps of a module while it works on another.
pub(super) struct Part<'a> {
    typed: &'a Typed,
    name: Option<&'a str>,
    binders: Vec<Binder>,
    substitution: Substitution,
}

impl<'a> Specialiser<'a> {
    pub(super) fn declare_library(&mut self) -> Result<()> {
        for module in &self.whole.library {
            let typed = &module.typed;
            let binders = vec![Binder::Unbound; module.typed.program.pattern_count()];
            let mut part = Part {
                typed,
                name: Some(&module.name),
                binders,
                substitution: Substitution::new(typed),
            };
            self.exchange(&mut part);
            for &item in typed.program.top_items() {
                self.declare(item, true)?;
            }
            self.exchange(&mut part);
            self.library.insert(module.number, part);
        }
        Ok(())
    }

    /// The steps that define what the program has asked for, and what that asks for in turn.
    pub(super) fn define_library(&mut self) -> Result<Vec<Node>> {
        let mut modules = Vec::new();
        for module in self.whole.library.iter().rev() {
            let Some(mut part) = self.library.remove(&module.number) else { continue };
            self.exchange(&mut part);
            modules.push(self.steps(module.typed.program.top_items())?);
            self.exchange(&mut part);
        }
        Ok(modules.into_iter().rev().flatten().collect())
    }

    fn exchange(&mut self, part: &mut Part<'a>) {
        swap(&mut self.typed, &mut part.typed);
        swap(&mut self.module, &mut part.name);
        swap(&mut self.binders, &mut part.binders);
        swap(&mut self.substitution, &mut part.substitution);
        self.program = &self.typed.program;
    }

    /// What a variable stands for, here or in the library.
    pub(super) fn binder_of(&self, variable: ExprId) -> Result<Binder> {
        let binder = match self.typed.meaning(variable) {
            Meaning::Variable(binder) => self.binders.get(binder.index()),
            Meaning::Library(number, binder) => {
                self.library.get(&number).and_then(|part| part.binders.get(binder.index()))
            }
            _ => None,
        };
        binder.copied().ok_or_else(|| malformed("a variable has no binder"))
    }
}
