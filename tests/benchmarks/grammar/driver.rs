//! Parses the file named first. With a second argument, prints the digest of its tree.

mod syntax;

use syntax::{Flow, Node, TokenId, Tree, Visitor};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let text = std::fs::read_to_string(&arguments[1])?;
    let tree = std::hint::black_box(syntax::parse(&text)?);
    if arguments.len() > 2 {
        let mut digest = Digest(0);
        tree.walk(tree.root(), &mut digest);
        println!("{}", digest.0);
    }
    // The peers do not free their trees either.
    std::process::exit(0)
}

/// Of the shape of a tree, and of the place and the length of each token.
struct Digest(u32);

impl Digest {
    fn mix(&mut self, value: u32) {
        self.0 = self.0.wrapping_mul(31).wrapping_add(value);
    }
}

impl Visitor for Digest {
    fn enter(&mut self, _: &Tree<'_>, _: Node) -> Flow {
        self.mix(1);
        Flow::Descend
    }

    fn leave(&mut self, _: &Tree<'_>, _: Node) {
        self.mix(2);
    }

    fn token(&mut self, tree: &Tree<'_>, id: TokenId) {
        self.mix(tree[id].position.line);
        self.mix(tree[id].position.column);
        self.mix(tree[id].text.len() as u32);
    }
}
