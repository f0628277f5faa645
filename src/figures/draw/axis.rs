//! An axis, with ticks that read well. A log axis is drawn as a linear one of exponents.

use moqa_engine::base::text::{grouped, power_of_ten, rounded};

/// The share of a log axis's length that is added for the values that are exactly zero.
const ZERO_ROW: f64 = 0.12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ticks {
    Plain,
    Whole,
    Percent,
    Log,
    /// A log axis with an extra row below it for exact zeros.
    LogAndZero,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub label: String,
    pub range: [f64; 2],
    pub ticks: Ticks,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tick {
    /// The tick's position, as `Axis::coordinate` gives it.
    pub coordinate: f64,
    pub label: String,
}

impl Axis {
    pub fn new(label: &str, range: [f64; 2], ticks: Ticks) -> Self {
        Self { label: label.into(), range, ticks }
    }

    /// An axis that covers all values, with a margin. A log axis extends to whole powers of ten.
    pub fn around(label: &str, values: impl IntoIterator<Item = f64>, ticks: Ticks) -> Self {
        let axis = Self::new(label, [0.0; 2], ticks);
        let usable = values.into_iter().filter(|&value| value.is_finite() && (value > 0.0 || !axis.is_log()));
        let widened = |(low, high): (f64, f64), (other, _): (f64, f64)| (low.min(other), high.max(other));
        let (low, high) = usable.map(|value| (value, value)).reduce(widened).unwrap_or((1.0, 1.0));
        let range = if axis.is_log() {
            let low = libm::log10(low).floor();
            [low, libm::log10(high).ceil().clamp(low + 1.0, 308.0_f64.max(low + 1.0))].map(libm::exp10)
        } else {
            let margin = if high - low > 1e-9 * high.abs() { 0.08 * (high - low) } else { 0.5 + 0.1 * high.abs() };
            [if low == 0.0 && ticks == Ticks::Percent { 0.0 } else { low - margin }, high + margin]
        };
        Self { range, ..axis }
    }

    fn is_log(&self) -> bool {
        matches!(self.ticks, Ticks::Log | Ticks::LogAndZero)
    }

    /// The value itself, or log10(value) on a log axis.
    pub(super) fn coordinate(&self, value: f64) -> f64 {
        if self.is_log() { libm::log10(value) } else { value }
    }

    /// The coordinate at which exact zeros are drawn.
    pub(super) fn zero_row(&self) -> Option<f64> {
        let [low, high] = self.range.map(|end| self.coordinate(end));
        (self.ticks == Ticks::LogAndZero).then_some(low - 0.7 * ZERO_ROW * (high - low))
    }

    /// The coordinates of the axis's two ends, zero row included.
    pub(super) fn ends(&self) -> [f64; 2] {
        let [low, high] = self.range.map(|end| self.coordinate(end));
        [if self.ticks == Ticks::LogAndZero { low - ZERO_ROW * (high - low) } else { low }, high]
    }

    /// Up to about `max_count` ticks, in steps of 1, 2 or 5 times a power of ten.
    pub(super) fn tick_marks(&self, max_count: f64) -> Vec<Tick> {
        let [low, high] = self.range.map(|end| self.coordinate(end));
        let min_step = (high - low) / max_count.max(2.0);
        let min_step = if matches!(self.ticks, Ticks::Plain | Ticks::Percent) { min_step } else { min_step.max(1.0) };
        let decade = libm::exp10(libm::log10(min_step).floor());
        let step = [1.0, 2.0, 5.0].map(|factor| factor * decade).into_iter().find(|&step| step >= min_step);
        let step = step.unwrap_or(10.0 * decade);
        let first_multiple = (low / step - 1e-9).ceil();
        let digits = (libm::log10(low.abs().max(high.abs()) / step).ceil() as usize).clamp(1, 12) + 1;
        let label = |coordinate: f64| match self.ticks {
            Ticks::Log | Ticks::LogAndZero if coordinate == 0.0 || (low > -3.5 && high < 4.5) => {
                rounded(libm::exp10(coordinate), 1)
            }
            Ticks::Log | Ticks::LogAndZero => power_of_ten(coordinate.round() as i32),
            Ticks::Percent => format!("{}%", rounded(100.0 * coordinate, digits)),
            Ticks::Plain | Ticks::Whole if step >= 1.0 && high.max(-low) < 1e10 => grouped(coordinate),
            Ticks::Plain | Ticks::Whole => rounded(coordinate, digits),
        };
        let coordinates = (0..40)
            .map(|k| (first_multiple + f64::from(k)) * step)
            .take_while(|&coordinate| coordinate <= high + 1e-9 * step);
        let zero = self.zero_row().map(|coordinate| Tick { coordinate, label: "0".into() });
        zero.into_iter().chain(coordinates.map(|coordinate| Tick { coordinate, label: label(coordinate) })).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(range: [f64; 2], ticks: Ticks) -> String {
        Axis::new("", range, ticks).tick_marks(4.0).into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn ticks_are_round_distinct_and_readable() {
        assert_eq!(labels([-0.01, 0.31], Ticks::Plain), "0 0.1 0.2 0.3");
        assert_eq!(labels([1000.01, 1000.04], Ticks::Plain), "1000.01 1000.02 1000.03 1000.04");
        assert_eq!(labels([0.5, 2.5], Ticks::Whole), "1 2");
        assert_eq!(labels([0.0, 1_048_575.0], Ticks::Whole), "0 500,000 1,000,000");
        assert_eq!(labels([1.0, 1e70], Ticks::Log), "1 10²⁰ 10⁴⁰ 10⁶⁰");
        assert_eq!(labels([0.01, 1.0], Ticks::LogAndZero), "0 0.01 0.1 1");
    }
}
