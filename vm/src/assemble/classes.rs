//! The lines of a class, and what it has with those that it inherits.

use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use super::{Assembler, Result, Sort};
use crate::bytecode::{ClassId, Field, Method, SegmentId};
use crate::verify::MAX_MEMBERS;

#[derive(Default)]
pub(super) struct Classes {
    /// Of each class that has been read.
    members: Vec<Members>,
    /// A number for each name of a method, so that inheriting copies no text.
    names: FxHashMap<String, u32>,
    inherited: usize,
}

#[derive(Clone, Default)]
struct Members {
    fields: usize,
    /// By the number of a name.
    slots: FxHashMap<u32, u32>,
}

impl Classes {
    pub(super) fn field_count(&self, class: ClassId) -> usize {
        self.members[class.index()].fields
    }

    pub(super) fn slot(&self, class: ClassId, method: &str) -> Option<u32> {
        self.members[class.index()].slots.get(self.names.get(method)?).copied()
    }
}

impl Assembler {
    /// Reads what follows `class`.
    pub(super) fn class(&mut self, line: &mut Cursor) -> Result<ClassId> {
        let class = ClassId(self.known(Sort::Class, 0, line)?);
        let mut members = Members::default();
        if line.keyword("extends") {
            let parent = ClassId(self.known(Sort::Class, 0, line)?);
            self.module.classes[class.index()].parent = Some(parent);
            members = self.classes.members.get(parent.index()).cloned().ok_or_else(|| {
                line.error_behind("a class must be declared above those that extend it".to_owned())
            })?;
        }
        self.classes.inherited += members.fields + members.slots.len();
        if self.classes.inherited > MAX_MEMBERS {
            let message = format!("this brings the members of all classes past {MAX_MEMBERS}");
            return Err(line.error_behind(message));
        }
        self.classes.members.push(members);
        Ok(class)
    }

    pub(super) fn add_field(&mut self, class: ClassId, field: Field) {
        self.classes.members[class.index()].fields += 1;
        self.module.classes[class.index()].fields.push(field);
    }

    /// Reads what follows `method`.
    pub(super) fn method(&mut self, class: ClassId, line: &mut Cursor) -> Result<()> {
        let name = line.identifier()?;
        line.expect("=")?;
        let segment = SegmentId(self.known(Sort::Segment, 0, line)?);

        let Classes { members, names, .. } = &mut self.classes;
        let slots = &mut members[class.index()].slots;
        let next_number = names.len() as u32;
        let free_slot = slots.len() as u32;
        let number = *names.entry(name.clone()).or_insert(next_number);
        let slot = *slots.entry(number).or_insert(free_slot);
        self.module.classes[class.index()].methods.push(Method { name, slot, segment });
        Ok(())
    }
}
