//! Saving and loading changes nothing, and no damage gets past the loader.

use etape::{Compilation, DiffOptions, Phase, RunOptions, Stage};
use etape_tests::fuzz::resealed;
use etape_tests::{files_in, program, read_program, run};

fn advance(compilation: Compilation, stage: Stage) -> Compilation {
    compilation.advance(stage, &Default::default(), &mut Vec::new()).unwrap()
}

fn samples() -> impl Iterator<Item = Compilation> {
    files_in("tests/programs/stages").into_iter().map(|file| read_program(&file))
}

fn complaint(bytes: &[u8]) -> String {
    let failure = Compilation::from_bytes("p", bytes).unwrap_err();
    assert_eq!(failure.diagnostics[0].phase, Phase::File);
    failure.diagnostics[0].message.clone()
}

#[test]
fn resuming_gives_the_same_bytes_and_output() {
    for sample in samples() {
        let mut resumed = sample.clone();
        for &stage in Stage::ALL {
            let bytes = advance(resumed, stage).to_bytes().unwrap();
            assert_eq!(bytes, advance(sample.clone(), stage).to_bytes().unwrap());
            resumed = Compilation::from_bytes("p", &bytes).unwrap();
            assert_eq!(run(resumed.clone()), run(sample.clone()));
            let json: serde_json::Value =
                serde_json::from_str(&resumed.json(Default::default()).unwrap()).unwrap();
            assert_eq!(json["stage"], stage.extension());
        }
    }
}

#[test]
fn each_kind_of_damage_is_named() {
    let whole = advance(program("p.expr", "1 + 2"), Stage::Compile).to_bytes().unwrap();
    for at in 0..whole.len() {
        assert!(complaint(&whole[..at]).contains("is truncated"), "cut at {at}");
        let mut flipped = whole.clone();
        flipped[at] ^= 0x10;
        assert!(complaint(&flipped).contains("is damaged"), "flip at {at}");
    }
    let mut newer = whole.clone();
    newer[10] = u8::MAX;
    assert!(complaint(&resealed(newer)).contains("comes from a newer etape"));
    assert!(complaint(b"let x = 1 in x").contains("is not a stage file"));
}

#[test]
fn an_edited_file_is_refused_or_runs_safely() {
    let mut options = RunOptions::default();
    (options.fuel, options.heap.stress, options.stack_limit) = (Some(2_000), true, 1 << 16);
    let (mut refused, mut ran) = (0, 0);
    for (sample, stage) in
        samples().flat_map(|sample| Stage::ALL.iter().map(move |&stage| (sample.clone(), stage)))
    {
        // These files hold a grammar or a large prelude, which takes long to load.
        let is_slow =
            [".java", ".tig", ".pl0"].iter().any(|end| sample.source().name.ends_with(end));
        let tries = if is_slow { 20 } else { 700 };
        let whole = advance(sample, stage).to_bytes().unwrap();
        // The typed tree of an ML program holds the library, so only some of its bytes are tried.
        for (at, change) in
            (28..whole.len()).step_by(1 + whole.len() / tries).flat_map(|at| [(at, 1), (at, 255)])
        {
            let mut edited = whole.clone();
            edited[at] = edited[at].wrapping_add(change);
            let loaded = Compilation::from_bytes("p", &resealed(edited));
            let compiled = loaded.and_then(|loaded| {
                assert!(
                    !loaded.text(with_positions()).is_empty()
                        && loaded.json(Default::default()).is_ok()
                );
                loaded.advance(Stage::Compile, &Default::default(), &mut Vec::new())
            });
            match compiled
                .and_then(|compiled| compiled.run(&options, etape::Host::new(&mut Vec::new())))
            {
                Ok(_) => ran += 1,
                Err(failure) => refused += usize::from(!failure.to_string().is_empty()),
            }
        }
    }
    assert!(refused > 1000 && ran > 1000, "{refused} refused, {ran} ran");
}

#[test]
fn a_diff_shows_what_changed_and_nothing_else() {
    let old = "let a = ref 1; let b = ref 2;\n(while !a < 9 do a := !a + !b);\nprint(!a)";
    let moved =
        "(* moved *) let a = ref 1;\nlet b = ref 2; (while !a < 9 do a := !a + !b); print(!a)";
    let new = old.replace("!a + !b", "!a * !b + 1");
    let mut text = format!("{old}\n---- against\n{new}\n");
    for &stage in Stage::ALL {
        let [old, moved, new] =
            [old, moved, &new].map(|text| advance(program("p.imp", text), stage));
        let mut options = DiffOptions::default();
        assert_eq!(old.diff(&moved, options), "");
        text += &format!("---- {}\n{}", stage.command(), old.diff(&new, options));
        options.positions = true;
        assert_ne!(old.diff(&moved, options), "");
    }
    insta::assert_snapshot!(text);
}

fn with_positions() -> etape::ViewOptions {
    let mut options = etape::ViewOptions::default();
    options.positions = true;
    options
}
