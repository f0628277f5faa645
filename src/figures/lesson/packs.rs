//! The balloon's packs by weight and value, and the one that wins under a penalty.

use super::planes::lowest;
use crate::figures::draw::{Axis, Chart, Dash, Figure, Ink, Marker, Point, Series, Ticks};
use crate::job::Settings;
use moqa_engine::base::text::rounded;

const HEAVIEST: f64 = 22.0;
const MOST_VALUE: f64 = 40.0;

/// A constraint on the weight, with the way in which a penalty charges for it.
#[derive(Clone, Copy, PartialEq)]
pub enum WeightRule {
    AtMost,
    Exactly,
    /// The same limit as `AtMost`, under unbalanced penalisation.
    Unbalanced,
}

impl WeightRule {
    pub fn limit(self) -> f64 {
        if self == Self::Exactly { 4.0 } else { 11.0 }
    }

    fn allows(self, weight: f64) -> bool {
        if self == Self::Exactly { weight == self.limit() } else { weight <= self.limit() }
    }

    /// What the penalty is multiplied by.
    fn charge(self, weight: f64) -> f64 {
        let excess = weight - self.limit();
        match self {
            Self::AtMost => excess.max(0.0),
            Self::Exactly => excess.abs(),
            Self::Unbalanced => (excess + 1.0).powi(2),
        }
    }

    /// The dot `[weight, value]` that minimises penalty × charge − value. A tie goes to the largest charge.
    pub fn winner(self, dots: &[Point], penalty: f64) -> Point {
        let tied = lowest(dots, |[weight, value]| penalty * self.charge(weight) - value);
        lowest(&tied, |[weight, _]| -self.charge(weight))[0]
    }

    pub fn figure(self, dots: &[Point], penalty: f64) -> Figure {
        let [weight, value] = self.winner(dots, penalty);
        let (met, broken): (Vec<Point>, Vec<Point>) = dots.iter().partition(|[weight, _]| self.allows(*weight));
        let weights = (0..=8 * HEAVIEST as u32).map(|eighths| f64::from(eighths) / 8.0);
        let level = weights.map(|at| [at, value + penalty * (self.charge(at) - self.charge(weight))]);
        let limit = [0.0, MOST_VALUE].map(|value| [self.limit(), value]);
        let series = vec![
            Series::line(Ink::Text.wide(1.0).dashed(Dash::Dashed), limit).labelled("limit", 0.05),
            Series::line(Ink::Red.wide(2.0), level).labelled("as good as the winner", 0.0),
            Series::dots(Ink::Muted, Marker::Circle, 2.8, met).in_legend("allowed"),
            Series::dots(Ink::Dot.wide(1.0), Marker::Cross, 2.6, broken).in_legend("not allowed"),
            Series::dots(Ink::Red, Marker::Circle, 5.0, [[weight, value]]).labelled("winner", 0.0),
        ];
        let verdict = if self.allows(weight) { "allowed" } else { "not allowed" };
        let description =
            format!("The winner weighs {} and is worth {}: {verdict}.", rounded(weight, 3), rounded(value, 3));
        let (x, y) =
            (Axis::new("Weight", [0.0, HEAVIEST], Ticks::Whole), Axis::new("Value", [0.0, MOST_VALUE], Ticks::Whole));
        let settings = Settings::default().with("problem", &"The balloon".to_owned()).with("limit", &self.limit());
        Figure::of_chart("", description, Chart { x, y, series }).under(&settings.with("penalty", &penalty))
    }
}
