//! The one drawer of pictures: DOT for Graphviz, and SVG that needs nothing else.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use crate::layered_layout::{self, Point};
use crate::svg::{self, CHARACTER_WIDTH};
use crate::tree_layout;

/// Boxes of text, and arrows between them.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub(crate) arrangement: Arrangement,
    pub(crate) nodes: Vec<Vertex>,
    pub(crate) edges: Vec<Edge>,
}

/// How the nodes of a graph are placed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrangement {
    /// Each node comes after its parent.
    #[default]
    Tree,
    /// Any graph, from its first node down.
    Down,
    /// Any graph, from its first node to the right.
    Across,
}

/// How a node is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Look {
    /// A box.
    Plain,
    /// A leaf, or where to start.
    Round,
    /// With a double border, as an accepting state has.
    Final,
    /// In red: a conflict, or the place that is being worked on.
    Alert,
    /// In green: dealt with.
    Done,
    /// In grey: free, or dead.
    Faded,
}

#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    /// The first line is the title.
    pub(crate) lines: Vec<String>,
    pub(crate) look: Look,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) label: String,
}

const LINE_HEIGHT: f32 = 17.0;
const PADDING: f32 = 7.0;
const GAP_BETWEEN_LEVELS: f32 = 34.0;
const LONGEST_LINE: usize = 48;
const MOST_LINES: usize = 40;

impl Graph {
    /// With no node yet.
    pub fn new(arrangement: Arrangement) -> Graph {
        Graph { arrangement, ..Graph::default() }
    }

    /// Its nodes and its edges, together.
    pub fn size(&self) -> usize {
        self.nodes.len() + self.edges.len()
    }

    /// Nodes are numbered from 0, in the order in which they are added.
    pub fn add_node(&mut self, lines: impl IntoIterator<Item = String>, look: Look) -> usize {
        let mut lines: Vec<String> =
            lines.into_iter().filter(|line| !line.is_empty()).map(|line| visible(&line)).collect();
        if lines.len() > MOST_LINES + 1 {
            let hidden = lines.drain(MOST_LINES..).count();
            lines.push(format!("… {hidden} more"));
        }
        self.nodes.push(Vertex { lines, look });
        self.nodes.len() - 1
    }

    /// Both ends must have been added by the time that the graph is drawn.
    pub fn add_edge(&mut self, from: usize, to: usize, label: &str) {
        self.edges.push(Edge { from, to, label: visible(label) });
    }

    /// For Graphviz.
    pub fn dot(&self) -> String {
        let quoted =
            |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let (setting, line_end) = match self.arrangement {
            Arrangement::Tree => ("ordering=out", "\\n"),
            Arrangement::Down => ("rankdir=TB", "\\l"),
            Arrangement::Across => ("rankdir=LR", "\\l"),
        };
        let mut out =
            format!("digraph {{\n  {setting};\n  node [shape=box, fontname=monospace];\n");
        for (index, node) in self.nodes.iter().enumerate() {
            let mut label =
                node.lines.iter().map(|line| quoted(line)).collect::<Vec<_>>().join(line_end);
            if self.arrangement != Arrangement::Tree && node.lines.len() > 1 {
                label.push_str(line_end);
            }
            let style = match node.look {
                Look::Plain => String::new(),
                Look::Round => ", style=rounded".to_owned(),
                Look::Final => ", peripheries=2".to_owned(),
                look => format!(", style=filled, fillcolor=\"{}\"", look.fill()),
            };
            let _ = writeln!(out, "  n{index} [label=\"{label}\"{style}];");
        }
        for Edge { from, to, label } in &self.edges {
            let label = if label.is_empty() {
                String::new()
            } else {
                format!(" [label=\"{}\"]", quoted(label))
            };
            let _ = writeln!(out, "  n{from} -> n{to}{label};");
        }
        out + "}\n"
    }

    /// A whole document.
    pub fn svg(&self) -> String {
        let (size, content) = self.drawing();
        svg::document(size, &content)
    }

