//! Bytecode as text.

use etape_vm::{RunOptions, assemble};

use crate::{run_with, verified};

fn printed(text: &str) -> String {
    let (printed, error) = run_with(&verified(assemble(text).unwrap()), &RunOptions::default());
    assert_eq!(error, None);
    printed
}

/// The text at fault, and the message.
fn refusal(text: &str) -> (&str, String) {
    let error = assemble(text).unwrap_err();
    (&text[error.place.start as usize..error.place.end as usize], error.message)
}

#[test]
fn a_declaration_may_come_after_its_use_or_inside_a_segment() {
    let text = "segment main()\ncall f 0\nstop\nsegment f()\nbuild 1\nbuild A 1 : t\nbuild C 1
        data t\n| A(int)\ninvoke C.m 1\nreturn
        class C\nfield t\nmethod m = m\nsegment m(C)\nprint\nreturn";
    assert_eq!(printed(text), "C(A 1)\n");
}

#[test]
fn the_first_instructions_are_main() {
    assert_eq!(printed("stop\nsegment f()\ntcall main 0"), "");
    let (place, message) = refusal("stop\nsegment f()\nreturn\nsegment main()\nstop");
    assert_eq!((place, &*message), ("main", "the instructions above are `main` already"));
}

#[test]
fn a_numbered_line_is_found_by_its_value() {
    assert_eq!(printed("goto 2\nstop\n002 build 1\nprint\nstop"), "1\n");
}

#[test]
fn what_could_mean_two_things_is_refused() {
    let refused = [
        ("data t('b, 'a)", "the parameters of a type are `'a`, `'b`…, in order"),
        ("type $1 = int\ntype $1 = bool", "the type `$1` is declared twice"),
        ("switch 1 -> 1, 1 -> 2", "the case 1 comes twice"),
        ("class B extends A\nclass A", "a class must be declared above those that extend it"),
    ];
    for (text, message) in refused {
        assert_eq!(refusal(text).1, message);
    }
}

const CLEAN: &str =
    "data t('a)\n  | A('a * float, int -> int)\nsegment main()\n  build -1 ; it's \"
  switch -1 -> first, else -> first\nfirst: build ' '\n  build '\"'\n  build ';'\n  build -1.5e-3
  build \"a;\\\"b\"\n  build -2\n  stop";

#[test]
fn pasted_text_is_the_clean_module() {
    let clean = assemble(CLEAN).unwrap();
    let changes = [
        (" ", "\u{A0}"),
        (" ", "\u{202F}"),
        ("\n", "\u{200B}\n\u{FEFF}"),
        ("ui", "u\u{AD}i"),
        ("-", "−"),
        ("-", "–"),
        ("*", "∗"),
        ("->", "→"),
        ("'", "’"),
        ("\"", "”"),
        ("fi", "ﬁ"),
        ("fl", "ﬂ"),
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\u{2028}"),
    ];
    for (plain, pasted) in changes {
        let text = CLEAN.replace(plain, pasted);
        let module = assemble(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(module.diff_text(true), clean.diff_text(true), "{text}");
        let last = module.segments[0].places.last().unwrap();
        assert_eq!(&text[last.start as usize..last.end as usize], "stop");
    }
}

#[test]
fn straight_quotes_and_backticks_keep_what_they_hold() {
    let text = "build \"“a\u{A0}−”\"\nprint\ntcall `ﬁ−` 0\nsegment `ﬁ−`()\nreturn";
    assert_eq!(printed(text), "“a\u{A0}−”\n");
    let module = assemble(text).unwrap();
    assert_eq!(assemble(&module.diff_text(true)).unwrap().segments[1].name, "ﬁ−");
}

#[test]
fn a_character_that_would_need_a_guess_is_named() {
    let refused = [
        ("build\u{A0}−1\nbuild —1", "—1", "`—` (U+2014)"),
        ("segment f(int × int)", "×", "`×` (U+00D7)"),
        ("build “it’s”", "’", "`’` (U+2019)"),
        ("build \"a”", "\"a”", "`”` (U+201D)"),
        ("load\u{200B}1", "load\u{200B}1", "U+200B"),
    ];
    for (text, place, name) in refused {
        let refusal = refusal(text);
        assert!(refusal.0 == place && refusal.1.contains(name), "{refusal:?}");
    }
}

const WITH_LIBRARY: &str = "library data option\n| None\ndata own\n| Own
    segment main()\ncall Box.show 0\ntcall Own.show 0
    library segment Box.show()\nbuild 1\nprint\nreturn
    segment Own.show()\nreturn";

#[test]
fn a_listing_keeps_what_is_the_librarys() {
    let listing = verified(assemble(WITH_LIBRARY).unwrap()).listing(true);
    let module = assemble(&listing).unwrap();
    let marks = Vec::from_iter(module.segments.iter().map(|segment| segment.is_library()));
    assert_eq!(module.library_data, 1);
    assert_eq!(marks, [false, true, false]);
    assert_eq!(printed(&listing), "1\n");
}

#[test]
fn a_listing_without_its_library_is_refused() {
    for text in [WITH_LIBRARY.to_owned(), WITH_LIBRARY.replace("library data", "data")] {
        let listing = verified(assemble(&text).unwrap()).listing(false);
        assert_eq!(refusal(&listing).0, "library omitted");
        assert!(assemble(&listing).unwrap_err().hint.unwrap().contains("--library"));
    }
}

#[test]
fn a_mark_that_a_module_cannot_keep_is_refused() {
    let refused = [
        ("data a\nlibrary data b", "the library's data types must come before the program's"),
        (
            "library segment f()",
            "a segment of the library needs a dot in its name, as in `List.map`",
        ),
        ("library class A", "expected `data`, `segment` or `omitted`, but found `class`"),
    ];
    for (text, message) in refused {
        assert_eq!(refusal(text).1, message);
    }
}

#[test]
fn library_may_be_a_label() {
    assert_eq!(printed("goto library\nstop\nlibrary: build 1\nprint\nstop"), "1\n");
}
