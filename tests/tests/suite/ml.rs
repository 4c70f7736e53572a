//! ML programs, each beside what OCaml 4.13.1 printed for it.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use etape_tests::{checkout, files_in};

use crate::shell::{BINARY, Shell};

pub(crate) fn programs() -> impl Iterator<Item = PathBuf> {
    files_in("tests/programs/ml").into_iter().filter(|file| file.extension().unwrap() == "ml")
}

/// Runs the command in an empty folder, since a program may write files.
pub(crate) fn assert_prints_as_ocaml(file: &PathBuf, arguments: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(BINARY);
    let output = command
        .args(arguments)
        .arg(file)
        .current_dir(&folder)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let (expected, errors) = (
        std::fs::read(file.with_extension("out")).unwrap(),
        String::from_utf8_lossy(&output.stderr),
    );
    assert!(output.status.success(), "{file:?} {arguments:?}: {errors}");
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&expected),
        "{file:?} {arguments:?}"
    );
}

#[test]
fn programs_print_what_ocaml_prints() {
    for file in programs() {
        assert_prints_as_ocaml(&file, &["run", "-O0", "--stack", "16M"]);
        assert_prints_as_ocaml(&file, &["run", "-O1", "--stack", "16M"]);
    }
}

#[test]
fn a_long_chain_of_a_table_takes_no_stack() {
    let file = checkout("tests/programs/ml/long_chains.ml");
    assert_prints_as_ocaml(&file, &["run", "-O0", "--stack", "16K"]);
    assert_prints_as_ocaml(&file, &["run", "-O1", "--stack", "16K"]);
}

#[test]
fn the_toplevel_remembers_what_an_open_hides() {
    let phrases = b"let index = 1;;\nopen Bytes;;\nindex;;\nlet index = 2;;\nindex + 1;;\n";
    let output = Shell::with_files(&[]).piped("repl", phrases);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(errors.contains("`Bytes.index` is not supported"), "{errors}");
    assert!(String::from_utf8_lossy(&output.stdout).contains("- : int = 3"));
}

#[test]
fn a_program_has_its_input_its_arguments_and_its_exit_code() {
    let source = "let () = print_string (read_line () ^ Sys.argv.(1)); prerr_string Sys.argv.(0); exit (read_int ())";
    let output = Shell::with_files(&[("p.ml", source)]).piped("run p.ml -- --gc", b"line\n7");
    assert_eq!(
        (&output.stdout[..], &output.stderr[..], output.status.code()),
        (&b"line--gc"[..], &b"p.ml"[..], Some(7))
    );
}
