//! What can be checked without following the code: indices, names and limits.
//!
//! Once this has passed, the rest of the crate indexes the module freely.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use etape_words::counted;

use super::{Types, VerifyError};
use crate::bytecode::{
    Constant, Data, DataId, Instruction, Module, Operand, Segment, Type, TypeId,
};

pub(crate) const INT_RANGE: RangeInclusive<i64> = -(1 << 62)..=(1 << 62) - 1;
pub(crate) const MAX_TYPE_PARAMETERS: usize = 1024;
/// A constructor with no field is a number, which must stay below every address.
const MAX_CONSTRUCTORS: usize = 32_767;
/// An object's header has 16 bits for its class.
const MAX_CLASSES: usize = 1 << 16;
const MAX_STRING_BYTES: usize = 1 << 30;
/// Keeps every index within 32 bits, and every tuple within the length that a header can hold.
const MAX_SIZE: usize = 1 << 26;

type Check = Result<(), String>;

/// Gives the table of the module's types.
pub(super) fn check(module: &Module) -> Result<Types, VerifyError> {
    let size = size(module);
    let whole = |problem| VerifyError::new("the module", problem);
    at_most(size, MAX_SIZE, "instructions, types and declarations").map_err(whole)?;

    let mut types = Types::new(size);
    for (id, ty) in (0..).map(TypeId).zip(&module.types) {
        add_type(module, &mut types, id, ty)
            .map_err(|problem| VerifyError::new(format!("type number {}", id.0), problem))?;
    }
    let declared = Declared { module, types: &types };
    declared.lists().map_err(whole)?;

    let named = |kind: &str, name: &str, check: Check| {
        check.map_err(|problem| VerifyError::new(format!("{kind} `{name}`"), problem))
    };
    for (id, data) in (0..).map(DataId).zip(&module.data) {
        named("data type", &data.name, declared.data(id, data))?;
    }
    for class in &module.classes {
        let fields = class.fields.iter().try_for_each(|field| declared.closed(field.ty));
        named("class", &class.name, fields)?;
    }
    for global in &module.globals {
        named("global", &global.name, declared.closed(global.ty))?;
    }
    for segment in &module.segments {
        named("segment", &segment.name, declared.signature(segment))?;
        for (at, instruction) in segment.code.iter().enumerate() {
            (declared.operands(instruction))
                .map_err(|problem| VerifyError::at(module, segment, at, problem))?;
        }
    }
    Ok(types)
}

fn size(module: &Module) -> usize {
    let code = module.segments.iter().flat_map(|segment| &segment.code);
    let constructors = module.data.iter().flat_map(|data| &data.constructors);
    (code.map(|instruction| instruction.labels().count()))
        .chain(module.segments.iter().map(|segment| segment.parameters.len()))
        .chain(module.types.iter().map(|ty| ty.parts().count()))
        .chain(constructors.map(|constructor| constructor.fields.len()))
        .chain(module.classes.iter().map(|class| class.fields.len() + class.methods.len()))
        .map(|parts| 1 + parts)
        .sum::<usize>()
        + module.data.len()
        + module.globals.len()
        + module.strings.len()
}

fn add_type(module: &Module, types: &mut Types, id: TypeId, ty: &Type) -> Check {
    if let Some(part) = ty.parts().find(|&part| part >= id) {
        return Err(format!("is made of type number {}, which does not come before it", part.0));
    }
    match ty {
        Type::Data(data, arguments) => {
            let data = item(&module.data, data.0, "data type")?;
            if arguments.len() != data.parameters as usize {
                let given = counted(arguments.len(), "argument");
                return Err(format!("gives {given} to `{}`, not {}", data.name, data.parameters));
            }
        }
        Type::Case(data, index) => constructor(module, &types[*data], *index)?,
        Type::Object(class) => exists(&module.classes, class.0, "class")?,
        _ => {}
    }
    match types.intern(ty.clone()) {
        first if first == id => Ok(()),
        first => Err(format!("repeats type number {}", first.0)),
    }
}

struct Declared<'a> {
    module: &'a Module,
    types: &'a Types,
}

