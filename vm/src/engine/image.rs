//! A program that is loaded: its static objects made, and their addresses put in its code.

use etape_gc::{Header, Heap, WORD_BYTES, Word};

use super::ints;
use super::raw::{Ip, Object};
use crate::register::{Layout, Op, Program, Register, StaticObject, Target, Trap, Value};

pub(super) struct Image {
    pub(super) program: Program,
    pub(super) start: Ip,
    /// The room that every frame is given.
    pub(super) margin: Register,
    /// For each form of closure, its header and its first field.
    pub(super) closures: Vec<(Header, CodeWord)>,
    /// Each global is `None` until it is set.
    pub(super) globals: Vec<Option<Word>>,
    pub(super) fuel: u64,
    /// The address of each static object.
    statics: Vec<Word>,
}

/// The first field of a closure: how many arguments it lacks, and the entry of its segment.
#[derive(Clone, Copy)]
pub(super) struct CodeWord(pub(super) Word);

impl CodeWord {
    pub(super) fn new(entry: Target, missing: u32) -> CodeWord {
        CodeWord(Word::from(missing) << u32::BITS | Word::from(entry.0))
    }

    #[inline(always)]
    pub(super) fn entry(self) -> Target {
        Target(self.0 as u32)
    }

    #[inline(always)]
    pub(super) fn missing(self) -> u32 {
        (self.0 >> u32::BITS) as u32
    }
}

impl Image {
    pub(super) fn load(mut program: Program, heap: &mut Heap, fuel: u64) -> Image {
        let closures = Vec::from_iter(program.closures.iter().map(|closure| {
            let code = CodeWord::new(program.entries[closure.segment.index()], closure.missing);
            (Header::new(closure.form, 1 + closure.stored as usize), code)
        }));

        let mut statics = Vec::new();
        for object in &program.statics {
            let (header, fields) = contents(object, &closures, &statics);
            statics.push(heap.add_static(header, &fields));
        }
        for op in &mut program.code {
            if let Op::Static { object, .. } = op {
                *object = statics[*object as usize];
            }
        }

        let start = Ip::start_of(&program.code);
        let margin = Register(program.widest_frame);
        let globals = vec![None; program.global_kinds.len()];
        Image { program, start, margin, closures, globals, fuel, statics }
    }

    #[inline(always)]
    pub(super) fn method(&self, object: Object, slot: u32) -> Target {
        self.program.classes[usize::from(object.header().tag())].methods[slot as usize]
    }

    /// The exception that a fault raises, if the module declares one.
    pub(super) fn exception(&self, trap: Trap) -> Option<Word> {
        let &(_, value) = self.program.exceptions.iter().find(|&&(known, _)| known == trap)?;
        Some(word(value, &self.statics))
    }
}

fn contents(
    object: &StaticObject,
    closures: &[(Header, CodeWord)],
    statics: &[Word],
) -> (Header, Vec<Word>) {
    let word = |&value: &Value| word(value, statics);
    match object {
        StaticObject::Fields(form, fields) => {
            (Header::new(*form, fields.len()), fields.iter().map(word).collect())
        }
        StaticObject::Closure(closure, stored) => {
            let (header, code) = closures[*closure as usize];
            (header, [code.0].into_iter().chain(stored.iter().rev().map(word)).collect())
        }
        StaticObject::String(form, bytes) => {
            let mut fields = vec![ints::encode(bytes.len() as i64)];
            fields.extend(bytes.chunks(WORD_BYTES).map(|chunk| {
                Word::from_ne_bytes(std::array::from_fn(|at| chunk.get(at).copied().unwrap_or(0)))
            }));
            (Header::new(*form, Layout::string_length(bytes.len())), fields)
        }
    }
}

fn word(value: Value, statics: &[Word]) -> Word {
    match value {
        Value::Int(number) => ints::encode(number),
        Value::Float(bits) => bits,
        Value::Static(index) => statics[index as usize],
    }
}
