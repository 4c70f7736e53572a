//! `etape explore`.

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use super::loading::read;
use super::options::{Input, Limits, Nursery};
use super::terminal::Terminal;
use super::workbench::Reading;
use super::{reading, streams, writing};
use crate::Source;
use crate::comparison::Surroundings;
use crate::explore::{SIGNATURE, grammar_page, program_page};

#[derive(Args)]
pub(super) struct Explore {
    #[command(flatten)]
    input: Input,
    /// The page to write, or - for standard output [default: the file's name with .html, in this folder]
    #[arg(short, long, value_name = "PAGE")]
    output: Option<PathBuf>,
    /// For a grammar, a word to parse step by step
    #[arg(long, allow_hyphen_values = true, conflicts_with_all = ["lang", "syntax"])]
    word: Option<String>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    nursery: Nursery,
    #[command(flatten)]
    limits: Limits,
}

pub(super) fn explore(command: &Explore, terminal: &mut Terminal) -> Result<()> {
    let Explore { input, word, reading, nursery, limits, .. } = command;
    let output = command.output.clone().unwrap_or(writing::named_after(&input.file, "html").into());
    let is_ours = |start: &[u8]| String::from_utf8_lossy(start).contains(SIGNATURE);
    writing::refuse_replacing(&output, is_ours, "is not a page of etape")
        .map_err(|refusal| refusal.hint("`-o` gives another name"))?;

    let page = if command.is_of_grammar() {
        let (source, word) = (reading::read_text(&input.file)?, word.as_ref());
        let word = word.map(|word| Source::new("--word", word.as_str()));
        grammar_page(&source, reading.notation(&source), word.as_ref())?
    } else {
        // Nobody sees the program's prompts, so it must not wait for the keyboard.
        let stdin: Box<dyn Read> =
            if io::stdin().is_terminal() { Box::new(io::empty()) } else { Box::new(io::stdin()) };
        program_page(
            read(&input.file, &input.compiler, terminal)?,
            &input.compiler.options(),
            nursery.apply(limits.options()),
            &Surroundings::new(limits.arguments(&input.file), stdin, streams::input_length()),
        )?
    };
    let (warnings, source) = page.warnings();
    terminal.report(warnings, Some(source));
    if output == Path::new("-") {
        return terminal.print(&page.html());
    }
    let errors = match page.error_count() {
        0 => String::new(),
        1 => ", which shows an error".to_owned(),
        count => format!(", which shows {count} errors"),
    };
    writing::write_all(&[(output.clone(), page.html().into_bytes())])?;
    terminal.print(&format!("wrote {}{errors}\n", output.display()))
}

impl Explore {
    fn is_of_grammar(&self) -> bool {
        let (is_named_so, compiler) =
            (reading::is_named_as_grammar(&self.input.file), &self.input.compiler);
        compiler.lang.is_none()
            && compiler.syntax.is_none()
            && (is_named_so || self.word.is_some() || self.reading.is_given())
    }
}
