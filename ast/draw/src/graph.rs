//! The one drawer of pictures: DOT for Graphviz, and SVG that needs nothing else.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use crate::tree_layout;

/// A tree, each node after its parent.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub(crate) nodes: Vec<Vertex>,
    pub(crate) edges: Vec<Edge>,
}

#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    /// The first line is the title.
    pub(crate) lines: Vec<String>,
    pub(crate) is_leaf: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) label: String,
}

const CHARACTER_WIDTH: f32 = 7.9;
const LINE_HEIGHT: f32 = 17.0;
const PADDING: f32 = 7.0;
const MARGIN: f32 = 12.0;
const GAP_BETWEEN_LEVELS: f32 = 34.0;
const LONGEST_LINE: usize = 48;

impl Graph {
    pub(crate) fn add_node(
        &mut self,
        lines: impl IntoIterator<Item = String>,
        is_leaf: bool,
    ) -> usize {
        let lines = lines.into_iter().filter(|line| !line.is_empty()).map(|line| visible(&line));
        self.nodes.push(Vertex { lines: lines.collect(), is_leaf });
        self.nodes.len() - 1
    }

    pub fn dot(&self) -> String {
        let quoted =
            |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let mut out =
            "digraph {\n  ordering=out;\n  node [shape=box, fontname=monospace];\n".to_owned();
        for (index, node) in self.nodes.iter().enumerate() {
            let label = node.lines.iter().map(|line| quoted(line)).collect::<Vec<_>>().join("\\n");
            let style = if node.is_leaf { ", style=rounded" } else { "" };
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

    pub fn svg(&self) -> String {
        let mut widths: Vec<f32> = self.nodes.iter().map(Vertex::width).collect();
        for edge in &self.edges {
            widths[edge.to] = widths[edge.to].max(CHARACTER_WIDTH * edge.label.width() as f32);
        }
        let places = tree_layout::place(&widths, &self.edges);
        let level = self.nodes.iter().map(Vertex::height).fold(0.0, f32::max) + GAP_BETWEEN_LEVELS;
        let top_centre =
            |node: usize| (MARGIN + places[node].0, MARGIN + level * places[node].1 as f32);
        let extent = |far: &dyn Fn(usize) -> f32| {
            (0..self.nodes.len()).map(far).fold(0.0, f32::max) + MARGIN
        };
        let width = extent(&|node| top_centre(node).0 + widths[node] / 2.0).ceil();
        let height = extent(&|node| top_centre(node).1 + self.nodes[node].height()).ceil();

        let mut out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"13\" \
             text-anchor=\"middle\" xml:space=\"preserve\">\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        );
        for edge in &self.edges {
            let ((x1, top), (x2, y2)) = (top_centre(edge.from), top_centre(edge.to));
            let y1 = top + self.nodes[edge.from].height();
            let bend = y2 - GAP_BETWEEN_LEVELS * 0.6;
            let _ = writeln!(
                out,
                "<path d=\"M{x1:.1} {y1:.1}V{bend:.1}H{x2:.1}V{y2:.1}\" fill=\"none\" stroke=\"#778\"/>"
            );
            if !edge.label.is_empty() {
                let (x, y, label) = (x2 + 3.0, y2 - 5.0, escaped(&edge.label));
                let style = "font-size=\"10\" text-anchor=\"start\" fill=\"#556\"";
                let _ = writeln!(out, "<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{label}</text>");
            }
        }
        self.nodes
            .iter()
            .enumerate()
            .for_each(|(index, node)| node.draw(top_centre(index), &mut out));
        out + "</svg>\n"
    }
}

impl Vertex {
    fn width(&self) -> f32 {
        let widest = self.lines.iter().map(|line| line.width()).max().unwrap_or(0);
        CHARACTER_WIDTH * widest as f32 + 2.0 * PADDING
    }

    fn height(&self) -> f32 {
        LINE_HEIGHT * self.lines.len() as f32 + PADDING
    }

    fn draw(&self, (centre, top): (f32, f32), out: &mut String) {
        let (width, height) = (self.width(), self.height());
        let (radius, fill) = if self.is_leaf { (9, "#fff6dd") } else { (2, "#e6effc") };
        let _ = writeln!(
            out,
            "<rect x=\"{:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius}\" \
             fill=\"{fill}\" stroke=\"#556\"/>",
            centre - width / 2.0
        );
        for (line, number) in self.lines.iter().zip(1u8..) {
            let (y, colour) = (
                top + LINE_HEIGHT * f32::from(number) - 1.0,
                if number == 1 { "#112" } else { "#146" },
            );
            let _ = writeln!(
                out,
                "<text x=\"{centre:.1}\" y=\"{y:.1}\" fill=\"{colour}\">{}</text>",
                escaped(line)
            );
        }
    }
}

/// Short, and free of the characters that XML cannot hold.
fn visible(text: &str) -> String {
    let mut shown = crate::one_line(&text.chars().take(LONGEST_LINE).collect::<String>());
    shown.extend(text.chars().nth(LONGEST_LINE).map(|_| '…'));
    shown
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
