//! The binary, as a user meets it.

use crate::shell::Shell;

#[test]
fn stopping_and_resuming() {
    let mut shell =
        Shell::with_files(&[("a.imp", "output := !input + 1"), ("b.imp", "output := (* two *) 2")]);
    shell.etape(
        "build a.imp --out-dir out --stop-after check
         show out/a.tokens --format json
         show out/a.ast --positions
         compile out/a.tast -o a.bc
         show a.bc --format json
         run a.bc --input -8 --gc mark-sweep
         types out/a.ast
         diff out/a.tast a.imp
         diff a.imp b.imp --comments
         parse b.imp --format json",
    );
    insta::assert_snapshot!(shell.record);
}

#[test]
fn wrong_files_and_wrong_usage() {
    let mut shell =
        Shell::with_files(&[("p.expr", "1 + 1"), ("notes.txt", "keep me"), ("bad.expr", "1 +")]);
    shell.etape("build p.expr --out-dir .");
    shell.write("renamed.ast", &shell.read("p.bc"));
    shell.write("p.expr.txt", b"1");
    let before = shell.read("p.bc");
    shell.etape(
        "run absent.imp
         run notes.txt
         run renamed.ast
         parse p.bc
         show p.expr
         diff p.ast p.bc
         compile p.expr -o p.expr
         compile p.expr -o bad.expr
         compile p.expr -o notes.txt
         compile p.expr -o p.ast
         compile p.expr -o nowhere/p.bc
         compile bad.expr -o p.bc --message-format json
         run p.expr --heap lots
         run p.expr --gc copyng
         run p.expr --trace --machine engine
         run p.expr.txt
         run -
         diff - - --lang imp
         grammar check p.bc",
    );
    assert_eq!((shell.read("p.bc"), shell.read("notes.txt")), (before, b"keep me".to_vec()));
    insta::assert_snapshot!(shell.record);
}

#[test]
fn exhausted_resources() {
    let mut shell = Shell::with_files(&[
        ("loop.imp", "while true do skip"),
        ("deep.imp", "(procedure f(n : int) = f(n + 1); print(n));\nf(0)"),
        (
            "grow.obj",
            "class L extends Object = (var next : Object\n  method grow() : L = new L(this).grow())\nnew L(new Object()).grow()",
        ),
    ]);
    shell.etape(
        "run loop.imp --fuel 1000
         run deep.imp --stack 64K
         run grow.obj --heap 1M --gc copying
         run grow.obj --heap 1M --gc mark-sweep",
    );
    insta::assert_snapshot!(shell.record);
}

#[test]
fn verbose_reports_each_stage() {
    let printed = Shell::with_files(&[("p.expr", "1 + 1")]).etape("run p.expr -v");
    let stages: Vec<&str> =
        printed.lines().skip(1).filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(stages, ["stage=lex", "stage=parse", "stage=check", "stage=compile", "stage=run"]);
    assert!(printed.contains("size=3 tokens") && printed.contains("time="));
}

#[test]
fn text_as_editors_save_it() {
    let text = "(* carré *)\r\nlet é = 7 in\ré * é";
    let units = || text.encode_utf16();
    let forms: [Vec<u8>; 5] = [
        format!("\u{feff}{text}").into(),
        [0xFEFF].into_iter().chain(units()).flat_map(u16::to_le_bytes).collect(),
        [0xFEFF].into_iter().chain(units()).flat_map(u16::to_be_bytes).collect(),
        units().flat_map(u16::to_le_bytes).collect(),
        units().map(|unit| unit as u8).collect(),
    ];
    let mut shell = Shell::with_files(&[]);
    for bytes in forms {
        shell.write("P.EXPR", &bytes);
        assert_eq!(shell.etape("run P.EXPR"), "49\n");
        assert!(shell.etape("lex P.EXPR").ends_with("3:5   name     é\n"));
    }
}

#[test]
fn each_pass_can_be_left_out_and_its_work_shown() {
    let program = "let larger a b = if a > b then a else b
let () = let r = ref (2 * 3) in r := larger !r (Array.length Sys.argv); print_int !r";
    let mut shell = Shell::with_files(&[("p.ml", program)]);
    shell.etape("compile p.ml -o all.bc");
    for pass in ["inline", "simplify", "unref"] {
        let lines = format!("compile p.ml --without {pass} -o without.bc\ndiff without.bc all.bc");
        assert_ne!(shell.etape(&lines), "", "{pass}");
        assert_eq!(shell.etape("run without.bc"), "6");
    }
    insta::assert_snapshot!(shell.record);
}

#[test]
fn what_would_surprise_is_said() {
    let mut shell = Shell::with_files(&[
        ("p.imp", "print(1)"),
        ("m.ml", "let () = print_int 1"),
        ("e.expr", "a * b + -(t1 - 2)"),
    ]);
    shell.etape("build p.imp --out-dir .");
    shell.write("p.imp", b"print(1 + true)");
    for (name, line) in [
        ("m.asm", "compile m.ml --library"),
        ("short.asm", "compile m.ml"),
        ("text.tokens", "lex m.ml"),
    ] {
        shell.write(name, &shell.command(line).output().unwrap().stdout);
    }
    shell.etape(
        "build p.imp --out-dir .
         run p.bc -O0
         compile m.ml -o m.bc
         diff m.asm m.bc
         run short.asm
         run text.tokens
         emit e.expr --target three-address",
    );
    shell.write("p.imp", b"print(!input)");
    shell.etape("run p.imp -- 5");
    insta::assert_snapshot!(shell.record);
}
