//! Asks the JDK and etape about a program, and has both answer in one form.
//!
//! A refusal is a line `refused LINE MESSAGE` for each error. A run is its output, then `exit STATUS`.

use std::error::Error;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use etape::{Compilation, Failure, Host, Stage};

use crate::checkout;

/// One JVM, which serves all requests.
pub struct Jdk {
    process: Child,
    answers: BufReader<ChildStdout>,
}

impl Jdk {
    /// Starts the `java` that is on the path.
    pub fn start() -> Result<Jdk, Box<dyn Error>> {
        let mut process = Command::new("java")
            .args(["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"])
            .arg(checkout("tests/src/java/Peer.java"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let answers = BufReader::new(process.stdout.take().ok_or("the JVM has no output")?);
        Ok(Jdk { process, answers })
    }

    /// The action is `run` or `check`. A program that passes a check has an empty answer.
    pub fn ask(&mut self, action: &str, text: &str) -> Result<String, Box<dyn Error>> {
        self.send(action, text)?;
        self.answer()
    }

    /// Starts a request, so that etape can work while the JVM does.
    pub fn send(&mut self, action: &str, text: &str) -> Result<(), Box<dyn Error>> {
        let requests = self.process.stdin.as_mut().ok_or("the JVM has no input")?;
        writeln!(requests, "{action}\n{}\n{}", text.trim_end().lines().count(), text.trim_end())?;
        Ok(())
    }

    pub fn answer(&mut self) -> Result<String, Box<dyn Error>> {
        let mut size = String::new();
        self.answers.read_line(&mut size)?;
        let mut answer = vec![0; size.trim().parse()?];
        self.answers.read_exact(&mut answer)?;
        Ok(String::from_utf8(answer)?)
    }
}

impl Drop for Jdk {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        let _ = self.process.wait();
    }
}

/// The program at a stage, or our refusal of it.
pub fn advance(text: &str, stage: Stage) -> Result<Compilation, String> {
    let advanced =
        crate::program("Main.java", text).advance(stage, &Default::default(), &mut Vec::new());
    advanced.map_err(|failure| {
        let mut refusal = String::new();
        for diagnostic in &failure.diagnostics {
            let start = diagnostic.span().map_or(0, |span| span.start as usize);
            let line = 1 + text.bytes().take(start).filter(|&byte| byte == b'\n').count();
            refusal += &format!("refused {line} {}\n", diagnostic.message);
        }
        refusal
    })
}

/// Our refusal of a program, or nothing.
pub fn check(text: &str) -> String {
    advance(text, Stage::Check).err().unwrap_or_default()
}

pub fn outcome(run: impl FnOnce(Host<'_>) -> Result<u8, Failure>) -> String {
    let mut output = Vec::new();
    let status = run(Host::new(&mut output)).unwrap_or(2);
    format!("{}exit {status}\n", String::from_utf8_lossy(&output))
}

/// The line of each error in an answer.
pub fn refused_lines(answer: &str) -> Vec<usize> {
    let errors = answer.lines().filter_map(|line| line.strip_prefix("refused "));
    errors.filter_map(|error| error.split(' ').next()?.parse().ok()).collect()
}
