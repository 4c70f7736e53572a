//! `etape completions` and `etape man`, both made from the definition of the arguments.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::commands::Arguments;
use super::terminal::Terminal;
use super::writing;

/// The first line of each man page, as a comment.
const MARKER: &str = ".\\\" Written by `etape man`.\n";

#[derive(Args)]
pub(super) struct Completions {
    /// The shell that will read the script
    #[arg(value_enum)]
    shell: Shell,
}

#[derive(Args)]
pub(super) struct Man {
    /// Write etape.1, etape-run.1 and the others to this folder
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,
}

pub(super) fn completions(command: &Completions, terminal: &mut Terminal) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(command.shell, &mut Arguments::command(), "etape", &mut script);
    terminal.print(&String::from_utf8(script)?)
}

pub(super) fn man(command: &Man, terminal: &mut Terminal) -> Result<()> {
    let mut whole = Arguments::command().disable_help_subcommand(true);
    whole.build();
    let Some(folder) = &command.out_dir else { return terminal.print(&page(&whole)?.1) };
    let (mut pending, mut pages) = (vec![&whole], Vec::new());
    while let Some(command) = pending.pop() {
        pending.extend(command.get_subcommands());
        let (name, text) = page(command)?;
        let path = folder.join(name);
        let is_ours = |start: &[u8]| start.starts_with(MARKER.as_bytes());
        writing::refuse_replacing(&path, is_ours, "is not a page of etape")?;
        pages.push((path, text.into_bytes()));
    }
    writing::make_folder(folder)?;
    writing::write_all(&pages)
}

/// The name of its file, and its text.
fn page(command: &clap::Command) -> Result<(String, String)> {
    let source = concat!("etape ", env!("CARGO_PKG_VERSION"));
    let (page, mut roff) = (clap_mangen::Man::new(command.clone()).source(source), Vec::new());
    page.render(&mut roff)?;
    let mut text = MARKER.to_owned();
    let roff = String::from_utf8(roff)?.replace(".SH EXTRA\nExample: ", ".SH EXAMPLE\n");
    for character in roff.chars() {
        // Not every formatter reads UTF-8.
        match character {
            '\0'..='\x7f' => text.push(character),
            _ => text += &format!("\\[u{:04X}]", u32::from(character)),
        }
    }
    Ok((page.get_filename(), text))
}
