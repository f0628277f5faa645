//! A problem as one objective and penalised linear rows, which is what the baselines square.

use crate::base::Result;
use crate::formulate::baseline::{LinearModel, RowPenalty};
use crate::formulate::{Formulation, FormulationKind, Ising};
use crate::problem::Problem;
use crate::search::BranchAndBound;
use std::cell::OnceCell;

pub struct QuboForm {
    pub model: LinearModel,
    /// The objective, and then each row's sum and its negative.
    pub functions: Vec<Ising>,
    tree: OnceCell<BranchAndBound>,
}

impl QuboForm {
    /// An error says why the formulation does not apply.
    pub fn new(problem: &Problem, kind: FormulationKind) -> Result<Self> {
        let model = LinearModel::new(problem, kind)?;
        let sums = model.rows.iter().flat_map(|row| [1.0, -1.0].map(|sign| Ising::weighted_sum([(&row.sum, sign)])));
        let functions = [model.objective.clone()].into_iter().chain(sums).collect();
        Ok(Self { model, functions, tree: OnceCell::new() })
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
        self.tree.get_or_init(|| BranchAndBound::over_keeping(&self.functions, problem_qubits))
    }
}
