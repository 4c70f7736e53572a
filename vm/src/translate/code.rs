//! The register code of one segment, while its jumps still name labels.

use super::TooLarge;
use crate::register::{Handler, Op, Program, Register, Site, Target};

pub(super) struct Code {
    pub(super) lines: Vec<Line>,
    /// The line of each label. The first labels are the instructions of the bytecode.
    pub(super) labels: Vec<usize>,
    /// What the sites of this segment refer to.
    pub(super) handlers: Vec<Handler>,
    /// The line of the latest label. What comes before it is not the only way to get here.
    sealed: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) op: Op,
    pub(super) site: Site,
}

impl Code {
    pub(super) fn new(labels: usize) -> Code {
        Code { lines: Vec::new(), labels: vec![0; labels], handlers: Vec::new(), sealed: 0 }
    }

    pub(super) fn label_at(&mut self, line: usize) -> Target {
        self.labels.push(line);
        Target(self.labels.len() as u32 - 1)
    }

    /// A label that is yet to be [bound](Code::bind).
    pub(super) fn new_label(&mut self) -> Target {
        self.label_at(0)
    }

    pub(super) fn bind(&mut self, label: Target) {
        self.sealed = self.lines.len();
        self.labels[label.index()] = self.sealed;
    }

    /// Makes the last instruction write `to` in place of `from`, if it wrote `from`.
    pub(super) fn redirect(&mut self, from: Register, to: Register) -> bool {
        let last = self.lines[self.sealed..].last_mut();
        let destination = last.and_then(|line| line.op.destination_mut());
        destination.filter(|written| **written == from).map(|written| *written = to).is_some()
    }

    /// The labels that something other than an instruction jumps to.
    pub(super) fn handler_labels(&self) -> impl Iterator<Item = Target> {
        let targets = |h: &Handler| [h.on_fail, h.on_raise.map(|(target, _)| target)];
        self.handlers.iter().flat_map(targets).flatten()
    }

    /// Adds the segment to the program, with the indices of instructions in place of labels.
    pub(super) fn append_to(self, program: &mut Program) -> Result<(), TooLarge> {
        let entry = program.code.len();
        let first_handler = program.handlers.len() as u32;
        u32::try_from(entry + self.lines.len()).map_err(|_| TooLarge::Code)?;
        let resolve = |label: Target| Target((entry + self.labels[label.index()]) as u32);

        program.entries.push(Target(entry as u32));
        program.handlers.extend(self.handlers.iter().map(|handler| Handler {
            on_fail: handler.on_fail.map(resolve),
            on_raise: handler.on_raise.map(|(label, register)| (resolve(label), register)),
        }));
        for &Line { mut op, site } in &self.lines {
            if let Some(target) = op.target_mut() {
                *target = resolve(*target);
            }
            program.code.push(op);
            program.sites.push(Site { handler: site.handler.map(|h| first_handler + h), ..site });
        }
        Ok(())
    }
}
