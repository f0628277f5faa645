//! MOQA under each shift, at the p from which it is right: further rows of the comparison.

use super::line::Line;
use crate::browser::workers::Lane;
use crate::figures::advice::{cells, harder_though_right};
use crate::job::WithSettings;
use crate::job::advice::{CompareShifts, CountAndSimulate, Evaluation};
use crate::state::{Choice, DEFAULT_P, State};
use crate::ui::app::use_app;
use crate::ui::work::{Query, use_scene};
use leptos::prelude::*;
use moqa_engine::base::text::{grouped, rounded};
use moqa_engine::{Comparison, Contender, MoqaParameters, ParameterSet, ShiftThresholds};

#[derive(Clone, Copy)]
pub struct Shifts {
    comparison: Query<WithSettings<Comparison>>,
    pub thresholds: Query<Vec<ShiftThresholds>>,
    pub evaluations: Query<WithSettings<Vec<Evaluation>>>,
}

fn right_parameters(found: &ShiftThresholds) -> Option<MoqaParameters> {
    Some(MoqaParameters { shift: found.rule, ..MoqaParameters::plain(found.agree_from?) })
}

impl Shifts {
    pub fn new(comparison: Query<WithSettings<Comparison>>, is_wanted: Signal<bool>) -> Self {
        let source = use_app().select(State::source);
        let thresholds: Query<Vec<ShiftThresholds>> = Query::new(Lane::Search, move || {
            is_wanted.get().then(|| CompareShifts { source: source.get(), preparation: None, number: None })
        });
        let evaluations = Query::new(Lane::Simulation, move || {
            let (found, compared) = (thresholds.fresh()?, comparison.fresh()?);
            let hamiltonians =
                found.iter().filter_map(right_parameters).chain([MoqaParameters::plain(DEFAULT_P)]).collect();
            let algorithm = Some(compared.algorithm.clone()).filter(|_| !compared.is_by_samples());
            Some(CountAndSimulate { source: source.get(), hamiltonians, algorithm })
        });
        Self { comparison, thresholds, evaluations }
    }

    fn evaluation(self, parameters: MoqaParameters) -> Option<Evaluation> {
        self.evaluations.fresh()?.iter().find(|found| found.parameters == parameters).copied()
    }

    pub fn lines(self) -> Vec<Line> {
        let (Some(all), Some(qubits)) = (self.thresholds.get(), use_scene().variables.get()) else { return Vec::new() };
        let line = |found: &ShiftThresholds| {
            let (parameters, name) = (right_parameters(found), found.rule.name());
            let evaluation = parameters.and_then(|parameters| self.evaluation(parameters));
            let value = if found.value.abs() < 1e-12 * all[0].value.abs() { 0.0 } else { found.value };
            let guarantee = found
                .p_guaranteed
                .map_or("no p is guaranteed".into(), |p| format!("guaranteed from p = {}", grouped(p as f64)));
            let tuned = ParameterSet { p: true, ..ParameterSet::NONE };
            Line {
                name,
                title: format!(
                    "MOQA, {name} shift ({})",
                    parameters.map_or("no right p".into(), |right| format!("p = {}", right.p))
                ),
                note: Some(format!("c = {}; {guarantee}", rounded(value, 4))),
                cells: evaluation.map(|evaluation| cells(evaluation, qubits)).unwrap_or_default(),
                chance: evaluation.and_then(|evaluation| Some(evaluation.chances?[0])),
                choice: parameters.map(|parameters| Choice::Hamiltonian(parameters.into(), tuned)),
                is_blind: false,
                is_recommended: false,
            }
        };
        all.iter().map(line).collect()
    }

    pub fn remark(self) -> Option<String> {
        let (compared, opening) = (self.comparison.get()?, self.evaluation(MoqaParameters::plain(DEFAULT_P))?);
        let automatic = compared.rows.iter().find(|row| row.formulation == Contender::FIRST)?;
        let harder = automatic.metrics.as_ref()?.chance.and_then(|chance| harder_though_right(chance, opening));
        Some(format!(
            "Spectral is the paper’s shift, and tight and centred are sharper bounds. Exact searches all states. {}",
            harder.unwrap_or_default()
        ))
    }
}
