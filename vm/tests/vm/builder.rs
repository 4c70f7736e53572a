//! Modules from a terse text, with items apart by `;` or by lines. Indices count from 0.
//!
//! - `data NAME PARAMETERS`, then `| CONSTRUCTOR FIELD, …`. Exceptions are of type `exn`.
//! - `class NAME [PARENT]`, then `field FIELD` and `method NAME SLOT SEGMENT`.
//! - `global NAME TYPE`, and `fn NAME TYPE, … [=> TYPE]` followed by code. `@name` is a label.
//! - A field is `[mut] [NAME:] TYPE`. A constant stands for the instruction that builds it.
//!
//! The place of each instruction is its number, counted from 1.

use etape_vm::bytecode::Operator::*;
use etape_vm::bytecode::*;

pub(crate) const LIST: &str = "data list 1; | Nil; | Cons '0, list('0)\n";
pub(crate) const OPTION: &str = "data option 1; | None; | Some '0\n";
pub(crate) const EXCEPTIONS: &str = "data exn 0; | Exit; | Failure string; | Code ref(int)
    | Division_by_zero; | Stack_overflow; | Invalid_argument string\n";

#[rustfmt::skip]
pub(crate) const OPERATORS: [Operator; 47] = [
    Add, Subtract, Multiply, Divide, Modulo, Negate, WrappingAdd, WrappingSubtract,
    WrappingMultiply, WrappingDivide, WrappingNegate, BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight,
    ShiftRightSigned, And, Or, Not, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual,
    Compare, Same, FloatAdd, FloatSubtract, FloatMultiply, FloatDivide, FloatNegate, IntToFloat,
    FloatToInt, CharToInt, IntToChar, ArrayMake, ArrayLength, ArrayGet, ArraySet, StringMake,
    StringLength, StringGet, StringSet, Input, Print,
];

pub(crate) fn module(text: &str) -> Module {
    let items = text.split([';', '\n']).map(str::trim).filter(|item| !item.is_empty());
    let items = Vec::from_iter(items.map(first_word));
    let mut builder = Builder::default();

    let (mut segment, mut at) = ("", 0);
    for &(word, rest) in &items {
        let name = first_word(rest).0;
        match word {
            "data" | "class" | "global" | "fn" => {
                let count = builder.counts.entry(word).or_default();
                builder.names.insert((word, name), *count);
                *count += 1;
                (segment, at) = (name, 0);
            }
            _ if word.starts_with('@') => drop(builder.names.insert((segment, word), at)),
            _ => at += 1,
        }
    }
    items.iter().for_each(|&(word, rest)| builder.item(word, rest));
    let exceptions = builder.names.get(&("data", "exn")).map(|&index| DataId(index));
    Module { types: builder.types.into_types(), exceptions, ..builder.module }
}

#[derive(Default)]
struct Builder<'a> {
    module: Module,
    types: TypeTable,
    counts: std::collections::HashMap<&'a str, u32>,
    /// By the keyword that declares it, or for a label by its segment.
    names: std::collections::HashMap<(&'a str, &'a str), u32>,
}

