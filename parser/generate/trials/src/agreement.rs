//! A generated parser gives the tree that `Tables::parse` gives, or fails at the same place.

use etape_grammar::{Child, EndOfInput, ParseOptions, Tables};
use etape_lexer::{LineIndex, Source};

/// Compares the two on `$samples`, which must parse, and on all texts of a few `$pieces`.
macro_rules! agree {
    ($name:ident, $pieces:expr, $length:expr, $samples:expr) => {
        #[test]
        fn $name() {
            let grammar = include_str!(concat!("../grammars/", stringify!($name), ".sablecc"));
            let tables = etape_grammar::compile(&Source::new("grammar", grammar)).0.unwrap();
            let generated = |text: &str| {
                let tree = crate::$name::parse(text);
                tree.map(|tree| format!("{tree:?}")).map_err(|error| error.position.offset)
            };
            for text in $samples {
                assert_eq!(generated(text), Ok(interpreted(&tables, text).unwrap()), "{text:?}");
            }
            for text in texts(&$pieces, $length) {
                let ours = generated(&text);
                let theirs = interpreted(&tables, &text);
                match (ours, theirs) {
                    (Err(offset), Err(places)) => assert!(places.contains(&offset), "{text:?}"),
                    (ours, theirs) => assert_eq!(ours.ok(), theirs.ok(), "{text:?}"),
                }
            }
        }
    };
}

agree!(bare, ["a"], 1, [""]);
agree!(core, ["1", "a", "+", " "], 4, ["12 + ab + 3"]);
agree!(
    lists,
    ["<", ">", "=", "!", "-", ".", "a", "1"],
    4,
    ["< a b2 c d4", "> a1\r\nb\rc3\n d", "= a1 b c3 d e5 !", "---7", ". a ..."]
);
agree!(
    modes,
    ["/*", "*/", "\"", "a", "é", "(", "$", "{|", "|}", "<", ">", "\r", "\n"],
    3,
    ["/* a /* 😀 */\n*/ f( $x \"é\r\n\" {id| |} |id} <a\n> < \\\u{202e} é a"]
);
agree!(
    names,
    ["s", "t", "b", "c", "e", "u", "1", "2"],
    3,
    ["12345", "u21", "u22", "sccubetbtcc12", "tettcbtt", "tc2"]
);

/// Every text of up to `length` pieces.
fn texts(pieces: &[&str], length: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    if length > 0 {
        for rest in self::texts(pieces, length - 1) {
            texts.extend(pieces.iter().map(|piece| format!("{piece}{rest}")));
        }
    }
    texts
}

/// The tree in the form of a generated tree's `Debug`, or the offsets of the errors. There can be
/// several, because the tables scan the whole text before they parse.
fn interpreted(tables: &Tables, text: &str) -> Result<String, Vec<u32>> {
    let (tokens, mut errors) = tables.scan(text);
    let mut options = ParseOptions::default();
    options.end = EndOfInput::EndOfText;
    match tables.parse_with(text, &tokens, options) {
        Ok(tree) if errors.is_empty() => return Ok(show(tables, text, Child::Node(tree.root()))),
        Ok(_) => {}
        Err(error) => errors.push(error.diagnostic),
    }
    Err(errors.iter().map(|error| error.span().unwrap().start).collect())
}

fn show(tables: &Tables, text: &str, child: Child<'_>) -> String {
    let all = |children: &mut dyn Iterator<Item = Child<'_>>| {
        children.map(|child| show(tables, text, child)).collect::<Vec<_>>().join(", ")
    };
    match child {
        Child::Null => "null".into(),
        Child::Token(token) => {
            let position = LineIndex::new(text).position(token.span.start);
            format!("{} {:?} {position}", tables.token_name(token.kind), &text[token.span.range()])
        }
        Child::List(list) => format!("[{}]", all(&mut list.iter())),
        Child::Node(node) => {
            let (production, alternative) = tables.node_name(node.kind());
            let suffix = alternative.map(|name| format!(".{name}")).unwrap_or_default();
            format!("{production}{suffix}({})", all(&mut node.children()))
        }
    }
}
