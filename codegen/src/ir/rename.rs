//! Copies code. Each variable is bound at one place, so a copy needs variables of its own.

use rustc_hash::FxHashMap;

use super::{Kind, Node, Unit, Var};

/// Replaces each variable that one copy binds by a fresh one.
#[derive(Default)]
pub(crate) struct Renaming {
    fresh: FxHashMap<Var, Var>,
}

impl Renaming {
    /// Makes the variable that stands for `var` in the copy.
    pub(crate) fn bind(&mut self, unit: &mut Unit<'_>, var: Var) -> Var {
        let fresh = unit.variable_like(var);
        self.fresh.insert(var, fresh);
        fresh
    }

    /// A variable that is free in the node stays as it is, unless it was given to `bind`.
    pub(crate) fn copy(&mut self, unit: &mut Unit<'_>, node: &Node) -> Node {
        let mut copy = node.clone();
        copy.walk_mut(&mut |node| self.rename(unit, &mut node.kind));
        copy
    }

    fn rename(&mut self, unit: &mut Unit<'_>, kind: &mut Kind) {
        match kind {
            Kind::Get(var)
            | Kind::Set { var, .. }
            | Kind::Call { function: var, .. }
            | Kind::Partial { function: var, .. }
            | Kind::Again(var)
            | Kind::Exit { label: var, .. }
            | Kind::Jump { label: var, .. } => {
                if let Some(&fresh) = self.fresh.get(var) {
                    *var = fresh;
                }
            }
            Kind::Let { var, .. }
            | Kind::Loop { label: var, .. }
            | Kind::Region { label: var, .. }
            | Kind::Try { exception: var, .. } => *var = self.bind(unit, *var),
            Kind::Join { label, parameters, .. } => {
                *label = self.bind(unit, *label);
                self.bind_all(unit, parameters);
            }
            Kind::Define(functions) => {
                for function in functions {
                    function.var = self.bind(unit, function.var);
                    self.bind_all(unit, &mut function.parameters);
                }
            }
            Kind::Switch { arms, .. } => {
                for arm in arms {
                    arm.view = arm.view.map(|view| self.bind(unit, view));
                }
            }
            Kind::Run { .. } | Kind::Block { .. } | Kind::If { .. } | Kind::Catch { .. } => {}
        }
    }

    fn bind_all(&mut self, unit: &mut Unit<'_>, vars: &mut [Var]) {
        for var in vars {
            *var = self.bind(unit, *var);
        }
    }
}
