//! A figure as a file: with its title, its legend and its settings, on an opaque background.

use super::chart::Chart;
use super::figure::{Figure, Picture};
use super::painter::{DrawResult, Painter, TextFormat};
use super::projection::Size;
use super::series::{Series, Shape};
use super::style::{Ink, Style};
use moqa_engine::base::text::one_line;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

/// 16:9, and small, so that its text is large on a slide.
const SLIDE: Size = Size { width: 720.0, height: 405.0 };
pub const SLIDE_SCALE: f64 = 3.0;
const MARGIN: f64 = 16.0;
const TITLE_PIXELS: f64 = 34.0;
const ROW: f64 = 18.0;
/// The SVG backend makes letters smaller by this much than the canvas does.
const SVG_FONT_FACTOR: f64 = 1.24;

pub struct Slide<'a> {
    pub figure: &'a Figure,

    pub style: Style<'a>,
}

impl Slide<'_> {
    fn caption_lines(&self) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for entry in self.figure.settings.caption().iter().map(|entry| one_line(entry).to_string()) {
            let longer = lines.last().map(|line| format!("{line} · {entry}"));
            let longer = longer.filter(|line| (self.style.text_width)(line) <= self.width() - 2.0 * MARGIN);
            lines.pop_if(|_| longer.is_some());
            lines.push(longer.unwrap_or(entry));
        }
        lines
    }

    fn width(&self) -> f64 {
        match &self.figure.picture {
            Picture::Chart(chart) if chart.is_square() => SLIDE.height,
            Picture::Circuit(circuit) => SLIDE.width.max(circuit.least_width() + 2.0 * MARGIN).ceil(),
            _ => SLIDE.width,
        }
    }

    fn head_height(&self) -> f64 {
        TITLE_PIXELS + ROW * self.caption_lines().len() as f64 + 4.0
    }

    /// Bars take the room that their rows need.
    pub fn size(&self) -> Size {
        let height = match &self.figure.picture {
            Picture::Gauges(gauges) => self.head_height() + gauges.height() + MARGIN,
            Picture::Graph(_, gauges) => {
                SLIDE.height.max(self.head_height() + Figure::ROOM_FOR_NETWORK.height + gauges.height() + MARGIN / 2.0)
            }
            Picture::Circuit(circuit) => self.head_height() + circuit.height() + MARGIN,
            Picture::Chart(chart) if chart.is_square() => self.head_height() + self.width(),
            Picture::Chart(_) | Picture::Strips(_) => SLIDE.height,
        };
        Size { width: self.width(), height }
    }

    pub fn draw<DB: DrawingBackend>(&self, backend: DB) -> DrawResult<DB> {
        self.paint(&Painter { area: backend.into_drawing_area(), style: self.style, font_factor: 1.0 })
    }

    /// `fonts` are CSS rules that hold the typeface, for whose widths the labels were placed.
    pub fn svg(&self, fonts: &str) -> Result<String, DrawingAreaErrorKind<std::io::Error>> {
        let (Size { width, height }, style) = (self.size(), self.style);
        let mut svg = String::new();
        let backend = SVGBackend::with_string(&mut svg, ((width * style.scale) as u32, (height * style.scale) as u32));
        self.paint(&Painter { area: backend.into_drawing_area(), style, font_factor: SVG_FONT_FACTOR })?;
        let escaped = |text: &str| one_line(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let [title, description] = [&self.figure.title, &self.figure.description].map(|text| escaped(text));
        Ok(svg.replacen(
            '>',
            &format!(">\n<title>{title}</title>\n<desc>{description}</desc>\n<style>{fonts}</style>"),
            1,
        ))
    }

    fn paint<DB: DrawingBackend>(&self, painter: &Painter<DB>) -> DrawResult<DB> {
        let Size { width, height } = self.size();
        painter.rectangle([0.0, 0.0], [width, height], Ink::Paper.into())?;
        painter.text(
            [MARGIN, 22.0],
            TextFormat { pixels: 15.0, ..TextFormat::new(Ink::Text, HPos::Left).bold() },
            &self.figure.title,
        )?;
        for (index, line) in self.caption_lines().iter().enumerate() {
            painter.text(
                [MARGIN, TITLE_PIXELS + ROW * (index as f64 + 0.4)],
                TextFormat::new(Ink::Muted, HPos::Left),
                line,
            )?;
        }
        // Starting at the right edge makes the first legend entry open a row.
        let (mut x, mut top) = (width, self.head_height());
        for series in self.figure.chart().into_iter().flat_map(Chart::legend) {
            let entry_width = 22.0 + (painter.style.text_width)(&series.name);
            if x + entry_width > width - MARGIN {
                (x, top) = (MARGIN, top + ROW);
            }
            draw_legend_entry(painter, series, x, top - ROW / 2.0)?;
            x += entry_width + 14.0;
        }
        let picture_size = Size { width: width - 2.0 * MARGIN, height: height - top - MARGIN / 2.0 };
        self.figure.draw_picture(&painter.horizontal_strip(top, top + picture_size.height, MARGIN), picture_size)?;
        painter.area.present()
    }
}

fn draw_legend_entry<DB: DrawingBackend>(painter: &Painter<DB>, series: &Series, x: f64, y: f64) -> DrawResult<DB> {
    match series.shape {
        Shape::Line => painter.line(&[[x, y], [x + 16.0, y]], series.pen)?,
        Shape::Markers | Shape::Bubbles => {}
        Shape::Area | Shape::Bars(_) | Shape::Cells { .. } => {
            painter.rectangle([x + 2.0, y - 5.0], [x + 14.0, y + 5.0], series.pen)?
        }
    }
    if let Some((marker, radius)) = series.marker {
        painter.marker([x + 8.0, y], marker, radius.clamp(3.0, 4.5), series.pen)?;
    }
    painter.text([x + 22.0, y], TextFormat::new(Ink::Text, HPos::Left), &series.name)
}
