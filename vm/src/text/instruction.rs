//! One instruction as a line.

use super::TypeText;
use super::literal::{built_class, float, identifier, quoted_char, quoted_string, word};
use crate::bytecode::{
    Class, ClassId, Constant, GlobalId, Instruction, Label, Module, SegmentId, StringId, Type,
    TypeId,
};

pub(super) fn text(
    module: &Module,
    instruction: &Instruction,
    label: &dyn Fn(Label) -> String,
) -> String {
    use Instruction::*;
    let types = TypeText::new(module, &module.types);
    let from_one = |index: u32| u64::from(index) + 1;
    match *instruction {
        Constant(value) => format!("build {} 0", constant(module, value)),
        Tuple(2) => "build Pair 2".to_owned(),
        Tuple(count) => format!("build Tuple {count}"),
        Construct(ty, index) => {
            let count = field_count(module, ty, index).map_or("?".to_owned(), |n| n.to_string());
            format!("build {} {count} : {}", types.constructor(ty, index), types.exact(ty))
        }
        Object(class) => {
            let count: usize = lineage(module, class).map(|class| class.fields.len()).sum();
            format!("build {} {count}", built_class(&types.class(class)))
        }
        Array(item, count) => format!("build Array {count} of {}", types.exact(item)),

        Load(slot) => format!("load {}", from_one(slot)),
        Store(slot) => format!("store {}", from_one(slot)),
        Pop(count) => format!("pop {count}"),
        Slide(count) => format!("slide {count}"),
        SlideSeveral(count, kept) => format!("slide {count} {kept}"),
        Native(native) => format!("native {} {}", native.name(), native.parameters().len()),
        GetGlobal(id) => format!("getglobal {}", global(module, id)),
        SetGlobal(id) => format!("setglobal {}", global(module, id)),

        Operate(operator) => format!("{} {}", operator.name(), operator.arity()),
        First => "fst".to_owned(),
        Second => "snd".to_owned(),
        Project(field) => format!("prj {}", from_one(field)),
        Put(field) => format!("put {}", from_one(field)),
        New => "new".to_owned(),
        Read => "read".to_owned(),
        Write => "write".to_owned(),
        Coerce(ty) => format!("coerce {}", types.exact(ty)),
        Cast(class) => format!("cast {}", types.class(class)),

        Goto(target) => format!("goto {}", label(target)),
        Branch(target) => format!("branch {}", label(target)),
        Switch(ref switch) => {
            let cases = switch.cases.iter().map(|&(key, to)| format!(" {key} -> {}", label(to)));
            let default = switch.default.map(|to| format!(" else -> {}", label(to)));
            format!("switch{}", Vec::from_iter(cases.chain(default)).join(","))
        }

        Call(id, count) => format!("call {} {count}", segment(module, id)),
        TailCall(id, count) => format!("tcall {} {count}", segment(module, id)),
        Closure(id, count) => format!("closure {} {count}", segment(module, id)),
        Apply(count) => format!("apply {count}"),
        TailApply(count) => format!("tapply {count}"),
        Invoke(class, slot) => {
            format!("invoke {}.{}", types.class(class), method(module, class, slot))
        }
        TailInvoke(class, slot) => {
            format!("tinvoke {}.{}", types.class(class), method(module, class, slot))
        }
        Return => "return".to_owned(),
        Stop => "stop".to_owned(),

        Catch(target) => format!("catch {}", label(target)),
        Try(target) => format!("try {}", label(target)),
        Leave => "leave".to_owned(),
        Fail => "fail".to_owned(),
        Raise => "raise".to_owned(),
        Reraise => "reraise".to_owned(),
        Abort(id) => format!("abort {}", string(module, id)),
    }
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
