//! The word that an exercise is about, and how its answer is printed.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use etape_draw::{Report, Sheet};
use etape_workbench::Verdict;

use super::options::Picture;
use super::reading;
use super::terminal::Terminal;
use crate::grammar_input::{self, Fit};
use crate::{Diagnostic, Failure, Source};

#[derive(Args)]
pub(super) struct Word {
    /// The file to read, or - for standard input
    input: Option<PathBuf>,
    /// The text to read, in place of a file
    #[arg(long, conflicts_with = "input", allow_hyphen_values = true)]
    word: Option<String>,
}

#[derive(Args)]
pub(super) struct Output {
    /// How the answer is printed
    #[arg(long, value_enum, default_value = "text")]
    pub(super) format: Format,
    /// With dot or svg, draw only this picture
    #[arg(long, value_name = "NAME")]
    picture: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Markdown,
    Latex,
    Dot,
    Svg,
}

pub(super) fn within(source: &Source) -> impl Fn(Box<Diagnostic>) -> Failure {
    |error| Failure::new(vec![*error], source.clone())
}

impl Word {
    pub(super) fn read(&self, fit: impl Fn(&Source) -> Fit) -> Result<Option<Source>> {
        Ok(match &self.input {
            Some(path) => Some(reading::read_input(path, fit)?),
            None => self.word.as_deref().map(|word| grammar_input::word(word, fit)),
        })
    }
}

impl Output {
    pub(super) fn print(&self, report: &Report, terminal: &mut Terminal) -> Result<()> {
        terminal.print(&match self.format {
            Format::Text => report.text(),
            Format::Json => report.json(),
            Format::Markdown => report.markdown(),
            Format::Latex => report.latex(),
            Format::Dot | Format::Svg => self.draw(report)?,
        })
    }

    /// The working of an input that is refused is printed too, unless it is a picture.
    pub(super) fn conclude(
        &self,
        verdict: Verdict,
        source: &Source,
        terminal: &mut Terminal,
    ) -> Result<()> {
        if verdict.refusal.is_none()
            || !(verdict.report.text().is_empty()
                || matches!(self.format, Format::Dot | Format::Svg))
        {
            self.print(&verdict.report, terminal)?;
        }
        verdict.refusal.map_or(Ok(()), |refusal| Err(within(source)(refusal.into()).into()))
    }

    fn draw(&self, report: &Report) -> Result<String, Failure> {
        let chosen: Vec<_> = report
            .pictures
            .iter()
            .filter(|picture| self.picture.as_deref().is_none_or(|name| name == picture.0))
            .collect();
        let names: Vec<&str> = report.pictures.iter().map(|picture| picture.0).collect();
        match chosen[..] {
            [] if names.is_empty() => Err(Failure::file("this answer has no picture")),
            [] => {
                Err(Failure::file(format!("the pictures of this answer are: {}", names.join(", "))))
            }
            _ if self.format == Format::Dot => {
                Ok(chosen.iter().map(|picture| picture.1.dot()).collect())
            }
            [(_, only)] => Picture::Svg.draw(only),
            _ => {
                let mut sheet = Sheet::default();
                chosen.iter().try_for_each(|(name, graph)| {
                    Picture::check_size(graph).map(|()| sheet.add_graph(name, graph))
                })?;
                Ok(sheet.svg(1))
            }
        }
    }
}
