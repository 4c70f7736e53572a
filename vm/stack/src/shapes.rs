//! From the declarations of a module to the shapes of its values.

use std::rc::Rc;

use etape_values::{Fault, Kind, Shape, Value};
use etape_vm::bytecode::{ClassId, DataId, Field, Module, Type, TypeId};

/// A shape, and its number of fields.
type Entry = (Rc<Shape>, u32);

pub(crate) struct Shapes {
    constructors: Vec<Vec<Entry>>,
    classes: Vec<Entry>,
}

impl Shapes {
    pub(crate) fn new(module: &Module) -> Shapes {
        let mut classes: Vec<Entry> = Vec::new();
        for (class, tag) in module.classes.iter().zip(0..) {
            let parent = class.parent.and_then(|parent| classes.get(parent.index()));
            let is_mutable = parent.is_some_and(|(shape, _)| shape.is_mutable)
                || class.fields.iter().any(|field| field.mutable);
            let shape = Shape {
                kind: Kind::Object,
                name: class.name.clone(),
                tag,
                field_names: Vec::new(),
                is_mutable,
            };
            let inherited = parent.map_or(0, |&(_, fields)| fields);
            classes.push((Rc::new(shape), inherited + class.fields.len() as u32));
        }
        let data = (0..module.data.len() as u32).map(DataId);
        Shapes { constructors: data.map(|id| constructors(module, id)).collect(), classes }
    }

    pub(crate) fn constructor(&self, module: &Module, ty: TypeId, index: u32) -> Option<Entry> {
        let Type::Data(data, _) = module.types.get(ty.index())? else { return None };
        self.constructors.get(data.index())?.get(index as usize).cloned()
    }

    pub(crate) fn class(&self, class: ClassId) -> Option<Entry> {
        self.classes.get(class.index()).cloned()
    }

    /// The exception that the module declares for a fault.
    pub(crate) fn exception_for(&self, module: &Module, fault: &Fault) -> Option<Value> {
        let (name, fields) = fault.exception()?;
        let data = module.exceptions?.index();
        let mut declared = module.data.get(data)?.constructors.iter().zip(&self.constructors[data]);
        let (constructor, (shape, _)) =
            declared.find(|(constructor, _)| constructor.name == name)?;
        let is_string = |field: &Field| {
            !field.mutable && module.types.get(field.ty.index()) == Some(&Type::String)
        };
        let fits =
            constructor.fields.len() == fields.len() && constructor.fields.iter().all(is_string);
        if fits { Some(Value::constructed(shape.clone(), fields)) } else { None }
    }
}

fn constructors(module: &Module, id: DataId) -> Vec<Entry> {
    let data = &module.data[id.index()];
    let is_list = module.is_list(id);
    let each = data.constructors.iter().zip(0..).map(|(constructor, tag)| {
        let field_names: Vec<String> =
            constructor.fields.iter().map(|field| field.name.clone()).collect();
        let kind = match data.constructors.len() {
            _ if is_list => Kind::List,
            1 if !field_names.iter().any(String::is_empty) => Kind::Record,
            _ => Kind::Variant,
        };
        let is_mutable = constructor.fields.iter().any(|field| field.mutable);
        (
            Rc::new(Shape { kind, name: constructor.name.clone(), tag, field_names, is_mutable }),
            constructor.fields.len() as u32,
        )
    });
    each.collect()
}
