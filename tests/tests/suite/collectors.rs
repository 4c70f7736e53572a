//! The collectors, as a user swaps, watches and compares them.

use etape::CollectorKind;
use etape_tests::{checkout, files_in};
use serde_json::Value;

use crate::shell::Shell;

fn shell_with(heap: &str) -> Shell {
    Shell::with_files(&[(
        "h",
        &std::fs::read_to_string(checkout(&format!("examples/heaps/{heap}.heap"))).unwrap(),
    )])
}

#[test]
fn the_examples_of_the_course() {
    let examples = [
        ("copying", "copying"),
        ("compaction", "mark-compact"),
        ("cycle", "refcount"),
        ("generations", "generational"),
    ];
    let record = examples.map(|(heap, collector)| {
        let mut shell = shell_with(heap);
        shell.etape(&format!("gc trace h --gc {collector}"));
        shell.record
    });
    insta::assert_snapshot!(record.join("\n"));
}

#[test]
fn the_walk_with_pointer_reversal_is_the_course_s() {
    let trace: Value = serde_json::from_str(
        &shell_with("reversal").etape("gc trace h --gc pointer-reversal --format json"),
    )
    .unwrap();
    let values = |name: &str| {
        let pointers = trace["steps"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|step| step["pointers"].as_array().unwrap());
        let mut values: Vec<&str> = pointers
            .filter(|it| it["name"] == name)
            .map(|it| it["value"].as_str().unwrap())
            .collect();
        values.dedup();
        values.join(" ")
    };
    assert_eq!(values("current"), "1 2 3 2 4 2 1 nil");
    assert_eq!(values("next"), "nil 2 3 2 1 3 4 3 1 4 2 4 1");
    assert_eq!(values("pred"), "nil 1 2 1 2 1 nil");
}

#[test]
fn every_collector_traces_every_heap_and_only_two_leak() {
    for file in files_in("examples/heaps") {
        let mut shell = shell_with(file.file_stem().unwrap().to_str().unwrap());
        for collector in CollectorKind::ALL {
            let text = shell.etape(&format!("gc trace h --gc {collector}"));
            assert!(
                text.contains(". the end") && !text.contains("error"),
                "{file:?} {collector}: {text}"
            );
            assert!(
                !(collector.facts().frees_all_garbage && text.contains("leaked")),
                "{file:?} {collector}: {text}"
            );
        }
    }
}

#[test]
fn a_wrong_heap_is_refused() {
    let mut shell = Shell::with_files(&[]);
    for text in [
        "a: b",
        "a: nil\na.f2 := a",
        "a:\nr := a",
        "a:\na:",
        "addresses words\n1: nil\n2: nil",
        "a: nil\ncollect\na.f1 := nil",
        "a -> b",
    ] {
        shell.write("h", text.as_bytes());
        shell.etape("gc trace h --gc mark-sweep");
    }
    insta::assert_snapshot!(shell.record);
}

#[test]
fn a_comparison_shows_who_leaks() {
    let cycles = "type t = { mutable next : t option }
        let () = for _ = 1 to 100_000 do let a = { next = None } in a.next <- Some a done; print_int 1";
    let mut shell = Shell::with_files(&[("p.ml", cycles)]);
    let report: Value =
        serde_json::from_str(&shell.etape("gc compare p.ml --heap 2M --format json")).unwrap();
    let rows = report["collectors"].as_array().unwrap();
    let short: Vec<&Value> =
        rows.iter().filter(|it| it["result"] != "same").map(|it| &it["collector"]).collect();
    assert_eq!(short, ["none", "refcount"]);
    assert!(rows.iter().all(|it| it["peak"].as_u64().unwrap() <= 2 << 20));

    let figures: Value =
        serde_json::from_str(&shell.etape("run p.ml --gc refcount --gc-stats=json")[1..]).unwrap();
    assert_eq!(figures["leaked"], 100_000 * 32);
    assert!(
        shell.etape("run p.ml --nursery 1M --gc-log").contains("collection=3 full=false size=1048")
    );
}

#[test]
fn ml_programs_run_under_every_collector() {
    let chosen = ["containers.ml", "sorting.ml", "avl_tree.ml", "union_find.ml"];
    for file in crate::ml::programs().filter(|file| chosen.iter().any(|name| file.ends_with(name)))
    {
        for collector in CollectorKind::ALL {
            crate::ml::assert_prints_as_ocaml(
                &file,
                &["run", "--gc", collector.name(), "--nursery", "2K"],
            );
        }
    }
}

/// Counting down before counting up would free `b`.
#[test]
fn a_field_can_be_stored_in_itself() {
    let mut shell =
        Shell::with_files(&[("h", "a: b\nb: nil\nroot r = a\na.f1 := a.f1\nr := r.f1")]);
    shell.etape("gc trace h --gc refcount");
    insta::assert_snapshot!(shell.record);
}

#[test]
fn no_collector_means_no_collection() {
    let program = "let rec hoard all = hoard (0 :: all);; Gc.compact (); hoard []";
    let shell = Shell::with_files(&[("p.ml", program)]);
    let output = shell.command("gc compare p.ml --heap 1M --format json").output().unwrap();
    let figures: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let none = &figures["collectors"][0];
    assert_eq!((&none["collector"], &none["result"]), (&"none".into(), &"out of heap".into()));
    assert_eq!((&none["collections"], &none["longest_pause"]), (&0.into(), &0.0.into()));
}
