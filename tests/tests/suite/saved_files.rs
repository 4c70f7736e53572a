//! Each kind of file that we read, in each form in which people save one.

use crate::shell::{Shell, printed};

/// An extension, a command, a clean file, and a part of what the command prints for it.
const KINDS: [(&str, &str, &str, &str); 13] = [
    ("expr", "run {}", "(* carré *)\nlet é = 8 - 1 in\né * é\n", "49"),
    ("imp", "run {}", "(* carré *)\nlet x = ref 8;\noutput := (!x - 1) * 7\n", "49"),
    (
        "obj",
        "run {}",
        "(* é *)\nclass A extends Object = (\n  var x : Object)\nnew A(new Object())\n",
        "A(Object())",
    ),
    ("lam", "run {}", "(* carré *)\n(\\x. x * x)\n(8 - 1)\n", "49"),
    ("ml", "run {}", "(* carré *)\nlet f = fun x -> x * x\nlet () = print_int (f (8 - 1))\n", "49"),
    ("asm", "run {}", "; carré\nsegment main() : int\nbuild -7\nbuild -7\nmul\nreturn\n", "49"),
    (
        "sablecc",
        "grammar parse {} --word aa",
        "// é\nTokens a = [['a' .. 'c'] - 'b'];\nProductions s = a* {-> New s([a])};\nAbstract Syntax Tree s = a*;\n",
        "list of 2",
    ),
    ("cfg", "grammar parse {} --word n*n-n", "# é\nE -> E - T | T\nT -> T * n | n\n", "T"),
    ("grammar", "grammar parse {} --word n*n", "# é\nT -> T * n .\nT -> n .\n", "T"),
    (
        "y",
        "grammar parse {} --word n-n*n",
        "// é\n%token n\n%left '-'\n%left '*'\n%%\ne : e '-' e | e '*' e | n ;\n",
        "e",
    ),
    (
        "ag",
        "grammar attributes {} --word 8",
        "# carré\ntoken n = [0-9]+\nS -> n { print((n.val - 1) * 7) }\n",
        "49",
    ),
    ("pda", "pda {} --word a*", "# é\nstart p Z\nfinal f\np a Z -> q Z\nq * Z -> f Z\n", "accept"),
    ("heap", "gc trace {} --gc copying", "# é\na: b\nb: nil\nroot r = a\nr := b\n", "copy"),
];

/// What the command prints, but for the file's name, and whether it succeeds.
fn outcome(command: &str, name: &str, bytes: &[u8]) -> (String, bool) {
    let shell = Shell::with_files(&[]);
    shell.write(name, bytes);
    let output = shell.command(&command.replace("{}", name)).output().unwrap();
    (printed(&output).replace(name, "FILE"), output.status.success())
}

