//! Charts of a quantity over time, and sheets of several pictures.

use std::fmt::Write;

use crate::layered_layout::Point;
use crate::{Graph, svg};

/// Both axes start at 0.
pub struct Chart {
    /// Its caption.
    pub title: String,
    /// In rising order of their first number.
    pub points: Vec<(f64, f64)>,
    /// Whether each point is a bar, rather than a corner of one line.
    pub has_bars: bool,
    /// The end of the horizontal axis.
    pub end: f64,
    /// How a number of each axis is written.
    pub units: [fn(f64) -> String; 2],
}

/// Pictures in rows, each under its caption.
#[derive(Default)]
pub struct Sheet {
    panels: Vec<(Vec<String>, Point, String)>,
}

const PLOT: Point = (400.0, 90.0);
const AXIS_WIDTH: f32 = 80.0;
const LINE: f32 = 18.0;
const GAP: f32 = 28.0;
const LONGEST_CAPTION_LINE: usize = 40;

impl Sheet {
    /// Adds a graph as the next picture.
    pub fn add_graph(&mut self, caption: &str, graph: &Graph) {
        let (size, content) = graph.drawing();
        self.add(caption, size, content);
    }

    /// Adds a chart as the next picture.
    pub fn add_chart(&mut self, chart: &Chart) {
        let top = chart.points.iter().map(|point| point.1).fold(0.0, f64::max);
        let scaled = |value: f64, end: f64, length: f32| {
            if end > 0.0 { (value / end) as f32 * length } else { 0.0 }
        };
        // Each column of pixels keeps its extremes, however many points fall in it.
        let mut path = String::new();
        let base = PLOT.1;
        let column = |point: &(f64, f64)| scaled(point.0, chart.end, PLOT.0).round();
        for group in chart.points.chunk_by(|a, b| column(a) == column(b)) {
            let heights = group.iter().map(|point| base - scaled(point.1, top, PLOT.1));
            let x = AXIS_WIDTH + column(&group[0]);
            let high = heights.clone().fold(base, f32::min);
            let low = heights.fold(0.0, f32::max);
            let _ = if chart.has_bars {
                write!(path, "M{x} {base}V{high:.1}")
            } else {
                write!(path, "{}{x} {high:.1}V{low:.1}", if path.is_empty() { "M" } else { "L" })
            };
        }
        let colour = if chart.has_bars { "#c44" } else { "#258" };
        let mut out = format!(
            "<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\"/>\n<path d=\"M{AXIS_WIDTH} 0V{base}h{}\" fill=\"none\" stroke=\"#556\"/>\n",
            PLOT.0
        );
        let style = "font-size=\"11\" text-anchor=\"end\" fill=\"#556\"";
        svg::text(&mut out, (AXIS_WIDTH - 4.0, 8.0), style, &chart.units[1](top));
        svg::text(&mut out, (AXIS_WIDTH - 4.0, base), style, "0");
        svg::text(&mut out, (AXIS_WIDTH + PLOT.0, base + 14.0), style, &chart.units[0](chart.end));
        self.add(&chart.title, (AXIS_WIDTH + PLOT.0, base + 14.0), out);
    }

    fn add(&mut self, caption: &str, size: Point, content: String) {
        let mut lines: Vec<String> = Vec::new();
        for word in crate::one_line(caption).split(' ') {
            match lines
                .last_mut()
                .filter(|line| line.chars().count() + word.chars().count() < LONGEST_CAPTION_LINE)
            {
                Some(line) => *line += &format!(" {word}"),
                None => lines.push(word.to_owned()),
            }
        }
        self.panels.push((lines, size, content));
    }

    /// A whole document, with so many pictures in a row.
    pub fn svg(&self, columns: usize) -> String {
        let captions = self
            .panels
            .iter()
            .flat_map(|(caption, ..)| caption)
            .map(|line| svg::CHARACTER_WIDTH * line.chars().count() as f32);
        let width =
            self.panels.iter().map(|(_, size, _)| size.0).chain(captions).fold(0.0, f32::max) + GAP;
        let mut out = String::new();
        let mut y = 0.0;
        for row in self.panels.chunks(columns.max(1)) {
            let heading = LINE
                * row.iter().map(|(caption, ..)| caption.len()).max().unwrap_or(0) as f32
                + 6.0;
            for ((caption, _, content), column) in row.iter().zip(0usize..) {
                let x = width * column as f32;
                for (line, number) in caption.iter().zip(1usize..) {
                    svg::text(
                        &mut out,
                        (x, y + LINE * number as f32 - 6.0),
                        "font-weight=\"bold\" text-anchor=\"start\" fill=\"#112\"",
                        line,
                    );
                }
                let _ = writeln!(
                    out,
                    "<g transform=\"translate({x:.1} {:.1})\">\n{content}</g>",
                    y + heading
                );
            }
            y += heading + row.iter().map(|(_, size, _)| size.1).fold(0.0, f32::max) + GAP;
        }
        svg::document((width * columns.max(1).min(self.panels.len()) as f32 - GAP, y - GAP), &out)
    }
}
