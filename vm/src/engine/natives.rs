//! Calling a native function: from words to its operands, and from its result to a word.
//!
//! Each `unsafe fn` here must be called while following the program, as [`super::raw`] defines it.

#![allow(unsafe_code)]
#![allow(unsafe_op_in_unsafe_fn, reason = "one contract covers the file")]

use etape_gc::Form;
use etape_native::{Halt, Native, Operand, Returned, Sort};

use super::RuntimeErrorKind as Kind;
use super::ints::{decode, encode};
use super::machine::{Machine, Step};
use super::raw::Object;
use crate::register::{Layout, Register};

impl Machine<'_, '_> {
    /// The operands are in the registers from `base` up, and the result goes to `base`.
    pub(super) unsafe fn native(&mut self, native: Native, base: Register, form: Form) -> Step {
        let frame = self.state.frame;
        let sorts = native.parameters();
        let operands: [Operand; Native::MOST_PARAMETERS] = std::array::from_fn(|index| {
            let register = base.plus(index as u32);
            match sorts.get(index) {
                Some(Sort::String) => Operand::String(frame.object(register).bytes()),
                Some(Sort::Float) => Operand::Float(f64::from_bits(frame.get(register))),
                Some(_) => Operand::Int(decode(frame.get(register))),
                None => Operand::Int(0),
            }
        });
        if let (Native::Abort | Native::Uncaught, Operand::String(why)) = (native, operands[0]) {
            let why = String::from_utf8_lossy(why).into_owned();
            return if native == Native::Abort {
                self.end(Kind::Abort, why)
            } else {
                self.uncaught(&why)
            };
        }
        // `Collect` takes no string, so the collection moves no operand.
        if native == Native::Collect {
            self.collect()?;
        }
        match self.world.call(native, &operands, &mut self.text) {
            Ok(Returned::Int(number)) => self.give(base, encode(number)),
            Ok(Returned::Float(number)) => self.give(base, number.to_bits()),
            Ok(Returned::String) => self.give_text(base, form),
            Err(Halt::Exit(code)) => {
                self.exit_code = Some(code);
                Ok(())
            }
            Err(Halt::Output(error)) => Err(self.located(error.into())),
            Err(Halt::TooLong) => {
                self.end(Kind::Heap, "heap exhausted: a conversion asks for over 2^30 characters")
            }
        }
    }

    /// The function has had its effect, so the instruction must not start again after a collection.
    unsafe fn give_text(&mut self, to: Register, form: Form) -> Step {
        let header = self.header(form, Layout::string_length(self.text.len()))?;
        let string = loop {
            match Object::allocate(&mut self.state.room, header) {
                Some(string) => break string,
                None => self.make_room(header.words())?,
            }
        };
        string.set(header.length() - 1, 0);
        string.set(0, encode(self.text.len() as i64));
        string.bytes_mut().copy_from_slice(&self.text);
        self.give(to, string.word())
    }
}
