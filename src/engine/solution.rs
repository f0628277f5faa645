//! A problem's optimum beside the ground state of its Hamiltonian.

use super::{BestKnown, Construction, Instance, Minima, Selection, Warning};
use crate::base::{Monitor, Result};
use crate::construct::MinMaxForm;
use crate::formulate::shift::{Shift, guaranteed_p};
use crate::problem::{Bits, Kind};
use crate::tune::Options;
use crate::verify::Verdict;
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
    /// On the Hamiltonian before any rounding.
    pub verdict: Verdict,
    #[doc(hidden)]
    pub construction: Construction,
    #[doc(hidden)]
    pub objectives: usize,
    #[doc(hidden)]
    pub has_constraints: bool,
    /// Whether any state meets all constraints, where there are some and that is known.
    #[doc(hidden)]
    pub feasible: Option<bool>,
    /// Whether `moqa` is as good as `optimum`.
    #[doc(hidden)]
    pub agrees: bool,
    /// The paper's: `h_max` at MOQA's minimum over its lowest value, less 1, both shifted.
    #[doc(hidden)]
    pub relative_error: Option<f64>,
    #[doc(hidden)]
    pub gap_ratio: Option<f64>,
    #[doc(hidden)]
    pub p_guaranteed: Option<u64>,
    /// The minimum of `h_max`, where a weak penalty leaves that infeasible and below the optimum.
    #[doc(hidden)]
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
    /// One for each qubit.
    pub bits: Bits,
    /// In the problem's own units and sense, with no shift and no penalty.
    pub objective: f64,
    /// The indices of the constraints that it breaks.
    pub violated: Vec<usize>,
    /// The variables by name, where they have names or are not simply the qubits.
    pub values: Vec<(String, f64)>,
    /// The objective, with MOQA's penalty if there is one.
    #[doc(hidden)]
    pub value: f64,
}

#[doc(hidden)]
impl Solution {
    /// Whether every state that ties with MOQA's is an optimum too.
    pub fn all_agree(&self) -> Option<bool> {
        self.exact.then_some(self.verdict == Verdict::Right)
    }
}

impl Instance {
    pub fn solve(&self, options: &Options, monitor: Monitor) -> Result<Solution> {
        let selected = if options.needs_tuning() { 0.8 } else { 0.1 };
        let selection = self.select(options, monitor.between(0.0, selected))?;
        let minima = self.minima(&selection, options, monitor.between(selected, 1.0))?;
        Ok(self.solution(&selection, &minima))
    }

    pub fn solution(&self, selection: &Selection, minima: &Minima) -> Solution {
        let (problem, form, reference) = (&self.problem, selection.minmax(), &minima.pool.reference);
        // The minimum of `h_max` is preferred, since of tied states it has the lowest index.
        let is_penalty_enough = reference.is_optimum(problem.score(&minima.of_maximum));
        let optimum = reference.state().filter(|_| !is_penalty_enough).unwrap_or(&minima.of_maximum);
        let has_constraints = problem.kind() == Kind::Constrained;
        let is_feasible = if reference.best.is_some() { Some(true) } else { reference.is_proven().then_some(false) };
        let is_infeasible_lowest = reference.best.is_some() && problem.score(&minima.of_maximum).is_none();
        let weak_penalty = selection.weak_penalty(&minima.of_maximum, &minima.pool);
        let mut solution = Solution {
            optimum: self.point(form, optimum),
            moqa: self.point(form, &minima.of_powers),
            exact: minima.is_exact,
            verdict: minima.verdict.clone(),
            construction: selection.construction.clone(),
            objectives: form.map_or(problem, |form| &form.problem).objective_count(),
            has_constraints,
            feasible: is_feasible.filter(|_| has_constraints),
            agrees: reference.is_optimum(problem.score(&minima.of_powers)),
            relative_error: None,
            gap_ratio: None,
            p_guaranteed: None,
            penalised_minimum: is_infeasible_lowest.then(|| self.point(form, &minima.of_maximum)),
            best: BestKnown::of(reference),
            warnings: selection.warnings.iter().copied().chain(weak_penalty).collect(),
        };
        // The paper's figures are those of a sum of powers.
        if let Some(form) = form {
            let ground = shifted_ground(form, &minima.of_maximum, &selection.shift);
            solution.gap_ratio = minima.gap.and_then(|gap| gap_ratio(gap, ground));
            if is_feasible != Some(false) {
                let (lowest, at_moqa) = (form.penalised(&minima.of_maximum), form.penalised(&minima.of_powers));
                let error = ground.map(|ground| (at_moqa.value - lowest.value) / ground);
                solution.relative_error = if lowest.beats(at_moqa) { error } else { Some(0.0) };
                let is_guaranteed = minima.gap.is_some() || form.objectives.count() == 1;
                solution.p_guaranteed = guarantee(form, &selection.shift, solution.gap_ratio).filter(|_| is_guaranteed);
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
        Point { bits: bits.clone(), objective, violated, values, value }
    }
}

/// The lowest shifted `h_max`, unless that is zero or below.
pub(super) fn shifted_ground(form: &MinMaxForm, minimum: &Bits, shift: &Shift) -> Option<f64> {
    let lowest = form.penalised(minimum);
    let tolerance = if form.is_coarse() { lowest.allowance } else { form.objectives.tolerance() };
    Some(lowest.value + shift.value).filter(|&ground| ground > tolerance)
}

/// There is none on a flat landscape.
pub(super) fn gap_ratio(gap: f64, ground: Option<f64>) -> Option<f64> {
    ground.filter(|_| gap.is_finite()).map(|ground| gap / ground)
}

/// Theorem 1's first p, among those that the shift suits.
pub(super) fn guarantee(form: &MinMaxForm, shift: &Shift, gap_ratio: Option<f64>) -> Option<u64> {
    let first = guaranteed_p(form.objectives.count(), gap_ratio);
    shift.valid_step().map(|step| first.checked_next_multiple_of(step.into()).unwrap_or(first - 1))
}
