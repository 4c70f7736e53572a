//! Running a native function.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::time::Instant;

use crate::channels::{Channels, Trouble};
use crate::format::{self, Style};
use crate::{Host, Native, decimal, numbers, sized};

/// All that lies outside a running program.
pub struct World<'a> {
    channels: Channels<'a>,
    arguments: Vec<Vec<u8>>,
    trouble: Option<Trouble>,
    started: Instant,
}

/// `()`, a boolean and a character are an `Int` too.
#[derive(Clone, Copy, Debug)]
pub enum Operand<'a> {
    /// A number of 63 bits.
    Int(i64),
    /// A double.
    Float(f64),
    /// The bytes of a string.
    String(&'a [u8]),
}

/// The result of a native function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Returned {
    /// Also `()` or a boolean.
    Int(i64),
    /// A double.
    Float(f64),
    /// The bytes are in the buffer that the caller gave.
    String,
}

/// Why the run cannot go on.
#[derive(Debug)]
pub enum Halt {
    /// The program has called `exit` with this code.
    Exit(u8),
    /// Standard output cannot be written.
    Output(io::Error),
    /// A conversion asks for a text that no heap could hold.
    TooLong,
}

impl<'a> World<'a> {
    /// The world at the start of a run.
    pub fn new(mut host: Host<'a>) -> Self {
        let arguments = std::mem::take(&mut host.arguments);
        World { channels: Channels::new(host), arguments, trouble: None, started: Instant::now() }
    }

    /// Standard output.
    pub fn output(&mut self) -> &mut dyn Write {
        self.channels.standard_output()
    }

    /// Writes out what every channel still holds. Only a fault of standard output is reported.
    pub fn finish(&mut self) -> io::Result<()> {
        self.channels.flush_all()
    }