    pub(crate) fn drawing(&self) -> (Point, String) {
        let mut out = String::new();
        let (centres, size) = if self.arrangement == Arrangement::Tree {
            self.draw_branches(&mut out)
        } else {
            self.draw_arrows(&mut out)
        };
        for (node, centre) in self.nodes.iter().zip(centres) {
            node.draw(centre, self.arrangement != Arrangement::Tree, &mut out);
        }
        (size, out)
    }

    /// Gives the middle of each node and the size of the whole, as the next does.
    fn draw_branches(&self, out: &mut String) -> (Vec<Point>, Point) {
        let mut widths: Vec<f32> = self.nodes.iter().map(|node| node.size().0).collect();
        for edge in &self.edges {
            widths[edge.to] = widths[edge.to].max(CHARACTER_WIDTH * edge.label.width() as f32);
        }
        let level =
            self.nodes.iter().map(|node| node.size().1).fold(0.0, f32::max) + GAP_BETWEEN_LEVELS;
        let tops: Vec<Point> = tree_layout::place(&widths, &self.edges)
            .into_iter()
            .map(|(x, depth)| (x, level * depth as f32))
            .collect();
        for edge in &self.edges {
            let (x1, top) = tops[edge.from];
            let (x2, y2) = tops[edge.to];
            let y1 = top + self.nodes[edge.from].size().1;
            let bend = y2 - GAP_BETWEEN_LEVELS * 0.6;
            let _ = writeln!(
                out,
                "<path d=\"M{x1:.1} {y1:.1}V{bend:.1}H{x2:.1}V{y2:.1}\" fill=\"none\" stroke=\"#778\"/>"
            );
            if !edge.label.is_empty() {
                svg::text(
                    out,
                    (x2 + 3.0, y2 - 5.0),
                    "font-size=\"10\" text-anchor=\"start\" fill=\"#556\"",
                    &edge.label,
                );
            }
        }
        let corners = tops
            .iter()
            .zip(&widths)
            .zip(&self.nodes)
            .map(|((top, width), node)| (top.0 + width / 2.0, top.1 + node.size().1));
        let size = corners
            .fold((0.0, 0.0), |far: Point, corner| (far.0.max(corner.0), far.1.max(corner.1)));
        (
            tops.iter()
                .zip(&self.nodes)
                .map(|(top, node)| (top.0, top.1 + node.size().1 / 2.0))
                .collect(),
            size,
        )
    }

