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
        let last = self.blocks[index].statements.last().and_then(|it| it.operation.as_ref());
        let (next, jumps) = match last {
            Some(&Instruction::Branch(label)) => ("true", vec![(label, "false".to_owned())]),
            Some(&Instruction::Catch(label)) => ("", vec![(label, "fail".to_owned())]),
            Some(&Instruction::Try(label)) => ("", vec![(label, "raise".to_owned())]),
            Some(&Instruction::Goto(label)) => ("", vec![(label, String::new())]),
            Some(Instruction::Switch(switch)) => (
                "",
                switch
                    .cases
                    .iter()
                    .map(|&(key, label)| (label, key.to_string()))
                    .chain(switch.default.map(|it| (it, "else".to_owned())))
                    .collect(),
            ),
            _ => ("", Vec::new()),
        };
        let next =
            last.is_none_or(Instruction::falls_through).then(|| (index + 1, next.to_owned()));
        let all = next
            .into_iter()
            .chain(jumps.into_iter().map(|(label, when)| (self.index_of(label), when)));
        all.filter(|it| it.0 < self.blocks.len()).collect()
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
            self.successors(index)
                .into_iter()
                .for_each(|(to, when)| graph.add_edge(entry + 1 + index, entry + 1 + to, &when));
        }
    }
}