    /// The operands must be of the sorts that `native` states. A string result replaces `text`.
    ///
    /// # Panics
    ///
    /// May panic if there are too few operands.
    pub fn call(
        &mut self,
        native: Native,
        operands: &[Operand],
        text: &mut Vec<u8>,
    ) -> Result<Returned, Halt> {
        use Native::*;
        let int = |at: usize| if let Operand::Int(value) = operands[at] { value } else { 0 };
        let float = |at: usize| if let Operand::Float(value) = operands[at] { value } else { 0.0 };
        let string =
            |at: usize| if let Operand::String(bytes) = operands[at] { bytes } else { &[] };
        let style = || Style::new(string(0), int(1), int(2)).ok_or(Halt::TooLong);
        let unary = |function: fn(f64) -> f64| Ok(Returned::Float(function(float(0))));
        let binary =
            |function: fn(f64, f64) -> f64| Ok(Returned::Float(function(float(0), float(1))));
        text.clear();
        match native {
            Concatenate => {
                text.extend_from_slice(string(0));
                text.extend_from_slice(string(1));
            }
            Substring => {
                let rest = string(0).get(int(1) as usize..).unwrap_or_default();
                text.extend_from_slice(&rest[..rest.len().min(int(2) as usize)]);
            }
            EscapeString => {
                for &byte in string(0) {
                    format::escape(byte, b'"', text);
                }
            }
            EscapeChar => format::escape(int(0) as u8, b'\'', text),
            FormatInt => style()?.int(int(3), text),
            FormatFloat => style()?.float(float(3), text),
            FormatString => style()?.string(string(3), text),
            FormatChar => style()?.char(int(3) as u8, text),
            FormatBool => style()?.string(if int(3) == 0 { b"false" } else { b"true" }, text),
            IntToString => numbers::write_int(int(0), text),
            FloatToString => text.extend(numbers::float_text(float(0)).bytes()),
            ParseInt => return Ok(Returned::Int(self.parsed(numbers::parse_int(string(0))))),
            ParseFloat => return Ok(Returned::Float(self.parsed(numbers::parse_float(string(0))))),

            Power => return binary(f64::powf),
            Exp => return unary(f64::exp),
            Log => return unary(f64::ln),
            Log10 => return unary(f64::log10),
            Sin => return unary(f64::sin),
            Cos => return unary(f64::cos),
            Tan => return unary(f64::tan),
            Asin => return unary(f64::asin),
            Acos => return unary(f64::acos),
            Atan => return unary(f64::atan),
            Atan2 => return binary(f64::atan2),
            Sinh => return unary(f64::sinh),
            Cosh => return unary(f64::cosh),
            Tanh => return unary(f64::tanh),
            Hypot => return binary(f64::hypot),
            Floor => return unary(f64::floor),
            Ceil => return unary(f64::ceil),
            Round => return unary(f64::round),
            Truncate => return unary(f64::trunc),
            Remainder => return binary(|a, b| a % b),
            CopySign => return binary(f64::copysign),

            Status => {
                let code = |trouble: &Trouble| if let Trouble::End = trouble { 1 } else { 2 };
                return Ok(Returned::Int(self.trouble.as_ref().map_or(0, code)));
            }
            Fault => {
                if let Some(Trouble::Fault(why)) = &self.trouble {
                    text.extend(why.bytes());
                }
            }
            OpenInput => return self.number(|channels| channels.open(string(0), false)),
            OpenOutput => return self.number(|channels| channels.open(string(0), true)),
            Close => return self.success(|channels| channels.close(int(0))),
            Flush => return self.success(|channels| channels.write(int(0), |out| out.flush())),
            FlushAll => {
                return self.success(|channels| channels.flush_all().map_err(Trouble::Output));
            }
            WriteString => {
                return self
                    .success(|channels| channels.write(int(0), |out| out.write_all(string(1))));
            }
            WriteByte => {
                return self.success(|channels| {
                    channels.write(int(0), |out| out.write_all(&[int(1) as u8]))
                });
            }
            ReadByte => return self.number(|channels| channels.read_byte(int(0))),
            FileLength => return self.number(|channels| channels.length(int(0))),
            ReadLine => _ = self.attempt(|channels| channels.read_line(int(0), text))?,
            ReadString => {
                _ = self.attempt(|channels| channels.read_exactly(int(0), int(1) as u64, text))?
            }

            ArgumentCount => return Ok(Returned::Int(self.arguments.len() as i64)),
            Argument => text.extend(self.arguments.get(int(0) as usize).into_iter().flatten()),
            Time => return Ok(Returned::Float(self.started.elapsed().as_secs_f64())),
            Seed => return Ok(Returned::Int((RandomState::new().hash_one(0) >> 2) as i64)),
            Exit => return Err(Halt::Exit(int(0) as u8)),
            Collect | Abort | Uncaught => return Ok(Returned::Int(0)),

            ReadWord => _ = self.attempt(|channels| channels.read_word(int(0), text))?,
            ReadAvailable => {
                self.attempt(|channels| channels.read_available(int(0), int(1) as usize, text))?;
            }
            ParseSingle => {
                let single = decimal::parse_single(string(0));
                return Ok(Returned::Float(self.parsed(single).into()));
            }
            _ => return sized::call(native, operands, text),
        }
        Ok(Returned::String)
    }

    fn parsed<T: Default>(&mut self, number: Option<T>) -> T {
        self.trouble = if number.is_some() { None } else { Some(Trouble::Fault(String::new())) };
        number.unwrap_or_default()
    }

    fn attempt<T>(
        &mut self,
        action: impl FnOnce(&mut Channels<'a>) -> Result<T, Trouble>,
    ) -> Result<Option<T>, Halt> {
        let (result, trouble) = match action(&mut self.channels) {
            Ok(result) => (Some(result), None),
            Err(Trouble::Output(error)) => return Err(Halt::Output(error)),
            Err(trouble) => (None, Some(trouble)),
        };
        self.trouble = trouble;
        Ok(result)
    }

    fn success(
        &mut self,
        action: impl FnOnce(&mut Channels<'a>) -> Result<(), Trouble>,
    ) -> Result<Returned, Halt> {
        Ok(Returned::Int(self.attempt(action)?.is_some().into()))
    }

    fn number(
        &mut self,
        action: impl FnOnce(&mut Channels<'a>) -> Result<i64, Trouble>,
    ) -> Result<Returned, Halt> {
        Ok(Returned::Int(self.attempt(action)?.unwrap_or(-1)))
    }
}
