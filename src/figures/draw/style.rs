//! Colours by their role, pens and markers.

use super::projection::Point;
use moqa_engine::FormulationKind;
use plotters::style::{Color, RGBAColor, RGBColor};
use strum::{IntoStaticStr, VariantArray};

pub const FONT: &str = "Inter, system-ui, sans-serif";
pub const FONT_PIXELS: f64 = 12.0;

/// A colour of the palette. Each is read from the CSS variable of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum Ink {
    Text,
    Muted,
    /// The grey of states that are not highlighted.
    Dot,
    Line,
    Grid,
    /// The background.
    Paper,
    /// The maximum, and its optimum.
    Red,
    /// MOQA.
    Blue,
    /// The objectives.
    Green,
    Orange,
    Purple,
    /// This ink and the following ones are for the third to the eighth part of a graph.
    Teal,
    Pink,
    Olive,
    Brown,
    Slate,
    Plum,
}

impl Ink {
    /// A formulation has the same colour in every figure.
    pub fn of(kind: FormulationKind) -> Self {
        const INKS: [Ink; 4] = [Ink::Blue, Ink::Purple, Ink::Orange, Ink::Teal];
        INKS[kind as usize % INKS.len()]
    }

    pub fn variable(self) -> String {
        format!("--{}", <&str>::from(self))
    }

    pub fn wide(self, width: f64) -> Pen {
        Pen { width, ..self.into() }
    }

    pub fn faint(self, opacity: f64) -> Pen {
        Pen { opacity, ..self.into() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Palette(Vec<(Ink, RGBColor)>);

impl Palette {
    /// `value_of` gives a CSS variable's value as `#rrggbb`. A colour that cannot be read is grey.
    pub fn read(value_of: impl Fn(&str) -> String) -> Self {
        let colour = |ink: Ink| {
            let number = u32::from_str_radix(value_of(&ink.variable()).trim().trim_start_matches('#'), 16);
            let [_, red, green, blue] = number.unwrap_or(0x80_80_80).to_be_bytes();
            (ink, RGBColor(red, green, blue))
        };
        Self(Ink::VARIANTS.iter().copied().map(colour).collect())
    }

    pub(super) fn colour(&self, pen: Pen) -> RGBAColor {
        self.0.iter().find(|(ink, _)| *ink == pen.ink).map_or(RGBColor(0, 0, 0), |&(_, colour)| colour).mix(pen.opacity)
    }
}

/// What a drawing needs to know about its surface.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub palette: &'a Palette,
    /// Backend pixels per CSS pixel. Plotters rounds to whole pixels, so this is at least 2.
    pub scale: f64,
    /// The width of a text in the figures' font.
    pub text_width: fn(&str) -> f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dash {
    Solid,
    Dashed,
    Dotted,
}

impl Dash {
    /// The lengths of a dash and of a gap.
    pub fn pattern(self) -> Option<(f64, f64)> {
        match self {
            Self::Solid => None,
            Self::Dashed => Some((6.0, 4.0)),
            Self::Dotted => Some((1.5, 3.0)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub ink: Ink,
    pub opacity: f64,
    pub width: f64,
    pub dash: Dash,
}

impl Pen {
    #[must_use]
    pub fn dashed(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }

    #[must_use]
    pub fn wide(self, width: f64) -> Self {
        Self { width, ..self }
    }
}

impl From<Ink> for Pen {
    fn from(ink: Ink) -> Self {
        Self { ink, opacity: 1.0, width: 1.5, dash: Dash::Solid }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub enum Marker {
    Circle,
    Ring,
    Square,
    Diamond,
    Triangle,
    /// A triangle that points down.
    Wedge,
    Hexagon,
    House,
    Plus,
    Cross,
}

#[rustfmt::skip]
const PLUS: [Point; 12] = [
    [-0.55, -1.15], [0.55, -1.15], [0.55, -0.55], [1.15, -0.55], [1.15, 0.55], [0.55, 0.55],
    [0.55, 1.15], [-0.55, 1.15], [-0.55, 0.55], [-1.15, 0.55], [-1.15, -0.55], [-0.55, -0.55],
];

impl Marker {
    /// The outline around the origin; empty for a round marker. A cross is one stroke through its corners.
    pub fn corners(self, radius: f64) -> Vec<Point> {
        let corners: &[Point] = match self {
            Self::Circle | Self::Ring => &[],
            Self::Square => &[[-0.9, -0.9], [0.9, -0.9], [0.9, 0.9], [-0.9, 0.9]],
            Self::Diamond => &[[0.0, -1.3], [1.3, 0.0], [0.0, 1.3], [-1.3, 0.0]],
            Self::Triangle => &[[0.0, -1.3], [1.2, 0.9], [-1.2, 0.9]],
            Self::Wedge => &[[0.0, 1.3], [1.2, -0.9], [-1.2, -0.9]],
            Self::Hexagon => &[[-0.6, -1.0], [0.6, -1.0], [1.25, 0.0], [0.6, 1.0], [-0.6, 1.0], [-1.25, 0.0]],
            Self::House => &[[0.0, -1.3], [1.0, -0.3], [1.0, 0.9], [-1.0, 0.9], [-1.0, -0.3]],
            Self::Plus => &PLUS,
            Self::Cross => &[[-1.0, -1.0], [1.0, 1.0], [0.0, 0.0], [1.0, -1.0], [-1.0, 1.0]],
        };
        corners.iter().map(|corner| corner.map(|coordinate| radius * coordinate)).collect()
    }

    pub fn is_filled(self) -> bool {
        !matches!(self, Self::Ring | Self::Cross)
    }
}
