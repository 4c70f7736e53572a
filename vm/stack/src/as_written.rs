//! The values of an elaborated program, as its author thinks of them.
//!
//! The kernel wraps a reference that may be null, keeps the items of an array apart from its object
//! and, at `-O0`, gives each field a location. A picture of the heap leaves all that out.

use etape_values::{Block, Kind, Value};
use etape_vm::bytecode::{ClassId, Module};

pub(crate) struct AsWritten<'a> {
    pub(crate) module: &'a Module,
    pub(crate) string_class: Option<&'a str>,
}

impl AsWritten<'_> {
    /// The object itself, for a reference that is not null.
    pub(crate) fn unwrapped(&self, value: &Value) -> Value {
        let wrapper = value.of_kind(Kind::Variant).filter(|block| block.shape.name == "Present");
        wrapper.and_then(|block| block.get(0)).unwrap_or_else(|| value.clone())
    }

    /// The first `most` fields of an object, or items of an array. `None` for any other block.
    pub(crate) fn fields(&self, block: &Block, most: usize) -> Option<Vec<Value>> {
        if block.shape.kind != Kind::Object {
            return None;
        }
        let all = block.fields.borrow();
        let declared = all.iter().skip(self.root_fields(ClassId(block.shape.tag)));
        let fields: Vec<Value> = declared.take(most).map(|field| self.content(field)).collect();
        if let [items] = &fields[..]
            && block.shape.name.ends_with("[]")
            && let Some(items) = items.of_kind(Kind::Array)
        {
            return Some(items.fields.borrow().iter().take(most).cloned().collect());
        }
        Some(fields)
    }

    /// The first `most` characters of a string, which holds an array of UTF-16 units.
    pub(crate) fn text(&self, value: &Value, most: usize) -> Option<String> {
        let object = value.of_kind(Kind::Object)?;
        if Some(object.shape.name.as_str()) != self.string_class {
            return None;
        }
        let fields = self.fields(object, usize::MAX)?;
        let array = fields.iter().find_map(|field| field.of_kind(Kind::Object));
        let items = array.and_then(|array| self.fields(array, most)).unwrap_or_default();
        let mut units = Vec::new();
        for item in items {
            let Value::Int(unit) = item else { return None };
            units.push(unit as u16);
        }
        Some(String::from_utf16_lossy(&units))
    }

    fn content(&self, field: &Value) -> Value {
        let content = field.of_kind(Kind::Location).and_then(|location| location.get(0));
        self.unwrapped(content.as_ref().unwrap_or(field))
    }

    /// How many fields an object has from the root of all classes, which is the prelude's.
    fn root_fields(&self, class: ClassId) -> usize {
        let classes = &self.module.classes;
        let is_below_root = classes.get(class.index()).is_some_and(|class| class.parent.is_some());
        if is_below_root || class.index() == 0 { classes[0].fields.len() } else { 0 }
    }
}
