//! Series over two axes.

use super::axis::{Axis, Tick};
use super::labels::LabelPlacer;
use super::painter::{DrawResult, Painter, TextFormat};
use super::projection::{Point, Projection, Scale, Size};
use super::series::{NamePlacement, Series, Shape};
use super::style::{FONT_PIXELS, Ink, Pen};
use super::{Marker, clip, labels, thin};
use moqa_engine::base::math::sort_by_value;
use moqa_formats::sheet::{Cell, Sheet};
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use std::ops::Range;

/// Room for the y axis's name.
const TOP_MARGIN: f64 = 26.0;
/// Room for the x axis's ticks and name.
const BOTTOM_MARGIN: f64 = 38.0;
/// The usual room for the y axis's ticks, and for half of the x axis's last tick.
const SIDE_MARGINS: f64 = 38.0;
/// The radius of a bubble of area 1, as a share of the side of the plot; and that of the smallest, in pixels.
const LARGEST_BUBBLE: f64 = 0.17;
const LEAST_RADIUS: f64 = 1.0;
const TICK_GAP: f64 = 6.0;
/// Markers of this radius or more get an outline, and labels avoid them as they do text.
const PROMINENT_RADIUS: f64 = 4.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

/// An axis as plotters' coordinate, with our ticks as its key points.
struct PlottersAxis {
    ends: [f64; 2],
    ticks: Vec<Tick>,
}

impl Ranged for PlottersAxis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, coordinate: &f64, (first, last): (i32, i32)) -> i32 {
        Scale { values: self.ends, pixels: [first.into(), last.into()] }.pixel(*coordinate).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks.iter().map(|tick| tick.coordinate).filter(|_| !hint.weight().allow_light_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.ends[0]..self.ends[1]
    }
}

impl ValueFormatter<f64> for PlottersAxis {
    fn format_ext(&self, coordinate: &f64) -> String {
        self.ticks.iter().find(|tick| tick.coordinate == *coordinate).map(|tick| tick.label.clone()).unwrap_or_default()
    }
}

type Plot<'a, DB> = ChartContext<'a, DB, Cartesian2d<PlottersAxis, PlottersAxis>>;

impl Chart {
    /// On a log axis, the projection's values are exponents.
    pub fn projection(&self, size: Size, text_width: fn(&str) -> f64) -> Projection {
        self.layout(size, text_width).0
    }

    /// Axes that show the same range get the same length, so that a circle stays a circle. Bubbles are round
    /// anyway, and need all the room that there is.
    pub(super) fn is_square(&self) -> bool {
        (self.x.range, self.x.ticks) == (self.y.range, self.y.ticks)
            && self.series.iter().all(|series| series.shape != Shape::Bubbles)
    }

    /// The part of the room that the chart takes.
    fn within(&self, room: Size) -> Size {
        let margins = TOP_MARGIN + BOTTOM_MARGIN - SIDE_MARGINS;
        let square =
            Size { width: room.width.min(room.height - margins), height: room.height.min(room.width + margins) };
        if self.is_square() { square } else { room }
    }

