//! Code with the fewest registers, by Sethi and Ullman's numbering (1970).
//!
//! `sub x, R` subtracts `x` from `R`, where `x` may be a number, a register or `[a]` in memory.
//! Operands are never exchanged.

use etape_ast::descend;
use etape_draw::{Outline, Row};

use crate::arithmetic::{Arithmetic, Node, mnemonic};

struct Generator<'a> {
    nodes: &'a [Node],
    needs: Vec<usize>,
    /// The free registers. The result goes to the last.
    free: Vec<usize>,
    temporaries: usize,
    prefix: String,
    code: String,
}

impl Arithmetic {
    /// Leaves the value in `R0`. With fewer than it needs `available`, parts are spilled to memory.
    pub fn register_code(&self, available: Option<std::num::NonZeroUsize>) -> String {
        let needs = self.needs();
        let root = self.nodes.len() - 1;
        let count = available.map_or(needs[root], |available| available.get().min(needs[root]));
        let numbering: String =
            self.numbering(&needs).text().lines().map(|line| format!("; {line}\n")).collect();
        let code = format!("; registers needed: {}; used: {count}\n{numbering}", needs[root]);
        let mut generator = Generator {
            nodes: &self.nodes,
            needs,
            free: (0..count).rev().collect(),
            temporaries: 0,
            prefix: self.temporary_prefix(),
            code,
        };
        generator.compute(root);
        generator.code
    }

    /// A leaf on the right needs no register, since an instruction can name it.
    fn needs(&self) -> Vec<usize> {
        let mut needs: Vec<usize> = Vec::new();
        for node in &self.nodes {
            let need = match *node {
                Node::Number(_) | Node::Variable(_) => 1,
                Node::Negate(operand) => needs[operand],
                Node::Binary(_, left, right) => {
                    needs[right] *= usize::from(leaf(&self.nodes[right]).is_none());
                    needs[left].max(needs[right]) + usize::from(needs[left] == needs[right])
                }
            };
            needs.push(need);
        }
        needs
    }

    fn numbering(&self, needs: &[usize]) -> Outline {
        let mut rows = Vec::new();
        let mut pending = vec![(self.nodes.len() - 1, 0)];
        while let Some((node, depth)) = pending.pop() {
            let (kind, parts) = match self.nodes[node] {
                Node::Number(number) => (number.to_string(), vec![]),
                Node::Variable(ref name) => (name.clone(), vec![]),
                Node::Negate(operand) => ("-".to_owned(), vec![operand]),
                Node::Binary(operator, left, right) => {
                    (operator.symbol().to_owned(), vec![right, left])
                }
            };
            rows.push(Row { depth, kind, ty: Some(needs[node].to_string()), ..Row::default() });
            pending.extend(parts.into_iter().map(|part| (part, depth + 1)));
        }
        Outline { rows }
    }
}

impl Generator<'_> {
    fn compute(&mut self, node: usize) {
        let top = self.free.len() - 1;
        let target = self.free[top];
        let line = descend(|| match self.nodes[node] {
            Node::Number(_) | Node::Variable(_) => {
                format!("mov {}", leaf(&self.nodes[node]).unwrap_or_default())
            }
            Node::Negate(operand) => {
                self.compute(operand);
                String::new()
            }
            Node::Binary(operator, left, right) => {
                format!("{} {}", mnemonic(operator), self.operands(left, right))
            }
        });
        self.code += &if line.is_empty() {
            format!("neg R{target}\n")
        } else {
            format!("{line}, R{target}\n")
        };
    }

    /// Computes the left one in the target register, and says where the right one is.
    fn operands(&mut self, left: usize, right: usize) -> String {
        let count = self.free.len();
        let ours = self.needs[left];
        let theirs = self.needs[right];
        if let Some(place) = leaf(&self.nodes[right]) {
            self.compute(left);
            place
        } else if ours.min(theirs) >= count {
            self.compute(right);
            self.temporaries += 1;
            let place = format!("[{}{}]", self.prefix, self.temporaries);
            self.code += &format!("mov R{}, {place}\n", self.free[count - 1]);
            self.compute(left);
            self.temporaries -= 1;
            place
        } else if ours >= theirs {
            format!("R{}", self.in_turn(left, right).1)
        } else {
            self.free.swap(count - 1, count - 2);
            let (register, _) = self.in_turn(right, left);
            self.free.swap(count - 1, count - 2);
            format!("R{register}")
        }
    }

    /// The needier comes first, since its result then holds a register. Gives their registers.
    fn in_turn(&mut self, needier: usize, other: usize) -> (usize, usize) {
        self.compute(needier);
        let held = self.free.pop().unwrap_or_default();
        self.compute(other);
        self.free.push(held);
        (held, self.free[self.free.len() - 2])
    }
}

fn leaf(node: &Node) -> Option<String> {
    match node {
        Node::Number(number) => Some(number.to_string()),
        Node::Variable(name) => Some(format!("[{name}]")),
        _ => None,
    }
}
