//! A tree, flattened for printing.

use std::fmt::Write;

use serde_json::Value;

use crate::graph::Edge;
use crate::{Graph, Look};

/// The nodes of a tree in preorder. Being flat, it prints and drops at any depth.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// Each parent before its children.
    pub rows: Vec<Row>,
}

/// One node.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// 0 for the root; at most one more than in the row before.
    pub depth: usize,
    /// What the node is to its parent, where its position does not say.
    pub role: &'static str,
    /// The sort of node, which is its title.
    pub kind: String,
    /// The names or the constant that the node holds.
    pub text: String,
    /// Its type, if the tree is typed.
    pub ty: Option<String>,
    /// The line and column of the node's start and of its end.
    pub place: Option<[(u32, u32); 2]>,
}

/// Deeper rows show their depth as a number, or a long chain would print in quadratic space.
const DEEPEST_INDENT: usize = 40;

/// Nobody can read a larger picture.
const MOST_NODES_DRAWN: usize = 3000;

impl Row {
    /// The node on one line, without its role or place.
    fn label(&self) -> String {
        let mut label = self.kind.clone();
        for (separator, part) in
            [(" ", self.text.as_str()), (" : ", self.ty.as_deref().unwrap_or(""))]
        {
            if !part.is_empty() {
                label.push_str(separator);
                label.push_str(part);
            }
        }
        label
    }
}

impl Outline {
    /// A node a line, children indented under their parent.
    pub fn text(&self) -> String {
        let mut out = String::new();
        for row in &self.rows {
            out.extend(std::iter::repeat_n("  ", row.depth.min(DEEPEST_INDENT)));
            if row.depth > DEEPEST_INDENT {
                let _ = write!(out, "[{}] ", row.depth);
            }
            if !row.role.is_empty() {
                let _ = write!(out, "{}: ", row.role);
            }
            out.push_str(&row.label());
            if let Some([(line, column), _]) = row.place {
                let _ = write!(out, "  @{line}:{column}");
            }
            out.push('\n');
        }
        out
    }

    /// The tree as a picture. If it is too large, its last node says how much is left out.
    pub fn graph(&self) -> Graph {
        let mut graph = Graph::default();
        let mut ancestors: Vec<usize> = Vec::new();
        for (index, row) in self.rows.iter().enumerate().take(MOST_NODES_DRAWN + 1) {
            let node = if index == MOST_NODES_DRAWN {
                graph.add_node(
                    [format!("… and {} more nodes", self.rows.len() - index)],
                    Look::Round,
                )
            } else {
                let is_leaf = self.rows.get(index + 1).is_none_or(|next| next.depth <= row.depth);
                let title = format!("{} {}", row.kind, row.text).trim_end().to_owned();
                graph.add_node(
                    [title].into_iter().chain(row.ty.clone()),
                    if is_leaf { Look::Round } else { Look::Plain },
                )
            };
            ancestors.truncate(row.depth);
            graph.edges.extend(ancestors.last().map(|&from| Edge {
                from,
                to: node,
                label: row.role.to_owned(),
            }));
            ancestors.push(node);
        }
        graph
    }

    /// Nested objects with the keys `node`, `children` and, where they apply, `role`, `text`,
    /// `type`, `line`, `column`, `end_line` and `end_column`.
    pub fn json(&self) -> String {
        let mut out = String::new();
        for (index, row) in self.rows.iter().enumerate() {
            let _ = write!(out, "{{\"node\":{}", Value::from(row.kind.as_str()));
            let ty = row.ty.as_deref().unwrap_or("");
            for (key, value) in [("role", row.role), ("text", &row.text), ("type", ty)] {
                if !value.is_empty() {
                    let _ = write!(out, ",\"{key}\":{}", Value::from(value));
                }
            }
            if let Some([(line, column), (end_line, end_column)]) = row.place {
                let _ = write!(out, ",\"line\":{line},\"column\":{column}");
                let _ = write!(out, ",\"end_line\":{end_line},\"end_column\":{end_column}");
            }
            out.push_str(",\"children\":[");
            let next_depth = self.rows.get(index + 1).map(|next| next.depth);
            let closed = (row.depth + 1).saturating_sub(next_depth.unwrap_or(0));
            out.push_str(&"]}".repeat(closed));
            if closed > 0 && next_depth.is_some() {
                out.push(',');
            }
        }
        out
    }
}
