//! Compares etape with the JDK that is on the path: `java-peer programs|mutants FIRST_SEED COUNT FOLDER`.
//!
//! Each case on which they differ is saved in the folder, with both answers.
//! `java-peer record` rewrites the answers that the tests use in place of a JDK.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use etape::{RunOptions, Stage};
use etape_tests::checkout;
use etape_tests::java::peer::{Jdk, advance, check, outcome, refused_lines};
use etape_tests::java::{mutant, program, recorded};

const USAGE: &str =
    "usage: java-peer programs|mutants FIRST_SEED COUNT FOLDER, or java-peer record";
const SAME_RUN: &str = "same output and exit";
const ACCEPTED: &str = "accepted by both";
const SAME_LINE: &str = "refused on the line of javac's first error";
const LATER_LINE: &str = "refused on the line of a later error of javac's";

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if arguments == ["record"] {
        return record();
    }
    let [kind, first, count, folder] = &arguments[..] else { return Err(USAGE.into()) };
    let first: u64 = first.parse()?;
    let count: u64 = count.parse()?;
    std::fs::create_dir_all(folder)?;
    let mut jdk = Jdk::start()?;
    let mut counts = BTreeMap::new();
    for seed in first..first + count {
        let (text, action) = match kind.as_str() {
            "programs" => (program(seed), "run"),
            "mutants" => (mutant(seed), "check"),
            _ => return Err(USAGE.into()),
        };
        jdk.send(action, &text)?;
        let ours = if action == "run" { run(&text) } else { check(&text) };
        let theirs = jdk.answer()?;
        let verdict = compare(&ours, &theirs);
        *counts.entry(verdict).or_insert(0) += 1;
        if ![SAME_RUN, ACCEPTED].contains(&verdict) && (verdict != SAME_LINE || action == "run") {
            println!("seed {seed}: {verdict}");
            for (extension, content) in [("java", text), ("jdk", theirs), ("etape", ours)] {
                std::fs::write(Path::new(folder).join(format!("{seed}.{extension}")), content)?;
            }
        }
    }
    for (verdict, count) in &counts {
        println!("{count:6} {verdict}");
    }
    let agree =
        counts.keys().all(|found| [SAME_RUN, ACCEPTED, SAME_LINE, LATER_LINE].contains(found));
    Ok(ExitCode::from(u8::from(!agree)))
}

fn record() -> Result<ExitCode, Box<dyn Error>> {
    let mut jdk = Jdk::start()?;
    let runs = recorded::runs(|text| jdk.ask("run", text).expect("the JVM answers"));
    let verdicts = recorded::verdicts(|text| jdk.ask("check", text).expect("the JVM answers"));
    std::fs::write(checkout(recorded::RUNS), runs)?;
    std::fs::write(checkout(recorded::VERDICTS), verdicts)?;
    Ok(ExitCode::SUCCESS)
}

fn run(text: &str) -> String {
    match advance(text, Stage::Compile) {
        Ok(compiled) => outcome(|host| compiled.run(&RunOptions::default(), host)),
        Err(refusal) => refusal,
    }
}

fn compare(ours: &str, theirs: &str) -> &'static str {
    match (&refused_lines(ours)[..], &refused_lines(theirs)[..]) {
        ([], []) if ours != theirs => "different output or exit",
        ([], []) if ours.is_empty() => ACCEPTED,
        ([], []) => SAME_RUN,
        ([], _) => "refused by javac alone",
        (_, []) => "refused by etape alone",
        ([line, ..], [first, ..]) if line == first => SAME_LINE,
        ([line, ..], lines) if lines.contains(line) => LATER_LINE,
        _ => "refused on another line",
    }
}
