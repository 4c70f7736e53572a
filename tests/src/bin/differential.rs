//! Runs random programs on every executor: `differential FIRST_SEED COUNT [--ocaml]`.
//!
//! With `--ocaml`, all are in ML, and each is also run by the `ocaml` that is on the path.

use std::error::Error;
use std::process::{Command, ExitCode};

use etape_tests::differential::agreed_result;
use etape_tests::generate::{self, LANGUAGES};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [first, count, rest @ ..] = &arguments[..] else {
        return Err("usage: differential FIRST_SEED COUNT [--ocaml]".into());
    };
    let (first, count, with_ocaml) =
        (first.parse::<u64>()?, count.parse::<u64>()?, rest == ["--ocaml"]);
    let (mut skipped, mut failed) = (0, 0);
    for seed in first..first + count {
        let language = if with_ocaml { "ml" } else { LANGUAGES[seed as usize % LANGUAGES.len()] };
        let text = generate::program(language, seed);
        let fault = match agreed_result(etape_tests::program(&format!("random.{language}"), &text))
        {
            Ok(Some(ours)) if with_ocaml => Some(by_ocaml(&text)?)
                .filter(|it| *it != ours)
                .map(|theirs| format!("etape gives\n{ours}\nbut OCaml gives\n{theirs}")),
            Ok(result) => {
                skipped += u64::from(result.is_none());
                None
            }
            Err(difference) => Some(difference),
        };
        if let Some(fault) = fault {
            println!("==== seed {seed}, .{language}\n{text}\n----\n{fault}");
            failed += 1;
        }
    }
    println!("{count} programs: {failed} differ, {skipped} ran too long");
    Ok(ExitCode::from(u8::from(failed > 0)))
}

fn by_ocaml(text: &str) -> Result<String, Box<dyn Error>> {
    let file = tempfile::Builder::new().suffix(".ml").tempfile()?;
    std::fs::write(&file, text)?;
    let output = Command::new("ocaml").args(["-w", "-a"]).arg(file.path()).output()?;
    Ok(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
}
