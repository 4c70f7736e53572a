//! Under `ulimit -v`, as on a university's server.

use etape::CollectorKind;

use crate::shell::{Shell, printed};

fn capped(shell: &Shell, mebibytes: u32, line: &str) -> (Option<i32>, String) {
    let output = shell.script(&format!("ulimit -v {}; {line}", mebibytes << 10));
    (output.status.code(), printed(&output))
}

#[test]
fn small_programs_run_in_256_mib_under_every_command() {
    let shell = Shell::with_examples();
    let collectors = CollectorKind::ALL.iter();
    let runs = collectors.map(|gc| format!("etape run examples/queens.ml --gc {gc} -- 6"));
    let others = [
        "etape run examples/primes.imp --machine stack",
        "etape eval examples/peano.obj",
        "etape types examples/inference.ml",
        "etape emit examples/primes.imp --target engine",
        "etape explore examples/leap_year.expr -o -",
        "etape gc compare examples/primes.imp > /dev/null",
        "etape gc trace examples/heaps/cycle.heap --gc copying",
        "etape run --syntax examples/mini-c/mini_c.sablecc examples/mini-c/gcd.c",
        "etape build examples/church.lam --out-dir out && etape run out/church.ast",
        "echo 'let x = 6 * 7;;' | etape repl",
    ];
    for line in runs.chain(others.map(str::to_owned)) {
        let (code, text) = capped(&shell, 256, &line);
        assert_eq!(code, Some(0), "{line}: {text}");
        // A page holds the times of its runs.
        assert!(line.contains("explore") || text == printed(&shell.script(&line)), "{line}");
    }
}

#[test]
fn a_heap_takes_what_the_cap_leaves() {
    let program = "let kept = Array.init 400 (fun i -> Array.make 12_500 i)
        let () = for _ = 1 to 2_000 do ignore (Array.make 1_000 0) done; print_int kept.(399).(7)";
    let shell = Shell::with_examples();
    shell.write("forty_megabytes.ml", program.as_bytes());
    for collector in CollectorKind::ALL {
        let line = format!("etape run forty_megabytes.ml --gc {collector}");
        assert_eq!(capped(&shell, 256, &line), (Some(0), "399".to_owned()), "{collector}");
    }
}

#[test]
fn running_out_is_an_error_that_keeps_the_output() {
    let shell = Shell::with_examples();
    let hoard = "let rec hoard all = hoard (Array.make 5_000 0 :: all)";
    shell.write("hoard.ml", format!("{hoard};; print_string \"before \";; hoard []").as_bytes());
    let on_engine = CollectorKind::ALL.iter().map(|gc| format!("run --gc {gc}"));
    for command in on_engine.chain(["run --machine stack".to_owned(), "eval".to_owned()]) {
        let (code, text) = capped(&shell, 200, &format!("etape {command} hoard.ml"));
        assert!(text.starts_with("before error[runtime]: out of memory: "), "{command}: {text}");
        assert!(text.contains("`ulimit -v`") && !text.contains("--heap"), "{command}: {text}");
        assert_eq!(code, Some(2), "{command}");
    }
    let (_, text) = capped(&shell, 200, "etape eval hoard.ml --message-format json");
    assert!(text.starts_with(r#"before {"severity":"error","phase":"runtime""#), "{text}");
    let (_, text) = capped(&shell, 200, "etape run hoard.ml --heap 8M");
    assert!(text.contains("heap exhausted: the limit is 8 MiB"), "{text}");
}

#[test]
fn an_endless_recursion_is_an_error() {
    let shell = Shell::with_examples();
    shell.write("deep.imp", b"(procedure down(n : int) = (down(n); print(n))); down(0)");
    for (command, cause) in [("run", "the system has memory for only"), ("eval", "out of memory")] {
        let (code, text) = capped(&shell, 200, &format!("etape {command} deep.imp"));
        assert!(text.contains(cause), "{command}: {text}");
        assert_eq!(code, Some(2), "{command}");
    }
}

#[test]
fn a_long_source_needs_no_long_stack() {
    let shell = Shell::with_examples();
    shell.write("long.expr", ("(* a remark *)\n".repeat(100_000) + "1").as_bytes());
    assert_eq!(capped(&shell, 128, "etape run long.expr"), (Some(0), "1\n".to_owned()));
}

#[test]
fn a_stage_file_cannot_ask_for_more_than_it_holds() {
    // The name of the source claims a thousand million bytes.
    let digits = "8945544150450d0a010001000600000000000000b35d8a58c95a8803fc00ca9a3b78";
    let byte = |at: usize| u8::from_str_radix(&digits[2 * at..2 * at + 2], 16).unwrap();
    let shell = Shell::with_examples();
    shell.write("p.ast", &(0..digits.len() / 2).map(byte).collect::<Vec<_>>());
    let (code, text) = capped(&shell, 128, "etape show p.ast");
    assert!(text.contains("is damaged: its content cannot be decoded"), "{text}");
    assert_eq!(code, Some(1));
}

#[test]
fn the_evaluator_overflows_javas_stack_before_four_gibibytes() {
    let program = "class Deep {
        static int down(int n) { return down(n + 1) + 1; }
        public static void main(String[] arguments) {
            try { down(0); } catch (StackOverflowError error) { System.out.print(\"caught\"); }
        }
    }";
    let shell = Shell::with_examples();
    shell.write("Deep.java", program.as_bytes());
    assert_eq!(capped(&shell, 4096, "etape eval Deep.java"), (Some(0), "caught".to_owned()));
}
