//! Calling a native function: from words to its operands, and from its result to a word.

use etape_gc::Form;
use etape_native::{Halt, Native, Operand, Returned, Sort};

use super::RuntimeErrorKind as Kind;
use super::ints::{decode, encode};
use super::machine::{Machine, Step};
use super::raw::Object;
use crate::register::{Layout, Register};

impl Machine<'_, '_> {
    /// The operands are in the registers from `base` up, and the result goes to `base`.
    pub(super) fn native(&mut self, native: Native, base: Register, form: Form) -> Step {
        const MOST: usize = Native::MOST_PARAMETERS;
        let (frame, sorts) = (self.state.frame, native.parameters());
        let words: [Object; MOST] = std::array::from_fn(|at| {
            if at < sorts.len() { frame.object(base.plus(at as u32)) } else { Object::at(0) }
        });
        let operands: [Operand; MOST] = std::array::from_fn(|at| match sorts.get(at) {
            Some(Sort::String) => Operand::String(words[at].bytes()),
            Some(Sort::Float) => Operand::Float(f64::from_bits(words[at].word())),
            _ => Operand::Int(decode(words[at].word())),
        });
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
    fn give_text(&mut self, to: Register, form: Form) -> Step {
        let header = self.header(form, Layout::string_length(self.text.len()))?;
        let mut string = loop {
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
