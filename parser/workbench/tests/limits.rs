//! A limit that the unit tests cannot reach, since their smaller budget of steps ends first.

use etape_lexer::Source;
use etape_workbench::pushdown::Pushdown;

#[test]
fn a_search_for_a_run_ends() {
    let verdict = Pushdown::read("start p Z\np ε Z -> p Z Z")
        .and_then(|automaton| automaton.run(&Source::new("w", ""), None));
    assert!(verdict.is_err_and(|error| error.message.contains("200000 configurations")));
}
