//! Objectives in different units: the scales that make them comparable, and weights on those scales.
//!
//! Minimising the largest `weight · (h − ideal) / range` is the weighted Chebyshev scalarisation, which can reach every
//! point of the Pareto front.

mod dominance;
pub mod reach;

pub use dominance::always_worst;

use crate::base::text::{counted, typed};
use crate::base::{Monitor, Result, limits, refuse};
use crate::problem::{Body, Derivation, Function, Model, Problem, Scaling, Sense, TIE, TradeOff};
use crate::relaxation::{Relaxation, lower_bound};
use crate::search::pareto;

/// The scales come from a front with this budget, whatever the user's is, so that weights always mean the same.
const SCALE_SECONDS: f64 = 0.5;

/// A model in bits whose objectives are all minimised, with no constant and with coefficients of total size 1. Nothing
/// that is worked out on it can depend on the user's units.
pub struct Unitless {
    pub model: Model,
    /// For each objective, the user's value is `constant + factor × this model's`.
    units: Vec<Unit>,
}

struct Unit {
    constant: f64,
    factor: f64,
}

/// In the units of a [`Unitless`] model: each objective's best value, and how much worse it gets along the front.
pub struct Scales {
    ideal: Vec<f64>,
    ranges: Vec<f64>,
    used_answer: bool,
}

impl Unitless {
    pub fn of(problem: &Problem) -> Result<Self> {
        let Some(stated) = problem.model() else {
            refuse!(
                NotApplicable,
                "the loads of a partition share one unit, so there is nothing to trade off; use a model with several objectives"
            )
        };
        if stated.objectives.len() < 2 {
            refuse!(
                NotApplicable,
                "this model has one objective, so there is nothing to trade off; give it a second one"
            );
        }
        let plain = Model { scalings: Default::default(), derivation: Derivation::default(), ..stated.clone() };
        let mut model =
            Problem::from(plain.clone()).in_bits().and_then(|problem| problem.model().cloned()).unwrap_or(plain);
        let mut units = Vec::new();
        for (m, objective) in model.objectives.iter_mut().enumerate() {
            let size = Some(objective.l1_norm()).filter(|&size| size > 0.0).unwrap_or(1.0);
            let unit = Unit { constant: objective.constant, factor: stated.scaling(m).sense.sign() * size };
            *objective = objective.affine(-unit.constant, 1.0 / unit.factor);
            units.push(unit);
        }
        Ok(Self { model: Model { sense: Sense::Min, ..model }, units })
    }

    pub fn scales(&self, is_blind: bool, monitor: Monitor) -> Result<Scales> {
        if is_blind || self.units.len() > limits::FRONT_OBJECTIVES {
            return self.relaxed_scales(monitor);
        }
        let (archive, _) = pareto::front(&self.model, SCALE_SECONDS, monitor);
        monitor.check_cancelled()?;
        if archive.points.is_empty() {
            return self.relaxed_scales(monitor);
        }
        let values = |m: usize| archive.points.iter().map(move |point| point.0[m]);
        let ends = (0..self.units.len())
            .map(|m| [values(m).fold(f64::INFINITY, f64::min), values(m).fold(f64::NEG_INFINITY, f64::max)]);
        Ok(Scales::between(ends, true))
    }

    /// Each objective is relaxed alone. Its bound is its ideal value, and its worst value at those points ends its range.
    fn relaxed_scales(&self, monitor: Monitor) -> Result<Scales> {
        let in_spins: Vec<Function> = self.model.objectives.iter().map(|h| h.in_spins(self.model.domain)).collect();
        let mut ends = vec![[f64::NEG_INFINITY; 2]; in_spins.len()];
        let mut alone = Model { objectives: Vec::new(), ..self.model.clone() };
        for (m, objective) in self.model.objectives.iter().enumerate() {
            monitor.step(m, ends.len()).report(0.0);
            alone.objectives = vec![objective.clone()];
            let (problem, quiet) = (Problem::from(alone.clone()), monitor.silent());
            let (relaxation, _) = Relaxation::for_its_point(&problem, quiet);
            let bound = lower_bound::of_optimum(&problem, &relaxation, quiet);
            monitor.check_cancelled()?;
            ends[m][0] = bound.unwrap_or(objective.range(alone.domain)[0]);
            ends.iter_mut()
                .zip(&in_spins)
                .for_each(|([_, worst], other)| *worst = worst.max(other.mean(&relaxation.means)));
        }
        Ok(Scales::between(ends, false))
    }

