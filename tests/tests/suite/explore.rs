//! What `etape explore` puts in a page. `tests/browser/` tests how the page behaves.

use serde_json::{Value, json};

use crate::shell::Shell;

fn part(page: &[u8], name: &str) -> Option<Value> {
    let page = std::str::from_utf8(page).unwrap();
    let (_, rest) = page.split_once(&format!("id=\"data-{name}\">"))?;
    Some(serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap())
}

fn page_of(name: &str, text: &str, options: &str) -> Vec<u8> {
    let mut shell = Shell::with_files(&[(name, text)]);
    let printed = shell.etape(format!("explore {name} -o p.html {options}").trim());
    assert!(printed.starts_with("wrote p.html"), "{printed}");
    shell.read("p.html")
}

#[test]
fn the_stages_are_the_json_of_the_commands() {
    let mut shell = Shell::with_files(&[("p.lam", "let twice = \\f. \\x. f (f x) in twice")]);
    shell.etape("explore p.lam");
    let page = shell.read("p.html");
    for (name, command) in
        [("tokens", "lex"), ("ast", "parse"), ("tast", "check"), ("bc", "compile")]
    {
        let printed = shell.etape(&format!("{command} -O0 p.lam --format json"));
        assert_eq!(part(&page, name), Some(serde_json::from_str(&printed).unwrap()));
    }
}

#[test]
fn the_source_stays_text() {
    let text = "let () = print_string \"</script><!-- @@script@@ '\\\"\"";
    let page = page_of("p.ml", text, "");
    assert_eq!(part(&page, "source").unwrap()["text"], text);
    assert!(!String::from_utf8(page).unwrap().contains("<!--"));
}

#[test]
fn a_refused_program_keeps_the_stages_that_succeeded() {
    let page = page_of("p.expr", "1 + true", "");
    assert!(part(&page, "ast").is_some() && part(&page, "tast").is_none());
    assert_eq!(part(&page, "source").unwrap()["diagnostics"][0]["column"], 5);
}

#[test]
fn an_endless_run_is_cut() {
    let page = page_of("p.ml", "let () = while true do print_char 'x' done", "--fuel 100000");
    let run = part(&page, "run").unwrap();
    assert_eq!((&run["is_cut"], run["steps"].as_array().unwrap().len()), (&json!(true), 2000));
    assert_eq!(part(&page, "comparison").unwrap()["cut_after"], 100_000);
    assert_eq!(part(&page, "source").unwrap()["diagnostics"], json!([]));
}

#[test]
fn every_collector_gets_a_heap_with_the_program_s_garbage() {
    let text = "let r = ref (1, 2)\nlet () = r := (3, 4); print_int (fst !r)";
    let collections = part(&page_of("p.ml", text, ""), "collections").unwrap();
    let script = "1: \"1\" \"2\"\n2: 3\n3: \"3\" \"4\"\nroot r1 = 2\ncollect\n";
    assert_eq!(collections["script"], script);
    assert_eq!(collections["traces"].as_array().unwrap().len(), 8);
}

#[test]
fn only_a_page_is_overwritten() {
    let mut shell = Shell::with_files(&[("p.expr", "1 +"), ("mine.html", "<p>mine</p>")]);
    shell.etape(
        "explore p.expr
         explore p.expr
         explore p.expr -o mine.html
         explore p.expr -o p.expr",
    );
    assert_eq!(shell.read("mine.html"), b"<p>mine</p>");
    insta::assert_snapshot!(shell.record);
}
