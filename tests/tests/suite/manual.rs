//! Every session that the manual shows is replayed: a block marked `console`, in which a line that
//! starts with `$ ` is a command and the lines up to the next are what it prints.

use std::io::Write;
use std::process::{Command, Stdio};

use etape_tests::{checkout, files_in};

/// `cat FILE` writes the file that it shows. `etape … < FILE` and `etape … > FILE` work as in a shell.
fn replay(page: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut replayed = String::new();
    for (index, block) in page.split("```").enumerate() {
        replayed += if index > 0 { "```" } else { "" };
        let Some(session) = block.strip_prefix("console").filter(|_| index % 2 == 1) else {
            replayed += block;
            continue;
        };
        replayed += "console\n";
        for step in session.split("\n$ ").skip(1) {
            let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
            let words: Vec<&str> = line
                .split('\'')
                .enumerate()
                .flat_map(
                    |(at, it)| if at % 2 == 1 { vec![it] } else { it.split_whitespace().collect() },
                )
                .collect();
            let printed = match words[..] {
                ["cat", file] => {
                    let text = shown.trim_end().to_owned() + "\n";
                    std::fs::write(folder.path().join(file), &text).map(|()| text).unwrap()
                }
                ["etape", ref arguments @ .., "<", file] => {
                    run(arguments, folder.path(), &std::fs::read(folder.path().join(file)).unwrap())
                }
                ["etape", ref arguments @ .., ">", file] => {
                    std::fs::write(folder.path().join(file), run(arguments, folder.path(), b""))
                        .map(|()| String::new())
                        .unwrap()
                }
                ["etape", ref arguments @ ..] => run(arguments, folder.path(), b""),
                _ => panic!("cannot replay `{line}`"),
            };
            replayed += &format!("$ {line}\n{printed}");
        }
    }
    replayed
}

fn run(arguments: &[&str], folder: &std::path::Path, input: &[u8]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_etape-under-test"));
    let in_checkout = |word: &&str| {
        if word.starts_with("examples/") { checkout(word).into_os_string() } else { word.into() }
    };
    command.args(arguments.iter().map(in_checkout)).current_dir(folder);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    String::from_utf8([output.stdout, output.stderr].concat())
        .unwrap()
        .replace(&*checkout("").to_string_lossy(), "")
}

/// `INSTA_UPDATE=always` rewrites the pages, as it does the snapshots.
#[test]
fn the_manual_shows_what_etape_prints() {
    for file in files_in("docs").into_iter().filter(|it| it.extension() == Some("md".as_ref())) {
        let page = std::fs::read_to_string(&file).unwrap();
        let replayed = replay(&page);
        if replayed != page && std::env::var("INSTA_UPDATE").is_ok_and(|it| it == "always") {
            std::fs::write(&file, replayed).unwrap();
        } else {
            assert_eq!(replayed, page, "{file:?}");
        }
    }
}
