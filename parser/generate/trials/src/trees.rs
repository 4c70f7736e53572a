//! The typed tree and its walks.

use crate::lists::ast::{Item, Top};
use crate::lists::{Flow, Id, Node, TokenId, Tree, Visitor, parse};

/// Notes what it meets, and gives `at_item` on entering an item.
struct Trace {
    at_item: Flow,
    text: String,
}

impl Visitor for Trace {
    fn enter_item(&mut self, _: &Tree<'_>, _: Id<Item>) -> Flow {
        self.text += "(";
        self.at_item
    }

    fn leave_item(&mut self, _: &Tree<'_>, _: Id<Item>) {
        self.text += ")";
    }

    fn leave(&mut self, tree: &Tree<'_>, node: Node) {
        self.text += tree.view(node).production;
    }

    fn token(&mut self, tree: &Tree<'_>, id: TokenId) {
        self.text += &tree[id].text;
    }
}

#[test]
fn walks() {
    let tree = parse("< a1 b").unwrap();
    let traces = |at_item| {
        let [mut forward, mut reversed] = [(); 2].map(|()| Trace { at_item, text: String::new() });
        tree.walk(tree.root(), &mut forward);
        tree.walk_reversed(tree.root(), &mut reversed);
        [forward.text, reversed.text]
    };
    assert_eq!(traces(Flow::Descend), ["(a1)(b)top", "(b)(1a)top"]);
    assert_eq!(traces(Flow::Skip), ["()()top", "()()top"]);
    assert_eq!(traces(Flow::Stop), ["(", "("]);
}

#[test]
fn nodes_are_read_and_changed_through_their_ids() {
    let mut tree = parse("< a1 b").unwrap();
    let root = tree.root();
    let Top::List { item: items } = &mut tree[root] else { panic!("{tree:?}") };
    items.reverse();
    let first = items[0];
    let Item::Item { letter, digit: None } = tree[first] else { panic!("{tree:?}") };
    tree[letter].text = "z".into();
    let expected = r#"top.list([item(letter "z" 1:6, null), item(letter "a" 1:3, digit "1" 1:4)])"#;
    assert_eq!(format!("{tree:?}"), expected);
}

#[test]
fn names_that_are_taken_get_a_suffix() {
    use crate::names::ast::{Option_, Root};
    use crate::names::{TokenKind, parse};

    let tree = parse("sccu").unwrap();
    let Root::Self_ { option, result: None, .. } = tree[tree.root()] else { panic!("{tree:?}") };
    let Option_::ABC { self_, self3, crate_, .. } = tree[option] else { panic!("{tree:?}") };
    assert_eq!([self_, self3, crate_].map(|id| tree[id].position.column), [1, 2, 3]);
    let kinds = [TokenKind::X1, TokenKind::X1_, TokenKind::X13, TokenKind::EndOfInput_];
    assert_eq!(kinds.map(TokenKind::name), ["x_1", "x1", "x__1", "end_of_input"]);
}
