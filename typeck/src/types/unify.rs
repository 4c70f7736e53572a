//! Unification, with the occurs check.

use etape_ast::{TypeId, descend};

use super::{ERROR, Store};

/// Why two types cannot be made equal.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Clash {
    /// These parts of the two types differ.
    Heads(TypeId, TypeId),
    /// The variable would have to equal a type that contains it.
    Occurs { variable: TypeId, inside: TypeId },
}

impl Store {
    pub(crate) fn unify(&mut self, left: TypeId, right: TypeId) -> Result<(), Clash> {
        let (left, right) = (self.find(left), self.find(right));
        if left == right {
            return Ok(());
        }
        if self.is_variable(left) {
            return self.bind(left, right);
        }
        if self.is_variable(right) {
            return self.bind(right, left);
        }
        if left == ERROR || right == ERROR {
            return Ok(());
        }
        let (ours, theirs) = (self.argument_places(left), self.argument_places(right));
        if self.name(left) != self.name(right) || ours.len() != theirs.len() {
            return Err(Clash::Heads(left, right));
        }
        if ours.is_empty() {
            return Ok(());
        }
        for (ours, theirs) in ours.zip(theirs) {
            descend(|| self.unify(self.arguments[ours], self.arguments[theirs]))?;
        }
        // Merging the nodes makes a second meeting of shared parts free.
        let (left, right) = (self.find(left), self.find(right));
        let level = self.level_of(left).min(self.level_of(right));
        self.nodes[left.index()].link = right;
        self.nodes[right.index()].level = level;
        Ok(())
    }

    fn bind(&mut self, variable: TypeId, ty: TypeId) -> Result<(), Clash> {
        self.start_walk();
        let level = self.level_of(variable);
        if self.lower_and_find(ty, level, variable) {
            return Err(Clash::Occurs { variable, inside: ty });
        }
        self.nodes[variable.index()].link = ty;
        Ok(())
    }

    /// Lowers the levels in `ty` to `level`, and tells whether `variable` occurs in it.
    fn lower_and_find(&mut self, ty: TypeId, level: u32, variable: TypeId) -> bool {
        let ty = self.find(ty);
        if ty == variable {
            return true;
        }
        if self.nodes[ty.index()].level < level || !self.first_visit(ty) {
            return false;
        }
        let mut highest = if self.is_variable(ty) { level } else { super::GROUND };
        for place in self.argument_places(ty) {
            let part = self.arguments[place];
            if descend(|| self.lower_and_find(part, level, variable)) {
                return true;
            }
            highest = highest.max(self.level_of(part));
        }
        self.nodes[ty.index()].level = highest;
        false
    }
}
