//! Runs whole processes under GNU time.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::Result;

/// A command with a name for the report.
#[derive(Clone)]
pub(crate) struct Program {
    name: &'static str,
    words: Vec<OsString>,
    /// Given an input and one more argument, it prints a digest of its tree.
    pub has_digest: bool,
}

const MOST_RUNS: usize = 9;
/// A program that has run for so long in all is not run again.
const ENOUGH_SECONDS: f64 = 10.0;

impl Program {
    pub(crate) fn new(name: &'static str, command: impl Into<OsString>) -> Self {
        Self { name, words: vec![command.into()], has_digest: false }
    }

    pub(crate) fn with(&self, argument: impl Into<OsString>) -> Self {
        Self { words: [&self.words[..], &[argument.into()]].concat(), ..*self }
    }

    pub(crate) fn with_digest(self) -> Self {
        Self { has_digest: true, ..self }
    }

    /// What it prints, if it succeeds.
    pub(crate) fn output(&self) -> Result<String> {
        let output = Command::new(&self.words[0]).args(&self.words[1..]).output();
        let output = output.map_err(|error| format!("cannot run {:?}: {error}", self.words[0]))?;
        if !output.status.success() {
            let message = String::from_utf8_lossy(&output.stderr);
            return Err(format!("{} failed: {message}", self.name).into());
        }
        Ok(String::from_utf8_lossy(&output.stdout).into())
    }

    fn measure(&self, work: &Path) -> Result<Run> {
        let report = work.join("time.txt");
        let mut timed = Self::new(self.name, "time").with("-f%U %S %M").with("-o").with(&report);
        timed.words.extend(self.words.iter().cloned());
        let start = Instant::now();
        timed.output()?;
        let wall = start.elapsed().as_secs_f64();
        let report = fs::read_to_string(report)?;
        let figures: Vec<f64> = report.split_whitespace().flat_map(str::parse).collect();
        let [user, system, kilobytes] = figures[..] else { return Err(report.into()) };
        Ok(Run { wall, processor: user + system, megabytes: kilobytes * 1024.0 / 1e6 })
    }
}

struct Run {
    wall: f64,
    processor: f64,
    megabytes: f64,
}

/// Prints the quickest run of each program. They take turns, so that all meet the same load.
pub(crate) fn compare(
    title: &str,
    programs: &[Program],
    input: Option<&Path>,
    work: &Path,
) -> Result<()> {
    let mut runs: Vec<Vec<Run>> = programs.iter().map(|_| Vec::new()).collect();
    for _ in 0..MOST_RUNS {
        for (program, runs) in programs.iter().zip(&mut runs) {
            if runs.iter().map(|run| run.wall).sum::<f64>() < ENOUGH_SECONDS {
                let program = input.map_or_else(|| program.clone(), |input| program.with(input));
                runs.push(program.measure(work)?);
            }
        }
    }
    println!("\n{title}");
    for (program, runs) in programs.iter().zip(&mut runs) {
        runs.sort_by(|left, right| left.wall.total_cmp(&right.wall));
        let name = program.name;
        let count = runs.len();
        let Run { wall, processor, megabytes } = &runs[0];
        println!(
            "  {name:24} {wall:8.3} s wall {processor:7.2} s CPU {megabytes:6.0} MB  best of {count}"
        );
    }
    Ok(())
}
