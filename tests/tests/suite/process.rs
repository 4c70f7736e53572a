//! Closed pipes, full disks, signals and terminals.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::process::Stdio;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::shell::{Shell, printed};

/// One of each way in which a command prints.
const PRINTING: [&str; 10] = [
    "run examples/primes.imp",
    "run examples/queens.ml --machine stack -- 4",
    "run examples/fractions.imp --trace",
    "eval examples/primes.imp",
    "compile examples/primes.imp",
    "lex examples/primes.imp -o -",
    "gc trace examples/heaps/cycle.heap",
    "grammar analyze examples/grammars/sums.cfg",
    "completions zsh",
    "man",
];

fn names_in(shell: &Shell, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(shell.path().join(folder)).unwrap();
    let mut names: Vec<_> =
        entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_closed_pipe_ends_a_command_in_silence() {
    let shell = Shell::with_examples();
    shell.write("endless.imp", b"while true do print(1)");
    for line in PRINTING.into_iter().chain(["run endless.imp", "eval endless.imp", "--help"]) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = shell.command(line).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), printed(&output)), (Some(0), String::new()), "{line}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_and_no_panic() {
    let (shell, full) = (Shell::with_examples(), || File::create("/dev/full").unwrap());
    for line in PRINTING {
        let output = shell.command(line).stdout(full()).output().unwrap();
        let said = printed(&output).to_lowercase();
        assert!(said.contains("no space left on device"), "{line}: {said}");
        assert_eq!(output.status.code(), Some(1), "{line}");
    }
    for (line, code) in
        [("run absent.imp", 1), ("run examples/primes.imp -v --gc-stats", 0), ("rn", 64)]
    {
        let output = shell.command(line).stderr(full()).output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}");
    }
}

#[test]
fn a_write_that_fails_leaves_what_was_there() {
    let mut shell = Shell::with_examples();
    shell.etape("build examples/leap_year.expr --out-dir out --stop-after lex");
    let before = shell.read("out/leap_year.tokens");
    for line in [
        "lex examples/inference.ml -o out/leap_year.tokens",
        "explore examples/leap_year.expr -o out/page.html",
        "grammar generate examples/mini-c/mini_c.sablecc -o out",
    ] {
        let output = shell.script(&format!("ulimit -f 2; etape {line}"));
        assert!(printed(&output).contains("file too large"), "{line}: {}", printed(&output));
        assert_eq!(output.status.code(), Some(1));
        assert_eq!(names_in(&shell, "out"), ["leap_year.tokens"]);
        assert_eq!(shell.read("out/leap_year.tokens"), before);
    }
}

#[test]
fn an_interruption_leaves_whole_files_only() {
    let mut shell = Shell::with_files(&[]);
    shell.write("p.imp", format!("(* {} *) skip", "long ".repeat(400_000)).as_bytes());
    fs::create_dir(shell.path().join("out")).unwrap();
    let mut child = shell.command("build p.imp --out-dir out").spawn().unwrap();
    // The first name to appear is that of a temporary file.
    while names_in(&shell, "out").is_empty() && child.try_wait().unwrap().is_none() {}
    if child.try_wait().unwrap().is_none() {
        kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
    }
    child.wait().unwrap();
    let names = names_in(&shell, "out");
    assert!(names.contains(&"p.tokens".to_owned()), "{names:?}");
    for name in names {
        assert!(name.starts_with("p."), "{name}");
        assert_eq!(shell.etape(&format!("run out/{name}")), "");
    }
}

#[test]
fn ctrl_c_stops_a_phrase_and_not_the_toplevel() {
    let (shell, terminal) = (Shell::with_files(&[]), nix::pty::openpty(None, None).unwrap());
    let end = || terminal.slave.try_clone().unwrap();
    let mut command = shell.command("repl");
    let mut child =
        command.env("TERM", "dumb").stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
    drop((command, terminal.slave));
    let mut screen = File::from(terminal.master);
    let mut type_until = |keys: &str, shown: &str| {
        screen.write_all(keys.as_bytes()).unwrap();
        let mut text = Vec::new();
        while !text.ends_with(shown.as_bytes()) {
            text.push(0);
            screen.read_exact(text.last_chunk_mut::<1>().unwrap()).unwrap();
        }
    };
    type_until("let x = 6;;\n", "val x : int = 6");
    type_until("print_endline (\"run\" ^ \"ning\"); while true do () done;;\n", "running");
    kill(Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
    type_until("", "interrupted");
    type_until("x * 7;;\n", "- : int = 42");
    type_until("#quit;;\n", "");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_read_only_file_is_kept() {
    let shell = Shell::with_examples();
    let script =
        "echo kept > p.bc; chmod a-w p.bc; etape compile examples/primes.imp -o p.bc; cat p.bc";
    assert_eq!(
        printed(&shell.script(script)),
        "kept\nerror[file]: cannot write `p.bc`: it is read-only\n"
    );
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let shell = Shell::with_files(&[("p.expr", "1 +")]);
    for line in ["run p.expr", "--help", "run --no-such-option"] {
        let has_colour = |is_terminal: bool, variable: &str, value: &str| {
            let mut command = shell.command(line);
            command.env_clear().env("TERM", "xterm").env(variable, value);
            if !is_terminal {
                return printed(&command.output().unwrap()).contains('\x1b');
            }
            let terminal = nix::pty::openpty(None, None).unwrap();
            command.stdout(terminal.slave.try_clone().unwrap()).stderr(terminal.slave);
            let mut child = command.stdin(Stdio::null()).spawn().unwrap();
            drop(command);
            // The end of a terminal's text is an error.
            let mut text = Vec::new();
            File::from(terminal.master).read_to_end(&mut text).ok();
            child.wait().unwrap();
            text.contains(&0x1b)
        };
        assert!(has_colour(true, "NO_COLOR", ""), "{line}");
        assert!(!has_colour(true, "NO_COLOR", "1") && !has_colour(true, "TERM", "dumb"), "{line}");
        assert!(!has_colour(false, "CLICOLOR_FORCE", "1"), "{line}");
    }
}
