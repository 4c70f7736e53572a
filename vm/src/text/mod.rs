//! The bytecode as text. Any module can be printed: an index that leads nowhere shows as `?`.

mod declarations;
mod instruction;
mod literal;
mod types;

pub(crate) use literal::{quoted_char, quoted_string};
pub(crate) use types::TypeText;

use std::collections::BTreeSet;

use crate::Verified;
use crate::bytecode::{GlobalId, Instruction, Label, Module, Segment, SegmentId, TypeId};
use declarations::{Library, Own};

/// The stacks of a listing start no further right than this, whatever its longest instruction.
const WIDEST_INSTRUCTION: usize = 40;

impl Module {
    /// An instruction as a listing shows it, with slots, fields and labels counted from 1.
    pub fn instruction_text(&self, instruction: &Instruction) -> String {
        instruction::text(self, instruction, &|label| (u64::from(label) + 1).to_string())
    }

    /// An instruction as a listing shows it, but with these names for its labels.
    pub fn instruction_text_with(
        &self,
        instruction: &Instruction,
        label: &dyn Fn(Label) -> String,
    ) -> String {
        instruction::text(self, instruction, label)
    }

    /// A type as the course writes it, cut with `…` if it is huge.
    pub fn type_text(&self, ty: TypeId) -> String {
        TypeText::new(self, &self.types).of(ty)
    }

    /// The segments of the program itself, and those of the library if they are asked for.
    pub fn shown_segments(
        &self,
        with_library: bool,
    ) -> impl Iterator<Item = (SegmentId, &Segment)> {
        (0..)
            .map(SegmentId)
            .zip(&self.segments)
            .filter(move |(_, segment)| with_library || !segment.is_library())
    }

    /// The globals of the program itself, without those of the library.
    pub fn own_globals(&self) -> Vec<GlobalId> {
        let own = Own::of(self);
        let is_elaborated = self.is_elaborated();
        let mut kept = Vec::new();
        for (id, global) in (0..).map(GlobalId).zip(&self.globals) {
            let is_own = if is_elaborated {
                own.has_global(global)
            } else {
                !global.name.starts_with("Stdlib.")
            };
            if is_own {
                kept.push(id);
            }
        }
        kept
    }

    /// The module with labels in place of numbers, so that a new instruction changes one line.
    /// It has no `library` marks, since they do not change what the code does.
    pub fn diff_text(&self, with_library: bool) -> String {
        let library = if with_library { Library::Unmarked } else { Library::Omitted };
        let mut paragraphs = declarations::paragraphs(self, library);
        for (_, segment) in self.shown_segments(with_library) {
            let targets: BTreeSet<_> = segment.code.iter().flat_map(Instruction::labels).collect();
            let targets = Vec::from_iter(targets);
            let name =
                |label: Label| format!("L{}", targets.partition_point(|&target| target <= label));

            let mut text = declarations::signature(self, segment);
            for (at, instruction) in (0..).zip(&segment.code) {
                if targets.binary_search(&at).is_ok() {
                    text += &format!("{}:\n", name(at));
                }
                text += &format!("  {}\n", instruction::text(self, instruction, &name));
            }
            paragraphs.push(text);
        }
        paragraphs.join("\n")
    }
}

impl Verified {
    /// The declarations, then each segment with the types on the stack before each instruction.
    pub fn listing(&self, with_library: bool) -> String {
        let module = self.module();
        let library = if with_library { Library::Marked } else { Library::Omitted };
        let mut paragraphs = declarations::paragraphs(module, library);
        for (id, segment) in module.shown_segments(with_library) {
            let lines = Vec::from_iter(
                segment.code.iter().map(|instruction| module.instruction_text(instruction)),
            );
            let widths = lines.iter().map(|line| line.chars().count());
            let width = widths.filter(|&width| width <= WIDEST_INSTRUCTION).max().unwrap_or(0);
            let digits = lines.len().to_string().len() + 2;

            let mut text = String::new();
            if segment.is_library() {
                text += "library ";
            }
            text += &declarations::signature(module, segment);
            for (at, line) in lines.iter().enumerate() {
                let stack = self.stack_text(id, at).unwrap_or_else(|| "unreachable".to_owned());
                text += format!("{:digits$}  {line:width$}  ; {stack}", at + 1).trim_end();
                text.push('\n');
            }
            paragraphs.push(text);
        }
        let has_library =
            module.library_data > 0 || module.segments.iter().any(Segment::is_library);
        if has_library && !with_library {
            paragraphs.push(
                "library omitted  ; `--library` shows it, and assembling needs it\n".to_owned(),
            );
        }
        paragraphs.join("\n")
    }
}
