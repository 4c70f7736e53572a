//! Running the binary in a folder of its own.

use std::fmt::Write as _;
use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_etape-under-test");

/// A folder to work in, and a record of what was typed and answered there.
pub(crate) struct Shell {
    folder: TempDir,
    pub(crate) record: String,
}

impl Shell {
    pub(crate) fn with_files(files: &[(&str, &str)]) -> Self {
        let mut shell = Self { folder: TempDir::new().unwrap(), record: String::new() };
        for (name, text) in files {
            shell.write(name, text.as_bytes());
            writeln!(shell.record, "$ cat {name}\n{}", text.trim_end()).unwrap();
        }
        shell
    }

    /// As in a checkout, where `etape` is on the path of [`Self::script`].
    #[cfg(unix)]
    pub(crate) fn with_examples() -> Self {
        let shell = Self::with_files(&[]);
        let link =
            |to: &Path, name| std::os::unix::fs::symlink(to, shell.path().join(name)).unwrap();
        link(&etape_tests::checkout("examples"), "examples");
        link(BINARY.as_ref(), "etape");
        shell
    }

    pub(crate) fn path(&self) -> &Path {
        self.folder.path()
    }

    pub(crate) fn write(&self, name: &str, bytes: &[u8]) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path().join(name)).unwrap()
    }

    /// The arguments are the words of `line`.
    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(line.split(' ')).current_dir(&self.folder);
        command
    }

    /// Runs each line, and gives all that the last printed.
    pub(crate) fn etape(&mut self, lines: &str) -> String {
        let mut last = String::new();
        for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
            let output = self.command(line).output().unwrap();
            last = printed(&output);
            write!(self.record, "\n$ etape {line}\n{last}").unwrap();
            if !output.status.success() {
                writeln!(self.record, "[exit {}]", output.status.code().unwrap()).unwrap();
            }
        }
        last
    }

    pub(crate) fn piped(&self, line: &str, input: &[u8]) -> Output {
        let mut command = self.command(line);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // It may have ended without reading.
        child.stdin.take().unwrap().write_all(input).ok();
        child.wait_with_output().unwrap()
    }

    /// Runs a line of the system's shell.
    #[cfg(unix)]
    pub(crate) fn script(&self, line: &str) -> Output {
        let path = format!("{}:{}", self.path().display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("sh");
        command.args(["-c", line]).env("PATH", path).current_dir(&self.folder).output().unwrap()
    }
}

/// Standard output, then standard error.
pub(crate) fn printed(output: &Output) -> String {
    String::from_utf8([&output.stdout[..], &output.stderr].concat()).unwrap()
}
