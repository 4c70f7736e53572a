//! The control-flow graph of three-address code.

use etape_draw::{Graph, Look};
use etape_vm::bytecode::{Instruction, Label};

use crate::three_address::Routine;

impl Routine<'_> {
    fn index_of(&self, label: Label) -> usize {
        self.blocks.partition_point(|block| block.label < label)
    }

    fn name_of(&self, label: Label) -> String {
        format!("B{}", self.index_of(label) + 1)
    }

    /// The blocks that may come next, and when. A handler follows the block that sets it.
    fn successors(&self, index: usize) -> Vec<(usize, String)> {
        let statement = self.blocks[index].statements.last();
        let last = statement.and_then(|statement| statement.operation.as_ref());
        let mut edges = Vec::new();
        if last.is_none_or(Instruction::falls_through) {
            let when = if matches!(last, Some(Instruction::Branch(_))) { "true" } else { "" };
            edges.push((index + 1, when.to_owned()));
        }
        let mut jump = |label, when: &str| edges.push((self.index_of(label), when.to_owned()));
        match last {
            Some(&Instruction::Branch(label)) => jump(label, "false"),
            Some(&Instruction::Catch(label)) => jump(label, "fail"),
            Some(&Instruction::Try(label)) => jump(label, "raise"),
            Some(&Instruction::Goto(label)) => jump(label, ""),
            Some(Instruction::Switch(switch)) => {
                for &(key, label) in &switch.cases {
                    jump(label, &key.to_string());
                }
                if let Some(label) = switch.default {
                    jump(label, "else");
                }
            }
            _ => {}
        }
        edges.retain(|&(block, _)| block < self.blocks.len());
        edges
    }

    /// Each block, with those that may follow it.
    pub fn flow_text(&self) -> String {
        let mut out = format!("{}:\n", self.heading());
        for (index, block) in self.blocks.iter().enumerate() {
            let edge = |(to, when): (usize, String)| {
                if when.is_empty() {
                    format!("B{}", to + 1)
                } else {
                    format!("B{} ({when})", to + 1)
                }
            };
            let edges: Vec<String> = self.successors(index).into_iter().map(edge).collect();
            out += &format!(
                "B{} -> {}\n",
                index + 1,
                if edges.is_empty() { "exit".to_owned() } else { edges.join(", ") }
            );
            out.extend(
                self.lines(block, &|label| self.name_of(label))
                    .into_iter()
                    .map(|line| format!("  {line}\n")),
            );
        }
        out
    }

    /// Adds the blocks and their edges to a picture.
    pub fn draw_flow(&self, graph: &mut Graph) {
        let entry = graph.add_node([self.heading()], Look::Round);
        for block in &self.blocks {
            let lines = self.lines(block, &|label| self.name_of(label));
            graph.add_node([self.name_of(block.label)].into_iter().chain(lines), Look::Plain);
        }
        for index in 0..self.blocks.len() {
            if index == 0 {
                graph.add_edge(entry, entry + 1, "");
            }
            for (to, when) in self.successors(index) {
                graph.add_edge(entry + 1 + index, entry + 1 + to, &when);
            }
        }
    }
}
