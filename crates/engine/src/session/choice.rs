//! Which Hamiltonian to take: the automatic choice, and what other numbers would give.

use super::Session;
use crate::base::math::largest;
use crate::base::{Monitor, Named, Result, refuse};
use crate::expand::{Plan, counts};
use crate::formulations::moqa::{MoqaParameters, Preparation, ShiftRule, ShiftThresholds};
use crate::formulations::{FormulationKind, Options, Provenance, Warning, moqa};
use crate::problem::{Bits, Problem, Samples};
use crate::verify::{BestKnown, Unproven, Verdict};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The numbers that some options come to, before anything is expanded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Advice {
    pub provenance: Provenance,
    /// Whether tuning has proven them right; and whether it has at least found nothing against them.
    pub is_proven: bool,
    pub is_unrefuted: bool,
    pub best: Option<BestKnown>,
}

impl Session {
    pub fn choose(&self, options: &Options, monitor: Monitor) -> Result<Advice> {
        let selection = self.selection(options, monitor)?;
        let (verdict, best) = selection.finding().unzip();
        let is_unrefuted = !selection.has_failed() && verdict.as_ref().is_some_and(Verdict::is_unrefuted);
        Ok(Advice {
            provenance: selection.provenance.clone(),
            is_proven: verdict == Some(Verdict::Right),
            is_unrefuted,
            best: best.flatten(),
        })
    }

    /// All numbers of the Hamiltonian that the options come to.
    pub fn provenance(&self, options: &Options, monitor: Monitor) -> Result<Provenance> {
        Ok(self.selection(options, monitor)?.provenance.clone())
    }

    /// The options whose Hamiltonian is one step of calibration further, given samples of that of these.
    pub fn recalibrated(&self, options: &Options, samples: &Samples, monitor: Monitor) -> Result<Options> {
        self.slacks(samples)?;
        let selection = self.selection(options, monitor)?;
        let (calibration, kind) = (selection.unexpanded.recalibrated(samples), selection.provenance.parameters.kind);
        if calibration.is_none() {
            let blind = FormulationKind::BLIND.name();
            refuse!(
                NotApplicable,
                "the formulation {} has no rule of calibration; expand with the formulation {blind}",
                kind.name()
            );
        }
        Ok(Options { calibration, calibrate: None, is_blind: false, ..options.clone().formulation(kind) })
    }

    /// The problem that the options expand, with how it was chosen, what tuning found, and the warnings that hold for it.
    pub fn as_expanded(
        &self,
        options: &Options,
        monitor: Monitor,
    ) -> Result<(Arc<Problem>, Provenance, Verdict, Vec<Warning>)> {
        let selection = self.selection(options, monitor.between(0.0, 0.8))?;
        let problem = match selection.powers() {
            Some(powers) => powers.form.problem.clone(),
            None => Arc::new(self.terms(options, monitor.between(0.8, 1.0))?.as_problem()?),
        };
        let verdict = selection.finding().map_or(Verdict::Unproven(Unproven::NotChecked), |(verdict, _)| verdict);
        let warnings = selection.warnings.iter().filter(|warning| !warning.is_about_a_power()).cloned().collect();
        Ok((problem, selection.provenance.clone(), verdict, warnings))
    }

    /// The problem in bits, with its constraints as a preparation leaves them.
    pub fn prepared(&self, preparation: Option<Preparation>) -> Result<Arc<Problem>> {
        Ok(moqa::prepared(&self.solver.instance, preparation)?.problem)
    }

    /// The thresholds of each named shift that the problem's size allows, and of the shift `number`.
    pub fn shift_thresholds(
        &self,
        preparation: Option<Preparation>,
        number: Option<f64>,
        monitor: Monitor,
    ) -> Result<Vec<ShiftThresholds>> {
        let rules = ShiftRule::NAMED
            .into_iter()
            .filter(|&rule| rule != ShiftRule::Exact || !self.solver.is_past_exact_search());
        let rules: Vec<ShiftRule> = rules.chain(number.map(ShiftRule::Number)).collect();
        let each = rules.iter().enumerate();
        each.map(|(index, &rule)| {
            moqa::shift_thresholds(&self.solver, rule, preparation, monitor.step(index, rules.len()))
        })
        .collect()
    }

    /// The seconds that a sum of powers takes to expand and the most terms that it has; `None` past a limit.
    pub fn estimate(&self, parameters: MoqaParameters, monitor: Monitor) -> Option<(f64, f64)> {
        let (form, options) =
            (moqa::form(&self.solver.instance, parameters.preparation, monitor).ok()?, Options::default());
        let plan = Plan::new(&form.objectives, parameters.p, options.method, options.max_terms).ok()?;
        Some((plan.seconds, counts::most_terms(&form.objectives, parameters.p)))
    }

    /// The paper's baseline for the cost of an expansion: the lowest `h_max`, from every objective at every state.
    pub fn brute_force(&self) -> Result<f64> {
        let (form, n) = (moqa::form(&self.solver.instance, None, Monitor::NONE)?, self.problem.variables());
        Ok((0..1 << n)
            .map(|index| largest(&form.objectives.values(&Bits::from_index(index, n))))
            .fold(f64::INFINITY, f64::min))
    }
}
