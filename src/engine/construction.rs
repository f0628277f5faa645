//! How a Hamiltonian came about: all its numbers, and where they came from.

use super::Warning;
use crate::construct::{AnchoredForm, MinMaxForm, Penalty, PenaltyOrigin};
use crate::expand::counts;
use crate::formulate::anchored::Anchored;
use crate::formulate::prepare::RowChanges;
use crate::formulate::shift::{ProvenPowers, Shift, ShiftRule};
use crate::formulate::{Formulation, Ising, MoqaParameters};
use crate::tune::ParameterSet;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Construction {
    pub formulation: Formulation,
    pub tuned: ParameterSet,
    /// Whether the answer was forbidden, so that open numbers come from bounds and the relaxation.
    pub is_blind: bool,
    pub shift: f64,
    /// The rule that gave the shift, which may stand in for the one that was asked for.
    pub shift_rule: ShiftRule,
    pub changes: RowChanges,
    /// Of the constraints that have none of their own.
    pub penalty: Option<Penalty>,
    /// Of each constraint that is expanded, where any has its own.
    pub penalties: Option<Vec<f64>>,
    /// Known without an expansion: the most terms that there can be, and the most qubits in one.
    pub most_terms: f64,
    pub most_locality: usize,
}

impl Construction {
    pub(super) fn of_moqa(parameters: MoqaParameters, tuned: ParameterSet, form: &MinMaxForm, shift: &Shift) -> Self {
        let has_own_penalties = form.problem.constraints().iter().any(|constraint| constraint.penalty.is_some());
        Self {
            formulation: Formulation::Moqa(parameters),
            tuned,
            is_blind: false,
            shift: shift.value,
            shift_rule: parameters.shift.on(&form.objectives, parameters.p),
            changes: form.changes,
            penalty: form.penalty,
            penalties: has_own_penalties.then(|| form.penalties().collect()),
            most_terms: counts::most_terms(&form.objectives, parameters.p),
            most_locality: counts::heaviest(&form.objectives, parameters.p),
        }
    }

    /// For a formulation that is one objective at p = 1, with no shift.
    pub(super) fn of_one_objective(formulation: Formulation, objective: &Ising, changes: RowChanges) -> Self {
        Self {
            formulation,
            tuned: ParameterSet::NONE,
            is_blind: false,
            shift: 0.0,
            shift_rule: ShiftRule::Number(0.0),
            changes,
            penalty: None,
            penalties: None,
            most_terms: (1 + objective.term_count()) as f64,
            most_locality: objective.degree(),
        }
    }

    pub(super) fn of_anchored(stiffness: f64, anchored: &Anchored, changes: RowChanges, form: &AnchoredForm) -> Self {
        let changes = RowChanges { squared: anchored.squares.len(), ..changes };
        let mut construction =
            Self::of_one_objective(Formulation::Anchored { stiffness }, &form.objective.all()[0], changes);
        if let Some(nonlinear) = &form.nonlinear {
            construction.most_terms += counts::most_terms(nonlinear, 2);
            construction.most_locality = construction.most_locality.max(counts::heaviest(nonlinear, 2));
        }
        construction
    }

    /// Whether a search over the states supplied or selected any of its numbers.
    pub fn used_answer(&self) -> bool {
        self.tuned != ParameterSet::NONE
            || self.shift_rule == ShiftRule::Exact
            || self.penalty.is_some_and(|penalty| penalty.origin == PenaltyOrigin::Searched)
    }

    /// Any other formulation than MOQA always has its rows prepared.
    pub fn is_prepared(&self) -> bool {
        self.formulation.moqa().is_none_or(|parameters| parameters.preparation.is_some())
    }
}

/// What holds for every result under these parameters.
pub(super) fn moqa_warnings(parameters: MoqaParameters, form: &MinMaxForm, shift: &Shift) -> Vec<Warning> {
    let MoqaParameters { p, shift: rule, .. } = parameters;
    let replaced = (rule.on(&form.objectives, p) != rule).then(|| match rule {
        ShiftRule::Centred => Warning::CentredShiftAtOddP { p },
        _ => Warning::SpectralShiftAtHigherDegree { degree: form.objectives.degree() },
    });
    let too_small = shift.shortfall.filter(|_| !shift.is_valid_at(p)).map(|shortfall| Warning::ShiftTooSmall {
        shift: shift.value,
        shortfall,
        suits_even_p: shift.validity == ProvenPowers::EvenP,
    });
    let estimated = form.penalty.filter(|penalty| penalty.origin == PenaltyOrigin::Estimated { guaranteed: false });
    let estimated = estimated.map(|penalty| Warning::EstimatedPenalty { penalty: penalty.value });
    let tolerance = form.objectives.root_tolerance(shift.value);
    let merged = form.merges_values(shift.value).then_some(Warning::MergedValues { tolerance });
    [replaced, too_small, estimated, merged].into_iter().flatten().collect()
}