impl Builder<'_> {
    fn item(&mut self, word: &str, operands: &str) {
        let (first, rest) = first_word(operands);
        let name = first.to_owned();
        match word {
            "data" => {
                let parameters = rest.parse().unwrap();
                self.module.data.push(Data { name, parameters, constructors: Vec::new() });
            }
            "|" => {
                let fields = split(rest, ",").into_iter().map(|text| self.field(text)).collect();
                self.module
                    .data
                    .last_mut()
                    .unwrap()
                    .constructors
                    .push(Constructor { name, fields });
            }
            "class" => {
                let parent = self.names.get(&("class", rest)).map(|&index| ClassId(index));
                self.module.classes.push(Class { name, parent, fields: vec![], methods: vec![] });
            }
            "field" => {
                let field = self.field(operands);
                self.module.classes.last_mut().unwrap().fields.push(field);
            }
            "method" => {
                let (slot, segment) = first_word(rest);
                let (slot, segment) = (slot.parse().unwrap(), SegmentId(self.index("fn", segment)));
                self.module.classes.last_mut().unwrap().methods.push(Method {
                    name,
                    slot,
                    segment,
                });
            }
            "global" => {
                let ty = self.ty(rest);
                self.module.globals.push(Global { name, ty });
            }
            "fn" => {
                let (parameters, result) = rest.split_once("=>").unwrap_or((rest, ""));
                let (parameters, result) =
                    (self.list(parameters, ","), self.list(result, ",").pop());
                let (code, places) = Default::default();
                self.module.segments.push(Segment { name, parameters, result, code, places });
            }
            _ if word.starts_with('@') => {}
            _ => {
                let instruction = self.instruction(word, operands);
                let segment = self.module.segments.last_mut().unwrap();
                segment.code.push(instruction);
                let start = segment.code.len() as u32;
                segment.places.push(Place { start, end: start + 1 });
            }
        }
    }

    fn instruction(&mut self, word: &str, operands: &str) -> Instruction {
        use Instruction::*;
        let (first, rest) = first_word(operands);
        let [number, count] = [first, rest].map(|text| move || text.parse::<u32>().unwrap());
        match word {
            "tuple" => Tuple(number()),
            "make" => Construct(self.ty(rest), number()),
            "object" => Object(ClassId(self.index("class", first))),
            "array" => Array(self.ty(rest), number()),
            "load" => Load(number()),
            "store" => Store(number()),
            "pop" => Pop(number()),
            "slide" => Slide(number()),
            "get" => GetGlobal(GlobalId(self.index("global", first))),
            "set" => SetGlobal(GlobalId(self.index("global", first))),
            "fst" => First,
            "snd" => Second,
            "prj" => Project(number()),
            "put" => Put(number()),
            "new" => New,
            "read" => Read,
            "write" => Write,
            "coerce" => Coerce(self.ty(operands)),
            "cast" => Cast(ClassId(self.index("class", first))),
            "goto" => Goto(self.label(first)),
            "branch" => Branch(self.label(first)),
            "switch" => Switch(Box::new(self.switch(operands))),
            "call" => Call(SegmentId(self.index("fn", first)), count()),
            "tcall" => TailCall(SegmentId(self.index("fn", first)), count()),
            "closure" => Closure(SegmentId(self.index("fn", first)), count()),
            "apply" => Apply(number()),
            "tapply" => TailApply(number()),
            "invoke" => Invoke(ClassId(self.index("class", first)), count()),
            "tinvoke" => TailInvoke(ClassId(self.index("class", first)), count()),
            "return" => Return,
            "stop" => Stop,
            "catch" => Catch(self.label(first)),
            "try" => Try(self.label(first)),
            "leave" => Leave,
            "fail" => Fail,
            "raise" => Raise,
            "reraise" => Reraise,
            "abort" => Abort(self.string(operands)),
            _ => match OPERATORS.into_iter().find(|operator| operator.name() == word) {
                Some(operator) => Operate(operator),
                None => Constant(self.constant(word)),
            },
        }
    }

    /// `KEY @label`, apart by commas, where the last key may be `else`.
    fn switch(&self, text: &str) -> Switch {
        let mut switch = Switch { cases: Vec::new(), default: None };
        for (key, label) in split(text, ",").into_iter().map(first_word) {
            match key.parse() {
                Ok(key) => switch.cases.push((key, self.label(label))),
                Err(_) => switch.default = Some(self.label(label)),
            }
        }
        switch
    }

    fn constant(&mut self, word: &str) -> Constant {
        match word.as_bytes() {
            b"()" => Constant::Unit,
            [b'\'', byte, b'\''] => Constant::Char(*byte),
            [b'"', ..] => Constant::String(self.string(word.trim_matches('"'))),
            _ => (word.parse().map(Constant::Bool).or_else(|_| word.parse().map(Constant::Int)))
                .or_else(|_| word.parse().map(|float: f64| Constant::Float(float.to_bits())))
                .unwrap_or_else(|_| panic!("`{word}` is no instruction")),
        }
    }

    fn string(&mut self, text: &str) -> StringId {
        self.module.strings.push(text.into());
        StringId(self.module.strings.len() as u32 - 1)
    }

    fn field(&mut self, text: &str) -> Field {
        let plain = text.trim_start_matches("mut ");
        let (name, ty) = plain.split_once(':').unwrap_or(("", plain));
        Field { name: name.to_owned(), ty: self.ty(ty.trim()), mutable: plain != text }
    }

    fn list(&mut self, text: &str, separator: &str) -> Vec<TypeId> {
        split(text, separator).into_iter().map(|part| self.ty(part)).collect()
    }

    /// As in a listing, but for `ref(T)`, `array(T)` and the parameters `'0`, `'1`, ….
    fn ty(&mut self, text: &str) -> TypeId {
        let (name, arguments) = text.split_once('(').unwrap_or((text, ")"));
        let ty = if let [parameter, _, ..] = split(text, "->")[..] {
            let result = text[parameter.len()..].trim().trim_start_matches("->").trim();
            Type::Function(self.ty(parameter), self.ty(result))
        } else if split(text, "*").len() > 1 {
            Type::Tuple(self.list(text, "*"))
        } else {
            let arguments = self.list(&arguments[..arguments.len() - 1], ",");
            match name {
                "" => return arguments[0],
                "never" => Type::Never,
                "unit" => Type::Unit,
                "bool" => Type::Bool,
                "int" => Type::Int,
                "char" => Type::Char,
                "float" => Type::Float,
                "string" => Type::String,
                "ref" => Type::Ref(arguments[0]),
                "array" => Type::Array(arguments[0]),
                _ if name.starts_with('\'') => Type::Parameter(name[1..].parse().unwrap()),
                _ => match self.names.get(&("class", name)) {
                    Some(&class) => Type::Object(ClassId(class)),
                    None => Type::Data(DataId(self.index("data", name)), arguments),
                },
            }
        };
        self.types.intern(ty)
    }

    fn label(&self, name: &str) -> Label {
        self.index(&self.module.segments.last().unwrap().name, name)
    }

    /// A number stands for itself, which lets a test name what does not exist.
    fn index(&self, kind: &str, name: &str) -> u32 {
        let known = self.names.get(&(kind, name)).copied();
        known.or(name.parse().ok()).unwrap_or_else(|| panic!("`{name}` is unknown in `{kind}`"))
    }
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').map_or((text, ""), |(word, rest)| (word, rest.trim()))
}

/// At the separators that are outside all parentheses.
fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, character) in text.char_indices() {
        depth += i32::from(character == '(') - i32::from(character == ')');
        if depth == 0 && text[at..].starts_with(separator) {
            parts.push(text[start..at].trim());
            start = at + separator.len();
        }
    }
    parts.extend(Some(text[start..].trim()).filter(|last| !last.is_empty()));
    parts
}
