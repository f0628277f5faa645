//! Series over two axes.

use super::axis::{Axis, Tick};
use super::clip;
use super::labels::{self, Crowding};
use super::painter::{Drawn, Lettering, Painter};
use super::projection::{Point, Projection, Scale, Size};
use super::series::{Naming, Series, Shape};
use super::style::{FONT_PIXELS, Ink, Pen};
use super::thin;
use crate::formats::sheet::{Cell, Sheet};
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;
use std::ops::Range;

/// Room for the name of each axis, and for the ticks below.
const ABOVE: f64 = 26.0;
const BELOW: f64 = 38.0;
const TICK_GAP: f64 = 6.0;
/// Markers of this radius or more stand out; smaller ones are the crowd.
const PROMINENT: f64 = 4.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

/// An axis as plotters' coordinate, with our ticks as its key points.
struct Ruler {
    ends: [f64; 2],
    ticks: Vec<Tick>,
}

impl Ranged for Ruler {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, place: &f64, (first, last): (i32, i32)) -> i32 {
        Scale { values: self.ends, pixels: [first.into(), last.into()] }.pixel(*place).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks.iter().map(|tick| tick.place).filter(|_| !hint.weight().allow_light_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.ends[0]..self.ends[1]
    }
}

impl ValueFormatter<f64> for Ruler {
    fn format_ext(&self, place: &f64) -> String {
        self.ticks.iter().find(|tick| tick.place == *place).map(|tick| tick.label.clone()).unwrap_or_default()
    }
}

type Plot<'a, DB> = ChartContext<'a, DB, Cartesian2d<Ruler, Ruler>>;

impl Chart {
    /// On a log axis, the projection's values are exponents.
    pub fn projection(&self, size: Size, text_width: fn(&str) -> f64) -> Projection {
        self.layout(size, text_width).0
    }

    fn layout(&self, size: Size, text_width: fn(&str) -> f64) -> (Projection, [Ruler; 2]) {
        let widest = |ticks: &[Tick]| ticks.iter().map(|tick| text_width(&tick.label)).fold(0.0, f64::max);
        let bottom = (size.height - BELOW).floor().max(ABOVE + 10.0);
        let up = self.y.labelled((bottom - ABOVE) / 36.0);
        let left = widest(&up).max(16.0).ceil() + TICK_GAP + 2.0;
        let wide = widest(&self.x.labelled(5.0));
        let right = (size.width - (wide / 2.0).max(8.0)).floor().max(left + 10.0);
        let across = self.x.labelled((right - left) / (wide + 28.0));
        let x = Scale { values: self.x.ends(), pixels: [left, right] };
        let y = Scale { values: self.y.ends(), pixels: [bottom, ABOVE] };
        (Projection { x, y }, [Ruler { ends: x.values, ticks: across }, Ruler { ends: y.values, ticks: up }])
    }

    pub(super) fn draw<DB: DrawingBackend>(&self, painter: &Painter<DB>, size: Size) -> Drawn<DB> {
        let (projection, [across, up]) = self.layout(size, painter.style.text_width);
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
            .build_cartesian_2d(across, up)?;
        let muted = |anchor| Lettering::new(Ink::Muted, anchor);
        plot.configure_mesh()
            .disable_x_mesh()
            .bold_line_style(painter.stroke(Ink::Grid.wide(1.0)))
            .axis_style(painter.stroke(Ink::Line.wide(1.0)))
            .set_all_tick_mark_size(painter.length(TICK_GAP / 2.0))
            .label_style(painter.font(muted(HPos::Center)))
            .draw()?;
        painter.text([0.0, 9.0], muted(HPos::Left), &self.y.label)?;
        painter.text([size.width - 1.0, size.height - 8.0], muted(HPos::Right), &self.x.label)?;

        let mut crowding = Crowding::new(projection);
        let mut spots = Vec::new();
        for series in &self.series {
            spots.push(self.draw_shape(series, painter, &mut plot, projection, &mut crowding)?);
        }
        for (series, spots) in self.series.iter().zip(&mut spots) {
            let marked = self.draw_markers(series, painter, projection, &mut crowding)?;
            if spots.is_empty() {
                *spots = marked;
            }
        }
        // Markers have the fewest places for a label, so they choose first.
        let mut labelled: Vec<_> = self.series.iter().zip(&spots).collect();
        labelled.sort_by_key(|(series, _)| series.shape != Shape::Markers);
        labelled.into_iter().try_for_each(|(series, spots)| draw_label(series, spots, painter, &mut crowding))
    }

    fn places(&self, series: &Series) -> Vec<Point> {
        series.points.iter().map(|&[x, y]| [self.x.place(x), self.y.place(y)]).collect()
    }

