//! Draws in CSS pixels on a plotters area.

use super::projection::Point;
use super::style::{FONT, FONT_PIXELS, Ink, Marker, Pen, Style};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub type DrawResult<DB> = Result<(), DrawingAreaErrorKind<<DB as DrawingBackend>::ErrorType>>;

#[derive(Clone, Copy)]
pub struct TextFormat {
    pub ink: Ink,
    pub pixels: f64,
    pub is_bold: bool,
    pub anchor: HPos,
}

impl TextFormat {
    pub fn new(ink: Ink, anchor: HPos) -> Self {
        Self { ink, pixels: FONT_PIXELS, is_bold: false, anchor }
    }

    #[must_use]
    pub fn bold(self) -> Self {
        Self { is_bold: true, ..self }
    }
}

pub struct Painter<'a, DB: DrawingBackend> {
    pub area: DrawingArea<DB, Shift>,
    pub style: Style<'a>,
    /// What the backend divides font sizes by.
    pub font_factor: f64,
}

impl<DB: DrawingBackend> Painter<'_, DB> {
    /// A painter for the part between two y coordinates, less a margin at each side.
    pub fn horizontal_strip(&self, top: f64, bottom: f64, margin: f64) -> Self {
        let width = self.area.dim_in_pixel().0 as i32 - 2 * self.length(margin);
        let area = self.area.clone().shrink(self.device_point([margin, top]), (width, self.length(bottom - top)));
        Self { area, ..*self }
    }

    /// CSS pixels to the backend's pixels.
    pub fn length(&self, pixels: f64) -> i32 {
        (pixels * self.style.scale).round() as i32
    }

    fn device_point(&self, [x, y]: Point) -> (i32, i32) {
        (self.length(x), self.length(y))
    }

    pub fn stroke(&self, pen: Pen) -> ShapeStyle {
        self.style.palette.colour(pen).stroke_width(self.length(pen.width).max(1) as u32)
    }

    pub fn fill(&self, pen: Pen) -> ShapeStyle {
        self.style.palette.colour(pen).filled()
    }

    pub fn font(&self, format: TextFormat) -> TextStyle<'static> {
        let weight = if format.is_bold { FontStyle::Bold } else { FontStyle::Normal };
        let font = FontDesc::new(FontFamily::Name(FONT), format.pixels * self.style.scale * self.font_factor, weight);
        font.color(&self.style.palette.colour(format.ink.into())).pos(Pos::new(format.anchor, VPos::Center))
    }

    pub fn text(&self, at: Point, format: TextFormat, text: &str) -> DrawResult<DB> {
        if text.is_empty() { Ok(()) } else { self.area.draw_text(text, &self.font(format), self.device_point(at)) }
    }

    pub fn line(&self, points: &[Point], pen: Pen) -> DrawResult<DB> {
        let points: Vec<(i32, i32)> = points.iter().map(|&point| self.device_point(point)).collect();
        match pen.dash.pattern() {
            None => self.area.draw(&PathElement::new(points, self.stroke(pen))),
            Some((dash, gap)) => {
                self.area.draw(&DashedPathElement::new(points, self.length(dash), self.length(gap), self.stroke(pen)))
            }
        }
    }

    pub fn rectangle(&self, from: Point, to: Point, pen: Pen) -> DrawResult<DB> {
        self.area.draw(&Rectangle::new([self.device_point(from), self.device_point(to)], self.fill(pen)))
    }

    pub fn marker(&self, at @ [x, y]: Point, marker: Marker, radius: f64, pen: Pen) -> DrawResult<DB> {
        let corners: Vec<_> =
            marker.corners(radius).into_iter().map(|[dx, dy]| self.device_point([x + dx, y + dy])).collect();
        let style = if marker.is_filled() { self.fill(pen) } else { self.stroke(pen) };
        match marker {
            Marker::Circle | Marker::Ring => {
                self.area.draw(&Circle::new(self.device_point(at), self.length(radius), style))
            }
            Marker::Cross => self.area.draw(&PathElement::new(corners, style)),
            _ => self.area.draw(&Polygon::new(corners, style)),
        }
    }

    /// A marker with an outline in the background colour, which sets it off from what lies under it.
    pub fn outlined_marker(&self, at: Point, marker: Marker, radius: f64, pen: Pen) -> DrawResult<DB> {
        if marker.is_filled() {
            self.marker(at, marker, radius + 1.2, Ink::Paper.into())?;
        }
        self.marker(at, marker, radius, pen)
    }
}
