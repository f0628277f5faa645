//! Lines, bands, bars and markers over two axes, with a legend.

use super::axis::{Axis, Scale, Ticks, ZERO_ROW};
use super::svg::{Anchor, Canvas, Dash, Ink, Marker, Pen, plain, polyline, rectangle, text_width};
use super::{Picture, Size};
use crate::formats::sheet::{Cell, Sheet};

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Line,
    Markers,
    /// Points alternate between the lower and the upper edge.
    Band,
    /// Of this width along x; on a log axis, in powers of ten.
    Bars(f64),
}

#[derive(Clone)]
pub struct Series {
    pub name: String,
    pub in_legend: bool,
    pub shape: Shape,
    pub pen: Pen,
    pub marker: Option<(Marker, f64)>,
    pub points: Vec<[f64; 2]>,
}

impl Series {
    pub fn new(name: &str, shape: Shape, pen: impl Into<Pen>, points: Vec<[f64; 2]>) -> Self {
        Self { name: name.into(), in_legend: !name.is_empty(), shape, pen: pen.into(), marker: None, points }
    }

    pub fn line(name: &str, pen: impl Into<Pen>, dash: Dash, points: Vec<[f64; 2]>) -> Self {
        Self::new(name, Shape::Line, Pen { dash, ..pen.into() }, points)
    }

    pub fn dots(name: &str, pen: impl Into<Pen>, marker: Marker, radius: f64, points: Vec<[f64; 2]>) -> Self {
        Self::new(name, Shape::Markers, pen, points).marked(marker, radius)
    }

    pub fn marked(self, marker: Marker, radius: f64) -> Self {
        Self { marker: Some((marker, radius)), ..self }
    }

    pub fn listed(self, in_legend: bool) -> Self {
        Self { in_legend, ..self }
    }

    fn draw(&self, canvas: &mut Canvas, [x, y]: [Scale; 2]) {
        let at = |point: &[f64; 2]| [x.pixel(point[0]), y.pixel(point[1])];
        match self.shape {
            Shape::Line => canvas.stroke(&polyline(self.points.iter().map(at)), self.pen),
            Shape::Markers => {}
            Shape::Band => {
                let edge = self.points.iter().step_by(2).chain(self.points.iter().skip(1).step_by(2).rev());
                canvas.fill(&polyline(edge.map(at).map(|[across, up]| [across, up.min(y.pixels[0])])), self.pen);
            }
            Shape::Bars(width) => {
                let half = (x.pixel(if x.log { libm::exp10(width) } else { 1.0 + width }) - x.pixel(1.0)).abs() / 2.0;
                let bars = self.points.iter().map(at).filter(|top| top[1].is_finite());
                let path: String =
                    bars.map(|[centre, top]| rectangle([centre - half, top], [centre + half, y.pixels[0]])).collect();
                canvas.fill(&path, self.pen);
            }
        }
    }

    fn draw_sample(&self, canvas: &mut Canvas, [x, y]: [f64; 2]) {
        match self.shape {
            Shape::Line => canvas.stroke(&polyline([[x, y], [x + 16.0, y]]), self.pen),
            Shape::Markers => {}
            Shape::Band | Shape::Bars(_) => canvas.fill(&rectangle([x + 2.0, y - 5.0], [x + 14.0, y + 5.0]), self.pen),
        }
        if let Some((marker, radius)) = self.marker {
            canvas.markers(marker, [[x + 8.0, y]].into_iter(), radius.clamp(3.0, 5.0), self.pen);
        }
    }
}

pub struct Chart {
    pub title: String,
    pub description: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

impl Chart {
    pub fn draw(&self, size: Size) -> Picture {
        self.draw_over(size, |_, _| {})
    }