    fn draw_arrows(&self, out: &mut String) -> (Vec<Point>, Point) {
        // The layout goes down; to go across, the axes are exchanged on the way in and out.
        let turned =
            |(x, y): Point| if self.arrangement == Arrangement::Across { (y, x) } else { (x, y) };
        let sizes: Vec<Point> = self.nodes.iter().map(|node| turned(node.size())).collect();
        let label_size =
            |edge: &Edge| turned((CHARACTER_WIDTH * edge.label.width() as f32 + 4.0, LINE_HEIGHT));
        let layout = layered_layout::place(
            &sizes,
            &self
                .edges
                .iter()
                .map(|edge| (edge.from, edge.to, label_size(edge)))
                .collect::<Vec<_>>(),
        );
        let mut labels = String::new();
        for (edge, route) in self.edges.iter().zip(&layout.routes) {
            // An edge leaves by the side that faces its first waypoint, as near to it as may be.
            let port = |node: usize, towards: Point, lean: f32| {
                let (x, y) = layout.centres[node];
                let (width, height) = sizes[node];
                let reach = (width / 2.0 - 4.0).max(0.0);
                (
                    x + (0.3 * (towards.0 - x) + lean).clamp(-reach, reach),
                    y + (height / 2.0).copysign(towards.1 - y),
                )
            };
            let first = route[0];
            let last = route[route.len() - 1];
            let lean = if edge.from == edge.to { 7.0 } else { 0.0 };
            let start = port(edge.from, first, -lean);
            let end = port(edge.to, last, lean);
            let pair = |point: Point| format!("{:.1} {:.1}", turned(point).0, turned(point).1);
            let mut path = format!("M{}", pair(start));
            if (start.1 < first.1) == (end.1 < last.1) {
                // Both ends are in one layer, so the edge turns round at its waypoint.
                let side = if start.0 < end.0 { 8.0 } else { -8.0 };
                path += &format!(
                    "C{} {} {}",
                    pair((start.0, first.1)),
                    pair((first.0 - side, first.1)),
                    pair(first)
                );
                path += &format!(
                    "C{} {} {}",
                    pair((first.0 + side, first.1)),
                    pair((end.0, first.1)),
                    pair(end)
                );
            } else {
                for step in [&[start], &route[..], &[end]].concat().windows(2) {
                    let from = step[0];
                    let to = step[1];
                    let early = 0.65 * from.1 + 0.35 * to.1;
                    let late = 0.35 * from.1 + 0.65 * to.1;
                    path +=
                        &format!("C{} {} {}", pair((from.0, early)), pair((to.0, late)), pair(to));
                }
            }
            let tip = end;
            let back = end.1 + 7f32.copysign(last.1 - end.1);
            let head = format!(
                "M{}L{}L{}z",
                pair(tip),
                pair((tip.0 - 3.0, back)),
                pair((tip.0 + 3.0, back))
            );
            let _ = writeln!(
                out,
                "<path d=\"{path}\" fill=\"none\" stroke=\"#778\"/><path d=\"{head}\" fill=\"#556\"/>"
            );
            if !edge.label.is_empty() {
                let (x, y) = turned(first);
                let width = CHARACTER_WIDTH * edge.label.width() as f32;
                let _ = writeln!(
                    labels,
                    "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{width:.1}\" height=\"14\" fill=\"white\"/>",
                    x - width / 2.0,
                    y - 7.0
                );
                svg::text(&mut labels, (x, y + 4.0), "fill=\"#823\"", &edge.label);
            }
        }
        *out += &labels;
        (layout.centres.iter().map(|&centre| turned(centre)).collect(), turned(layout.size))
    }
}

impl Look {
    fn fill(self) -> &'static str {
        match self {
            Look::Plain | Look::Final => "#e6effc",
            Look::Round => "#fff6dd",
            Look::Alert => "#fdd9d4",
            Look::Done => "#d9f2dc",
            Look::Faded => "#eeeeee",
        }
    }
}

impl Vertex {
    fn size(&self) -> Point {
        let widest = self.lines.iter().map(|line| line.width()).max().unwrap_or(0);
        (
            CHARACTER_WIDTH * widest as f32 + 2.0 * PADDING,
            LINE_HEIGHT * self.lines.len() as f32 + PADDING,
        )
    }

    fn draw(&self, (x, y): Point, is_flush_left: bool, out: &mut String) {
        let (width, height) = self.size();
        let radius = if self.look == Look::Round { 9 } else { 2 };
        let left = x - width / 2.0;
        let top = y - height / 2.0;
        for inset in [Some(0.0), (self.look == Look::Final).then_some(2.5)].into_iter().flatten() {
            let _ = writeln!(
                out,
                "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"{radius}\" fill=\"{}\" stroke=\"#556\"/>",
                left + inset,
                top + inset,
                width - 2.0 * inset,
                height - 2.0 * inset,
                self.look.fill()
            );
        }
        for (line, number) in self.lines.iter().zip(1u8..) {
            let (x, style) = match (number, is_flush_left) {
                (1, _) => (x, "fill=\"#112\""),
                (_, false) => (x, "fill=\"#146\""),
                (_, true) => (left + PADDING, "fill=\"#146\" text-anchor=\"start\""),
            };
            svg::text(out, (x, top + LINE_HEIGHT * f32::from(number) - 1.0), style, line);
        }
    }
}

/// Short, and free of the characters that XML cannot hold.
fn visible(text: &str) -> String {
    let mut shown = crate::one_line(&text.chars().take(LONGEST_LINE).collect::<String>());
    shown.extend(text.chars().nth(LONGEST_LINE).map(|_| '…'));
    shown
}
