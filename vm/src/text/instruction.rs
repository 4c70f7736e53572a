//! One instruction as a line.

use super::TypeText;
use super::literal::{built_class, float, identifier, quoted_char, quoted_string, word};
use crate::bytecode::{
    Class, ClassId, Constant, GlobalId, Instruction, Label, Module, Operand, SegmentId, StringId,
    Type, TypeId,
};

pub(super) fn text(
    module: &Module,
    instruction: &Instruction,
    label: &dyn Fn(Label) -> String,
) -> String {
    let types = TypeText::new(module, &module.types);
    let (mnemonic, operands) = instruction.parts();
    let words = match operands[..] {
        [Operand::Operator(_)] => return operand(module, &operands[0], label),
        [Operand::ClassId(class), Operand::MethodSlot(slot)] => {
            vec![format!("{}.{}", types.class(class), method(module, class, slot))]
        }
        _ => match built(module, instruction) {
            Some(text) => vec![text],
            None => operands.iter().map(|each| operand(module, each, label)).collect(),
        },
    };
    let mut line = mnemonic.to_owned();
    for word in words.iter().filter(|word| !word.is_empty()) {
        line.push(' ');
        line.push_str(word);
    }
    line
}

fn operand(module: &Module, operand: &Operand, label: &dyn Fn(Label) -> String) -> String {
    let types = TypeText::new(module, &module.types);
    match *operand {
        Operand::Count(number) | Operand::Tag(number) | Operand::MethodSlot(number) => {
            number.to_string()
        }
        Operand::Position(index) => (u64::from(index) + 1).to_string(),
        Operand::Label(target) => label(target),
        Operand::Cases(ref switch) => {
            let mut cases = Vec::new();
            for &(key, target) in &switch.cases {
                cases.push(format!("{key} -> {}", label(target)));
            }
            if let Some(target) = switch.default {
                cases.push(format!("else -> {}", label(target)));
            }
            cases.join(", ")
        }
        Operand::Constant(value) => format!("{} 0", constant(module, value)),
        Operand::Operator(operator) => format!("{} {}", operator.name(), operator.arity()),
        Operand::Native(native) => format!("{} {}", native.name(), native.parameters().len()),
        Operand::TypeId(ty) => types.exact(ty),
        Operand::ClassId(class) => types.class(class).to_string(),
        Operand::GlobalId(id) => global(module, id),
        Operand::SegmentId(id) => segment(module, id),
        Operand::StringId(id) => string(module, id),
    }
}

/// What follows `build` for a value with fields: a constructor, and how many values it takes.
fn built(module: &Module, instruction: &Instruction) -> Option<String> {
    let types = TypeText::new(module, &module.types);
    Some(match *instruction {
        Instruction::Tuple(2) => "Pair 2".to_owned(),
        Instruction::Tuple(count) => format!("Tuple {count}"),
        Instruction::Construct(ty, index) => {
            let count = field_count(module, ty, index);
            let count = count.map_or("?".to_owned(), |count| count.to_string());
            format!("{} {count} : {}", types.constructor(ty, index), types.exact(ty))
        }
        Instruction::Object(class) => {
            let count: usize = lineage(module, class).map(|class| class.fields.len()).sum();
            format!("{} {count}", built_class(&types.class(class)))
        }
        Instruction::Array(item, count) => format!("Array {count} of {}", types.exact(item)),
        _ => return None,
    })
}

pub(super) fn segment(module: &Module, id: SegmentId) -> String {
    module.segments.get(id.index()).map_or("?".into(), |segment| word(&segment.name).into())
}

fn global(module: &Module, id: GlobalId) -> String {
    module.globals.get(id.index()).map_or("?".into(), |global| word(&global.name).into())
}

fn string(module: &Module, id: StringId) -> String {
    module.strings.get(id.index()).map_or("?".into(), |bytes| quoted_string(bytes))
}

fn constant(module: &Module, constant: Constant) -> String {
    match constant {
        Constant::Unit => "()".to_owned(),
        Constant::Bool(truth) => truth.to_string(),
        Constant::Int(number) => number.to_string(),
        Constant::Char(byte) => quoted_char(byte),
        Constant::Float(bits) => float(bits),
        Constant::String(id) => string(module, id),
    }
}

fn field_count(module: &Module, ty: TypeId, constructor: u32) -> Option<usize> {
    let Type::Data(data, _) = module.types.get(ty.index())? else { return None };
    Some(module.data.get(data.index())?.constructors.get(constructor as usize)?.fields.len())
}

/// The name of a method and the number of values that it takes, the object included.
fn method(module: &Module, class: ClassId, slot: u32) -> String {
    let mut methods = lineage(module, class).flat_map(|class| &class.methods);
    let text = methods.find(|method| method.slot == slot).and_then(|method| {
        let count = module.segments.get(method.segment.index())?.parameters.len();
        Some(format!("{} {count}", identifier(&method.name)))
    });
    text.unwrap_or_else(|| "? ?".to_owned())
}

/// A class and its ancestors. It stops at a parent that does not come first, which could loop.
fn lineage(module: &Module, class: ClassId) -> impl Iterator<Item = &Class> {
    let parent = |&id: &ClassId| module.classes.get(id.index())?.parent.filter(|&up| up < id);
    std::iter::successors(Some(class), parent).filter_map(|id| module.classes.get(id.index()))
}
