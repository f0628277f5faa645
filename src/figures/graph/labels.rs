//! Places a graph's labels: each at the first of its candidate positions that is free, or not at all.

use crate::figures::draw::{FONT_PIXELS, Ink, Label, Point, Size};
use moqa_engine::problem::layout::Bounds;

const HALF_HEIGHT: f64 = 6.0;

pub struct LabelLayout {
    pub placed: Vec<Label>,
    taken: Vec<Bounds>,
    size: Size,
    text_width: fn(&str) -> f64,
}

impl LabelLayout {
    /// No label will cover one of the nodes.
    pub fn avoiding(nodes: &[Point], radius: f64, size: Size, text_width: fn(&str) -> f64) -> Self {
        let taken = nodes.iter().map(|&centre| Bounds::around(centre, radius, radius)).collect();
        Self { placed: Vec::new(), taken, size, text_width }
    }

    pub fn half_width(&self, text: &str) -> f64 {
        (self.text_width)(text) * Label::FONT_PIXELS / FONT_PIXELS / 2.0 + 1.0
    }

    pub fn place(&mut self, candidates: &[Point], ink: Ink, text: String) {
        let Size { width, height } = self.size;
        let half_width = self.half_width(&text);
        let is_in_view =
            |&&[x, y]: &&Point| (0.0..width).contains(&x) && (HALF_HEIGHT..=height - HALF_HEIGHT).contains(&y);
        let bounds_at =
            |&[x, y]: &Point| Bounds::around([x.min(width - half_width).max(half_width), y], half_width, HALF_HEIGHT);
        let free = candidates
            .iter()
            .filter(is_in_view)
            .map(bounds_at)
            .find(|bounds| !self.taken.iter().any(|other| other.overlaps(*bounds)));
        if let Some(bounds) = free.filter(|_| !text.is_empty()) {
            self.taken.push(bounds);
            self.placed.push(Label { at: bounds.centre(), ink, text });
        }
    }
}
