//! A problem as one objective and penalised linear rows, which is what the baselines square.

use crate::base::Result;
use crate::formulate::baseline::{LinearModel, RowPenalty};
use crate::formulate::{Formulation, FormulationKind};
use crate::problem::Problem;
use crate::search::BranchAndBound;
use std::cell::OnceCell;

pub struct QuboForm {
    pub model: LinearModel,
    tree: OnceCell<BranchAndBound>,
}

impl QuboForm {
    /// An error says why the formulation does not apply.
    pub fn new(problem: &Problem, kind: FormulationKind) -> Result<Self> {
        Ok(Self { model: LinearModel::new(problem, kind)?, tree: OnceCell::new() })
    }

    /// One for each row; none for a formulation that is no baseline.
    pub fn penalties(&self, formulation: Formulation) -> Vec<RowPenalty> {
        match formulation {
            Formulation::Slack { lambda, is_scaled } => self.model.slack_penalties(lambda, is_scaled),
            Formulation::Unbalanced { strength, margin } => self.model.unbalanced_penalties(strength, margin),
            Formulation::Moqa(_) | Formulation::Anchored { .. } => Vec::new(),
        }
    }

    pub fn tree(&self, problem_qubits: u32) -> &BranchAndBound {
        let sums = self.model.rows.iter().map(|row| &row.sum);
        self.tree.get_or_init(|| BranchAndBound::with_both_signs(&self.model.objective, sums, problem_qubits))
    }
}
