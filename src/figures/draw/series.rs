//! One set of points, and how it is drawn and named.

use super::projection::Point;
use super::style::{Marker, Pen};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Line,
    Markers,
    /// A filled polygon, with the points as its corners.
    Area,
    /// Bars of this width along x; on a log axis, in powers of ten.
    Bars(f64),
    /// A disc at each point, whose area is its entry in `areas`, as a share of the largest that a chart has room for.
    Bubbles,
    /// A rectangle around each point.
    Cells {
        width: f64,
        height: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum NamePlacement {
    /// The name stands only in the data table.
    TableOnly,
    Legend,
    /// Beside the series, near this position: 0 is its start and 1 its end.
    Beside(f64),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: String,
    pub shape: Shape,
    pub pen: Pen,
    /// The marker at each point, and its radius.
    pub marker: Option<(Marker, f64)>,
    pub points: Vec<Point>,
    pub(super) areas: Vec<f64>,
    pub(super) name_placement: NamePlacement,
}

impl Series {
    pub fn new(shape: Shape, pen: impl Into<Pen>, points: impl IntoIterator<Item = Point>) -> Self {
        let points = points.into_iter().collect();
        Self {
            name: String::new(),
            shape,
            pen: pen.into(),
            marker: None,
            points,
            areas: Vec::new(),
            name_placement: NamePlacement::TableOnly,
        }
    }

    pub fn line(pen: impl Into<Pen>, points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::Line, pen, points)
    }

    pub fn dots(pen: impl Into<Pen>, marker: Marker, radius: f64, points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(Shape::Markers, pen, points).marked(marker, radius)
    }

    pub fn bubbles(pen: Pen, discs: impl IntoIterator<Item = (Point, f64)>) -> Self {
        let (points, areas): (Vec<Point>, _) = discs.into_iter().unzip();
        Self { areas, ..Self::new(Shape::Bubbles, pen, points) }
    }

    /// The area between a lower and an upper value at each x.
    pub fn band(pen: Pen, edges: &[(f64, [f64; 2])]) -> Self {
        let lower = edges.iter().map(|&(x, [low, _])| [x, low]);
        Self::new(Shape::Area, pen, lower.chain(edges.iter().rev().map(|&(x, [_, high])| [x, high])))
    }

    #[must_use]
    pub fn marked(self, marker: Marker, radius: f64) -> Self {
        Self { marker: Some((marker, radius)), ..self }
    }

    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Shows the name beside the series, about `share` of the way along it.
    #[must_use]
    pub fn labelled(self, name: &str, share: f64) -> Self {
        Self { name_placement: NamePlacement::Beside(share), ..self.named(name) }
    }

    #[must_use]
    pub fn in_legend(self, name: &str) -> Self {
        Self { name_placement: NamePlacement::Legend, ..self.named(name) }
    }
}

/// The y of every point.
pub fn heights(series: &[Series]) -> impl Iterator<Item = f64> {
    series.iter().flat_map(|series| &series.points).map(|&[_, y]| y)
}
