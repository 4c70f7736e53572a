//! Code for a machine with one register. `sub x` subtracts `x` from it.

use std::fmt::Write;

use etape_ast::{BinaryOperator, descend};

use crate::arithmetic::{Arithmetic, Node, mnemonic};

impl Arithmetic {
    /// Leaves the value in the accumulator.
    pub fn accumulator_code(&self) -> String {
        let mut out = String::new();
        self.load(self.nodes.len() - 1, 1, &self.temporary_prefix(), &mut out);
        out
    }

    /// The temporaries from `free` up may be used.
    fn load(&self, node: usize, free: usize, prefix: &str, out: &mut String) {
        let load = |node, free, out: &mut String| descend(|| self.load(node, free, prefix, out));
        let (instruction, operand) = match self.nodes[node] {
            Node::Number(_) | Node::Variable(_) => ("load", self.leaf(node)),
            Node::Negate(operand) => {
                load(operand, free, out);
                ("neg", None)
            }
            Node::Binary(operator, left, right) => {
                let commutes = matches!(operator, BinaryOperator::Add | BinaryOperator::Multiply);
                let (left, right) = if commutes && self.leaf(right).is_none() {
                    (right, left)
                } else {
                    (left, right)
                };
                // The right operand must be in memory, so one that has to be computed is put there first.
                let operand = self.leaf(right).unwrap_or_else(|| {
                    load(right, free, out);
                    let _ = writeln!(out, "store {prefix}{free}");
                    format!("{prefix}{free}")
                });
                load(left, free + usize::from(self.leaf(right).is_none()), out);
                (mnemonic(operator), Some(operand))
            }
        };
        let _ = match operand {
            Some(operand) => writeln!(out, "{instruction} {operand}"),
            None => writeln!(out, "{instruction}"),
        };
    }

    fn leaf(&self, node: usize) -> Option<String> {
        match &self.nodes[node] {
            Node::Number(number) => Some(number.to_string()),
            Node::Variable(name) => Some(name.clone()),
            _ => None,
        }
    }
}
