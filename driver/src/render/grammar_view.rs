//! The tree that any grammar builds, as an outline and as JSON in SableCC's names.

use etape_draw::{Outline, Row, one_line};
use etape_grammar::{Child, Tables, Tree};
use etape_lexer::{LineIndex, Source};

use crate::render::view::token_json;

/// A tree with what is needed to name its parts.
pub(crate) struct Parsed<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) tree: Tree,
    pub(crate) source: &'a Source,
}

impl Parsed<'_> {
    /// Each part with its depth, parents first.
    fn walk(&self) -> impl Iterator<Item = (usize, Child<'_>)> {
        let mut pending = vec![(0, Child::Node(self.tree.root()))];
        std::iter::from_fn(move || {
            let (depth, part) = pending.pop()?;
            match part {
                Child::Node(node) => {
                    pending.extend(node.children().rev().map(|child| (depth + 1, child)))
                }
                Child::List(list) => {
                    pending.extend(list.iter().rev().map(|item| (depth + 1, item)))
                }
                Child::Null | Child::Token(_) => {}
            }
            Some((depth, part))
        })
    }

    /// Nodes and tokens; a list is neither.
    pub(crate) fn size(&self) -> usize {
        self.walk().filter(|(_, part)| matches!(part, Child::Node(_) | Child::Token(_))).count()
    }

    pub(crate) fn outline(&self, positions: bool) -> Outline {
        let lines = LineIndex::new(&self.source.text);
        let rows = self.walk().map(|(depth, part)| {
            let (kind, text, span) = match part {
                Child::Null => ("null".to_owned(), String::new(), None),
                Child::List(list) => (format!("list of {}", list.len()), String::new(), None),
                Child::Token(token) => {
                    let text = format!("\"{}\"", one_line(self.source.slice(token.span)));
                    (self.tables.token_name(token.kind).to_owned(), text, Some(token.span))
                }
                Child::Node(node) if self.tables.literal(node.kind()).is_some() => {
                    let text = one_line(self.tables.literal(node.kind()).unwrap_or_default());
                    ("literal token".to_owned(), format!("\"{text}\""), Some(node.span()))
                }
                Child::Node(node) => {
                    let (production, alternative) = self.tables.node_name(node.kind());
                    let kind = alternative
                        .map_or(production.to_owned(), |name| format!("{production}.{name}"));
                    (kind, String::new(), Some(node.span()))
                }
            };
            let place = span.filter(|_| positions).map(|span| {
                [span.start, span.end].map(|at| lines.position(at)).map(|at| (at.line, at.column))
            });
            Row { depth, kind, text, place, ..Row::default() }
        });
        Outline { rows: rows.collect() }
    }

    pub(crate) fn json(&self) -> String {
        let lines = LineIndex::new(&self.source.text);
        let mut out = String::new();
        let mut closers: Vec<&str> = Vec::new();
        for (depth, part) in self.walk() {
            out.extend(closers.drain(depth..).rev());
            if depth > 0 && !out.ends_with('[') {
                out.push(',');
            }
            match part {
                Child::Null => out.push_str("null"),
                Child::Token(token) => {
                    let kind = class_name("T", [self.tables.token_name(token.kind)]);
                    out.push_str(&token_json(&kind, token, self.source, &lines));
                }
                Child::Node(node) if self.tables.literal(node.kind()).is_some() => {
                    let text = self.tables.literal(node.kind());
                    out.push_str(&serde_json::json!({"literal": text}).to_string());
                }
                Child::List(_) => {
                    out.push('[');
                    closers.push("]");
                }
                Child::Node(node) => {
                    let (production, alternative) = self.tables.node_name(node.kind());
                    let kind = class_name("A", alternative.into_iter().chain([production]));
                    out.push_str(&format!("{{\"node\":\"{kind}\",\"children\":["));
                    closers.push("]}");
                }
            }
        }
        out.extend(closers.into_iter().rev());
        out
    }
}

/// `APlusExp` for the alternative `plus` of `exp`, and `TLParen` for the token `l_paren`.
fn class_name<'a>(prefix: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let mut class = prefix.to_owned();
    for mut word in names.into_iter().flat_map(|name| name.split('_')).map(str::chars) {
        class.extend(word.next().map(|first| first.to_ascii_uppercase()));
        class.extend(word);
    }
    class
}
