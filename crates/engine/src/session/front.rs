//! The Pareto front, with the weights and the p that make each point MOQA's ground state.

use super::Session;
use crate::base::options::Configurable;
use crate::base::{ErrorKind, Monitor, Result, limits, refuse};
use crate::formulations::{AutoOr, FormulationKind, Options, Warning};
use crate::ising::Objectives;
use crate::problem::{Bits, Core, Sense, TradeOff};
use crate::search::pareto;
use crate::trade_off::reach::Reach;
use crate::trade_off::{Unitless, with_trade_off};
use crate::verify::Verdict;
use serde::{Deserialize, Serialize};

/// With constraints, each point's p takes searches of its own. They are run for a small model with at most so many points.
const SEARCHED_POINTS: usize = 200;
const SEARCHED_BLIND_P: u32 = 6;

/// The feasible states that no other beats in one objective without losing in another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Front {
    /// Whether an exact search has shown that these are all. Otherwise a seeded search found them.
    pub exact: bool,
    /// From the best in the first objective to the worst. One state stands for all that have the same objectives.
    pub points: Vec<FrontPoint>,
    /// The name and the sense of each objective.
    pub objectives: Vec<(String, Sense)>,
    /// What the points' weights apply to.
    #[doc(hidden)]
    pub scales: TradeOff,
    #[doc(hidden)]
    pub core: Option<Core>,
    /// Whether the front has more points than the limit allows.
    #[doc(hidden)]
    pub has_overflowed: bool,
    #[doc(hidden)]
    pub unused: Vec<Warning>,
}

/// A point of a Pareto front.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct FrontPoint {
    /// The state, with a bit for each qubit.
    pub bits: Bits,
    /// The variables by name.
    pub values: Vec<(String, f64)>,
    /// The value of each objective, in the user's units and order.
    pub objectives: Vec<f64>,
    /// With a `p`, these make it MOQA's ground state. Without one, they make it the optimum. A core's points have none.
    pub weights: Option<Vec<f64>>,
    /// The lowest that was found to reach it.
    pub p: Option<u32>,
}

impl Session {
    /// Of the options, only the budget and `blind` are read. A blind front's weights apply to the scales of relaxations.
    pub fn front(&self, options: &Options, monitor: Monitor) -> Result<Front> {
        options.check().map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        let unitless = Unitless::of(&self.stated)?;
        let (model, core) = (&unitless.model, self.stated.core());
        let count = model.objectives.len();
        if count > limits::FRONT_OBJECTIVES {
            refuse!(
                LimitExceeded,
                "a front has at most {} objectives, not {count}; leave some out, or give weights",
                limits::FRONT_OBJECTIVES
            );
        }
        let (archive, exact) = pareto::front(model, options.seconds(), monitor.between(0.0, 0.7));
        let scales = unitless.scales(options.is_blind, monitor.between(0.7, 0.8))?;
        let highest: Vec<f64> = Objectives::in_spins(model).iter().map(|h| h.constant + h.l1_norm()).collect();
        let reach = Reach::new(
            archive.points.iter().map(|point| scales.distances(&point.0)).collect(),
            scales.distances(&highest),
        );
        let is_searched =
            model.variables <= limits::ALWAYS_CHECKED_VARIABLES && archive.points.len() <= SEARCHED_POINTS;

        let mut points = Vec::new();
        for (index, (_, bits)) in archive.points.iter().enumerate() {
            monitor.between(0.8, 1.0).step(index, archive.points.len()).report(0.0);
            monitor.check_cancelled()?;
            let reached = (core.is_none() && model.constraints().is_empty()).then(|| reach.lowest_p(index)).flatten();
            let (mut p, weights) = reached.unzip();
            let weights = core.is_none().then(|| weights.unwrap_or_else(|| reach.chebyshev_weights(index)));
            if let Some(weights) = weights.as_ref().filter(|_| is_searched && !model.constraints().is_empty()) {
                p = Self::new(with_trade_off(&self.stated, unitless.trade_off(&scales, weights)))
                    .lowest_right_p(options.is_blind, monitor.silent());
            }
            let (values, objectives) = (self.stated.values(bits), self.stated.objective_values(bits));
            points.push(FrontPoint { bits: bits.clone(), values, objectives, weights, p });
        }
        let objectives = self
            .stated
            .model()
            .into_iter()
            .flat_map(|stated| (0..count).map(|m| (stated.objective_name(m), stated.scaling(m).sense)));
        Ok(Front {
            exact,
            points,
            objectives: objectives.collect(),
            scales: unitless.trade_off(&scales, &[]),
            core,
            has_overflowed: archive.has_overflowed,
            unused: Vec::new(),
        })
    }

    /// Under the numbers that a call has beside a given p: the paper's shift, or else those of the blind rule.
    fn lowest_right_p(&self, is_blind: bool, monitor: Monitor) -> Option<u32> {
        if is_blind {
            let at = |p: u32| Options { p: AutoOr::Given(p), ..Options::default().blind(true) };
            return (1..=SEARCHED_BLIND_P)
                .find(|&p| self.expand(&at(p), monitor).is_ok_and(|list| list.metadata.verdict == Verdict::Right));
        }
        let options = Options { p: AutoOr::Auto, ..Options::with_p(1) }.formulation(FormulationKind::FIRST);
        let selection = self.selection(&options, monitor).ok().filter(|selection| !selection.has_failed())?;
        Some(selection.provenance.parameters.p()).filter(|_| matches!(selection.finding(), Some((Verdict::Right, _))))
    }

    /// The objectives of those feasible states that none of the others dominates. Qubits past the problem's own are left out.
    pub fn front_of(&self, states: impl IntoIterator<Item = Bits>) -> Result<Vec<Vec<f64>>> {
        let unitless = Unitless::of(&self.stated)?;
        let mut archive = pareto::Archive::new(&unitless.model);
        for mut bits in states.into_iter().filter(|_| unitless.model.objectives.len() <= limits::FRONT_OBJECTIVES) {
            bits.0.truncate(unitless.model.variables);
            archive.offer(bits);
            archive.entered.clear();
        }
        Ok(archive.points.iter().map(|(_, bits)| self.stated.objective_values(bits)).collect())
    }
}
