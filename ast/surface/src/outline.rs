//! How a program prints: a node a line, as its grammar built it.

use etape_draw::{Outline, Row};
use etape_lexer::LineIndex;

use crate::{Child, Id, Surface};

/// The productions whose nodes are a word or a symbol, which goes on the line of their parent.
const WORDS: [&str; 4] = ["operator", "unary", "modifier", "direction"];

/// The children whose place says what they are.
const PLAIN_LABELS: [&str; 12] = [
    "items",
    "members",
    "imports",
    "declarators",
    "command",
    "left",
    "right",
    "operand",
    "arguments",
    "values",
    "elements",
    "cases",
];

impl Surface {
    /// The tree of each file, with the types if it was checked, and the places if `lines` is given.
    pub fn outline(&self, lines: Option<&LineIndex<'_>>, with_prelude: bool) -> Outline {
        let files: Vec<_> =
            self.files.iter().filter(|file| with_prelude || !file.is_prelude).collect();
        let mut rows = Vec::new();
        let depth = usize::from(files.len() > 1);
        if depth > 0 {
            let kind = "Files".to_owned();
            rows.push(Row { depth: 0, role: "", kind, text: String::new(), ty: None, place: None });
        }
        for (position, file) in files.into_iter().enumerate() {
            let lines = lines.filter(|_| !file.is_prelude);
            let root = rows.len();
            self.add_rows(file.root.index(), depth, lines, &mut rows);
            // The name of the main file, like any folder, makes no difference to a program.
            if position > 0 {
                let name = etape_draw::one_line(file.path.rsplit(['/', '\\']).next().unwrap_or(""));
                rows[root].text = format!("{} ({name})", rows[root].text).trim_start().to_owned();
            }
        }
        Outline { rows }
    }

    fn add_rows(
        &self,
        root: usize,
        depth: usize,
        lines: Option<&LineIndex<'_>>,
        rows: &mut Vec<Row>,
    ) {
        let mut pending = vec![(root, depth, "")];
        while let Some((node, depth, role)) = pending.pop() {
            let kind = self.tree.kind(node);
            let mut words = Vec::new();
            let mut parts = Vec::new();
            for (child, element) in self.tree.children(node).iter().zip(kind.elements) {
                let items = match child {
                    Child::List(..) => self.tree.items(*child),
                    single => std::slice::from_ref(single),
                };
                let texts: Vec<&str> = items.iter().filter_map(|&item| self.word(item)).collect();
                let is_path = matches!(element.label, "path" | "package");
                if !texts.is_empty() {
                    words.push(texts.join(if is_path { "." } else { " " }));
                    continue;
                }
                let role = if PLAIN_LABELS.contains(&element.label) { "" } else { element.label };
                for &item in items {
                    if let Child::Node(part) = item {
                        parts.push((part as usize, role));
                    }
                }
            }
            // A `do` only holds its command, and needs no line of its own.
            if (kind.production, kind.alternative) == ("item", "do") {
                pending.extend(parts.iter().map(|&(part, _)| (part, depth, role)));
                continue;
            }
            let span = self.tree.span(Id::<()>::at(node as u32));
            let place = lines.map(|lines| {
                [span.start, span.end].map(|at| lines.position(at)).map(|at| (at.line, at.column))
            });
            let text = etape_draw::one_line(&words.join(" "));
            rows.push(Row { depth, role, kind: title(kind), text, ty: self.type_of(node), place });
            pending.extend(parts.iter().rev().map(|&(part, role)| (part, depth + 1, role)));
        }
    }

    fn word(&self, child: Child) -> Option<&str> {
        match child {
            Child::Token(token) => Some(self.tree.text(token)),
            Child::Node(node) if WORDS.contains(&self.tree.kind(node as usize).production) => {
                let token = self.tree.first_token(Id::<()>::at(node));
                Some(token.map_or(self.tree.kind(node as usize).alternative, |token| {
                    self.tree.text(token)
                }))
            }
            _ => None,
        }
    }

    fn type_of(&self, node: usize) -> Option<String> {
        let typed_nodes = &self.findings.typed_nodes;
        let position = typed_nodes.binary_search_by_key(&(node as u32), |&(node, _)| node).ok()?;
        self.findings.types.get(typed_nodes[position].1 as usize).cloned()
    }
}

/// `exp.new_array` is `NewArray`, and `type.array` is `ArrayType`.
fn title(kind: &crate::schema::Kind) -> String {
    let words = match (kind.production, kind.alternative) {
        ("type", "named") => "type".to_owned(),
        ("exp" | "item" | "program", alternative) => alternative.to_owned(),
        (production, alternative) => format!("{alternative}_{production}"),
    };
    let words = words.split('_').filter(|word| !word.is_empty());
    words.map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
