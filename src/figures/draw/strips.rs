//! Rows of dots over one axis. Each has its name and its reading above it, which leaves the dots a phone's whole width.

use super::axis::Axis;
use super::painter::{DrawResult, Painter, TextFormat};
use super::projection::{Point, Projection, Scale, Size};
use super::style::{Ink, Marker};
use moqa_engine::base::text::shortened;
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

/// Room for the name of the limit, and for the axis.
const TOP_MARGIN: f64 = 18.0;
const BOTTOM_MARGIN: f64 = 38.0;
const SIDE_MARGIN: f64 = 8.0;
const HIGHEST_ROW: f64 = 64.0;
/// Where in its row the text stands, and between which shares of the row the dots lie.
const TEXT: f64 = 0.26;
const BAND: [f64; 2] = [0.58, 0.9];

#[derive(Clone, Debug, PartialEq)]
pub struct Strips {
    pub axis: Axis,
    pub rows: Vec<DotRow>,
    /// A value that no dot passes, and its name.
    pub limit: Option<(f64, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DotRow {
    pub name: String,
    pub reading: String,
    pub ink: Ink,
    /// The first gets a diamond.
    pub values: Vec<f64>,
}

impl Strips {
    /// Down the figure, row k runs from k to k + 1.
    pub fn projection(&self, size: Size) -> Projection {
        let rows = self.rows.len().max(1) as f64;
        let height = (size.height - TOP_MARGIN - BOTTOM_MARGIN).clamp(rows, rows * HIGHEST_ROW);
        Projection {
            x: Scale { values: self.axis.range, pixels: [SIDE_MARGIN, size.width - SIDE_MARGIN] },
            y: Scale { values: [0.0, rows], pixels: [TOP_MARGIN, TOP_MARGIN + height] },
        }
    }

    /// Dots are spread over their band by the golden ratio, so that equal values stay apart.
    pub fn place(&self, row: usize, dot: usize) -> Point {
        let share = (0.5 + dot as f64 * 0.618_033_988_75).fract();
        [self.rows[row].values[dot], row as f64 + BAND[0] + share * (BAND[1] - BAND[0])]
    }

    pub(super) fn draw<DB: DrawingBackend>(&self, painter: &Painter<DB>, size: Size) -> DrawResult<DB> {
        let (frame, text_width) = (self.projection(size), painter.style.text_width);
        let ([top, bottom], muted) = (frame.y.pixels, |anchor| TextFormat::new(Ink::Muted, anchor));
        let within = |x: f64, text: &str| x.min(size.width - 0.55 * text_width(text)).max(0.55 * text_width(text));
        painter.line(&[[0.0, bottom], [size.width, bottom]], Ink::Line.wide(1.0))?;
        for tick in self.axis.tick_marks(size.width / 80.0) {
            let x = frame.x.pixel(tick.coordinate);
            painter.line(&[[x, bottom], [x, bottom + 3.0]], Ink::Line.wide(1.0))?;
            painter.text([within(x, &tick.label), bottom + 13.0], muted(HPos::Center), &tick.label)?;
        }
        painter.text([size.width - 1.0, bottom + BOTTOM_MARGIN - 8.0], muted(HPos::Right), &self.axis.label)?;
        if let Some((value, name)) = &self.limit {
            let x = frame.x.pixel(*value);
            // The line leaves out the rows of text.
            for row in 0..self.rows.len() {
                let [from, to] = [BAND[0] - 0.12, 1.0].map(|share| frame.y.pixel(row as f64 + share));
                painter.line(&[[x, from], [x, to]], Ink::Red.wide(1.5))?;
            }
            painter.text([within(x, name), top - 10.0], TextFormat::new(Ink::Red, HPos::Center).bold(), name)?;
        }
        (0..self.rows.len()).try_for_each(|row| self.draw_row(row, painter, frame, size.width))
    }

    fn draw_row<DB: DrawingBackend>(
        &self,
        index: usize,
        painter: &Painter<DB>,
        frame: Projection,
        width: f64,
    ) -> DrawResult<DB> {
        let (row, text_width) = (&self.rows[index], painter.style.text_width);
        let [top, y] = [0.0, TEXT].map(|share| frame.y.pixel(index as f64 + share));
        painter.line(&[[0.0, top], [width, top]], Ink::Grid.wide(1.0))?;
        let room = width - text_width(&row.reading) - 12.0;
        let shorter = (4..=row.name.chars().count()).rev().map(|length| shortened(&row.name, length));
        let name = shorter.into_iter().find(|name| 1.06 * text_width(name) <= room).unwrap_or_default();
        let ink = if row.ink == Ink::Dot { Ink::Muted } else { row.ink };
        painter.text([0.0, y], TextFormat::new(ink, HPos::Left).bold(), &name)?;
        painter.text([width - 1.0, y], TextFormat::new(Ink::Text, HPos::Right), &row.reading)?;
        for dot in (0..row.values.len()).rev() {
            let at = frame.pixel(self.place(index, dot));
            match dot {
                0 => painter.outlined_marker(at, Marker::Diamond, 4.0, row.ink.into())?,
                _ => painter.marker(at, Marker::Circle, 2.0, row.ink.faint(0.5))?,
            }
        }
        Ok(())
    }
}