    /// `backdrop` draws under the series.
    pub fn draw_over(&self, size: Size, backdrop: impl FnOnce(&mut Canvas, [Scale; 2])) -> Picture {
        let mut canvas = Canvas::default();
        let heading = self.legend(&mut canvas, size.width);
        canvas.label([2.0, heading + 9.0], Anchor::Start, Ink::Muted, &self.y.label);
        let (top, floor) = (heading + 27.0, size.height - 38.0);
        let bottom = if self.y.ticks == Ticks::LogAndZero { floor - ZERO_ROW } else { floor }.max(top + 10.0);
        let y_ticks = self.y.labelled((bottom - top) / 34.0);
        let left = y_ticks.iter().map(|tick| text_width(&tick.1)).fold(22.0, f64::max).ceil() + 9.0;
        let right = (size.width - 14.0).max(left + 10.0);
        let scales @ [x, y] = [self.x.scale([left, right]), self.y.scale([bottom, top])];

        let zero = (self.y.ticks == Ticks::LogAndZero).then_some((floor - 4.0, "0"));
        for (level, label) in y_ticks.iter().map(|tick| (y.pixel(tick.0), tick.1.as_str())).chain(zero) {
            canvas.stroke(&polyline([[left, level], [right, level]]), Ink::Grid.wide(1.0));
            canvas.label([left - 6.0, level], Anchor::End, Ink::Muted, label);
        }
        let widest = self.x.labelled(4.0).iter().map(|tick| text_width(&tick.1)).fold(0.0, f64::max);
        let base = if zero.is_some() { floor + 2.0 } else { floor };
        for (value, label) in self.x.labelled((right - left) / (widest + 26.0)) {
            let (across, half) = (x.pixel(value), text_width(&label) / 2.0);
            canvas.stroke(&polyline([[across, base], [across, base + 4.0]]), Ink::Muted.wide(1.0));
            canvas.label([across.min(size.width - half), floor + 14.0], Anchor::Middle, Ink::Muted, &label);
        }
        canvas.stroke(&polyline([[left, base], [right, base]]), Ink::Muted.wide(1.0));
        canvas.label([(left + right) / 2.0, size.height - 8.0], Anchor::Middle, Ink::Muted, &self.x.label);

        canvas.clipped([left, top - 1.0], [right - left, bottom - top + 2.0], |canvas| {
            backdrop(canvas, scales);
            self.series.iter().for_each(|series| series.draw(canvas, scales));
        });
        for (series, (marker, radius)) in self.series.iter().filter_map(|series| Some((series, series.marker?))) {
            let level =
                |value: f64| zero.filter(|_| value == 0.0).map(|row| row.0).or(y.holds(value).then(|| y.pixel(value)));
            let points = series
                .points
                .iter()
                .filter(|point| x.holds(point[0]))
                .filter_map(|point| Some([x.pixel(point[0]), level(point[1])?]));
            canvas.markers(marker, points, radius, series.pen);
        }
        Picture {
            title: self.title.clone(),
            description: self.description.clone(),
            data: self.data(),
            scales,
            size,
            shapes: canvas.0,
        }
    }

    /// Returns the height that it takes.
    fn legend(&self, canvas: &mut Canvas, width: f64) -> f64 {
        let (mut x, mut rows) = (2.0, 0.0);
        for series in self.series.iter().filter(|series| series.in_legend) {
            let needed = 21.0 + text_width(&series.name);
            if rows == 0.0 || x + needed > width {
                (x, rows) = (2.0, rows + 1.0);
            }
            series.draw_sample(canvas, [x, 18.0 * rows - 9.0]);
            canvas.label([x + 21.0, 18.0 * rows - 9.0], Anchor::Start, Ink::Text, &series.name);
            x += needed + 10.0;
        }
        18.0 * rows + 2.0
    }

    fn data(&self) -> Sheet {
        let named = self.series.iter().filter(|series| !series.name.is_empty() && series.shape != Shape::Band);
        let rows = named.flat_map(|series| {
            let points = series.points.iter().filter(|point| point[0].is_finite() && point[1].is_finite());
            points.map(|point| vec![Cell::Text(plain(&series.name)), point[0].into(), point[1].into()])
        });
        Sheet::new(&["Series", &plain(&self.x.label), &plain(&self.y.label)], rows.collect())
    }
}

/// The y of every point.
pub fn heights(series: &[Series]) -> impl Iterator<Item = f64> {
    series.iter().flat_map(|series| &series.points).map(|point| point[1])
}
