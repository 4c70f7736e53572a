//! The lines of a listing that are not instructions.

use rustc_hash::FxHashSet;

use super::literal::{identifier, type_name, word};
use super::types::parameter_name;
use super::{TypeText, instruction};
use crate::bytecode::{
    Class, ClassId, Data, Field, Global, Instruction, Module, Segment, Type, TypeId,
};
use crate::verify::MAX_TYPE_PARAMETERS;

/// What a text does with the parts of a module that are the library's.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Library {
    Omitted,
    /// They are shown after the word `library`.
    Marked,
    /// They are shown like any other part.
    Unmarked,
}

/// A paragraph each for the abbreviations, the data types, the classes and the globals, if there
/// are any.
pub(super) fn paragraphs(module: &Module, library: Library) -> Vec<String> {
    let types = TypeText::new(module, &module.types);
    let abbreviations: String =
        (0..module.types.len() as u32).filter_map(|id| types.abbreviation(TypeId(id))).collect();
    let library_data = module.library_data as usize;
    let hidden = if library == Library::Omitted { library_data } else { 0 };

    let mut data_types = String::new();
    for (index, declared) in module.data.iter().enumerate().skip(hidden) {
        if library == Library::Marked && index < library_data {
            data_types += "library ";
        }
        data_types += &data(module, declared);
    }
    if let Some(id) = module.exceptions
        && hidden == 0
    {
        data_types += &format!("exceptions {}\n", types.data(id));
    }

    let own = Own::of(module);
    let mut classes = String::new();
    for (id, declared) in (0..).map(ClassId).zip(&module.classes) {
        if hidden == 0 || own.classes.contains(&id) {
            classes += &class(module, declared);
        }
    }

    let mut globals = String::new();
    for global in &module.globals {
        if hidden == 0 || own.has_global(global) {
            globals += &format!("global {} : {}\n", word(&global.name), types.exact(global.ty));
        }
    }

    let paragraphs = [abbreviations, data_types, classes, globals];
    paragraphs.into_iter().filter(|paragraph| !paragraph.is_empty()).collect()
}

/// What the program's own code makes or defines methods for. The rest is the library's.
#[derive(Default)]
pub(super) struct Own<'a> {
    classes: FxHashSet<ClassId>,
    /// In an elaborated program, what comes before the dot in the names of its segments.
    qualifiers: FxHashSet<&'a str>,
}

impl<'a> Own<'a> {
    pub(super) fn of(module: &'a Module) -> Self {
        let mut own = Own::default();
        let is_elaborated = module.is_elaborated();
        for (_, segment) in module.shown_segments(false) {
            let receiver = segment.parameters.first().and_then(|ty| module.types.get(ty.index()));
            if let Some(&Type::Object(class)) = receiver {
                own.classes.insert(class);
            }
            for instruction in &segment.code {
                if let Instruction::Object(class) = *instruction {
                    own.classes.insert(class);
                }
            }
            if is_elaborated && let Some((qualifier, _)) = segment.name.split_once('.') {
                own.qualifiers.insert(qualifier);
            }
        }
        own
    }

    pub(super) fn has_global(&self, global: &Global) -> bool {
        match global.name.split_once('.') {
            Some((qualifier, _)) if qualifier.starts_with(char::is_uppercase) => {
                self.qualifiers.contains(qualifier)
            }
            _ => true,
        }
    }
}

/// The line that opens a segment.
pub(super) fn signature(module: &Module, segment: &Segment) -> String {
    let parameters = Vec::from_iter(
        segment.parameters.iter().map(|&ty| TypeText::new(module, &module.types).exact(ty)),
    );
    let result = segment.result.map_or(String::new(), |ty| {
        format!(" : {}", TypeText::new(module, &module.types).exact(ty))
    });
    format!("segment {}({}){result}\n", word(&segment.name), parameters.join(", "))
}

fn data(module: &Module, data: &Data) -> String {
    let parameters = (0..data.parameters).take(MAX_TYPE_PARAMETERS).map(parameter_name);
    let mut text = format!("data {}{}\n", type_name(&data.name), parenthesised(parameters));
    for constructor in &data.constructors {
        let fields = parenthesised(constructor.fields.iter().map(|each| field(module, each)));
        text += &format!("  | {}{fields}\n", identifier(&constructor.name));
    }
    text
}

fn class(module: &Module, class: &Class) -> String {
    let types = TypeText::new(module, &module.types);
    let parent = class.parent.map_or(String::new(), |id| format!(" extends {}", types.class(id)));
    let mut text = format!("class {}{parent}\n", type_name(&class.name));
    for each in &class.fields {
        text += &format!("  field {}\n", field(module, each));
    }
    for method in &class.methods {
        let segment = instruction::segment(module, method.segment);
        text += &format!("  method {} = {segment}\n", identifier(&method.name));
    }
    text
}

fn field(module: &Module, field: &Field) -> String {
    let mutable = if field.mutable { "mutable " } else { "" };
    let ty = TypeText::new(module, &module.types).exact(field.ty);
    match field.name.as_str() {
        "" => format!("{mutable}{ty}"),
        name => format!("{mutable}{} : {ty}", identifier(name)),
    }
}

/// Nothing at all if there is no item.
fn parenthesised(items: impl Iterator<Item = String>) -> String {
    let items = Vec::from_iter(items);
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}
