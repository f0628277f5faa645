//! A graph, laid out in pixels. The page makes SVG elements of it, and plotters draws it for a download.

use super::painter::{DrawResult, Painter, TextFormat};
use super::projection::Point;
use super::style::{Ink, Marker, Pen};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    pub edge_groups: Vec<EdgeGroup>,
    pub nodes: Vec<Node>,
    pub radius: f64,
    pub labels: Vec<Label>,
}

/// The edges that share a pen.
#[derive(Clone, Debug, PartialEq)]
pub struct EdgeGroup {
    pub pen: Pen,
    pub lines: Vec<Vec<Point>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub at: Point,
    /// The name of the part that it is in: "A", "B", ...
    pub side: &'static str,
    pub ink: Ink,
    pub marker: Marker,
    /// Empty where the node is too small for it.
    pub text: String,
}

/// A name or a weight, beside a node or on an edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub at: Point,
    pub ink: Ink,
    pub text: String,
}

impl Label {
    pub const FONT_PIXELS: f64 = 11.0;
}

impl Network {
    pub fn node_font_pixels(&self) -> f64 {
        (self.radius + 1.5).min(12.0).floor()
    }

    pub(super) fn draw<DB: DrawingBackend>(&self, painter: &Painter<DB>) -> DrawResult<DB> {
        for group in &self.edge_groups {
            group.lines.iter().try_for_each(|line| painter.line(line, group.pen))?;
        }
        let node_format =
            TextFormat { pixels: self.node_font_pixels(), ..TextFormat::new(Ink::Paper, HPos::Center).bold() };
        for node in &self.nodes {
            painter.outlined_marker(node.at, node.marker, self.radius, node.ink.into())?;
            painter.text(node.at, node_format, &node.text)?;
        }
        for Label { at: at @ [x, y], ink, text } in &self.labels {
            let half_width = (painter.style.text_width)(text) / 2.0;
            painter.rectangle([x - half_width, y - 6.0], [x + half_width, y + 6.0], Ink::Paper.faint(0.85))?;
            painter.text(
                *at,
                TextFormat { pixels: Label::FONT_PIXELS, ..TextFormat::new(*ink, HPos::Center) },
                text,
            )?;
        }
        Ok(())
    }
}
