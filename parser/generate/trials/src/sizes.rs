//! Long inputs, on a test thread's small stack. Quadratic work would not end in any useful time.

use crate::lists::ast::{Chain, Top};
use crate::lists::{Id, Tree, Visitor, parse};

const MILLION: usize = 1_000_000;

#[test]
fn lists_grow_at_either_end() {
    for direction in ['<', '>'] {
        let text = format!("{direction}{}", "a".repeat(MILLION));
        let tree = parse(&text).unwrap();
        assert!(matches!(&tree[tree.root()], Top::List { item } if item.len() == MILLION));
    }
}

#[test]
fn a_chain_is_parsed_visited_printed_and_dropped() {
    struct Links(usize);
    impl Visitor for Links {
        fn leave_chain(&mut self, _: &Tree<'_>, _: Id<Chain>) {
            self.0 += 1;
        }
    }
    let text = "-".repeat(MILLION) + "1";
    let tree = parse(&text).unwrap().clone();
    let mut links = Links(0);
    tree.walk(tree.root(), &mut links);
    assert_eq!(links.0, MILLION + 1);
    assert!(format!("{tree:?}").ends_with(&")".repeat(MILLION + 2)));
}

#[test]
fn a_token_that_is_never_completed_is_not_read_again_and_again() {
    let count = 100_000;
    assert_eq!(crate::modes::Lexer::new(&"<".repeat(count)).flatten().count(), count);
}
