//! The inputs that the fuzzer starts from, made of the project's examples and samples.

use std::fs;

use etape::{Compilation, Optimisation, Stage};

use super::DIVIDER;
use crate::generate::{self, LANGUAGES};
use crate::{checkout, files_in, listing, options, program, read_cases, read_program};

/// For the reader of this name.
pub fn seeds(reader: &str) -> Vec<Vec<u8>> {
    let reach = |program: Compilation, stage, level| {
        program.advance(stage, &options(level), &mut Vec::new()).ok()
    };
    match reader {
        "source" => {
            let tagged = |program: Compilation| {
                let source = program.source();
                format!("{}\n{}", source.name.rsplit('.').next().unwrap_or_default(), source.text)
            };
            programs().map(|it| tagged(it).into()).collect()
        }
        "bytecode" => {
            let levels = [Optimisation::None, Optimisation::Full].into_iter().cycle();
            let compiled =
                programs().zip(levels).filter_map(|(it, level)| reach(it, Stage::Compile, level));
            compiled
                .map(|it| {
                    listing(&it)
                        .split(' ')
                        .filter(|word| !word.is_empty())
                        .collect::<Vec<_>>()
                        .join(" ")
                        .into()
                })
                .collect()
        }
        "stage_file" => {
            let saved =
                |(program, &stage)| reach(program, stage, Optimisation::Full)?.to_bytes().ok();
            programs().zip(Stage::ALL.iter().cycle()).filter_map(saved).collect()
        }
        "grammar" => grammars(),
        _ => EXPRESSIONS.map(|(it, word)| format!("{it}{DIVIDER}{word}").into()).to_vec(),
    }
}

const EXPRESSIONS: [(&str, &str); 6] = [
    ("(a|b)*abb", "aabb"),
    ("(0+1)*1(0+1)", "010"),
    ("[a-zé_][^0-9 ]{2,4}\\.?", "éa_."),
    ("\"/*\"~\"*/\"|!(a*)", "/* */"),
    ("(ε|a)∅|\\n\\t\\d\\w\\s.", "a"),
    ("\\u00e9\\x41[[a-c][x]]+", "a{2}"),
];

fn programs() -> impl Iterator<Item = Compilation> {
    let cases = ["accepted", "refused"]
        .into_iter()
        .flat_map(|it| files_in(&format!("tests/programs/{it}")));
    let whole =
        ["stages", "ml"].into_iter().flat_map(|it| files_in(&format!("tests/programs/{it}")));
    let random = (0..40).map(|seed| {
        let language = LANGUAGES[seed as usize % LANGUAGES.len()];
        program(&format!("random.{language}"), &generate::program(language, seed))
    });
    (cases.flat_map(|file| read_cases(&file)).map(|case| case.1))
        .chain(
            whole.filter(|it| it.extension() != Some("out".as_ref())).map(|it| read_program(&it)),
        )
        .chain(random)
}

fn grammars() -> Vec<Vec<u8>> {
    let folders = ["examples/grammars", "examples/heaps", "parser/generate/trials/grammars"];
    let single = [
        "examples/calculator/src/calculator.sablecc",
        "examples/pl0/pl0.sablecc",
        "parser/languages/expr/expr.sablecc",
    ];
    let files = folders.into_iter().flat_map(files_in).chain(single.map(checkout));
    let mut seeds = vec![
        format!("letters\nS -> aSb | ε{DIVIDER}aabb").into(),
        format!("grammar\nS -> a S b .\nS -> .{DIVIDER}a b").into(),
    ];
    for file in files {
        let extension = file.extension().unwrap_or_default().to_string_lossy();
        let text = String::from_utf8_lossy(&fs::read(&file).unwrap_or_default()).into_owned();
        let words = ["1+2*3", "n + n * n", "aabb"];
        seeds.extend(words.map(|word| format!("{extension}\n{text}{DIVIDER}{word}").into()));
    }
    seeds
}
