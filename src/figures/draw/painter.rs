//! Draws in CSS pixels on a plotters area.

use super::projection::Point;
use super::style::{FONT, FONT_PIXELS, Ink, Marker, Pen, Style};
use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub type Drawn<DB> = Result<(), DrawingAreaErrorKind<<DB as DrawingBackend>::ErrorType>>;

#[derive(Clone, Copy)]
pub struct Lettering {
    pub ink: Ink,
    pub pixels: f64,
    pub is_bold: bool,
    pub anchor: HPos,
}

impl Lettering {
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
    /// The part that lies between two heights, less a margin at each side.
    pub fn band(&self, top: f64, bottom: f64, margin: f64) -> Self {
        let width = self.area.dim_in_pixel().0 as i32 - 2 * self.length(margin);
        let area = self.area.clone().shrink(self.device([margin, top]), (width, self.length(bottom - top)));
        Self { area, ..*self }
    }

    pub fn length(&self, pixels: f64) -> i32 {
        (pixels * self.style.scale).round() as i32
    }

    fn device(&self, [x, y]: Point) -> (i32, i32) {
        (self.length(x), self.length(y))
    }

    pub fn stroke(&self, pen: Pen) -> ShapeStyle {
        self.style.palette.colour(pen).stroke_width(self.length(pen.width).max(1) as u32)
    }

    pub fn fill(&self, pen: Pen) -> ShapeStyle {
        self.style.palette.colour(pen).filled()
    }

    pub fn font(&self, lettering: Lettering) -> TextStyle<'static> {
        let weight = if lettering.is_bold { FontStyle::Bold } else { FontStyle::Normal };
        let font =
            FontDesc::new(FontFamily::Name(FONT), lettering.pixels * self.style.scale * self.font_factor, weight);
        font.color(&self.style.palette.colour(lettering.ink.into())).pos(Pos::new(lettering.anchor, VPos::Center))
    }

    pub fn text(&self, at: Point, lettering: Lettering, text: &str) -> Drawn<DB> {
        if text.is_empty() { Ok(()) } else { self.area.draw_text(text, &self.font(lettering), self.device(at)) }
    }

    pub fn line(&self, points: &[Point], pen: Pen) -> Drawn<DB> {
        let points: Vec<(i32, i32)> = points.iter().map(|&point| self.device(point)).collect();
        match pen.dash.pattern() {
            None => self.area.draw(&PathElement::new(points, self.stroke(pen))),
            Some((dash, gap)) => {
                self.area.draw(&DashedPathElement::new(points, self.length(dash), self.length(gap), self.stroke(pen)))
            }
        }
    }

    pub fn rectangle(&self, from: Point, to: Point, pen: Pen) -> Drawn<DB> {
        self.area.draw(&Rectangle::new([self.device(from), self.device(to)], self.fill(pen)))
    }

    pub fn marker(&self, at @ [x, y]: Point, marker: Marker, radius: f64, pen: Pen) -> Drawn<DB> {
        let corners: Vec<_> =
            marker.corners(radius).into_iter().map(|[dx, dy]| self.device([x + dx, y + dy])).collect();
        let style = if marker.is_filled() { self.fill(pen) } else { self.stroke(pen) };
        match marker {
            Marker::Circle | Marker::Ring => self.area.draw(&Circle::new(self.device(at), self.length(radius), style)),
            Marker::Cross => self.area.draw(&PathElement::new(corners, style)),
            _ => self.area.draw(&Polygon::new(corners, style)),
        }
    }

    /// A marker with a rim of paper, which sets it off from what lies under it.
    pub fn raised_marker(&self, at: Point, marker: Marker, radius: f64, pen: Pen) -> Drawn<DB> {
        if marker.is_filled() {
            self.marker(at, marker, radius + 1.2, Ink::Paper.into())?;
        }
        self.marker(at, marker, radius, pen)
    }
}
