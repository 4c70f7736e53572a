//! What the commands show of an elaborated program: the user's own code, and the prelude on request.

use serde_json::Value;

use crate::shell::Shell;

const MAIN: &str = "\
class Main {
    public static void main(String[] arguments) {
        lib.Cell cell = new lib.Cell();
        cell.name = \"pen\";
        cell.sizes = new int[] { 7, 8 };
        cell.read();
    }
}";

const CELL: &str = "\
package lib;
public class Cell {
    public String name;
    public int[] sizes;
    public int read() { return Integer.parseInt(name); }
}";

fn two_files() -> Shell {
    Shell::with_files(&[("src/Main.java", MAIN), ("src/lib/Cell.java", CELL)])
}

#[test]
fn each_stage_resumes_without_the_sources_and_names_the_right_file() {
    let mut shell = two_files();
    let from_source = shell.etape("types src/Main.java\nrun src/Main.java");
    insta::assert_snapshot!(shell.record.replace('\\', "/"));
    shell.etape("build src/Main.java --out-dir .");
    std::fs::remove_dir_all(shell.path().join("src")).unwrap();
    for stage in ["tokens", "ast", "tast", "bc"] {
        assert_eq!(shell.etape(&format!("run Main.{stage}")), from_source);
    }
    assert_eq!(shell.etape("run Main.bc --machine stack"), from_source);
}

#[test]
fn the_prelude_shows_only_on_request() {
    let mut shell = two_files();
    shell.etape("build src/Main.java --out-dir .");
    for (command, inside_prelude) in [
        ("show Main.tast --kernel", "Name Numerals.whole"),
        ("show Main.bc", "segment Numerals.whole"),
        ("emit Main.bc --target engine", "Numerals.whole:"),
        ("emit Main.bc --target three-address", "Numerals.whole("),
        ("run Main.bc --trace", "(Numerals.whole, "),
    ] {
        let own = shell.etape(command);
        assert!(own.contains("Cell") && !own.contains(inside_prelude), "{command}: {own}");
        assert!(shell.etape(&format!("{command} --library")).contains(inside_prelude), "{command}");
    }
}

#[test]
fn a_listing_with_its_library_assembles() {
    let mut shell = two_files();
    let listing = shell.etape("compile src/Main.java --library");
    shell.write("Main.asm", listing.as_bytes());
    assert_eq!(shell.etape("compile src/Main.java -o Main.bc\ndiff Main.asm Main.bc"), "");
    assert!(
        shell.etape("run Main.asm").contains("NumberFormatException: For input string: \"pen\"")
    );
}

#[test]
fn the_arguments_go_to_main() {
    let program = "class A { public static void main(String[] all) { System.out.print(all[1]); } }";
    assert_eq!(Shell::with_files(&[("A.java", program)]).etape("run A.java -- one two"), "two");
}

#[test]
fn a_tree_in_json_names_its_files() {
    let text = two_files().etape("parse src/Main.java --format json");
    let tree: Value = serde_json::from_str(&text.replace("\\\\", "/")).unwrap();
    assert_eq!(tree["files"], serde_json::json!(["src/Main.java", "src/lib/Cell.java"]));
    assert_eq!(tree["tree"]["children"].as_array().unwrap().len(), 2);
}

#[test]
fn the_page_draws_the_objects_that_the_program_made() {
    let page = two_files().etape("explore src/Main.java -o -");
    let data = page.split("id=\"data-run\">").nth(1).unwrap().split("</script>").next().unwrap();
    let run: Value = serde_json::from_str(data).unwrap();
    let last = run["steps"].as_array().unwrap().last().unwrap();
    let picture = run["heaps"][last["heap"].as_u64().unwrap() as usize].as_str().unwrap();
    for shown in ["Cell", "pen", "int[]", "7 │ 8"] {
        assert!(picture.contains(shown), "{shown}: {picture}");
    }
    for hidden in ["Present", "char[]", "Prelude.literals"] {
        assert!(!picture.contains(hidden) && !last.to_string().contains(hidden), "{hidden}");
    }
}
