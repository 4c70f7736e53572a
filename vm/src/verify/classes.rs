//! The classes, each with what it inherits.

use std::ops::Range;

use super::VerifyError;
use super::declarations::{distinct, item};
use crate::bytecode::{Class, ClassId, Method, Module, SegmentId, Type, TypeId};

#[derive(Clone, Debug)]
pub(crate) struct Classes(Vec<ClassTable>);

#[derive(Clone, Debug, Default)]
pub(crate) struct ClassTable {
    /// The type of each field and whether it is mutable, inherited fields first.
    pub(crate) fields: Vec<(TypeId, bool)>,
    /// By slot.
    pub(crate) methods: Vec<SegmentId>,
    /// The numbers of this class and of those below it, when the tree is numbered depth first.
    pub(crate) family: Range<u32>,
}

/// A long chain of classes has tables of quadratic size, so their total is limited.
pub(crate) const MAX_MEMBERS: usize = 1 << 24;

impl Classes {
    pub(super) fn new(module: &Module) -> Result<Classes, VerifyError> {
        let refuse =
            |class: &Class, problem| VerifyError::new(format!("class `{}`", class.name), problem);
        let mut classes = Classes(number(module).map_err(|(class, why)| refuse(class, why))?);
        // For each class and slot, the method that last filled it.
        let mut slots: Vec<Vec<&Method>> = Vec::new();
        let mut members = 0;

        for (id, class) in (0..).map(ClassId).zip(&module.classes) {
            let (mut fields, mut methods) = class.parent.map_or_else(Default::default, |parent| {
                (classes[parent].fields.clone(), slots[parent.index()].clone())
            });
            fields.extend(class.fields.iter().map(|field| (field.ty, field.mutable)));
            classes.add_methods(module, id, &mut methods).map_err(|why| refuse(class, why))?;

            members += fields.len() + methods.len();
            if members > MAX_MEMBERS {
                let problem = format!("brings the members of all classes past {MAX_MEMBERS}");
                return Err(refuse(class, problem));
            }
            let table = &mut classes.0[id.index()];
            table.fields = fields;
            table.methods = methods.iter().map(|method| method.segment).collect();
            slots.push(methods);
        }
        Ok(classes)
    }

    /// Whether `class` is `ancestor` or is below it.
    pub(crate) fn inherits(&self, class: ClassId, ancestor: ClassId) -> bool {
        self[ancestor].family.contains(&self[class].family.start)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &ClassTable> {
        self.0.iter()
    }

    fn add_methods<'a>(
        &self,
        module: &'a Module,
        id: ClassId,
        slots: &mut Vec<&'a Method>,
    ) -> Result<(), String> {
        let class = &module.classes[id.index()];
        let inherited = slots.len();
        distinct(class.methods.iter().map(|method| &method.name), "methods")?;

        for method @ Method { name, .. } in &class.methods {
            let segment = item(&module.segments, method.segment.0, "segment")?;
            match segment.parameters.first().map(|ty| &module.types[ty.index()]) {
                Some(&Type::Object(receiver)) if self.inherits(id, receiver) => {}
                _ => {
                    return Err(format!(
                        "has a method `{name}` that does not take the object first"
                    ));
                }
            }

            let slot = method.slot as usize;
            if slot == slots.len() {
                slots.push(method);
                continue;
            }
            let Some(old) = slots[..inherited].get_mut(slot).filter(|old| old.name == *name) else {
                return Err(format!(
                    "puts `{name}` in slot {slot}, which is neither the next free one \
                     nor that of an inherited `{name}`"
                ));
            };
            let overridden = &module.segments[old.segment.index()];
            if segment.parameters[1..] != overridden.parameters[1..]
                || segment.result != overridden.result
            {
                return Err(format!("overrides `{name}` with another signature"));
            }
            *old = method;
        }

        if slots.len() > inherited {
            distinct(slots.iter().map(|method| &method.name), "methods")?;
        }
        Ok(())
    }
}

impl std::ops::Index<ClassId> for Classes {
    type Output = ClassTable;

    fn index(&self, id: ClassId) -> &ClassTable {
        &self.0[id.index()]
    }
}

/// Tables that have only their `family`. Parents come first, so no recursion is needed.
fn number(module: &Module) -> Result<Vec<ClassTable>, (&Class, String)> {
    let mut sizes = vec![1; module.classes.len()];
    for (index, class) in module.classes.iter().enumerate().rev() {
        match class.parent {
            Some(parent) if parent.index() < index => sizes[parent.index()] += sizes[index],
            Some(_) => return Err((class, "does not come after its parent".to_owned())),
            None => {}
        }
    }

    let mut next_root = 0;
    let mut next_child = Vec::new();
    let mut tables = Vec::new();
    for (class, size) in module.classes.iter().zip(sizes) {
        let next = class.parent.map_or(&mut next_root, |parent| &mut next_child[parent.index()]);
        let start = *next;
        *next += size;
        next_child.push(start + 1);
        tables.push(ClassTable { family: start..start + size, ..ClassTable::default() });
    }
    Ok(tables)
}
