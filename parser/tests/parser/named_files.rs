use std::convert::Infallible;

use etape_lexer::Source;
use etape_parser::{Language, add_named_files};

/// The names of the files that `main` brings in from `others`, sorted.
fn found(main: &str, others: &[(&str, &str)]) -> Vec<String> {
    let mut source = Source::new("main", main);
    let Ok(()) = add_named_files(&Language::Java.into(), &mut source, &mut |path| {
        let file = others.iter().find(|&&(name, _)| name == path);
        Ok::<_, Infallible>(file.map(|&(name, text)| Source::new(name, text)))
    });
    let mut names: Vec<_> = source.files()[1..].iter().map(|file| file.name.to_owned()).collect();
    names.sort();
    names
}

#[test]
fn only_classes_that_are_named_are_read() {
    let main = "class Main { A a; Own own; int x = B.f() + a.n + Method(); } class Own { }";
    let others = [
        ("A.java", "class A extends C { Main back; }"),
        ("B.java", "does not parse"),
        ("C.java", "class C { A again; }"),
        ("Own.java", ""),
        ("Main.java", ""),
        ("Method.java", ""),
        ("a.java", ""),
    ];
    assert_eq!(found(main, &others), ["A.java", "B.java", "C.java"]);
}

#[test]
fn packages_start_at_the_root() {
    let main = "package app.cli; import lib.One; import all.*; import static app.Tools.f;\n\
                class Main { One a; Two b; Near c; int d = far.away.Three.x.y; }";
    let read = [
        "../../all/Two.java",
        "../../far/away/Three.java",
        "../../lib/One.java",
        "../Tools.java",
        "Near.java",
    ];
    let hidden = ["One.java", "../../all/Near.java", "../../all/Unused.java"];
    let others: Vec<_> = read.iter().chain(&hidden).map(|&name| (name, "")).collect();
    assert_eq!(found(main, &others), read);
}
