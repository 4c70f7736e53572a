//! Types as the course writes them.

use super::literal::{identifier, type_name};
use crate::bytecode::{ClassId, DataId, Module, Type, TypeId};

/// Writes the types of a table, which may have more of them than the module itself.
#[derive(Clone, Copy)]
pub(crate) struct TypeText<'a> {
    module: &'a Module,
    types: &'a [Type],
}

/// A type is cut after this many parts. That also bounds the recursion below.
const MOST_PARTS: usize = 100;

/// How tightly a type holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Function,
    Tuple,
    Atom,
}

impl<'a> TypeText<'a> {
    pub(crate) fn new(module: &'a Module, types: &'a [Type]) -> TypeText<'a> {
        TypeText { module, types }
    }

    pub(crate) fn of(self, ty: TypeId) -> String {
        self.part(ty, Level::Function, &mut { MOST_PARTS })
    }

    /// A text that can be read back: the type itself or, if that would be cut, its abbreviation.
    pub(super) fn exact(self, ty: TypeId) -> String {
        self.whole(ty, Level::Function)
    }

    fn whole(self, ty: TypeId, context: Level) -> String {
        let mut allowance = MOST_PARTS;
        let text = self.part(ty, context, &mut allowance);
        if allowance == 0 { format!("${}", ty.0) } else { text }
    }

    /// The line that declares the abbreviation of a type, if it has one.
    pub(super) fn abbreviation(self, id: TypeId) -> Option<String> {
        let name = Some(self.exact(id)).filter(|name| name.starts_with('$'))?;
        let ty = &self.types[id.index()];
        let parts: Vec<String> = ty.parts().map(|part| self.whole(part, Level::Atom)).collect();
        let text = match *ty {
            Type::Ref(_) => format!("ref {}", parts[0]),
            Type::Array(_) => format!("array {}", parts[0]),
            Type::Function(..) => parts.join(" -> "),
            Type::Data(data, _) => format!("{}({})", self.data(data), parts.join(", ")),
            Type::Case(data, index) => format!("{}.{}", parts[0], self.constructor(data, index)),
            _ => format!("tuple({})", parts.join(", ")),
        };
        Some(format!("type {name} = {text}\n"))
    }

    /// The name of a constructor. Only exceptions may share a name; a number tells them apart.
    pub(super) fn constructor(self, ty: TypeId, index: u32) -> String {
        let Some(&Type::Data(id, _)) = self.types.get(ty.index()) else { return "?".to_owned() };
        let constructors = self.module.data.get(id.index()).map_or(&[][..], |d| &d.constructors);
        let Some(constructor) = constructors.get(index as usize) else { return "?".to_owned() };
        let name = identifier(&constructor.name);
        let earlier = &constructors[..index as usize];
        if self.module.exceptions == Some(id) && earlier.iter().any(|c| c.name == constructor.name)
        {
            return format!("{name}#{index}");
        }
        name.into_owned()
    }

    pub(super) fn class(self, id: ClassId) -> String {
        self.module
            .classes
            .get(id.index())
            .map_or("?".into(), |class| type_name(&class.name).into())
    }

    pub(super) fn data(self, id: DataId) -> String {
        self.module.data.get(id.index()).map_or("?".into(), |data| type_name(&data.name).into())
    }

    fn part(self, id: TypeId, context: Level, allowance: &mut usize) -> String {
        let Some(ty) = self.types.get(id.index()) else { return "?".to_owned() };
        let Some(left) = allowance.checked_sub(1) else { return "…".to_owned() };
        *allowance = left;

        let mut level = Level::Atom;
        let text = match ty {
            Type::Never => "never".to_owned(),
            Type::Unit => "unit".to_owned(),
            Type::Bool => "bool".to_owned(),
            Type::Int => "int".to_owned(),
            Type::Char => "char".to_owned(),
            Type::Float => "float".to_owned(),
            Type::String => "string".to_owned(),
            Type::Tuple(parts) if parts.len() < 2 => {
                format!("tuple({})", self.list(parts, ", ", Level::Function, allowance))
            }
            Type::Tuple(parts) => {
                level = Level::Tuple;
                self.list(parts, " * ", Level::Atom, allowance)
            }
            Type::Ref(content) => format!("ref {}", self.part(*content, Level::Atom, allowance)),
            Type::Array(item) => format!("array {}", self.part(*item, Level::Atom, allowance)),
            Type::Function(parameter, result) => {
                level = Level::Function;
                let parameter = self.part(*parameter, Level::Tuple, allowance);
                format!("{parameter} -> {}", self.part(*result, Level::Function, allowance))
            }
            Type::Data(data, arguments) if arguments.is_empty() => self.data(*data),
            Type::Data(data, arguments) => {
                let arguments = self.list(arguments, ", ", Level::Function, allowance);
                format!("{}({arguments})", self.data(*data))
            }
            Type::Case(data, index) => {
                let constructor = self.constructor(*data, *index);
                format!("{}.{constructor}", self.part(*data, Level::Atom, allowance))
            }
            Type::Object(class) => self.class(*class),
            Type::Parameter(index) => parameter_name(*index),
        };
        if level < context { format!("({text})") } else { text }
    }

    fn list(self, parts: &[TypeId], between: &str, level: Level, allowance: &mut usize) -> String {
        let mut texts = Vec::new();
        for &part in parts {
            let is_cut = *allowance == 0;
            texts.push(self.part(part, level, allowance));
            if is_cut {
                break;
            }
        }
        texts.join(between)
    }
}

pub(super) fn parameter_name(index: u32) -> String {
    match ('a'..='z').nth(index as usize) {
        Some(letter) => format!("'{letter}"),
        None => format!("'t{index}"),
    }
}