    fn layout(&self, room: Size, text_width: fn(&str) -> f64) -> (Projection, [PlottersAxis; 2]) {
        let size = self.within(room);
        let widest = |ticks: &[Tick]| ticks.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max);
        let bottom = (size.height - BOTTOM_MARGIN).floor().max(TOP_MARGIN + 10.0);
        let y_ticks = self.y.tick_marks((bottom - TOP_MARGIN) / 36.0);
        let left = widest(&y_ticks).max(16.0).ceil() + TICK_GAP + 2.0;
        let x_label_width = widest(&self.x.tick_marks(5.0));
        let right = (size.width - (x_label_width / 2.0).max(8.0)).floor().max(left + 10.0);
        let x_ticks = self.x.tick_marks((right - left) / (x_label_width + 28.0));
        let x = Scale { values: self.x.ends(), pixels: [left, right] };
        let y = Scale { values: self.y.ends(), pixels: [bottom, TOP_MARGIN] };
        let axes = [PlottersAxis { ends: x.values, ticks: x_ticks }, PlottersAxis { ends: y.values, ticks: y_ticks }];
        (Projection { x, y }, axes)
    }

    pub(super) fn draw<DB: DrawingBackend>(&self, painter: &Painter<DB>, size: Size) -> DrawResult<DB> {
        let (projection, [x_axis, y_axis]) = self.layout(size, painter.style.text_width);
        let ([left, right], [bottom, top]) = (projection.x.pixels, projection.y.pixels);
        // Without room, plotters would move the labels and measure them, which the content policy forbids.
        if right > size.width || bottom > size.height {
            return Ok(());
        }
        let mut plot = ChartBuilder::on(&painter.area)
            .margin_top(painter.length(top))
            .margin_right(painter.length(size.width - right))
            .y_label_area_size(painter.length(left))
            .x_label_area_size(painter.length(size.height - bottom))
            .build_cartesian_2d(x_axis, y_axis)?;
        let muted = |anchor| TextFormat::new(Ink::Muted, anchor);
        plot.configure_mesh()
            .disable_x_mesh()
            .bold_line_style(painter.stroke(Ink::Grid.wide(1.0)))
            .axis_style(painter.stroke(Ink::Line.wide(1.0)))
            .set_all_tick_mark_size(painter.length(TICK_GAP / 2.0))
            .label_style(painter.font(muted(HPos::Center)))
            .draw()?;
        painter.text([0.0, 9.0], muted(HPos::Left), &self.y.label)?;
        let Size { width, height } = self.within(size);
        painter.text([width - 1.0, height - 8.0], muted(HPos::Right), &self.x.label)?;

        let mut placer = LabelPlacer::new(projection);
        let mut anchors = Vec::new();
        for series in &self.series {
            anchors.push(self.draw_shape(series, painter, &mut plot, projection, &mut placer)?);
        }
        for (series, anchors) in self.series.iter().zip(&mut anchors) {
            let marker_pixels = self.draw_markers(series, painter, projection, &mut placer)?;
            if anchors.is_empty() {
                *anchors = marker_pixels;
            }
        }
        // Markers have the fewest positions for a label, so theirs are placed first.
        let mut labelled: Vec<_> = self.series.iter().zip(&anchors).collect();
        sort_by_value(&mut labelled, |(series, _)| (series.shape != Shape::Markers).into());
        labelled.into_iter().try_for_each(|(series, anchors)| draw_label(series, anchors, painter, &mut placer))
    }

    fn coordinates(&self, series: &Series) -> Vec<Point> {
        series.points.iter().map(|&[x, y]| [self.x.coordinate(x), self.y.coordinate(y)]).collect()
    }

    /// Returns the label's anchors: the pixels beside which it may stand.
    fn draw_shape<DB: DrawingBackend>(
        &self,
        series: &Series,
        painter: &Painter<DB>,
        plot: &mut Plot<DB>,
        frame: Projection,
        placer: &mut LabelPlacer,
    ) -> Result<Vec<Point>, DrawingAreaErrorKind<DB::ErrorType>> {
        let coordinates = self.coordinates(series);
        let pen = series.pen;
        let mut anchors = Vec::new();
        let tuples = |points: &[Point]| points.iter().map(|&[x, y]| (x, y)).collect::<Vec<_>>();
        // Plotters clamps a rectangle to the plot, which for this one shape is the same as clipping it.
        let rectangle = |from: Point, to: Point| Rectangle::new([from.into(), to.into()], painter.fill(pen));
        match series.shape {
            Shape::Markers => {}
            Shape::Bubbles => {
                let [width, height] = [frame.x, frame.y].map(|scale| (scale.pixels[1] - scale.pixels[0]).abs());
                for (&point, area) in coordinates.iter().zip(&series.areas) {
                    let radius = (LARGEST_BUBBLE * (area * width * height).sqrt()).max(LEAST_RADIUS);
                    painter.marker(frame.pixel(point), Marker::Circle, radius, pen)?;
                }
            }
            Shape::Line => {
                for piece in clip::line(&coordinates, frame) {
                    let points = tuples(&thin::line(&piece, frame));
                    let stroke = painter.stroke(pen);
                    match pen.dash.pattern() {
                        None => plot.draw_series(LineSeries::new(points, stroke))?,
                        Some((dash, gap)) => plot.draw_series(DashedLineSeries::new(
                            points,
                            painter.length(dash),
                            painter.length(gap),
                            stroke,
                        ))?,
                    };
                    let pixels: Vec<Point> = piece.into_iter().map(|coordinate| frame.pixel(coordinate)).collect();
                    placer.occupy_line(&pixels, labels::LINE_COST * pen.opacity as f32);
                    anchors.extend(pixels.windows(2).flat_map(|pair| labels::points_along(pair[0], pair[1])));
                }
            }
            Shape::Area => {
                // On a log axis, zero lies at −∞.
                let floor = self.y.coordinate(self.y.range[0]);
                let corners: Vec<Point> =
                    coordinates.iter().map(|&[x, y]| [x, if y == f64::NEG_INFINITY { floor } else { y }]).collect();
                plot.draw_series([Polygon::new(tuples(&clip::area(&corners, frame)), painter.fill(pen))])?;
            }
            Shape::Bars(width) => {
                let floor = frame.y.values[0];
                for &[x, y] in coordinates.iter().filter(|&&[x, y]| frame.x.contains(x) && y > floor) {
                    plot.draw_series([rectangle([x - width / 2.0, y], [x + width / 2.0, floor])])?;
                    let top = frame.pixel([x, y.min(frame.y.values[1])]);
                    placer.occupy_line(&[top, frame.pixel([x, floor])], labels::LINE_COST);
                    anchors.push(top);
                }
            }
            Shape::Cells { width, height } => {
                let cell = |&[x, y]: &Point| {
                    rectangle([x - width / 2.0, y + height / 2.0], [x + width / 2.0, y - height / 2.0])
                };
                plot.draw_series(coordinates.iter().map(cell))?;
            }
        }
        Ok(anchors)
    }

    /// Returns the pixel of each marker drawn.
    fn draw_markers<DB: DrawingBackend>(
        &self,
        series: &Series,
        painter: &Painter<DB>,
        frame: Projection,
        placer: &mut LabelPlacer,
    ) -> Result<Vec<Point>, DrawingAreaErrorKind<DB::ErrorType>> {
        let Some((marker, radius)) = series.marker else { return Ok(Vec::new()) };
        let with_zero_row = |[x, y]: Point| [x, self.y.zero_row().filter(|_| y == f64::NEG_INFINITY).unwrap_or(y)];
        let coordinates =
            self.coordinates(series).into_iter().map(with_zero_row).filter(|&coordinate| frame.contains(coordinate));
        let pixels: Vec<Point> = coordinates.map(|coordinate| frame.pixel(coordinate)).collect();
        for &pixel in &pixels {
            let size = Size { width: 2.0 * radius, height: 2.0 * radius };
            if radius >= PROMINENT_RADIUS {
                painter.outlined_marker(pixel, marker, radius, series.pen)?;
                placer.occupy_box(pixel, size, labels::TEXT_COST);
            } else {
                painter.marker(pixel, marker, radius, series.pen)?;
                placer.occupy_box(pixel, size, labels::SMALL_MARKER_COST);
            }
        }
        Ok(pixels)
    }

    pub fn legend(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| series.name_placement == NamePlacement::Legend)
    }

    /// The points of the named series.
    pub(super) fn data(&self) -> Sheet {
        let named = self.series.iter().filter(|series| !series.name.is_empty() && series.shape != Shape::Area);
        let rows = named.flat_map(|series| {
            let points = series.points.iter().filter(|[x, y]| x.is_finite() && y.is_finite());
            points.map(|&[x, y]| vec![Cell::Text(series.name.clone()), x.into(), y.into()])
        });
        Sheet::new(&["Series", &self.x.label, &self.y.label], rows.collect())
    }
}

fn draw_label<DB: DrawingBackend>(
    series: &Series,
    anchors: &[Point],
    painter: &Painter<DB>,
    placer: &mut LabelPlacer,
) -> DrawResult<DB> {
    let NamePlacement::Beside(preferred) = series.name_placement else { return Ok(()) };
    // Bold letters are a little wider than those that are measured.
    let size = Size { width: 1.06 * (painter.style.text_width)(&series.name), height: FONT_PIXELS };
    let gap = 5.0 + series.marker.map_or(0.0, |(_, radius)| radius);
    let Some(centre @ [x, y]) = placer.place(anchors, preferred, gap, size) else { return Ok(()) };
    let Pen { ink, .. } = series.pen;
    let (half_width, half_height) = (size.width / 2.0 + 1.0, size.height / 2.0 + 1.0);
    painter.rectangle([x - half_width, y - half_height], [x + half_width, y + half_height], Ink::Paper.faint(0.6))?;
    let text_ink = if ink == Ink::Dot { Ink::Muted } else { ink };
    painter.text(centre, TextFormat::new(text_ink, HPos::Center).bold(), &series.name)
}
