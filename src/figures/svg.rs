//! Shapes and text. Each has its light colour as an attribute, and a class for the page's theme.

use std::fmt::Write;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Text,
    Muted,
    Grid,
    Paper,
    Red,
    Blue,
    Green,
    Orange,
    Purple,
}

impl Ink {
    fn name_and_colour(self) -> (&'static str, &'static str) {
        match self {
            Self::Text => ("text", "#1c2128"),
            Self::Muted => ("muted", "#59636e"),
            Self::Grid => ("grid", "#e3e6ea"),
            Self::Paper => ("paper", "#ffffff"),
            Self::Red => ("red", "#c62f2f"),
            Self::Blue => ("blue", "#1c5fc4"),
            Self::Green => ("green", "#27803f"),
            Self::Orange => ("orange", "#b85c00"),
            Self::Purple => ("purple", "#6f4bb8"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Ring,
    Cross,
}

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub ink: Ink,
    pub opacity: f64,
    pub width: f64,
    pub dash: Dash,
}

impl From<Ink> for Pen {
    fn from(ink: Ink) -> Self {
        Self { ink, opacity: 1.0, width: 1.6, dash: Dash::Solid }
    }
}

impl Ink {
    pub fn faint(self, opacity: f64) -> Pen {
        Pen { opacity, ..self.into() }
    }

    pub fn wide(self, width: f64) -> Pen {
        Pen { width, ..self.into() }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Default)]
pub struct Canvas(pub String);

impl Canvas {
    pub fn stroke(&mut self, path: &str, pen: Pen) {
        let ((name, colour), Pen { opacity, width, .. }) = (pen.ink.name_and_colour(), pen);
        let dashes = match pen.dash {
            Dash::Solid => "",
            Dash::Dashed => r#" stroke-dasharray="5 3""#,
            Dash::Dotted => r#" stroke-dasharray="1.5 2.5""#,
        };
        let _ = write!(
            self.0,
            r#"<path class="s-{name}" fill="none" stroke="{colour}" stroke-opacity="{opacity:.2}" stroke-width="{width:.1}" stroke-linejoin="round"{dashes} d="{path}"/>"#
        );
    }

    pub fn fill(&mut self, path: &str, pen: Pen) {
        let ((name, colour), opacity) = (pen.ink.name_and_colour(), pen.opacity);
        let _ = write!(self.0, r#"<path class="f-{name}" fill="{colour}" fill-opacity="{opacity:.2}" d="{path}"/>"#);
    }

    pub fn markers(&mut self, marker: Marker, points: impl Iterator<Item = [f64; 2]>, radius: f64, pen: Pen) {
        let path: String = points.map(|point| outline(marker, point, radius)).collect();
        match marker {
            Marker::Ring | Marker::Cross => self.stroke(&path, Pen { dash: Dash::Solid, ..pen }),
            _ => self.fill(&path, pen),
        }
    }

    /// A user's text, centred on `y`.
    pub fn name(&mut self, at: [f64; 2], anchor: Anchor, ink: Ink, size: f64, text: &str) {
        self.markup(at, anchor, ink, size, &escaped(text));
    }

    /// Our own text, in which `_{…}` is a subscript and `^{…}` a superscript.
    pub fn label(&mut self, at: [f64; 2], anchor: Anchor, ink: Ink, text: &str) {
        let (mut markup, mut lowered) = (String::new(), 0);
        for (level, piece) in pieces(text) {
            let size = if level == 0 { "" } else { r#" font-size="9.5""# };
            let _ = write!(markup, r#"<tspan dy="{}"{size}>{}</tspan>"#, level - lowered, escaped(piece));
            lowered = level;
        }
        self.markup(at, anchor, ink, 12.0, &markup);
    }

    fn markup(&mut self, [x, y]: [f64; 2], anchor: Anchor, ink: Ink, size: f64, markup: &str) {
        let ((name, colour), anchor) = (ink.name_and_colour(), ["start", "middle", "end"][anchor as usize]);
        let y = y + 0.35 * size;
        let _ = write!(
            self.0,
            r#"<text class="f-{name}" fill="{colour}" x="{x:.1}" y="{y:.1}" font-size="{size}" text-anchor="{anchor}">{markup}</text>"#
        );
    }

    /// Draws `content` cut off at a rectangle.
    pub fn clipped(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], content: impl FnOnce(&mut Self)) {
        let _ = write!(
            self.0,
            r#"<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}">"#
        );
        content(self);
        self.0 += "</svg>";
    }
}

/// The stretches of a label, each with how far it is lowered.
fn pieces(text: &str) -> impl Iterator<Item = (i32, &str)> {
    let parts = text.split('}').flat_map(|part| match part.split_once('{') {
        Some((before, inner)) => {
            [(0, &before[..before.len() - 1]), (if before.ends_with('_') { 3 } else { -5 }, inner)]
        }
        None => [(0, part), (0, "")],
    });
    parts.filter(|part| !part.1.is_empty())
}

/// A label for a table or a screen reader.
pub fn plain(text: &str) -> String {
    text.replace(['{', '}'], "")
}

/// A generous estimate, since there is no browser here to ask.
pub fn text_width(text: &str) -> f64 {
    let breadth = |c: char| match c {
        'A'..='Z' | 'm' | 'w' | '=' | '%' => 1.3,
        _ if " .,:()filrt/'".contains(c) => 0.58,
        _ => 1.02,
    };
    pieces(text)
        .map(|(level, piece)| piece.chars().map(breadth).sum::<f64>() * if level == 0 { 7.4 } else { 6.2 })
        .sum()
}

pub fn escaped(text: &str) -> String {
    let text = crate::base::text::one_line(text).replace(['\u{fffe}', '\u{ffff}'], " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A point that is not finite breaks the line.
pub fn polyline(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let (mut path, mut command) = (String::new(), 'M');
    for [x, y] in points {
        if x.is_finite() && y.is_finite() {
            let _ = write!(path, "{command}{} {}", Tenths(x), Tenths(y));
        }
        command = if x.is_finite() && y.is_finite() { 'L' } else { 'M' };
    }
    path
}

/// Far quicker than formatting a float, and paths have thousands.
struct Tenths(f64);

impl std::fmt::Display for Tenths {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let tenths = (self.0.abs().min(1e5) * 10.0).round() as u32;
        write!(f, "{}{}.{}", if self.0 < 0.0 { "-" } else { "" }, tenths / 10, tenths % 10)
    }
}

pub fn rectangle([left, top]: [f64; 2], [right, bottom]: [f64; 2]) -> String {
    polyline([[left, top], [right, top], [right, bottom], [left, bottom]]) + "Z"
}

pub fn outline(marker: Marker, [x, y]: [f64; 2], radius: f64) -> String {
    let corners: &[[f64; 2]] = match marker {
        Marker::Circle | Marker::Ring => {
            let (start, r, across) = (polyline([[x - radius, y]]), Tenths(radius), Tenths(2.0 * radius));
            return format!("{start}a{r} {r} 0 1 0 {across} 0a{r} {r} 0 1 0 -{across} 0");
        }
        Marker::Square => &[[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9], [-0.9, -0.9]],
        Marker::Triangle => &[[0.0, -1.3], [1.2, 0.9], [-1.2, 0.9]],
        Marker::Wedge => &[[0.0, 1.3], [1.2, -0.9], [-1.2, -0.9]],
        Marker::Diamond => &[[0.0, -1.3], [1.3, 0.0], [0.0, 1.3], [-1.3, 0.0]],
        Marker::Cross => &[[-1.0, -1.0], [1.0, 1.0], [f64::NAN; 2], [-1.0, 1.0], [1.0, -1.0]],
    };
    polyline(corners.iter().map(|[dx, dy]| [x + radius * dx, y + radius * dy]))
}
