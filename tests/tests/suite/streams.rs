//! What a running program prints, reads and writes.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::shell::{Shell, printed};

const EXECUTORS: [&str; 3] = ["run", "run --machine stack", "eval"];

/// Starts the command on a new terminal, and gives the screen and the keyboard.
fn on_terminal(shell: &Shell, line: &str) -> (Child, File) {
    let terminal = nix::pty::openpty(None, None).unwrap();
    let end = || terminal.slave.try_clone().unwrap();
    let child = shell.command(line).stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
    (child, File::from(terminal.master))
}

fn read_until(stream: &mut impl Read, shown: &str) {
    let mut text = Vec::new();
    while !text.ends_with(shown.as_bytes()) {
        text.push(0);
        stream.read_exact(text.last_chunk_mut::<1>().unwrap()).unwrap();
    }
}

fn send(signal: Signal, child: &Child) {
    kill(Pid::from_raw(child.id() as i32), signal).unwrap();
}

/// Not by Ctrl-C, which every process of a job in the background ignores.
fn terminate(child: &mut Child) {
    if child.try_wait().unwrap().is_none() {
        send(Signal::SIGTERM, child);
    }
    child.wait().unwrap();
}

#[test]
fn a_terminal_gets_each_line_at_once() {
    let shell = Shell::with_files(&[("p.imp", "print(17); while true do skip")]);
    for executor in EXECUTORS {
        let (mut child, mut screen) = on_terminal(&shell, &format!("{executor} p.imp"));
        read_until(&mut screen, "17\r\n");
        assert!(child.try_wait().unwrap().is_none(), "{executor}");
        terminate(&mut child);
    }
}

#[test]
fn a_terminal_gets_a_prompt_before_a_read() {
    let program = r#"print_string "name? "; let name = input_line stdin in
        prerr_string "sure? "; ignore (input_char stdin); print_string ("hello " ^ name)"#;
    let shell = Shell::with_files(&[("p.ml", program)]);
    for executor in EXECUTORS {
        let (mut child, mut screen) = on_terminal(&shell, &format!("{executor} p.ml"));
        for (prompt, keys) in [("name? ", "Ada\n"), ("sure? ", "y\n"), ("hello Ada", "")] {
            read_until(&mut screen, prompt);
            screen.write_all(keys.as_bytes()).unwrap();
        }
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_pipe_is_buffered_and_loses_nothing_to_a_signal() {
    let program = r#"print_string "kept\n"; prerr_endline "ready"; while true do () done"#;
    let shell = Shell::with_files(&[("p.ml", program)]);
    for (executor, signal) in
        EXECUTORS.iter().zip([Signal::SIGINT, Signal::SIGTERM, Signal::SIGINT])
    {
        let mut command = shell.command(&format!("{executor} p.ml"));
        command.stdout(File::create(shell.path().join("out")).unwrap()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        read_until(child.stderr.as_mut().unwrap(), "ready\n");
        assert_eq!(shell.read("out"), b"", "{executor}");
        send(signal, &child);
        while shell.read("out").is_empty() && child.try_wait().unwrap().is_none() {}
        terminate(&mut child);
        assert_eq!(shell.read("out"), b"kept\n", "{executor}");
    }
}

#[test]
fn a_reader_that_stops_reading_does_not_block_a_signal() {
    let shell = Shell::with_files(&[("p.imp", "while true do print(1)")]);
    let mut child = shell.command("run p.imp").stdout(Stdio::piped()).spawn().unwrap();
    read_until(child.stdout.as_mut().unwrap(), "1\n");
    terminate(&mut child);
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::SIGTERM as i32));
}

#[test]
fn only_a_redirected_input_has_a_length() {
    let shell = Shell::with_examples();
    let program = "try print_int (in_channel_length stdin) with Sys_error why -> print_string why";
    shell.write("p.ml", program.as_bytes());
    shell.write("five", b"12345");
    for executor in EXECUTORS {
        assert_eq!(printed(&shell.script(&format!("etape {executor} p.ml < five"))), "5");
        let piped = shell.script(&format!("cat five | etape {executor} p.ml"));
        assert_eq!(printed(&piped), "Illegal seek");
    }
    assert!(printed(&shell.script("etape explore p.ml -o - < five")).contains(r#""5""#));
}

/// Fails unless it sees its own writes, and the disk as it was at the start of each run.
const WRITER: &str = r#"
    let read name = let file = open_in name in really_input_string file (in_channel_length file)
    let write name text = let file = open_out name in output_string file text; close_out file
    let fails action = try ignore (action ()); false with Sys_error _ -> true
    let () =
      assert (read "marks" = "old" && fails (fun () -> read "new"));
      write "./marks" "changed"; write "new" "first"; write "new" "2nd";
      assert (read "marks" = "changed" && read "./new" = "2nd");
      assert (fails (fun () -> write "no/such" "") && fails (fun () -> write "." ""));
      print_string ("all " ^ "well")"#;

#[test]
fn a_command_that_runs_a_program_for_itself_changes_no_file() {
    let mut shell = Shell::with_files(&[("p.ml", WRITER), ("marks", "old")]);
    let comparison = shell.etape("gc compare p.ml");
    assert_eq!(comparison.matches(" same\n").count(), 8, "{comparison}");
    assert!(!comparison.contains("error"), "{comparison}");
    assert_eq!(shell.etape("explore p.ml"), "wrote p.html\n");
    assert_eq!(shell.read("marks"), b"old");
    assert_eq!(fs::read_dir(shell.path()).unwrap().count(), 3);

    assert_eq!(shell.etape("run p.ml"), "all well");
    assert_eq!(shell.read("marks"), b"changed");
}

#[test]
fn files_in_memory_are_bounded() {
    let program = r#"let file = open_out "huge" and block = String.make 1_000_000 'x' in
        while true do output_string file block done"#;
    let mut shell = Shell::with_files(&[("p.ml", program)]);
    assert!(shell.etape("gc compare p.ml").contains(r#"Sys_error "No space left on device""#));
}

#[test]
fn no_files_refuses_reading_and_writing() {
    let program = r#"let attempt action = try action () with Sys_error why -> print_endline why;;
        attempt (fun () -> ignore (open_in "marks")); attempt (fun () -> ignore (open_out "marks"));;"#;
    let mut shell = Shell::with_files(&[("p.ml", program), ("marks", "old")]);
    let refusals = "marks: Access to files is turned off\n".repeat(2);
    for executor in EXECUTORS {
        assert_eq!(shell.etape(&format!("{executor} p.ml --no-files")), refusals);
    }
    assert!(printed(&shell.piped("repl --no-files", program.as_bytes())).contains(&refusals));
    assert_eq!(shell.read("marks"), b"old");
}

#[test]
fn a_dangling_link_is_written_through() {
    let shell = Shell::with_examples();
    let script = "mkdir a b; ln -s ../b/real.bc a/link.bc; ln -s b/page.html link.html
        etape compile examples/leap_year.expr -o a/link.bc; etape run b/real.bc
        etape explore examples/leap_year.expr -o link.html; readlink a/link.bc link.html; ls b
        ln -s loop.bc loop.bc; etape compile examples/leap_year.expr -o loop.bc
        ln -s lost.ml source.bc; etape compile examples/leap_year.expr -o source.bc";
    insta::assert_snapshot!(format!("{script}\n\n{}", printed(&shell.script(script))));
}
