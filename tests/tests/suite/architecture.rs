//! The crates depend on each other as the manual says.

use std::collections::BTreeSet;
use std::fs::read_to_string;

use etape_tests::checkout;

#[test]
fn the_table_of_crates_is_true() {
    let workspace = read_to_string(checkout("Cargo.toml")).unwrap();
    let folders: Vec<(&str, &str)> = (workspace.lines())
        .filter_map(|line| line.split_once(" = { path = \""))
        .map(|(name, rest)| (name, rest.split('"').next().unwrap()))
        .collect();
    let page = read_to_string(checkout("docs/architecture.md")).unwrap();
    for &(_, folder) in folders.iter().filter(|it| it.1 != "driver") {
        let row =
            page.lines().find(|row| row.starts_with(&format!("| `{folder}` |"))).expect(folder);
        let said: BTreeSet<_> =
            row.split('|').nth(3).unwrap().split('`').skip(1).step_by(2).collect();
        let manifest = read_to_string(checkout(folder).join("Cargo.toml")).unwrap();
        let section =
            manifest.split("\n[").find(|it| it.starts_with("dependencies]")).unwrap_or("");
        let used = folders.iter().filter(|it| section.contains(&format!("\n{}.workspace", it.0)));
        assert_eq!(used.map(|it| it.1).collect::<BTreeSet<_>>(), said, "{folder}");
    }
    assert!(folders.len() > 15);
}
