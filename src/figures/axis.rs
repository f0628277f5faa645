//! From values to pixels, and ticks that read well.

use crate::base::text::{grouped, rounded};

/// The room below a log axis for the values that are exactly zero.
pub const ZERO_ROW: f64 = 18.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Scale {
    pub values: [f64; 2],
    pub pixels: [f64; 2],
    pub log: bool,
}

impl Scale {
    fn warp(self, value: f64) -> f64 {
        if self.log { libm::log10(value) } else { value }
    }

    pub fn pixel(self, value: f64) -> f64 {
        let [from, to] = self.values.map(|end| self.warp(end));
        self.pixels[0] + (self.warp(value) - from) / (to - from) * (self.pixels[1] - self.pixels[0])
    }

    /// The value at a pixel, within the scale's ends.
    pub fn value(self, pixel: f64) -> f64 {
        let [from, to] = self.values.map(|end| self.warp(end));
        let warped =
            from + (to - from) * ((pixel - self.pixels[0]) / (self.pixels[1] - self.pixels[0])).clamp(0.0, 1.0);
        if self.log { libm::exp10(warped) } else { warped }
    }

    pub fn holds(self, value: f64) -> bool {
        let pixel = self.pixel(value);
        pixel >= self.pixels[0].min(self.pixels[1]) - 0.5 && pixel <= self.pixels[0].max(self.pixels[1]) + 0.5
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ticks {
    Plain,
    Whole,
    Percent,
    Log,
    /// With a row of its own for zero, which a log axis cannot show.
    LogAndZero,
}

#[derive(Clone)]
pub struct Axis {
    pub label: String,
    pub range: [f64; 2],
    pub ticks: Ticks,
}

impl Axis {
    pub fn new(label: &str, range: [f64; 2], ticks: Ticks) -> Self {
        Self { label: label.into(), range, ticks }
    }

    /// Holds all of the values, with a margin; on a log axis up to whole powers of ten.
    pub fn around(label: &str, values: impl Iterator<Item = f64>, ticks: Ticks) -> Self {
        let axis = Self::new(label, [0.0; 2], ticks);
        let usable = values.filter(|&value| value.is_finite() && (value > 0.0 || !axis.is_log()));
        let [low, high] =
            usable.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or([1.0; 2]);
        let range = if axis.is_log() {
            let low = libm::log10(low).floor();
            [low, libm::log10(high).ceil().clamp(low + 1.0, 308.0_f64.max(low + 1.0))].map(libm::exp10)
        } else {
            let margin = if high - low > 1e-9 * high.abs() { 0.05 * (high - low) } else { 0.5 + 0.1 * high.abs() };
            [if low == 0.0 { 0.0 } else { low - margin }, high + margin]
        };
        Self { range, ..axis }
    }

    pub fn is_log(&self) -> bool {
        matches!(self.ticks, Ticks::Log | Ticks::LogAndZero)
    }

    pub fn scale(&self, pixels: [f64; 2]) -> Scale {
        Scale { values: self.range, pixels, log: self.is_log() }
    }

    /// At most about `most` values, with their labels.
    pub fn labelled(&self, most: f64) -> Vec<(f64, String)> {
        let [low, high] = if self.is_log() { self.range.map(libm::log10) } else { self.range };
        let rough = (high - low) / most.max(2.0);
        let rough = if matches!(self.ticks, Ticks::Plain | Ticks::Percent) { rough } else { rough.max(1.0) };
        let decade = libm::exp10(libm::log10(rough).floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|factor| factor * decade)
            .find(|&step| step >= rough)
            .unwrap_or(10.0 * decade);
        let first = (low / step - 1e-9).ceil();
        let digits = (libm::log10(low.abs().max(high.abs()) / step).ceil() as usize).clamp(1, 12) + 1;
        let places = (0..40).map(|k| (first + f64::from(k)) * step).take_while(|&place| place <= high + 1e-9 * step);
        let tick = |place: f64| match self.ticks {
            Ticks::Log | Ticks::LogAndZero if low > -3.5 && high < 4.5 => {
                (libm::exp10(place), rounded(libm::exp10(place), 1))
            }
            Ticks::Log | Ticks::LogAndZero if place == 0.0 => (1.0, "1".into()),
            Ticks::Log | Ticks::LogAndZero => (libm::exp10(place), format!("10^{{{}}}", rounded(place, 3))),
            Ticks::Percent => (place, format!("{}%", rounded(100.0 * place, digits))),
            Ticks::Whole if place >= 1e7 => (place, grouped(place)),
            Ticks::Plain | Ticks::Whole => (place, rounded(place, digits)),
        };
        places.map(tick).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(range: [f64; 2], ticks: Ticks) -> String {
        Axis::new("", range, ticks).labelled(4.0).into_iter().map(|tick| tick.1).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_distinct_and_readable() {
        assert_eq!(labels([-0.01, 0.31], Ticks::Plain), "0 0.1 0.2 0.3");
        assert_eq!(labels([1000.01, 1000.04], Ticks::Plain), "1000.01 1000.02 1000.03 1000.04");
        assert_eq!(labels([0.5, 2.5], Ticks::Whole), "1 2");
        assert_eq!(labels([0.0, 1_048_575.0], Ticks::Whole), "0 500,000 1,000,000");
        assert_eq!(labels([1.0, 1e70], Ticks::Log), "1 10^{20} 10^{40} 10^{60}");
    }
}
