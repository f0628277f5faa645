//! A picture with its title, description and data table, drawn on the page or as a slide to download.

use super::chart::Chart;
use super::gauges::Gauges;
use super::network::Network;
use super::painter::{DrawResult, Painter, TextFormat};
use super::projection::{Projection, Size};
use super::series::{Series, Shape};
use super::strips::Strips;
use super::style::{Ink, Style};
use crate::base::text::one_line;
use crate::formats::sheet::Sheet;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

/// 16:9, and small, so that its text is large on a slide.
const SLIDE: Size = Size { width: 720.0, height: 405.0 };
pub const SLIDE_SCALE: f64 = 3.0;
const MARGIN: f64 = 16.0;
const TITLE_PIXELS: f64 = 40.0;
const LEGEND_ROW: f64 = 18.0;
/// The SVG backend makes letters smaller by this much than the canvas does.
const SVG_FONT_FACTOR: f64 = 1.24;

#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub title: String,
    /// The text alternative, for screen readers.
    pub description: String,
    pub data: Sheet,
    pub picture: Picture,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Picture {
    Chart(Chart),
    Gauges(Gauges),
    Strips(Strips),
    /// The network is laid out for [`Figure::ROOM_FOR_NETWORK`].
    Graph(Network, Gauges),
}

impl Figure {
    pub const ROOM_FOR_NETWORK: Size = Size { width: SLIDE.width - 2.0 * MARGIN, height: 290.0 };

    pub fn of_chart(title: &str, description: String, chart: Chart) -> Self {
        Self { title: title.into(), description, data: chart.data(), picture: Picture::Chart(chart) }
    }

    pub fn chart(&self) -> Option<&Chart> {
        match &self.picture {
            Picture::Chart(chart) => Some(chart),
            Picture::Gauges(_) | Picture::Strips(_) | Picture::Graph(..) => None,
        }
    }

    /// For a picture whose points can be pointed at.
    pub fn projection(&self, size: Size, text_width: fn(&str) -> f64) -> Option<Projection> {
        match &self.picture {
            Picture::Strips(strips) => Some(strips.projection(size)),
            _ => Some(self.chart()?.projection(size, text_width)),
        }
    }

    /// The picture alone. The page has the title and the legend in HTML.
    pub fn draw<DB: DrawingBackend>(&self, backend: DB, size: Size, style: Style) -> DrawResult<DB> {
        self.draw_picture(&Painter { area: backend.into_drawing_area(), style, font_factor: 1.0 }, size)
    }

    /// A slide grows where its rows need more room.
    pub fn slide_size(&self) -> Size {
        match &self.picture {
            Picture::Gauges(gauges) => {
                Size { height: SLIDE.height.max(TITLE_PIXELS + gauges.height() + MARGIN), ..SLIDE }
            }
            Picture::Chart(_) | Picture::Strips(_) | Picture::Graph(..) => SLIDE,
        }
    }

    /// The picture with its title and legend, on an opaque background.
    pub fn draw_slide<DB: DrawingBackend>(&self, backend: DB, style: Style) -> DrawResult<DB> {
        self.paint_slide(&Painter { area: backend.into_drawing_area(), style, font_factor: 1.0 })
    }

    pub fn slide_svg(&self, style: Style) -> Result<String, DrawingAreaErrorKind<std::io::Error>> {
        let Size { width, height } = self.slide_size();
        let mut svg = String::new();
        let backend = SVGBackend::with_string(&mut svg, ((width * style.scale) as u32, (height * style.scale) as u32));
        self.paint_slide(&Painter { area: backend.into_drawing_area(), style, font_factor: SVG_FONT_FACTOR })?;
        let escaped = |text: &str| one_line(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let title_and_desc =
            format!(">\n<title>{}</title>\n<desc>{}</desc>", escaped(&self.title), escaped(&self.description));
        Ok(svg.replacen('>', &title_and_desc, 1))
    }

    fn paint_slide<DB: DrawingBackend>(&self, painter: &Painter<DB>) -> DrawResult<DB> {
        let Size { width, height } = self.slide_size();
        painter.rectangle([0.0, 0.0], [width, height], Ink::Paper.into())?;
        painter.text(
            [MARGIN, 22.0],
            TextFormat { pixels: 15.0, ..TextFormat::new(Ink::Text, HPos::Left).bold() },
            &self.title,
        )?;
        // Starting at the right edge makes the first legend entry open a row.
        let (mut x, mut top) = (width, TITLE_PIXELS);
        for series in self.chart().into_iter().flat_map(Chart::legend) {
            let entry_width = 22.0 + (painter.style.text_width)(&series.name);
            if x + entry_width > width - MARGIN {
                (x, top) = (MARGIN, top + LEGEND_ROW);
            }
            draw_legend_entry(painter, series, x, top - LEGEND_ROW / 2.0)?;
            x += entry_width + 14.0;
        }
        let picture_size = Size { width: width - 2.0 * MARGIN, height: height - top - MARGIN / 2.0 };
        self.draw_picture(&painter.horizontal_strip(top, top + picture_size.height, MARGIN), picture_size)?;
        painter.area.present()
    }

    fn draw_picture<DB: DrawingBackend>(&self, painter: &Painter<DB>, size: Size) -> DrawResult<DB> {
        match &self.picture {
            Picture::Chart(chart) => chart.draw(painter, size),
            Picture::Strips(strips) => strips.draw(painter, size),
            Picture::Gauges(gauges) => gauges.draw(painter, size.width),
            Picture::Graph(network, gauges) => {
                network.draw(painter)?;
                gauges.draw(&painter.horizontal_strip(size.height - gauges.height(), size.height, 0.0), size.width)
            }
        }
    }
}

fn draw_legend_entry<DB: DrawingBackend>(painter: &Painter<DB>, series: &Series, x: f64, y: f64) -> DrawResult<DB> {
    match series.shape {
        Shape::Line => painter.line(&[[x, y], [x + 16.0, y]], series.pen)?,
        Shape::Markers => {}
        Shape::Area | Shape::Bars(_) | Shape::Cells { .. } => {
            painter.rectangle([x + 2.0, y - 5.0], [x + 14.0, y + 5.0], series.pen)?
        }
    }
    if let Some((marker, radius)) = series.marker {
        painter.marker([x + 8.0, y], marker, radius.clamp(3.0, 4.5), series.pen)?;
    }
    painter.text([x + 22.0, y], TextFormat::new(Ink::Text, HPos::Left), &series.name)
}