fn saved_forms(text: &str) -> [(&'static str, Vec<u8>); 9] {
    let crlf = text.replace('\n', "\r\n");
    let marked = || [0xFEFF].into_iter().chain(crlf.encode_utf16());
    [
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16LE", marked().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked().flat_map(u16::to_be_bytes).collect()),
        ("unmarked UTF-16", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("Windows-1252", crlf.chars().map(|it| it as u8).collect()),
        ("CRLF", crlf.clone().into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no last line end", text.trim_end().into()),
        ("blank lines and tabs", format!("\n{} \n\n", text.replace(' ', "\t")).into()),
    ]
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    for (extension, command, text, part) in KINDS {
        let name = format!("p.{extension}");
        let clean = outcome(command, &name, text.as_bytes());
        assert!(clean.1 && clean.0.contains(part), "{extension}: {}", clean.0);
        for (form, bytes) in saved_forms(text) {
            assert_eq!(outcome(command, &name, &bytes), clean, "{extension}: {form}");
        }
        assert_eq!(outcome(command, &name.to_uppercase(), text.as_bytes()), clean, "{extension}");

        let language =
            if command.starts_with("run") { format!(" --lang {extension}") } else { String::new() };
        for (form, bytes) in &saved_forms(text)[..3] {
            let output =
                Shell::with_files(&[]).piped(&(command.replace("{}", "-") + &language), bytes);
            assert_eq!(printed(&output), clean.0, "{extension} on standard input: {form}");
        }
    }
}

#[test]
fn an_error_has_the_same_line_in_every_form() {
    for (extension, command, text, _) in KINDS {
        let command = format!("{command} --message-format json");
        let (name, text) = (format!("p.{extension}"), format!("{text}) ) ` \"\n"));
        let clean = outcome(&command, &name, text.as_bytes());
        assert!(!clean.1 && !clean.0.contains("\"line\":null"), "{extension}: {}", clean.0);
        let place = |said: &str| said.split("\"message\"").next().unwrap().to_owned();
        for (form, bytes) in &saved_forms(&text)[..7] {
            assert_eq!(
                place(&outcome(&command, &name, bytes).0),
                place(&clean.0),
                "{extension}: {form}"
            );
        }
    }
}

#[test]
fn a_pasted_character_is_understood_or_named() {
    let pasted = [(" ", '\u{a0}'), (" ", '\u{2009}'), (" - ", '−'), (" * ", '∗'), ("->", '→')];
    let mut named = String::new();
    for (extension, command, text, _) in KINDS {
        let name = format!("p.{extension}");
        let clean = outcome(command, &name, text.as_bytes());
        for (typed, character) in pasted.into_iter().filter(|it| text.contains(it.0)) {
            let with = if typed.len() == 3 { format!(" {character} ") } else { character.into() };
            let found = outcome(command, &name, text.replace(typed, &with).as_bytes());
            if found != clean {
                let code = format!("U+{:04X}", u32::from(character));
                let message = found.0.lines().next().unwrap_or_default();
                let is_named = message.contains(character) || message.contains(&code);
                assert!(!found.1 && is_named, "{extension}, {code}: {}", found.0);
                named += &format!(".{extension} with {code}: {message}\n");
            }
        }
    }
    insta::assert_snapshot!(named);
}

#[test]
fn stage_files_go_through_pipes_and_under_any_case() {
    let mut shell = Shell::with_files(&[("p.expr", "6 * 7")]);
    let mut bytes = shell.piped("lex - --lang EXPR -o -", b"6 * 7").stdout;
    for stage in ["parse", "check", "compile"] {
        bytes = shell.piped(&format!("{stage} - -o -"), &bytes).stdout;
    }
    assert_eq!(printed(&shell.piped("run -", &bytes)), "42\n");
    assert!(printed(&shell.piped("show -", &bytes)).contains("segment main"));
    assert_eq!(shell.etape("compile p.expr -o P.BC\nrun P.BC"), "42\n");
}

#[test]
fn the_toplevel_reads_a_file_that_an_editor_saved() {
    let shell = Shell::with_files(&[]);
    for text in ["\u{feff}let é = 7\r\né * é\r\n".as_bytes(), b"let \xE9 = 7\n\xE9 * \xE9"] {
        assert_eq!(
            printed(&shell.piped("repl --lang expr", text)),
            "val é : int = 7\n- : int = 49\n"
        );
    }
}

#[test]
fn a_zero_byte_is_a_character_if_the_grammar_reads_it() {
    let tokens = "Tokens nul = 0; word = ['a' .. 'z' ]+ | 'é'; number = ['0' .. '9']+;";
    let mut shell = Shell::with_files(&[
        ("zeros.sablecc", &format!("{tokens} Productions all = entry*; entry = word nul+;")),
        ("plain.sablecc", &format!("{tokens} Productions all = word;")),
        ("g.ag", "token z = \\x00\ntoken w = [a-z]+\nS -> w1 z w2 z { print(w1.text + w2.text) }"),
        (
            "sum.sablecc",
            &format!(
                "{tokens} Ignored Tokens nul;
                 Productions program = [l]:number [r]:number {{-> New program.value([],
                   New exp.binary(New exp.integer(l), New operator.add(), New exp.integer(r)))}};
                 Abstract Syntax Tree Core;"
            ),
        ),
    ]);
    shell.write("wide", b"a\0b\0c\0d\0");
    shell.write("marked", b"\xFF\xFEa\0\0\0");
    shell.write("latin", b"\xE9\0");
    for options in ["", " --method earley"] {
        let mut count = |grammar: &str, input: &str| {
            let tree = shell.etape(&format!("grammar parse {grammar}.sablecc {input}{options}"));
            assert!(!tree.contains("error"), "{tree}");
            tree.matches("word").count()
        };
        assert_eq!(count("zeros", "wide"), 4);
        assert_eq!(count("zeros", "marked"), 1);
        assert_eq!(count("zeros", "latin"), 1);
        // This grammar has a parse only if the file is UTF-16.
        assert_eq!(count("plain", "wide"), 1);
    }
    shell.write("pair", b"a\0b\0");
    assert_eq!(shell.etape("grammar attributes g.ag pair"), "ab\n");
    shell.write("sum", b"4\0\0\x005\0");
    assert_eq!(shell.etape("run --syntax sum.sablecc sum"), "9\n");
}