impl Declared<'_> {
    fn lists(&self) -> Check {
        let Module { data, classes, globals, strings, segments, .. } = self.module;
        at_most(classes.len(), MAX_CLASSES, "classes")?;
        let longest = strings.iter().map(Vec::len).max().unwrap_or(0);
        at_most(longest, MAX_STRING_BYTES, "bytes in one string")?;

        let data_names = data.iter().map(|data| &data.name);
        distinct(data_names.chain(classes.iter().map(|class| &class.name)), "types")?;
        distinct(globals.iter().map(|global| &global.name), "globals")?;
        distinct(segments.iter().map(|segment| &segment.name), "segments")?;

        if let Some(id) = self.module.exceptions {
            let exceptions = item(data, id.0, "data type")?;
            if exceptions.parameters > 0 {
                return Err(format!("raises `{}`, a type with parameters", exceptions.name));
            }
        }
        match segments.first() {
            None => Err("has no segment".to_owned()),
            Some(main) if !main.parameters.is_empty() => {
                Err(format!("starts with `{}`, which has parameters", main.name))
            }
            Some(_) => Ok(()),
        }
    }

    fn data(&self, id: DataId, data: &Data) -> Check {
        at_most(data.parameters as usize, MAX_TYPE_PARAMETERS, "parameters")?;
        at_most(data.constructors.len(), MAX_CONSTRUCTORS, "constructors")?;
        // A program may define an exception again; the two stay different.
        if self.module.exceptions != Some(id) {
            distinct(
                data.constructors.iter().map(|constructor| &constructor.name),
                "constructors",
            )?;
        }
        let mut fields = data.constructors.iter().flat_map(|constructor| &constructor.fields);
        fields.try_for_each(|field| self.in_scope(field.ty, data.parameters))
    }

    fn signature(&self, segment: &Segment) -> Check {
        segment.parameters.iter().chain(&segment.result).try_for_each(|&ty| self.closed(ty))?;
        if segment.code.is_empty() {
            return Err("has no instruction".to_owned());
        }
        if segment.places.len() != segment.code.len() {
            let code = counted(segment.code.len(), "instruction");
            return Err(format!("has {code} but {}", counted(segment.places.len(), "place")));
        }
        Ok(())
    }

    /// Jumps are checked with the flow, since one that is never reached does no harm.
    fn operands(&self, instruction: &Instruction) -> Check {
        let module = self.module;
        let (_, operands) = instruction.parts();
        for operand in &operands {
            match *operand {
                Operand::Constant(Constant::Int(number)) => int(number)?,
                Operand::Constant(Constant::String(id)) | Operand::StringId(id) => {
                    exists(&module.strings, id.0, "string")?
                }
                Operand::TypeId(ty) => self.closed(ty)?,
                Operand::ClassId(id) => exists(&module.classes, id.0, "class")?,
                Operand::GlobalId(id) => exists(&module.globals, id.0, "global")?,
                Operand::SegmentId(id) => exists(&module.segments, id.0, "segment")?,
                Operand::Cases(ref switch) => {
                    if !switch.cases.is_sorted_by(|earlier, later| earlier.0 < later.0) {
                        return Err("needs its cases in rising order".to_owned());
                    }
                    for &(key, _) in &switch.cases {
                        int(key)?;
                    }
                }
                _ => {}
            }
        }
        if let [Operand::TypeId(ty), Operand::Tag(index)] = operands[..] {
            constructor(module, &self.types[ty], index)?;
        }
        Ok(())
    }

    fn closed(&self, ty: TypeId) -> Check {
        self.in_scope(ty, 0)
    }

    fn in_scope(&self, ty: TypeId, parameters: u32) -> Check {
        item(&self.module.types, ty.0, "type")?;
        if self.types.parameters_needed(ty) > parameters {
            let ty = self.module.type_text(ty);
            return Err(format!(
                "uses the type `{ty}`, which has a parameter that is not in scope"
            ));
        }
        Ok(())
    }
}

pub(super) fn item<'a, T>(list: &'a [T], index: u32, noun: &str) -> Result<&'a T, String> {
    let missing = || format!("refers to {noun} number {index}, which does not exist");
    list.get(index as usize).ok_or_else(missing)
}

fn exists<T>(list: &[T], index: u32, noun: &str) -> Check {
    item(list, index, noun)?;
    Ok(())
}

pub(super) fn distinct<'a>(mut names: impl Iterator<Item = &'a String>, nouns: &str) -> Check {
    let mut seen = FxHashSet::default();
    let repeated = names.find(|&name| !seen.insert(name));
    repeated.map_or(Ok(()), |name| Err(format!("has two {nouns} named `{name}`")))
}

fn constructor(module: &Module, ty: &Type, index: u32) -> Check {
    let Type::Data(data, _) = ty else {
        return Err("refers to a constructor of a type that has none".to_owned());
    };
    exists(&module.data[data.index()].constructors, index, "constructor")
}

fn at_most(count: usize, limit: usize, nouns: &str) -> Check {
    if count > limit { Err(format!("has {count} {nouns}; the limit is {limit}")) } else { Ok(()) }
}

fn int(number: i64) -> Check {
    let fits = INT_RANGE.contains(&number);
    if fits { Ok(()) } else { Err(format!("has the number {number}, which needs over 63 bits")) }
}
