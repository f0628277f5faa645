//! Puts each name or weight in the first of its places that is free, and leaves it out where none is.

use crate::figures::draw::{FONT_PIXELS, Ink, Point, Size, Tag};
use crate::problem::layout::Bounds;

const HALF_HEIGHT: f64 = 6.0;

pub struct Tags {
    pub placed: Vec<Tag>,
    taken: Vec<Bounds>,
    size: Size,
    text_width: fn(&str) -> f64,
}

impl Tags {
    /// No tag will cover one of the nodes.
    pub fn among(nodes: &[Point], radius: f64, size: Size, text_width: fn(&str) -> f64) -> Self {
        let taken = nodes.iter().map(|&centre| Bounds::around(centre, radius, radius)).collect();
        Self { placed: Vec::new(), taken, size, text_width }
    }

    pub fn half_width(&self, text: &str) -> f64 {
        (self.text_width)(text) * Tag::PIXELS / FONT_PIXELS / 2.0 + 1.0
    }

    pub fn place(&mut self, places: &[Point], ink: Ink, text: String) {
        let (half, Size { width, height }) = (self.half_width(&text), self.size);
        let is_in_view =
            |&&[x, y]: &&Point| (0.0..width).contains(&x) && (HALF_HEIGHT..=height - HALF_HEIGHT).contains(&y);
        let boxed = |&[x, y]: &Point| Bounds::around([x.min(width - half).max(half), y], half, HALF_HEIGHT);
        let free = places
            .iter()
            .filter(is_in_view)
            .map(boxed)
            .find(|own| !self.taken.iter().any(|other| other.overlaps(*own)));
        if let Some(own) = free.filter(|_| !text.is_empty()) {
            self.taken.push(own);
            self.placed.push(Tag { at: own.centre(), ink, text });
        }
    }
}
