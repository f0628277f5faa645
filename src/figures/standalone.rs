//! A figure as SVG where there is no browser to measure its text or to give its colours.

use super::draw::{Figure, Palette, Slide, Style};
use moqa_engine::base::{Result, error};

/// The mean width of a letter in the figures' font.
const LETTER_PIXELS: f64 = 6.2;

pub fn text_width(text: &str) -> f64 {
    LETTER_PIXELS * text.chars().count() as f64
}

/// Draws a figure in the colours of the light theme, which come first on each line of the style sheet.
pub fn svg(figure: &Figure) -> Result<String> {
    let light = |name: &str| {
        let line = include_str!("../../www/styles/palette.css")
            .lines()
            .find(|line| line.trim().starts_with(&format!("{name}:")));
        line.and_then(|line| line.split_once('#')?.1.get(..6)).unwrap_or_default().to_owned()
    };
    let style = Style { palette: &Palette::read(light), scale: 2.0, text_width };
    Slide { figure, style }.svg("").map_err(|cause| error!("the figure could not be drawn: {cause}"))
}
