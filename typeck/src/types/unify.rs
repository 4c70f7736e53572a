//! Unification, with the occurs check.

use etape_ast::{TypeId, TypeName, descend};

use super::{ERROR, GENERIC, GROUND, Store};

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
        let left = self.find(left);
        let right = self.find(right);
        // `ours` and `theirs` differ from `left` and `right` only where those are abbreviations.
        let ours = self.expand(left);
        let theirs = self.expand(right);
        if ours == theirs {
            return Ok(());
        }
        if self.is_variable(ours) {
            return self.bind(ours, right).or_else(|_| self.bind(ours, theirs));
        }
        if self.is_variable(theirs) {
            return self.bind(theirs, left).or_else(|_| self.bind(theirs, ours));
        }
        let is_one_abbreviation =
            left != ours && self.name(left) == self.name(right) && self.head(left).1.len() == 1;
        if ours == ERROR || theirs == ERROR || is_one_abbreviation {
            return Ok(());
        }
        if left != ours && right != theirs && self.equal_expansions.contains(&(ours, theirs)) {
            return Ok(());
        }
        let our_places = self.argument_places(ours);
        let their_places = self.argument_places(theirs);
        if self.name(ours) != self.name(theirs) || our_places.len() != their_places.len() {
            return Err(Clash::Heads(left, right));
        }
        for (ours, theirs) in our_places.zip(their_places) {
            descend(|| self.unify(self.arguments[ours], self.arguments[theirs]))?;
        }
        match (left == ours, right == theirs) {
            (true, true) => self.merge(left, right),
            (true, false) => self.rename(left, right),
            (false, true) => self.rename(right, left),
            (false, false) => {
                self.equal_expansions.insert((ours, theirs));
            }
        }
        Ok(())
    }

    /// Makes a second meeting of these equal types free, which matters when parts are shared.
    fn merge(&mut self, left: TypeId, right: TypeId) {
        let left = self.find(left);
        let right = self.find(right);
        let level = self.level_of(left).min(self.level_of(right));
        let is_shared_base = level == GROUND && self.argument_places(left).is_empty();
        if left == right || is_shared_base || matches!(self.name(right), TypeName::Alias(_)) {
            return;
        }
        if self.has_phantoms {
            self.bind(left, right).ok();
        } else {
            self.nodes[left.index()].link = right;
            self.nodes[right.index()].level = level;
        }
    }

    /// Gives a type the name of an abbreviation that it equals, unless the abbreviation contains it.
    fn rename(&mut self, ty: TypeId, abbreviation: TypeId) {
        let ty = self.find(ty);
        if self.level_of(ty) != GROUND {
            self.bind(ty, abbreviation).ok();
        }
    }

    /// Takes note of an abbreviation, whose parameters and body are quantified.
    pub(crate) fn note_abbreviation(&mut self, parameters: &[TypeId], body: TypeId) {
        for &parameter in parameters {
            self.start_walk();
            self.has_phantoms |= !self.lower_and_find(body, GENERIC, parameter);
        }
    }

    fn bind(&mut self, variable: TypeId, ty: TypeId) -> Result<(), Clash> {
        self.start_walk();
        let level = self.level_of(variable);
        if self.lower_and_find(ty, level, variable) {
            return Err(Clash::Occurs { variable, inside: ty });
        }
        self.nodes[variable.index()].link = ty;
        if !self.names.is_empty()
            && let Some(name) = self.names.remove(&variable)
        {
            self.names.entry(ty).or_insert(name);
        }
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
        let mut highest = self.floor(ty, level);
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