    /// Returns the pixels beside which its label may stand.
    fn draw_shape<DB: DrawingBackend>(
        &self,
        series: &Series,
        painter: &Painter<DB>,
        plot: &mut Plot<DB>,
        frame: Projection,
        crowding: &mut Crowding,
    ) -> Result<Vec<Point>, DrawingAreaErrorKind<DB::ErrorType>> {
        let (places, pen, mut spots) = (self.places(series), series.pen, Vec::new());
        let pairs = |points: &[Point]| points.iter().map(|&[x, y]| (x, y)).collect::<Vec<_>>();
        // Plotters clamps a rectangle to the plot, which for this one shape is the same as clipping it.
        let rectangle = |from: Point, to: Point| Rectangle::new([from.into(), to.into()], painter.fill(pen));
        match series.shape {
            Shape::Markers => {}
            Shape::Line => {
                for stretch in clip::line(&places, frame) {
                    let (points, stroke) = (pairs(&thin::line(&stretch, frame)), painter.stroke(pen));
                    match pen.dash.pattern() {
                        None => plot.draw_series(LineSeries::new(points, stroke))?,
                        Some((dash, gap)) => plot.draw_series(DashedLineSeries::new(
                            points,
                            painter.length(dash),
                            painter.length(gap),
                            stroke,
                        ))?,
                    };
                    let pixels: Vec<Point> = stretch.into_iter().map(|place| frame.pixel(place)).collect();
                    crowding.trace(&pixels, labels::INK * pen.opacity as f32);
                    spots.extend(pixels.windows(2).flat_map(|pair| labels::along(pair[0], pair[1])));
                }
            }
            Shape::Area => {
                let floor = self.y.place(self.y.range[0]);
                let raised: Vec<Point> =
                    places.iter().map(|&[x, y]| [x, if y == f64::NEG_INFINITY { floor } else { y }]).collect();
                plot.draw_series([Polygon::new(pairs(&clip::area(&raised, frame)), painter.fill(pen))])?;
            }
            Shape::Bars(width) => {
                let floor = frame.y.values[0];
                for &[x, y] in places.iter().filter(|&&[x, y]| frame.x.holds(x) && y > floor) {
                    plot.draw_series([rectangle([x - width / 2.0, y], [x + width / 2.0, floor])])?;
                    let top = frame.pixel([x, y.min(frame.y.values[1])]);
                    crowding.trace(&[top, frame.pixel([x, floor])], labels::INK);
                    spots.push(top);
                }
            }
            Shape::Cells { width, height } => {
                let cell = |&[x, y]: &Point| {
                    rectangle([x - width / 2.0, y + height / 2.0], [x + width / 2.0, y - height / 2.0])
                };
                plot.draw_series(places.iter().map(cell))?;
            }
        }
        Ok(spots)
    }

    /// Returns their pixels.
    fn draw_markers<DB: DrawingBackend>(
        &self,
        series: &Series,
        painter: &Painter<DB>,
        frame: Projection,
        crowding: &mut Crowding,
    ) -> Result<Vec<Point>, DrawingAreaErrorKind<DB::ErrorType>> {
        let Some((marker, radius)) = series.marker else { return Ok(Vec::new()) };
        let placed = |[x, y]: Point| [x, self.y.zero_row().filter(|_| y == f64::NEG_INFINITY).unwrap_or(y)];
        let places = self.places(series).into_iter().map(placed).filter(|&place| frame.holds(place));
        let pixels: Vec<Point> = places.map(|place| frame.pixel(place)).collect();
        for &pixel in &pixels {
            let size = Size { width: 2.0 * radius, height: 2.0 * radius };
            if radius >= PROMINENT {
                painter.raised_marker(pixel, marker, radius, series.pen)?;
                crowding.cover(pixel, size, labels::TEXT);
            } else {
                painter.marker(pixel, marker, radius, series.pen)?;
                crowding.cover(pixel, size, labels::SPECK);
            }
        }
        Ok(pixels)
    }

    pub fn legend(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| series.naming == Naming::Legend)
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
    spots: &[Point],
    painter: &Painter<DB>,
    crowding: &mut Crowding,
) -> Drawn<DB> {
    let Naming::Beside(wish) = series.naming else { return Ok(()) };
    // Bold letters are a little wider than those that are measured.
    let size = Size { width: 1.06 * (painter.style.text_width)(&series.name), height: FONT_PIXELS };
    let gap = 5.0 + series.marker.map_or(0.0, |(_, radius)| radius);
    let Some(centre @ [x, y]) = crowding.place(spots, wish, gap, size) else { return Ok(()) };
    let Pen { ink, .. } = series.pen;
    let (across, down) = (size.width / 2.0 + 1.0, size.height / 2.0 + 1.0);
    painter.rectangle([x - across, y - down], [x + across, y + down], Ink::Paper.faint(0.6))?;
    painter.text(
        centre,
        Lettering::new(if ink == Ink::Dot { Ink::Muted } else { ink }, HPos::Center).bold(),
        &series.name,
    )
}
