//! A QUBO as the searches take it, with each slack at its best.

use crate::base::{Monitor, Result};
use crate::formulations::linear::{Energy, LinearModel, RowPenalty, StateValues};
use crate::ising::Objectives;
use crate::problem::random::Random;
use crate::problem::{Bits, TIE};
use crate::search::{BranchAndBound, Criterion, GroundGap, Measure, Stopped};
use crate::verify::{GapQuery, penalised_search};
use std::cell::OnceCell;

/// A model with the search tree that all its penalties share.
pub struct PenalisedModel {
    pub model: LinearModel,
    tree: OnceCell<BranchAndBound>,
}

impl PenalisedModel {
    pub fn new(model: LinearModel) -> Self {
        Self { model, tree: OnceCell::new() }
    }

    fn tree(&self, problem_qubits: u32) -> &BranchAndBound {
        let sums = self.model.rows.iter().map(|row| &row.sum);
        self.tree.get_or_init(|| BranchAndBound::with_both_signs(&self.model.objective, sums, problem_qubits))
    }
}

pub struct QuboEnergy<'a> {
    pub penalised: &'a PenalisedModel,
    pub penalties: Vec<RowPenalty>,
    pub values: &'a StateValues,
}

impl Energy for QuboEnergy<'_> {
    /// The objective, and then each row's sum and its negative.
    fn values(&self, bits: &Bits) -> Vec<f64> {
        let sums = self.penalised.model.rows.iter().map(|row| row.sum.at_spins(bits));
        [self.penalised.model.objective.value(bits)].into_iter().chain(sums.flat_map(|sum| [sum, -sum])).collect()
    }

    fn coefficients(&self) -> usize {
        let (objective, rows) = (&self.penalised.model.objective, self.penalised.model.rows.iter());
        objective.variables() + objective.term_count() + rows.map(|row| 2 * row.sum.term_count()).sum::<usize>()
    }

    fn state_values(&self) -> &StateValues {
        self.values
    }

    fn level(&self, values: &[f64]) -> f64 {
        self.penalties.as_slice().level(values)
    }

    fn tolerance(&self) -> f64 {
        let rows = self.penalised.model.rows.iter().zip(&self.penalties);
        TIE * (self.penalised.model.objective.size()
            + rows.map(|(row, penalty)| penalty.weight * row.size).sum::<f64>())
    }

    fn energy_with_slacks(&self, values: &[f64], random: &mut Random) -> f64 {
        let rows = values[1..].iter().step_by(2).zip(&self.penalties);
        values[0] + rows.map(|(&sum, penalty)| penalty.cost_with_slack(sum, random.uniform())).sum::<f64>()
    }

    fn heuristic_search(&self, start: Option<&Bits>, steps: Option<usize>, monitor: Monitor) -> Result<Vec<Bits>> {
        let qubo = Objectives::new(vec![self.penalised.model.qubo(&self.penalties)?.0]);
        let resized = |bits: &Bits, length: usize| {
            Bits(bits.0.iter().copied().chain(std::iter::repeat(false)).take(length).collect())
        };
        let start = start.map(|bits| resized(bits, qubo.variables()));
        let found = crate::verify::low_states(&qubo, Measure::Largest, start.as_ref(), steps, monitor);
        Ok(found.iter().map(|bits| resized(bits, self.penalised.model.objective.variables())).collect())
    }

    fn exact_search(&self, query: GapQuery, monitor: Monitor) -> std::result::Result<GroundGap, Stopped> {
        penalised_search(self.penalised.tree(query.problem_qubits), &self.penalties, self.tolerance(), query, monitor)
    }
}
