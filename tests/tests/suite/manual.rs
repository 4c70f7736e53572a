//! Every command that the manual and `--help` show is run.
//!
//! In a block marked `console`, a line that starts with `$ ` is a command, and the lines up to the
//! next are what it prints. `cat FILE` writes the file that it shows.

use std::path::Path;

use etape_tests::{checkout, files_in};

use crate::shell::{Shell, printed};

/// `other` hears of each other block, by its language, and may write it to a file.
/// `INSTA_UPDATE=always` rewrites the page, as it does the snapshots.
fn assert_shows_what_etape_prints(file: &Path, mut other: impl FnMut(&str, &str, &Shell)) {
    let (page, shell) = (std::fs::read_to_string(file).unwrap(), Shell::with_examples());
    let mut pieces: Vec<String> = page.split("```").map(str::to_owned).collect();
    for block in pieces.iter_mut().skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("console", session) => *block = format!("console\n{}", replay(session, &shell)),
            (language, text) => {
                let is_command =
                    |line: &str| line.starts_with("etape ") || line.contains("| etape ");
                assert!(
                    !text.lines().any(is_command),
                    "{file:?} must mark this `console`:\n{text}"
                );
                other(language, text, &shell);
            }
        }
    }
    let replayed = pieces.join("```");
    if replayed != page && std::env::var("INSTA_UPDATE").is_ok_and(|it| it == "always") {
        std::fs::write(file, replayed).unwrap();
    } else {
        assert_eq!(replayed, page, "{file:?}");
    }
}

fn replay(session: &str, shell: &Shell) -> String {
    let mut replayed = String::new();
    for step in format!("\n{session}").split("\n$ ").skip(1) {
        let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
        let mut text = match line.strip_prefix("cat ") {
            Some(file) => {
                shell.write(file, format!("{}\n", shown.trim_end()).as_bytes());
                shown.trim_end().to_owned()
            }
            None => printed(&shell.script(line)),
        };
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        replayed += &format!("$ {line}\n{text}");
    }
    replayed
}

fn pages() -> impl Iterator<Item = std::path::PathBuf> {
    let pages = files_in("docs").into_iter().filter(|it| it.extension() == Some("md".as_ref()));
    pages.chain([checkout("README.md")])
}

#[test]
fn the_manual_shows_what_etape_prints() {
    for page in pages().filter(|page| !page.ends_with("new-language.md")) {
        assert_shows_what_etape_prints(&page, |_, _, _| ());
    }
}

#[test]
fn the_tutorial_works_as_written() {
    let mut grammar = String::new();
    assert_shows_what_etape_prints(&checkout("docs/new-language.md"), |_, text, shell| {
        let mut parts = text.split("// Add to ");
        grammar += parts.next().unwrap();
        for part in parts {
            let (target, addition) = part.split_once(":\n").unwrap();
            let end = match target {
                "Productions" => grammar.find("\nRules").unwrap(),
                "Rules" => grammar.find("\nPrelude").or(grammar.find("\nAbstract")).unwrap(),
                production => {
                    let start = grammar.find(&format!("\n  {production} ")).unwrap();
                    start + grammar[start..].find(";\n").unwrap()
                }
            };
            grammar.insert_str(end, addition);
        }
        shell.write("sprout.sablecc", grammar.as_bytes());
    });
    assert!(grammar.contains("type.record"));
}

#[test]
fn every_node_and_every_rule_has_a_row() {
    let page = std::fs::read_to_string(checkout("docs/surface.md")).unwrap();
    for kind in etape_surface::schema::KINDS {
        let heading = format!("`{}`\n", kind.production);
        let section = page.split("\n## ").find(|section| section.starts_with(&heading));
        let name = if kind.alternative.is_empty() { kind.production } else { kind.alternative };
        let (_, row) = section.unwrap().split_once(&format!("\n| `{name}(")).expect(name);
        let children = row.split_once(")`").unwrap().0;
        let marks = children.split(", ").filter(|child| !child.is_empty()).map(|child| {
            if child.starts_with('[') {
                "*"
            } else if child.ends_with('?') {
                "?"
            } else {
                ""
            }
        });
        assert!(marks.eq(kind.elements.iter().map(|element| element.count)), "{}", kind.name());
    }
    let page = std::fs::read_to_string(checkout("docs/rules.md")).unwrap();
    for rule in etape_surface::Rules::NAMES {
        assert!(["`", " ="].iter().any(|end| page.contains(&format!("| `{rule}{end}"))), "{rule}");
    }
}

#[test]
fn links_lead_somewhere_and_the_readme_lists_every_page() {
    let readme = std::fs::read_to_string(checkout("README.md")).unwrap();
    for page in pages() {
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("(docs/{name})")), "{name}");
        let text = std::fs::read_to_string(&page).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (path, section) = link.split_once('#').unwrap_or((link, ""));
            let target = page.with_file_name(if path.is_empty() { name } else { path });
            assert!(target.exists(), "{name}: {link}");
            let is_section = |line: &str| {
                let title = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
                line.starts_with('#') && title == section
            };
            let has_section = || std::fs::read_to_string(&target).unwrap().lines().any(is_section);
            assert!(section.is_empty() || has_section(), "{name}: {link}");
        }
    }
}

/// In the order of the help, since one example makes the files of the next.
#[test]
fn the_help_of_each_command_has_an_example_that_works() {
    let (shell, mut pending, mut count) = (Shell::with_examples(), vec!["etape".to_owned()], 0);
    let reference = std::fs::read_to_string(checkout("docs/commands.md")).unwrap();
    while let Some(command) = pending.pop() {
        let help = printed(&shell.script(&format!("{command} -h")));
        let example = help.lines().find_map(|line| line.strip_prefix("Example: ")).expect(&command);
        assert!(example.contains(&command), "{command}: {example}");
        assert!(reference.contains(command.rsplit(' ').next().unwrap()), "{command}");
        let output = shell.script(example);
        let differs = command.ends_with("diff") || command.ends_with("grammar compare");
        assert_eq!(output.status.code(), Some(differs.into()), "{example}: {}", printed(&output));
        assert!(output.stderr.is_empty(), "{example}: {}", printed(&output));

        let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
        let names: Vec<&str> = listed.map_while(|line| line.split_whitespace().next()).collect();
        let inner = names.into_iter().rev().filter(|name| *name != "help");
        pending.extend(inner.map(|name| format!("{command} {name}")));
        count += 1;
    }
    let pages = std::fs::read_dir(shell.path().join("man1")).unwrap().count();
    assert_eq!((pages, count > 30), (count, true));
    let page = String::from_utf8(shell.read("man1/etape-gc-trace.1")).unwrap();
    assert!(page.is_ascii() && page.contains(".SH EXAMPLE") && page.contains("mark\\-sweep"));
}

#[test]
fn each_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = Shell::with_files(&[]).etape(&format!("completions {shell}"));
        assert!(script.contains("gc-stress") && script.contains("analyze"), "{shell}");
    }
}
