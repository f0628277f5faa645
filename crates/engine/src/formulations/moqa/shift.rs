//! The rules for the shift, and those shifts that are found without searching the states.

use super::{Objectives, centred};
use crate::base::options::{Text, parse_number};
use crate::base::{Monitor, Result, error, text};
use crate::formulations::moqa::needs_non_negative;
use crate::ising::bounds::{best_lower_bound, spectral_bound};
use serde::{Deserialize, Serialize};

/// How the shift c is found that is added to every objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ShiftRule {
    /// The paper's bound, from the lowest eigenvalue.
    #[default]
    Spectral,
    /// A sharper bound, from a semidefinite relaxation.
    Tight,
    /// A still lower shift, which suits even p. An odd p takes `Tight` in its place.
    Centred,
    /// The lowest value of any objective, by a search over the states.
    Exact,
    /// A number that is given.
    Number(f64),
}

#[doc(hidden)]
impl ShiftRule {
    pub const NAMED: [Self; 4] = [Self::Spectral, Self::Tight, Self::Centred, Self::Exact];

    /// The rule that is used at p. At p = 1 a shift only moves the identity, so any will do.
    #[must_use]
    pub fn at(self, p: u32) -> Self {
        if self == Self::Centred && needs_non_negative(p) { Self::Tight } else { self }
    }

    /// The rule that is used on some objectives at p.
    #[must_use]
    pub fn on(self, objectives: &Objectives, p: u32) -> Self {
        if self == Self::Spectral && !objectives.has_a_spectrum() { Self::Tight } else { self.at(p) }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Spectral => "spectral",
            Self::Tight => "tight",
            Self::Centred => "centred",
            Self::Exact => "exact",
            Self::Number(_) => "number",
        }
    }
}

impl Text for ShiftRule {
    fn read(name: &str) -> Result<Self> {
        Ok(match name {
            "spectral" => Self::Spectral,
            "tight" => Self::Tight,
            "centred" | "centered" => Self::Centred,
            "exact" => Self::Exact,
            _ => Self::Number(parse_number(name).map_err(|_| {
                error!("{} is not a shift; use spectral, tight, centred, exact or a finite number", text::quoted(name))
            })?),
        })
    }

    fn write(&self) -> String {
        match self {
            Self::Number(value) => text::typed(*value),
            named => named.name().into(),
        }
    }
}

/// The paper's shift, or `tight` where that is not defined.
pub fn spectral(objectives: &Objectives, monitor: Monitor) -> f64 {
    if objectives.are_distances || !objectives.has_a_spectrum() {
        return tight(objectives, monitor);
    }
    let bounding = objectives.bounding();
    let bounds = bounding.iter().enumerate().map(|(index, objective)| {
        monitor.step(index, bounding.len()).report(0.0);
        spectral_bound(objective, monitor)
    });
    0.0 - bounds.fold(f64::INFINITY, f64::min)
}

/// The best of several lower bounds on each objective, the spectral one among them. A distance from an ideal value
/// needs no bound, since its lowest value is 0.
pub fn tight(objectives: &Objectives, monitor: Monitor) -> f64 {
    if objectives.are_distances {
        return 0.0;
    }
    let bounding = objectives.bounding();
    0.0 - best_lower_bound(bounding.len(), |m| bounding[m], objectives.known_lower_bound(), monitor)
}

/// Keeps `h_m + h_max + 2c ≥ 0` at every state, which is all that an even p needs. It is never above `tight`.
pub fn centred(objectives: &Objectives, tight: f64, monitor: Monitor) -> f64 {
    0.0 - centred::lower_bound(objectives, -tight, monitor)
}

/// Theorem 1: the smallest whole p above `log M / log(1 + r)`. Without a gap ratio the ground value
/// is zero or the landscape is flat, and every p will do.
pub fn guaranteed_p(objectives: usize, gap_ratio: Option<f64>) -> u64 {
    // The margin keeps a threshold that is a whole number from being rounded to just below it.
    let threshold = |ratio| libm::log(objectives as f64) / libm::log1p(ratio) * (1.0 + 1e-12);
    gap_ratio.map_or(1, |ratio| (threshold(ratio) as u64).saturating_add(1))
}
