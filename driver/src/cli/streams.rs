//! The standard streams, as results and running programs use them.
//!
//! A terminal gets each line at once, and all that was printed before a read. Anything else gets
//! large pieces. The buffers are global, so that a signal or a lack of memory does not lose them.

use std::io::{self, IsTerminal, Read, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// OCaml's size, so that what is not flushed shows at about the same time.
const BUFFER: usize = 64 << 10;

#[derive(Clone, Copy)]
pub(super) enum Output {
    Results,
    Errors,
}

struct Buffer {
    bytes: Vec<u8>,
    /// `None` until the first write.
    is_terminal: Option<bool>,
}

static BUFFERS: [Mutex<Buffer>; 2] =
    [const { Mutex::new(Buffer { bytes: Vec::new(), is_terminal: None }) }; 2];

impl Output {
    const ALL: [Output; 2] = [Output::Results, Output::Errors];

    fn buffer(self) -> MutexGuard<'static, Buffer> {
        BUFFERS[self as usize].lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_terminal(self) -> bool {
        match self {
            Output::Results => io::stdout().is_terminal(),
            Output::Errors => io::stderr().is_terminal(),
        }
    }

    fn send(self, bytes: &[u8]) -> io::Result<()> {
        match self {
            _ if bytes.is_empty() => Ok(()),
            Output::Results => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
            Output::Errors => io::stderr().write_all(bytes),
        }
    }

    fn drain(self, buffer: &mut Buffer) -> io::Result<()> {
        let sent = self.send(&buffer.bytes);
        buffer.bytes.clear();
        sent
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut buffer = self.buffer();
        let is_terminal = *buffer.is_terminal.get_or_insert_with(|| self.is_terminal());
        if buffer.bytes.len() + bytes.len() > BUFFER {
            self.drain(&mut buffer)?;
        }
        if bytes.len() > BUFFER {
            self.send(bytes)?;
        } else {
            buffer.bytes.extend_from_slice(bytes);
        }
        if is_terminal && bytes.contains(&b'\n') {
            self.drain(&mut buffer)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.drain(&mut self.buffer())
    }
}

/// Writes out what the buffers hold, for a process that is about to end.
pub(super) fn flush_all() {
    for mut output in Output::ALL {
        output.flush().ok();
    }
}

/// The same, for a thread that may have been stopped in the middle of a write.
pub(super) fn flush_unless_busy() {
    for output in Output::ALL {
        if let Ok(mut buffer) = BUFFERS[output as usize].try_lock() {
            output.drain(&mut buffer).ok();
        }
    }
}

/// An input that first lets a person see the prompt, which often does not end its line.
pub(super) struct AfterPrompt<R>(pub(super) R);

impl<R: Read> Read for AfterPrompt<R> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        for output in Output::ALL {
            let mut buffer = output.buffer();
            // Someone who types may also be watching through a pipe, as with `| tee`.
            if buffer.is_terminal == Some(true) || io::stdin().is_terminal() {
                output.drain(&mut buffer).ok();
            }
        }
        self.0.read(bytes)
    }
}

/// The length of standard input, if it is redirected from a file.
#[cfg(unix)]
pub(super) fn input_length() -> Option<u64> {
    use std::io::Seek;
    use std::os::fd::AsFd;

    let mut file = std::fs::File::from(io::stdin().as_fd().try_clone_to_owned().ok()?);
    file.stream_position().ok()?;
    Some(file.metadata().ok()?.len())
}

#[cfg(not(unix))]
pub(super) fn input_length() -> Option<u64> {
    None
}
