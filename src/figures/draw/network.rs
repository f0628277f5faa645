//! A graph, laid out in pixels. The page makes SVG elements of it, and plotters draws it for a download.

use super::painter::{Drawn, Lettering, Painter};
use super::projection::Point;
use super::style::{Ink, Marker, Pen};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    pub bundles: Vec<Bundle>,
    pub nodes: Vec<Node>,
    pub radius: f64,
    pub tags: Vec<Tag>,
}

/// The edges that share a pen.
#[derive(Clone, Debug, PartialEq)]
pub struct Bundle {
    pub pen: Pen,
    pub lines: Vec<Vec<Point>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub at: Point,
    pub side: &'static str,
    pub ink: Ink,
    pub marker: Marker,
    /// Empty where the node is too small for it.
    pub text: String,
}

/// A name or a weight beside a node or an edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Tag {
    pub at: Point,
    pub ink: Ink,
    pub text: String,
}

impl Tag {
    pub const PIXELS: f64 = 11.0;
}

impl Network {
    pub fn text_pixels(&self) -> f64 {
        (self.radius + 1.5).min(12.0).floor()
    }

    pub(super) fn draw<DB: DrawingBackend>(&self, painter: &Painter<DB>) -> Drawn<DB> {
        for bundle in &self.bundles {
            bundle.lines.iter().try_for_each(|line| painter.line(line, bundle.pen))?;
        }
        let inside = Lettering { pixels: self.text_pixels(), ..Lettering::new(Ink::Paper, HPos::Center).bold() };
        for node in &self.nodes {
            painter.raised_marker(node.at, node.marker, self.radius, node.ink.into())?;
            painter.text(node.at, inside, &node.text)?;
        }
        for Tag { at: at @ [x, y], ink, text } in &self.tags {
            let half = (painter.style.text_width)(text) / 2.0;
            painter.rectangle([x - half, y - 6.0], [x + half, y + 6.0], Ink::Paper.faint(0.85))?;
            painter.text(*at, Lettering { pixels: Tag::PIXELS, ..Lettering::new(*ink, HPos::Center) }, text)?;
        }
        Ok(())
    }
}
