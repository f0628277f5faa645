//! A quantum circuit: a wire for each qubit, and its gates from left to right.

use super::painter::{DrawResult, Painter, TextFormat};
use super::{Ink, Marker};
use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;
use std::ops::RangeInclusive;

const WIRE_PIXELS: f64 = 34.0;
/// Room for the names of the wires.
const NAME_PIXELS: f64 = 26.0;
const HALF_BOX: [f64; 2] = [11.0, 10.0];
const TARGET_RADIUS: f64 = 6.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Symbol {
    Cnot {
        control: usize,
        target: usize,
    },
    /// A gate on one qubit, with a name of at most two letters.
    Gate {
        wire: usize,
        name: &'static str,
        ink: Ink,
    },
    /// The bit that a wire holds at this point. It stands above the wire.
    Bit {
        wire: usize,
        is_one: bool,
    },
}

impl Symbol {
    /// A CNOT also covers the wires that its line crosses.
    fn wires(&self) -> RangeInclusive<usize> {
        match *self {
            Self::Cnot { control, target } => control.min(target)..=control.max(target),
            Self::Gate { wire, .. } | Self::Bit { wire, .. } => wire..=wire,
        }
    }

    fn width(&self) -> f64 {
        match self {
            Self::Cnot { .. } => 2.0 * TARGET_RADIUS + 3.0,
            Self::Gate { .. } => 2.0 * HALF_BOX[0] + 3.0,
            Self::Bit { .. } => 9.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Circuit {
    /// For each wire, how far to the right it is taken.
    ends: Vec<f64>,
    /// Each symbol with the distance of its centre from the start of the wires.
    placed: Vec<(f64, Symbol)>,
}

impl Circuit {
    pub fn new(wires: usize) -> Self {
        Self { ends: vec![0.0; wires], placed: Vec::new() }
    }

    /// Puts a symbol as far to the left as the earlier ones allow.
    pub fn push(&mut self, symbol: Symbol) {
        let start = self.ends[symbol.wires()].iter().copied().fold(0.0, f64::max);
        self.ends[symbol.wires()].fill(start + symbol.width());
        self.placed.push((start + symbol.width() / 2.0, symbol));
    }

    /// What is pushed next starts to the right of everything so far.
    pub fn align(&mut self) {
        let length = self.length();
        self.ends.fill(length);
    }

    fn length(&self) -> f64 {
        self.ends.iter().copied().fold(0.0, f64::max)
    }

    /// In less room than this the symbols would overlap.
    pub fn least_width(&self) -> f64 {
        NAME_PIXELS + self.length()
    }

    pub fn height(&self) -> f64 {
        WIRE_PIXELS * self.ends.len() as f64 + 4.0
    }

    pub(super) fn draw<DB: DrawingBackend>(&self, painter: &Painter<DB>, width: f64) -> DrawResult<DB> {
        let (y, stretch) = (|wire: usize| WIRE_PIXELS * (wire as f64 + 0.6), (width - NAME_PIXELS) / self.length());
        for wire in 0..self.ends.len() {
            painter.text([0.0, y(wire)], TextFormat::new(Ink::Muted, HPos::Left), &format!("q{wire}"))?;
            painter.line(&[[NAME_PIXELS - 2.0, y(wire)], [width, y(wire)]], Ink::Dot.wide(1.0))?;
        }
        for (along, symbol) in &self.placed {
            let (x, pen) = (NAME_PIXELS + along * stretch, Ink::Text.wide(1.2));
            match *symbol {
                Symbol::Cnot { control, target } => {
                    let beyond = y(target) + TARGET_RADIUS.copysign(y(target) - y(control));
                    painter.line(&[[x, y(control)], [x, beyond]], pen)?;
                    painter.line(&[[x - TARGET_RADIUS, y(target)], [x + TARGET_RADIUS, y(target)]], pen)?;
                    painter.marker([x, y(control)], Marker::Circle, 3.0, pen)?;
                    painter.marker([x, y(target)], Marker::Ring, TARGET_RADIUS, pen)?;
                }
                Symbol::Gate { wire, name, ink } => {
                    let [across, up] = HALF_BOX;
                    painter.rectangle([x - across, y(wire) - up], [x + across, y(wire) + up], ink.into())?;
                    painter.text([x, y(wire)], TextFormat::new(Ink::Paper, HPos::Center).bold(), name)?;
                }
                Symbol::Bit { wire, is_one } => {
                    let format = TextFormat::new(Ink::Orange, HPos::Center).bold();
                    painter.text([x, y(wire) - 9.0], format, if is_one { "1" } else { "0" })?;
                }
            }
        }
        Ok(())
    }
}
