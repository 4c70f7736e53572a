//! The standard streams and the open files, by number.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::PathBuf;

use crate::Host;
use crate::files::{Files, OpenFile};

/// OCaml's size, so that what is not flushed shows at about the same time.
const BUFFER: usize = 64 << 10;
/// An endless line is cut at a length that no heap can hold, which ends the run.
const LONGEST_READ: u64 = 1 << 31;
const STANDARD_OUTPUT: i64 = 1;

pub(crate) struct Channels<'a> {
    output: BufWriter<&'a mut dyn Write>,
    /// A number is never used again, so a closed channel stays closed.
    all: Vec<Channel<'a>>,
    files: Files,
}

enum Channel<'a> {
    /// With its length, if it is a file.
    StandardInput(BufReader<Box<dyn Read + 'a>>, Option<u64>),
    InputFile(BufReader<OpenFile>),
    StandardOutput,
    Output(BufWriter<Box<dyn Write + 'a>>),
    Closed,
}

#[derive(Debug)]
pub(crate) enum Trouble {
    End,
    Fault(String),
    /// Of standard output, which the program is not told of.
    Output(io::Error),
}

impl From<io::Error> for Trouble {
    fn from(error: io::Error) -> Trouble {
        Trouble::Fault(reason(&error))
    }
}

impl<'a> Channels<'a> {
    pub(crate) fn new(host: Host<'a>) -> Self {
        let input = BufReader::with_capacity(BUFFER, host.input);
        let input = Channel::StandardInput(input, host.input_length);
        let buffer = if host.is_buffered { BUFFER } else { 0 };
        let errors = Channel::Output(BufWriter::with_capacity(buffer, host.errors));
        Channels {
            output: BufWriter::with_capacity(buffer, host.output),
            all: vec![input, Channel::StandardOutput, errors],
            files: Files::new(host.files),
        }
    }

    pub(crate) fn standard_output(&mut self) -> &mut dyn Write {
        &mut self.output
    }

    pub(crate) fn open(&mut self, name: &[u8], is_output: bool) -> Result<i64, Trouble> {
        let path = path(name);
        let channel = if is_output {
            self.files
                .create(&path)
                .map(|file| Channel::Output(BufWriter::with_capacity(BUFFER, Box::new(file))))
        } else {
            self.files
                .open(&path)
                .map(|file| Channel::InputFile(BufReader::with_capacity(BUFFER, file)))
        };
        self.all.push(
            channel.map_err(|error| {
                Trouble::Fault(format!("{}: {}", path.display(), reason(&error)))
            })?,
        );
        Ok(self.all.len() as i64 - 1)
    }

    pub(crate) fn close(&mut self, number: i64) -> Result<(), Trouble> {
        if let Some(Channel::Output(_) | Channel::StandardOutput) = self.all.get(number as usize) {
            self.write(number, |out| out.flush())?;
        }
        *self.all.get_mut(number as usize).ok_or_else(closed)? = Channel::Closed;
        Ok(())
    }

    pub(crate) fn write(
        &mut self,
        number: i64,
        action: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Trouble> {
        match self.all.get_mut(number as usize) {
            Some(Channel::StandardOutput) => action(&mut self.output).map_err(Trouble::Output),
            Some(Channel::Output(out)) => Ok(action(out)?),
            // OCaml lets a closed channel be flushed, but not written to.
            _ => Ok(action(&mut Shut)?),
        }
    }

    pub(crate) fn flush_all(&mut self) -> io::Result<()> {
        let flushed = self.output.flush();
        for number in STANDARD_OUTPUT + 1..self.all.len() as i64 {
            // As in OCaml, only `flush` and `close_out` report a fault.
            self.write(number, |out| out.flush()).ok();
        }
        flushed
    }

    pub(crate) fn read_byte(&mut self, number: i64) -> Result<i64, Trouble> {
        let reader = self.reader(number)?;
        let &byte = reader.fill_buf()?.first().ok_or(Trouble::End)?;
        reader.consume(1);
        Ok(byte.into())
    }

    pub(crate) fn read_line(&mut self, number: i64, line: &mut Vec<u8>) -> Result<(), Trouble> {
        if self.reader(number)?.take(LONGEST_READ).read_until(b'\n', line)? == 0 {
            return Err(Trouble::End);
        }
        line.pop_if(|last| *last == b'\n');
        Ok(())
    }

    pub(crate) fn read_word(&mut self, number: i64, word: &mut Vec<u8>) -> Result<(), Trouble> {
        let reader = self.reader(number)?;
        while let Some(&byte) = reader.fill_buf()?.first() {
            if !byte.is_ascii_whitespace() && (word.len() as u64) < LONGEST_READ {
                word.push(byte);
            } else if !word.is_empty() {
                break;
            }
            reader.consume(1);
        }
        if word.is_empty() { Err(Trouble::End) } else { Ok(()) }
    }

    pub(crate) fn read_available(
        &mut self,
        number: i64,
        most: usize,
        text: &mut Vec<u8>,
    ) -> Result<(), Trouble> {
        let reader = self.reader(number)?;
        let available = reader.fill_buf()?;
        if available.is_empty() {
            return Err(Trouble::End);
        }
        let count = available.len().min(most);
        text.extend_from_slice(&available[..count]);
        reader.consume(count);
        Ok(())
    }

    pub(crate) fn read_exactly(
        &mut self,
        number: i64,
        count: u64,
        text: &mut Vec<u8>,
    ) -> Result<(), Trouble> {
        let count = count.min(LONGEST_READ);
        let read = self.reader(number)?.take(count).read_to_end(text)?;
        if read as u64 == count { Ok(()) } else { Err(Trouble::End) }
    }

    pub(crate) fn length(&mut self, number: i64) -> Result<i64, Trouble> {
        let length = match self.all.get(number as usize) {
            Some(Channel::InputFile(file)) => file.get_ref().length(),
            Some(&Channel::StandardInput(_, length)) => length,
            _ => return Err(closed()),
        };
        length.map(|length| length as i64).ok_or_else(|| Trouble::Fault("Illegal seek".to_owned()))
    }

    fn reader(&mut self, number: i64) -> Result<&mut dyn BufRead, Trouble> {
        match self.all.get_mut(number as usize) {
            Some(Channel::StandardInput(reader, _)) => Ok(reader),
            Some(Channel::InputFile(reader)) => Ok(reader),
            _ => Err(closed()),
        }
    }
}

const CLOSED: &str = "Bad file descriptor";

fn closed() -> Trouble {
    Trouble::Fault(CLOSED.to_owned())
}

struct Shut;

impl Write for Shut {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::Error::other(CLOSED))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The system's words, without the number that Rust adds.
fn reason(error: &io::Error) -> String {
    error.to_string().split(" (os error").next().unwrap_or_default().to_owned()
}

#[cfg(unix)]
fn path(name: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
fn path(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}
