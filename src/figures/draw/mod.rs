//! What figures are made of, and how plotters draws that on any backend. Lengths are in CSS pixels.

mod axis;
mod chart;
mod circuit;
mod clip;
mod figure;
mod gauges;
mod labels;
mod network;
mod painter;
mod projection;
mod series;
mod slide;
mod strips;
mod style;
mod thin;

pub use axis::{Axis, Ticks};
pub use chart::Chart;
pub use circuit::{Circuit, Symbol};
pub use figure::{Figure, Picture};
pub use gauges::{Gauge, Gauges, Limit};
pub use network::{EdgeGroup, Label, Network, Node};
pub use projection::{Point, Projection, Scale, Size};
pub use series::{Series, Shape, heights};
pub use slide::{SLIDE_SCALE, Slide};
pub use strips::{DotRow, Strips};
pub use style::{Dash, FONT, FONT_PIXELS, Ink, Marker, Palette, Pen, Style};
