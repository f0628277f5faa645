//! A problem's optimum beside the ground state of its Hamiltonian.

use super::Minima;
use crate::base::{Monitor, Result};
use crate::formulations::moqa::{MinMaxForm, Powers, gap_ratio, guarantee, shifted_ground};
use crate::formulations::{Options, Provenance, Selection, Warning};
use crate::problem::{Bits, Kind};
use crate::session::Session;
use crate::verify::{BestKnown, Verdict};
use serde::{Deserialize, Serialize};

/// The optimum of a problem, beside the ground state of its Hamiltonian.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The best feasible state that was found. Only if there is none does it break a constraint.
    pub optimum: Point,
    /// The minimum of the sum of powers, or the ground state of another formulation.
    pub moqa: Point,
    /// Whether both are proven by an exact search.
    pub exact: bool,
    /// The verdict on the Hamiltonian, before any rounding.
    pub verdict: Verdict,
    #[doc(hidden)]
    pub provenance: Provenance,
    /// The number of objectives that MOQA sees.
    pub objectives: usize,
    /// Whether the problem is a model with constraints.
    pub has_constraints: bool,
    /// Whether any state meets all constraints, where there are some and that is known.
    pub feasible: Option<bool>,
    /// Whether `moqa` is as good as `optimum`.
    pub agrees: bool,
    /// The paper's: `h_max` at MOQA's minimum over its lowest value, less 1, both shifted.
    pub relative_error: Option<f64>,
    /// The gap above the lowest `h_max`, over that value once it is shifted.
    pub gap_ratio: Option<f64>,
    /// The p from which the paper's Theorem 1 guarantees a right Hamiltonian.
    pub p_guaranteed: Option<u64>,
    /// The minimum of `h_max`, where a weak penalty leaves that infeasible and below the optimum.
    pub penalised_minimum: Option<Point>,
    #[doc(hidden)]
    pub best: Option<BestKnown>,
    #[doc(hidden)]
    pub warnings: Vec<Warning>,
}

/// A state, in the problem's own terms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Point {
    /// The state, with a bit for each qubit.
    pub bits: Bits,
    /// The value in the problem's own units and sense, with no shift and no penalty.
    pub objective: f64,
    /// Each objective's own value, or each part's load.
    pub objectives: Vec<f64>,
    /// The indices of the constraints that it breaks.
    pub violated: Vec<usize>,
    /// The variables by name, where they have names or are not simply the qubits.
    pub values: Vec<(String, f64)>,
    /// The objective, with MOQA's penalty if there is one.
    pub value: f64,
}

impl Solution {
    /// Whether a search over the states supplied or selected any number of the Hamiltonian.
    pub fn used_answer(&self) -> bool {
        self.provenance.used_answer()
    }

    /// Whether every state that ties with MOQA's is an optimum too.
    pub fn all_agree(&self) -> Option<bool> {
        self.exact.then_some(self.verdict == Verdict::Right)
    }
}

impl Session {
    pub fn solve(&self, options: &Options, monitor: Monitor) -> Result<Solution> {
        let (selection, minima) = self.minima(options, monitor)?;
        Ok(self.solution(&selection, &minima))
    }

    pub(super) fn solution(&self, selection: &Selection, minima: &Minima) -> Solution {
        let (problem, powers, reference) = (&self.problem, selection.powers(), &minima.pool.reference);
        let form = powers.map(|powers| &*powers.form);
        // The minimum of `h_max` is preferred, since of tied states it has the lowest index.
        let is_penalty_enough = reference.is_optimum(problem.score(&minima.of_maximum));
        let optimum = reference.state().filter(|_| !is_penalty_enough).unwrap_or(&minima.of_maximum);
        let has_constraints = problem.kind() == Kind::Constrained;
        let is_feasible = if reference.best.is_some() { Some(true) } else { reference.is_proven().then_some(false) };
        let is_infeasible_lowest = reference.best.is_some() && problem.score(&minima.of_maximum).is_none();
        let weak_penalty = powers.and_then(|powers| powers.weak_penalty(&minima.of_maximum, &minima.pool));
        let mut solution = Solution {
            optimum: self.point(form, optimum),
            moqa: self.point(form, &minima.of_powers),
            exact: minima.is_exact,
            verdict: minima.verdict.clone(),
            provenance: selection.provenance.clone(),
            objectives: form.map_or(problem, |form| &form.problem).objective_count(),
            has_constraints,
            feasible: is_feasible.filter(|_| has_constraints),
            agrees: reference.is_optimum(problem.score(&minima.of_powers)),
            relative_error: None,
            gap_ratio: None,
            p_guaranteed: None,
            penalised_minimum: is_infeasible_lowest.then(|| self.point(form, &minima.of_maximum)),
            best: BestKnown::of(reference),
            warnings: selection.warnings.iter().cloned().chain(weak_penalty).collect(),
        };
        // The paper's figures are those of a sum of powers.
        if let Some(Powers { form, shift, .. }) = powers {
            let ground = shifted_ground(form, &minima.of_maximum, shift);
            solution.gap_ratio = minima.gap.and_then(|gap| gap_ratio(gap, ground));
            if is_feasible != Some(false) {
                let (lowest, at_moqa) = (form.penalised(&minima.of_maximum), form.penalised(&minima.of_powers));
                let error = ground.map(|ground| (at_moqa.value - lowest.value) / ground);
                solution.relative_error = if lowest.beats(at_moqa) { error } else { Some(0.0) };
                let is_guaranteed = minima.gap.is_some() || form.objectives.count() == 1;
                solution.p_guaranteed = guarantee(form, shift, solution.gap_ratio).filter(|_| is_guaranteed);
            }
        }
        solution
    }

    fn point(&self, form: Option<&MinMaxForm>, bits: &Bits) -> Point {
        let (objective, violated) = (self.problem.worst(bits).value, self.problem.violated(bits));
        let value = form.filter(|_| !violated.is_empty()).map_or(objective, |form| form.penalised(bits).value);
        let [value, objective] = [value, objective].map(|value| self.problem.sense().sign() * value + 0.0);
        let has_values = self.stated.names().is_some() || self.stated.is_encoded();
        let values = if has_values { self.stated.values(bits) } else { Vec::new() };
        Point { bits: bits.clone(), objective, objectives: self.stated.objective_values(bits), violated, values, value }
    }
}