    /// The scales in the user's units.
    pub fn trade_off(&self, Scales { ideal, ranges, used_answer }: &Scales, weights: &[f64]) -> TradeOff {
        // Rounding takes off the noise of the two conversions, so that a whole number stays one.
        let tidy = |value: f64, unit: &Unit| {
            if (value - value.round()).abs() < 8.0 * f64::EPSILON * unit.factor.abs() {
                value.round() + 0.0
            } else {
                value
            }
        };
        TradeOff {
            weights: weights.to_vec(),
            ideal: self
                .units
                .iter()
                .zip(ideal)
                .map(|(unit, value)| tidy(unit.constant + unit.factor * value, unit))
                .collect(),
            ranges: self.units.iter().zip(ranges).map(|(unit, range)| tidy(unit.factor.abs() * range, unit)).collect(),
            used_answer: *used_answer,
        }
    }
}

impl Scales {
    /// An objective that is the same all along the front gets its own size as its range.
    fn between(ends: impl IntoIterator<Item = [f64; 2]>, used_answer: bool) -> Self {
        let range = |[best, worst]: [f64; 2]| (best, if worst - best > 1e3 * TIE { worst - best } else { 1.0 });
        let (ideal, ranges) = ends.into_iter().map(range).unzip();
        Self { ideal, ranges, used_answer }
    }

    /// Each objective's distance from its ideal value, over its range.
    pub fn distances(&self, values: &[f64]) -> Vec<f64> {
        self.ideal.iter().zip(&self.ranges).zip(values).map(|((ideal, range), value)| (value - ideal) / range).collect()
    }
}

/// The problem of minimising the largest weighted distance. `is_blind` takes the scales from relaxations.
pub fn weighted(problem: &Problem, weights: &[f64], is_blind: bool, monitor: Monitor) -> Result<Problem> {
    let unitless = Unitless::of(problem)?;
    if weights.len() != unitless.units.len() {
        let given = counted(weights.len(), "weight is", "weights are");
        refuse!(
            InvalidOption,
            "{given} given for {} objectives; give one for each, in their order",
            unitless.units.len()
        );
    }
    match problem.derivation() {
        Derivation { trade_off: Some(known), .. } if known.weights == weights && !(is_blind && known.used_answer) => {
            Ok(problem.clone())
        }
        Derivation { core: Some(_), .. } => {
            refuse!(
                InvalidOption,
                "this core was chosen without these weights; give the weights and the qubits together, on the whole problem"
            )
        }
        _ => Ok(with_trade_off(problem, unitless.trade_off(&unitless.scales(is_blind, monitor)?, weights))),
    }
}

pub fn check_weights(weights: &[f64]) -> Result<()> {
    if let Some(&weight) = weights.iter().find(|weight| !(0.0..=limits::MAGNITUDE).contains(*weight)) {
        refuse!(InvalidOption, "the weight {} is out of range; use 0 or more", typed(weight));
    }
    if !weights.is_empty() && weights.iter().all(|&weight| weight == 0.0) {
        refuse!(InvalidOption, "all weights are 0, so no objective counts; make at least one larger");
    }
    Ok(())
}

pub fn with_trade_off(problem: &Problem, trade_off: TradeOff) -> Problem {
    let mut weighted = problem.clone();
    if let Body::Model(model) = &mut weighted.body {
        let senses: Vec<Sense> = (0..model.objectives.len()).map(|m| model.scaling(m).sense).collect();
        model.sense = Sense::Min;
        for (m, sense) in senses.into_iter().enumerate() {
            model.set_scaling(
                m,
                Scaling { sense, weight: trade_off.weights[m] / trade_off.ranges[m], target: trade_off.ideal[m] },
            );
        }
        model.derivation.trade_off = Some(trade_off);
    }
    weighted
}
