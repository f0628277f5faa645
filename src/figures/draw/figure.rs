//! A picture with its title, description and data table.

use super::Circuit;
use super::chart::Chart;
use super::gauges::Gauges;
use super::network::Network;
use super::painter::{DrawResult, Painter};
use super::projection::{Projection, Size};
use super::strips::Strips;
use super::style::Style;
use crate::job::Settings;
use moqa_formats::sheet::Sheet;
use plotters::prelude::*;

#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub title: String,
    /// The text alternative, for screen readers.
    pub description: String,
    pub data: Sheet,
    pub picture: Picture,
    /// What it was made with. A saved figure has them as its caption.
    pub settings: Settings,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Picture {
    Chart(Chart),
    Gauges(Gauges),
    Strips(Strips),
    Circuit(Circuit),
    /// The network is laid out for [`Figure::ROOM_FOR_NETWORK`].
    Graph(Network, Gauges),
}

impl Figure {
    /// The room that a graph has on a slide.
    pub const ROOM_FOR_NETWORK: Size = Size { width: 688.0, height: 290.0 };

    pub fn of_chart(title: &str, description: String, chart: Chart) -> Self {
        Self::new(title, description, chart.data(), Picture::Chart(chart))
    }

    pub fn new(title: &str, description: String, data: Sheet, picture: Picture) -> Self {
        Self { title: title.into(), description, data, picture, settings: Settings::default() }
    }

    #[must_use]
    pub fn under(self, settings: &Settings) -> Self {
        Self { settings: settings.clone(), ..self }
    }

    pub fn chart(&self) -> Option<&Chart> {
        match &self.picture {
            Picture::Chart(chart) => Some(chart),
            _ => None,
        }
    }

    /// The map from values to pixels, for a picture whose points can be pointed at.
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

    pub(super) fn draw_picture<DB: DrawingBackend>(&self, painter: &Painter<DB>, size: Size) -> DrawResult<DB> {
        match &self.picture {
            Picture::Chart(chart) => chart.draw(painter, size),
            Picture::Strips(strips) => strips.draw(painter, size),
            Picture::Circuit(circuit) => circuit.draw(painter, size.width),
            Picture::Gauges(gauges) => gauges.draw(painter, size.width),
            Picture::Graph(network, gauges) => {
                network.draw(painter)?;
                gauges.draw(&painter.horizontal_strip(size.height - gauges.height(), size.height, 0.0), size.width)
            }
        }
    }
}
