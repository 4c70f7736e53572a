//! Where a row goes once it has matched. The tests first jump to a label for each arm, and the
//! bodies are put in when the jumps have been counted.

use etape_ast::PatternId;
use rustc_hash::FxHashMap;

use super::{Matcher, Row};
use crate::ir::{Kind, NEVER, Node, Var};
use crate::{Result, malformed};

/// The end of the rows of one arm.
pub(super) struct Exit {
    pub(super) label: Var,
    /// The variables that a row must give values to.
    variables: Vec<(PatternId, Var)>,
    pub(super) guard: Guard,
}

/// One row at most leads to a guarded arm, so its code is put at the end of that row.
pub(super) enum Guard {
    Absent,
    Waiting { steps: Vec<Node>, condition: Node, body: Node },
    Placed,
}

/// The body of an arm, and the variables that a jump to it gives values to.
struct Body {
    parameters: Vec<Var>,
    code: Node,
}

impl Exit {
    pub(super) fn variable_of(&self, wanted: PatternId) -> Option<Var> {
        let &(_, var) = self.variables.iter().find(|&&(binder, _)| binder == wanted)?;
        Some(var)
    }
}

impl Matcher<'_, '_> {
    pub(super) fn add_exit(&mut self, variables: Vec<(PatternId, Var)>) -> usize {
        let label = self.within.unit.variable("arm", NEVER);
        self.exits.push(Exit { label, variables, guard: Guard::Absent });
        self.exits.len() - 1
    }

    pub(super) fn jump(&mut self, label: Var, arguments: Vec<Node>) -> Node {
        *self.uses.entry(label).or_default() += 1;
        Node::jump(label, arguments, self.ty, self.span)
    }

    /// Ends a row that has no column left: jumps to its arm, or tries its guard.
    pub(super) fn finish(&mut self, row: Row, failure: Var) -> Result<Node> {
        let exit = row.exit;
        let values = self.values_of_variables(row)?;
        let Exit { label, variables, guard } = &mut self.exits[exit];
        let Guard::Waiting { steps, condition, body } = guard else {
            let label = *label;
            return Ok(self.jump(label, values));
        };
        let mut bindings = Vec::new();
        for (&(_, var), value) in variables.iter().zip(values) {
            bindings.push(Node::bind(var, value));
        }
        bindings.append(steps);
        let condition = condition.take();
        let body = body.take();
        *guard = Guard::Placed;
        let declined = self.jump(failure, Vec::new());
        let guarded = Node::conditional(condition, body, declined, self.ty, self.span);
        Ok(Node::block(bindings, guarded))
    }

    /// Reads the variables of a row, in the order in which its exit wants them.
    fn values_of_variables(&mut self, mut row: Row) -> Result<Vec<Node>> {
        let variables = self.exits[row.exit].variables.clone();
        self.within.count_matching(variables.len(), self.span)?;
        row.bound.sort_by_key(|bound| bound.binder);
        let mut values = Vec::new();
        for (binder, var) in variables {
            let Ok(position) = row.bound.binary_search_by_key(&binder, |bound| bound.binder) else {
                return Err(malformed("a variable is not bound"));
            };
            let bound = &row.bound[position];
            let value = self.read(&bound.column);
            values.push(self.retyped(value, &[bound.shape], self.within.unit[var].ty)?);
        }
        Ok(values)
    }

    /// Adds the body of each exit to the tests. A body that one jump leads to takes the place of
    /// that jump, and one that several lead to becomes a join.
    pub(super) fn with_bodies(&self, mut tests: Node, bodies: Vec<(usize, Node)>) -> Node {
        let mut single = FxHashMap::default();
        let mut shared = Vec::new();
        for (exit, code) in bodies {
            let Exit { label, variables, .. } = &self.exits[exit];
            let parameters = variables.iter().map(|&(_, var)| var).collect();
            let body = Body { parameters, code };
            match self.uses.get(label) {
                None => {}
                Some(1) => {
                    single.insert(*label, body);
                }
                Some(_) => shared.push((*label, body)),
            }
        }
        replace_jumps(&mut tests, &mut single);
        for (label, Body { parameters, code }) in shared {
            tests = Node::join(tests, label, parameters, code, self.ty, self.span);
        }
        tests
    }
}

/// Puts each body in the place of the one jump to it.
fn replace_jumps(node: &mut Node, bodies: &mut FxHashMap<Var, Body>) {
    if let Kind::Jump { label, arguments } = &mut node.kind
        && let Some(body) = bodies.remove(label)
    {
        let mut bindings = Vec::new();
        for (parameter, argument) in body.parameters.into_iter().zip(arguments) {
            bindings.push(Node::bind(parameter, argument.take()));
        }
        *node = Node::block(bindings, body.code);
    } else if !bodies.is_empty() {
        node.for_each_child_mut(|child| replace_jumps(child, bodies));
    }
}
