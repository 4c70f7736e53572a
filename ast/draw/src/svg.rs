//! What all pictures share.

use std::fmt::Write;

use crate::layered_layout::Point;

pub(crate) const CHARACTER_WIDTH: f32 = 7.9;
const MARGIN: f32 = 12.0;

/// `content` lies between the origin and `size`.
pub(crate) fn document(size: Point, content: &str) -> String {
    let width = (size.0.max(0.0) + 2.0 * MARGIN).ceil();
    let height = (size.1.max(0.0) + 2.0 * MARGIN).ceil();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"monospace\" font-size=\"13\" text-anchor=\"middle\" xml:space=\"preserve\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<g transform=\"translate({MARGIN} {MARGIN})\">\n{content}</g>\n</svg>\n"
    )
}

pub(crate) fn text(out: &mut String, (x, y): Point, style: &str, text: &str) {
    let _ = writeln!(out, "<text x=\"{x:.1}\" y=\"{y:.1}\" {style}>{}</text>", escaped(text));
}

/// For the content of an element of SVG or HTML, or the value of an attribute.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
