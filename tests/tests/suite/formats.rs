//! Files that a release wrote. They are never made again: each must open in every later release.

use std::fs;

use etape::{Compilation, DiffOptions, Language, Source, Stage, Syntax};
use etape_tests::{checkout, files_in, run};

const VERSIONS: [u8; 1] = [1];

#[test]
fn every_stored_stage_file_opens_whole_and_runs() {
    for version in VERSIONS {
        let files = files_in(&format!("tests/formats/{version}"));
        let outputs: Vec<_> = files.iter().filter(|it| it.extension().unwrap() == "out").collect();
        let first_languages =
            Language::ALL.iter().take_while(|&&language| language != Language::Java);
        assert!(outputs.len() > first_languages.count());
        for (output, &stage) in
            outputs.iter().flat_map(|it| Stage::ALL.iter().map(move |stage| (it, stage)))
        {
            let file = output.with_extension(stage.extension());
            let bytes = fs::read(&file).unwrap();
            assert_eq!(bytes[10..12], [version, 0], "{file:?}");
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
fn the_version_that_is_written_has_samples() {
    let source = Source::new("p.expr", "1");
    let written = afresh(&source, 1, Stage::Lex).to_bytes().unwrap()[10];
    assert_eq!(VERSIONS.last(), Some(&written));
}

/// A source in a language of the user's is read with the grammar stored beside it.
fn afresh(source: &Source, version: u8, stage: Stage) -> Compilation {
    let extension = source.name.rsplit('.').next().unwrap();
    let syntax = Language::named(extension).map(Syntax::from).unwrap_or_else(|| {
        let grammar = checkout(&format!("tests/formats/{version}/{extension}.sablecc"));
        Syntax::from_grammar(&Source::new("grammar", fs::read_to_string(grammar).unwrap()))
            .0
            .unwrap()
    });
    let program = Compilation::new(source.clone(), syntax);
    program.advance(stage, &Default::default(), &mut Vec::new()).unwrap()
}
