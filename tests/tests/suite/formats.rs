//! Files that a release wrote. They are never made again: each must open in every later release.

use std::fs;
use std::path::PathBuf;

use etape::{Compilation, DiffOptions, Language, Source, Stage, Syntax};
use etape_tests::{checkout, files_in, read_syntax, run};

const VERSIONS: [u8; 2] = [1, 2];

#[test]
fn every_stored_stage_file_opens_whole_and_runs() {
    for version in VERSIONS {
        let files = files_in(&format!("tests/formats/{version}"));
        let outputs: Vec<_> = files.iter().filter(|it| it.extension().unwrap() == "out").collect();
        assert!(outputs.len() >= 3);
        for (output, &stage) in
            outputs.iter().flat_map(|it| Stage::ALL.iter().map(move |stage| (it, stage)))
        {
            let file = output.with_extension(stage.extension());
            let bytes = fs::read(&file).unwrap();
            // The format of bytecode has never changed.
            let written = if stage == Stage::Compile { 1 } else { version };
            assert_eq!(bytes[10..12], [written, 0], "{file:?}");
            let stored =
                Compilation::from_bytes("stored", &bytes).unwrap_or_else(|it| panic!("{it}"));
            assert_eq!(stored.stage(), Some(stage));
            assert_eq!(run(stored.clone()), fs::read_to_string(output).unwrap(), "{file:?}");
            // A better compiler may give other bytecode, but never other tokens or trees.
            if stage != Stage::Compile {
                let mut options = DiffOptions::default();
                options.positions = true;
                assert_eq!(
                    stored.diff(&afresh(stored.source(), version, stage), options),
                    "",
                    "{file:?}"
                );
            }
        }
    }
}

#[test]
fn each_language_has_samples_of_the_version_that_is_written() {
    for language in Language::ALL {
        let source = Source::new(format!("p.{}", language.name()), "");
        let written = afresh(&source, 1, Stage::Lex).to_bytes().unwrap()[10];
        assert!(VERSIONS.contains(&written));
        let is_sample = |file: &PathBuf| {
            let stored = Compilation::from_bytes("stored", &fs::read(file).unwrap());
            stored.is_ok_and(|stored| stored.source().name.ends_with(&source.name[1..]))
        };
        assert!(
            files_in(&format!("tests/formats/{written}")).iter().any(is_sample),
            "{language:?}"
        );
    }
}

/// A source in a language of the user's is read with the grammar and the prelude stored beside it.
fn afresh(source: &Source, version: u8, stage: Stage) -> Compilation {
    let extension = source.name.rsplit('.').next().unwrap();
    let syntax = Language::named(extension).map(Syntax::from).unwrap_or_else(|| {
        let grammar = format!("tests/formats/{version}/{extension}.sablecc");
        let prelude = format!("tests/formats/{version}/prelude.{extension}");
        if checkout(&prelude).exists() {
            read_syntax(&[&grammar, &prelude])
        } else {
            read_syntax(&[&grammar])
        }
    });
    let program = Compilation::new(source.clone(), syntax);
    program.advance(stage, &Default::default(), &mut Vec::new()).unwrap()
}
