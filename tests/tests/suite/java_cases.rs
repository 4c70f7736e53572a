//! Small Java programs from the corners of the language, with the answers of OpenJDK 17.
//!
//! A file holds many, each after a line `====`. A line `-- path` starts a further file of the
//! program, and `-- output` what it prints.

use std::convert::Infallible;
use std::fmt::Write;
use std::path::Path;

use etape::{Compilation, Host, Language, RunOptions, Source, Stage, Syntax};
use etape_tests::files_in;

/// Ends the line of javac's first error, with the phase after it.
const MARK: &str = "// refused: ";

struct Case<'a> {
    text: &'a str,
    main: &'a str,
    parts: Vec<(&'a str, &'a str)>,
}

impl<'a> Case<'a> {
    fn all(file: &'a str) -> impl Iterator<Item = Case<'a>> {
        file.split("====\n").skip(1).map(|text| {
            let mut parts = text.split("\n-- ");
            let main = parts.next().unwrap();
            let parts = parts.map(|part| part.split_once('\n').unwrap_or((part, ""))).collect();
            Case { text, main, parts }
        })
    }

    fn part(&self, name: &str) -> Option<&'a str> {
        self.parts.iter().find(|part| part.0 == name).map(|part| part.1)
    }

    fn file(&self, path: &str) -> Option<Source> {
        let is_meant = |name: &str| match path.split_once('*') {
            Some((folder, _)) => name.strip_prefix(folder).is_some_and(|rest| !rest.contains('/')),
            None => name == path,
        };
        let (name, text) = self.parts.iter().find(|part| is_meant(part.0))?;
        Some(Source::new(*name, *text))
    }

    fn program(&self) -> Compilation {
        let syntax = Syntax::from(Language::named("java").unwrap());
        let mut source = Source::new("Main.java", self.main);
        let mut read = |path: &str| Ok::<_, Infallible>(self.file(path));
        etape_parser::add_named_files(&syntax, &mut source, &mut read).unwrap();
        Compilation::new(source, syntax)
    }
}

fn snapshot(file: &Path, text: String) {
    let name = format!("java-refused-{}", file.file_name().unwrap().to_string_lossy());
    insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn what_javac_refuses_is_refused_on_its_line() {
    for file in files_in("tests/programs/java-refused") {
        let mut messages = String::new();
        for case in Case::all(&std::fs::read_to_string(&file).unwrap()) {
            let outcome =
                case.program().advance(Stage::Check, &Default::default(), &mut Vec::new());
            let shown = outcome.expect_err(case.text).to_string();
            let (heading, place) = shown.split_once("--> ").unwrap();
            let mut place = place.split(':');
            let source = case.part(place.next().unwrap()).unwrap_or(case.main);
            let number: usize = place.next().unwrap().parse().unwrap();
            let line = source.lines().nth(number - 1).unwrap();
            let phase = if heading.starts_with("error[type]") { "type" } else { "syntax" };
            assert!(line.ends_with(&format!("{MARK}{phase}")), "{}\n{shown}", case.text);
            writeln!(messages, "{}\n{}\n", line.trim(), heading.trim_end()).unwrap();
        }
        snapshot(&file, messages);
    }
}

#[test]
fn what_javac_accepts_prints_what_java_prints() {
    for file in files_in("tests/programs/java-accepted") {
        for case in Case::all(&std::fs::read_to_string(&file).unwrap()) {
            let compiled =
                case.program().advance(Stage::Compile, &Default::default(), &mut Vec::new());
            let compiled = compiled.unwrap_or_else(|failure| panic!("{}\n{failure}", case.text));
            let mut output = Vec::new();
            let status = compiled.run(&RunOptions::default(), Host::new(&mut output)).unwrap_or(2);
            let found = format!("{}exit {status}\n", String::from_utf8_lossy(&output));
            assert_eq!(Some(&*found), case.part("output"), "{}", case.text);
        }
    }
}
