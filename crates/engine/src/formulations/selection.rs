//! What a formulation makes of a problem.

use super::moqa::Powers;
use super::{Provenance, Unexpanded, Warning};
use crate::base::Monitor;
use crate::problem::Bits;
use crate::relaxation::{Relaxation, RelaxationStatus};
use crate::verify::{BestKnown, Searched, StatePool, StateValues, Verdict};

/// A Hamiltonian that is ready to be expanded or searched.
pub struct Selection {
    pub provenance: Provenance,
    pub warnings: Vec<Warning>,
    pub unexpanded: Box<dyn Unexpanded>,
    /// The states that tuning has met, and how it searched the Hamiltonian that it took.
    pub tuning: Option<(StatePool, Searched)>,
    /// How much of the budget the selection has used.
    pub seconds_spent: f64,
    /// Whether its relaxation has proven that no state is feasible.
    pub is_infeasible: bool,
}

impl Selection {
    pub(super) fn new(provenance: Provenance, unexpanded: impl Unexpanded + 'static) -> Self {
        let unexpanded = Box::new(unexpanded);
        Self { provenance, warnings: Vec::new(), unexpanded, tuning: None, seconds_spent: 0.0, is_infeasible: false }
    }

    /// With what the relaxation that gave its numbers has found.
    pub(super) fn after(mut self, relaxation: &Relaxation) -> Self {
        self.provenance.is_blind = true;
        self.is_infeasible = relaxation.status == RelaxationStatus::Infeasible;
        self.warnings.extend(match relaxation.status {
            RelaxationStatus::Converged => None,
            RelaxationStatus::NotConverged => Some(Warning::RelaxationNotConverged),
            RelaxationStatus::Infeasible => Some(Warning::RelaxationInfeasible),
        });
        self
    }

    /// For one whose numbers were set or picked by which constraints its samples broke.
    pub(super) fn calibrated(mut self) -> Self {
        (self.provenance.is_blind, self.provenance.tuned.rows) = (false, true);
        self
    }

    pub fn powers(&self) -> Option<&Powers> {
        self.unexpanded.powers()
    }

    /// What orders the states as their energy does: that itself, or the p-th root of a sum of powers. The state has all
    /// qubits that are no slacks.
    pub fn level_at(&self, bits: &Bits) -> f64 {
        let values = StateValues::default();
        let energy = self.unexpanded.energy(&values);
        energy.level(&energy.values(bits))
    }

    /// What tuning has found out about it, before any rounding.
    pub fn finding(&self) -> Option<(Verdict, Option<BestKnown>)> {
        let (pool, searched) = self.tuning.as_ref()?;
        let verdict = pool.verdict(&*self.unexpanded.energy(&StateValues::default()), searched, Monitor::NONE);
        Some((verdict, BestKnown::of(&pool.reference)))
    }

    /// Whether all that tuning has tried is refuted, or lost to rounding.
    pub fn has_failed(&self) -> bool {
        self.warnings.iter().any(|warning| matches!(warning, Warning::ChoiceFailed { .. }))
    }

    /// Whether tuning has shown that it is right, or that nothing can be.
    pub(super) fn is_proven(&self) -> bool {
        !self.has_failed()
            && self.finding().is_some_and(|(verdict, _)| matches!(verdict, Verdict::Right | Verdict::Infeasible))
    }
}
