//! Results → SVG, with a description and the data behind each figure. No DOM.

mod axis;
mod chart;
pub mod cost;
pub mod graph;
pub mod heat;
pub mod landscape;
pub mod quantum;
pub mod study;
mod svg;
pub mod terms;
pub mod verdict;

pub use axis::Scale;

use crate::formats::sheet::Sheet;

/// In CSS pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub title: String,
    /// What a reader who cannot see it should know.
    pub description: String,
    pub data: Sheet,
    /// From data to pixels, across and up.
    pub scales: [Scale; 2],
    size: Size,
    shapes: String,
}

impl Picture {
    /// For the page, whose style sheet overrides the colours.
    pub fn svg(&self) -> String {
        self.wrapped(r#"aria-hidden="true""#, "")
    }

    /// A file for a slide: light colours on white, with its title and description.
    pub fn standalone_svg(&self) -> String {
        let (title, description) = (svg::escaped(&self.title), svg::escaped(&self.description));
        let start = format!(
            r##"<title>{title}</title><desc>{description}</desc><rect width="100%" height="100%" fill="#fff"/>"##
        );
        self.wrapped(
            r#"xmlns="http://www.w3.org/2000/svg" font-family="system-ui, Helvetica, Arial, sans-serif""#,
            &start,
        )
    }

    fn wrapped(&self, attributes: &str, start: &str) -> String {
        let (Size { width, height }, shapes) = (self.size, &self.shapes);
        format!(
            r#"<svg {attributes} width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-size="12">{start}{shapes}</svg>"#
        )
    }

    /// Several figures over the same x as one: side by side where there is room, else stacked.
    fn joined(title: &str, description: String, data: Sheet, size: Size, parts: &[&dyn Fn(Size) -> Self]) -> Self {
        let (count, across) = (parts.len() as f64, size.width > size.height);
        let each = if across {
            Size { width: size.width / count, ..size }
        } else {
            Size { height: size.height / count, ..size }
        };
        let placed = |(index, part): (usize, &&dyn Fn(Size) -> Self)| {
            let [x, y] = if across { [each.width * index as f64, 0.0] } else { [0.0, each.height * index as f64] };
            format!(r#"<g transform="translate({x:.0} {y:.0})">{}</g>"#, part(each).shapes)
        };
        let shapes = parts.iter().enumerate().map(placed).collect();
        Self { title: title.into(), description, data, scales: Default::default(), size, shapes }
    }
}
