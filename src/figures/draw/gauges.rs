//! Rows of bars, each with its name, its reading and perhaps a limit.

use super::painter::{DrawResult, Painter, TextFormat};
use super::projection::Scale;
use super::style::{Ink, Marker};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

const CAPTION_PIXELS: f64 = 16.0;
const HALF_BAR_HEIGHT: f64 = 5.5;

#[derive(Clone, Debug, PartialEq)]
pub struct Gauges {
    pub rows: Vec<Gauge>,
    /// Names the limit of the first row.
    pub caption: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Gauge {
    pub name: String,
    /// The value as text, at the right of the bar.
    pub reading: String,
    pub value: f64,
    /// The values at the two ends of the row.
    pub range: [f64; 2],
    pub ink: Ink,
    pub marker: Option<Marker>,
    pub limit: Option<Limit>,
}

/// A mark across a bar. The sides of it that are forbidden are shaded red.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit {
    pub value: f64,
    pub ink: Ink,
    pub forbids_less: bool,
    pub forbids_more: bool,
}

impl Gauges {
    fn caption_height(&self) -> f64 {
        if self.caption.is_some() { CAPTION_PIXELS } else { 0.0 }
    }

    /// A few rows that have a panel to themselves are spaced further apart.
    fn row_pixels(&self) -> f64 {
        if self.caption.is_none() && self.rows.len() <= 6 { 34.0 } else { 22.0 }
    }

    pub fn height(&self) -> f64 {
        self.caption_height() + self.row_pixels() * self.rows.len() as f64
    }

    pub(super) fn draw<DB: DrawingBackend>(&self, painter: &Painter<DB>, width: f64) -> DrawResult<DB> {
        let text_width = painter.style.text_width;
        let widest = |text: fn(&Gauge) -> &str| self.rows.iter().map(|row| text_width(text(row))).fold(28.0, f64::max);
        let bar_left = widest(|row| &row.name) + 26.0;
        let bar_right = width - 1.08 * widest(|row| &row.reading) - 12.0;
        for (index, row) in self.rows.iter().enumerate() {
            let y = self.caption_height() + self.row_pixels() * (index as f64 + 0.5);
            let scale = row.scale([bar_left, bar_right]);
            row.draw(painter, scale, y)?;
            let ink = if row.ink == Ink::Red { Ink::Red } else { Ink::Text };
            painter.text([width - 1.0, y], TextFormat::new(ink, HPos::Right).bold(), &row.reading)?;
            if let (0, Some(caption), Some(limit)) = (index, &self.caption, row.limit) {
                let half_width = text_width(caption) / 2.0;
                let x = scale.pixel(limit.value).min(width - half_width).max(half_width);
                painter.text([x, CAPTION_PIXELS / 2.0 - 1.0], TextFormat::new(limit.ink, HPos::Center), caption)?;
            }
        }
        Ok(())
    }
}

impl Gauge {
    /// The row's range, widened to include its value and its limit.
    fn scale(&self, pixels: [f64; 2]) -> Scale {
        let limit = self.limit.map_or(self.value, |limit| limit.value);
        let [low, high] = self.range;
        let (low, high) = (low.min(self.value).min(limit), high.max(self.value).max(limit));
        Scale { values: [low, if high > low { high } else { low + 1.0 + low.abs() }], pixels }
    }

    fn draw<DB: DrawingBackend>(&self, painter: &Painter<DB>, scale: Scale, y: f64) -> DrawResult<DB> {
        let [left, right] = scale.pixels;
        let bar = |from: f64, to: f64, pen| {
            painter.rectangle([from.min(to), y - HALF_BAR_HEIGHT], [from.max(to), y + HALF_BAR_HEIGHT], pen)
        };
        if let Some(marker) = self.marker {
            painter.marker([5.0, y], marker, 4.0, self.ink.wide(2.0))?;
        }
        painter.text([16.0, y], TextFormat::new(Ink::Muted, HPos::Left), &self.name)?;
        bar(left, right, Ink::Grid.into())?;
        let limit = self.limit.map(|limit| (limit, scale.pixel(limit.value)));
        if let Some((limit, x)) = limit {
            bar(
                if limit.forbids_less { left } else { x },
                if limit.forbids_more { right } else { x },
                Ink::Red.faint(0.14),
            )?;
        }
        bar(scale.pixel(0.0).max(left).min(right), scale.pixel(self.value), self.ink.into())?;
        limit.map_or(Ok(()), |(limit, x)| {
            let half_height =
                if limit.forbids_less || limit.forbids_more { HALF_BAR_HEIGHT + 3.0 } else { 2.0 * HALF_BAR_HEIGHT };
            painter.line(&[[x, y - half_height], [x, y + half_height]], limit.ink.wide(1.5))
        })
    }
}
