//! What a run is given from outside.

use std::io::{self, Read, Write};

use crate::FileAccess;

/// The streams, the arguments and the files that a run is given.
pub struct Host<'a> {
    pub(crate) input: Box<dyn Read + 'a>,
    pub(crate) input_length: Option<u64>,
    pub(crate) output: &'a mut dyn Write,
    pub(crate) errors: Box<dyn Write + 'a>,
    pub(crate) is_buffered: bool,
    pub(crate) arguments: Vec<Vec<u8>>,
    pub(crate) files: FileAccess,
}

impl<'a> Host<'a> {
    /// With an empty input, no argument and full access to files. What goes to standard error is
    /// dropped.
    pub fn new(output: &'a mut dyn Write) -> Self {
        Host {
            input: Box::new(io::empty()),
            input_length: None,
            output,
            errors: Box::new(io::sink()),
            is_buffered: true,
            arguments: Vec::new(),
            files: FileAccess::default(),
        }
    }

    /// With this standard input.
    pub fn input(self, input: impl Read + 'a) -> Self {
        Host { input: Box::new(input), ..self }
    }

    /// With the length of standard input, for a program that asks. A file has one; a pipe or a
    /// terminal has none, which is the default.
    pub fn input_length(self, input_length: Option<u64>) -> Self {
        Host { input_length, ..self }
    }

    /// With this standard error.
    pub fn errors(self, errors: impl Write + 'a) -> Self {
        Host { errors: Box::new(errors), ..self }
    }

    /// Standard output and standard error get each piece as soon as it is printed. By default the
    /// run holds up to 64 KiB of each.
    pub fn unbuffered(self) -> Self {
        Host { is_buffered: false, ..self }
    }

    /// All of `Sys.argv`, so the name of the program comes first.
    pub fn arguments(self, arguments: Vec<Vec<u8>>) -> Self {
        Host { arguments, ..self }
    }

    /// With this access to files.
    pub fn files(self, files: FileAccess) -> Self {
        Host { files, ..self }
    }
}
