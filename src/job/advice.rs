//! Which p: the automatic choice, where each shift becomes right, and what that costs and gives.

use super::{Host, Job, Request, Session, Source};
use crate::base::{Monitor, Result};
use crate::construct::shift::check_rule;
use crate::engine::{BestKnown, Construction, Instance, ShiftThresholds, Warning};
use crate::expand::{Plan, counts};
use crate::formulate::MoqaParameters;
use crate::formulate::prepare::Preparation;
use crate::formulate::shift::ShiftRule;
use crate::problem::Kind;
use crate::simulate::Algorithm;
use crate::tune::{Options, ParameterSet};
use crate::verify::{Unproven, Verdict};
use serde::{Deserialize, Serialize};

/// A list that would take longer is not expanded only to be counted.
const COUNTING_SECONDS: f64 = 0.1;

/// Chooses what the request leaves open: MOQA's numbers, or the formulation too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChooseParameters(pub Request);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Advice {
    pub of: Request,
    pub construction: Construction,
    /// On the sum of powers.
    pub verdict: Verdict,
    /// Whether all that was tried is refuted, or lost to rounding.
    pub has_failed: bool,
    pub best: Option<BestKnown>,
    /// For a small partition: the terms of the anchored formulation, if that is a QUBO and right.
    pub right_qubo: Option<usize>,
}

impl Advice {
    /// `None` where the choice has fallen on the anchored formulation.
    pub fn parameters(&self) -> Option<MoqaParameters> {
        self.construction.formulation.moqa()
    }

    pub fn is_unrefuted(&self) -> bool {
        !self.has_failed && self.verdict.is_unrefuted()
    }
}

impl Job for ChooseParameters {
    const NAME: &'static str = "choose";
    type Reply = Advice;

    fn run(&self, session: &Session, host: Host) -> Result<Advice> {
        let instance = session.instance(&self.0.source)?;
        let selection = instance.select(&self.0.of_the_sum().options, host.monitor)?;
        let (verdict, best) = selection.finding().unwrap_or((Verdict::Unproven(Unproven::NotChecked), None));
        Ok(Advice {
            of: self.0.clone(),
            right_qubo: right_qubo(&instance, host.monitor.silent()),
            has_failed: selection.warnings.iter().any(|warning| matches!(warning, Warning::ChoiceFailed { .. })),
            construction: selection.construction,
            verdict,
            best,
        })
    }
}

fn right_qubo(instance: &Instance, monitor: Monitor) -> Option<usize> {
    let problem = &instance.problem;
    let is_small_partition = problem.kind() == Kind::Partition && problem.degree() == 2 && instance.is_always_checked();
    let list = is_small_partition.then(|| instance.expand(&Options::default().blind(true), monitor))?.ok()?.metadata;
    (list.verdict == Verdict::Right && list.locality <= 2).then_some(list.count)
}

/// The named shifts, and the user's number if there is one.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CompareShifts {
    pub source: Source,
    pub preparation: Option<Preparation>,
    pub number: Option<f64>,
}

impl Job for CompareShifts {
    const NAME: &'static str = "compare shifts";
    type Reply = Vec<ShiftThresholds>;

    fn run(&self, session: &Session, host: Host) -> Result<Vec<ShiftThresholds>> {
        let instance = session.instance(&self.source)?;
        let rules = ShiftRule::NAMED.into_iter().chain(self.number.map(ShiftRule::Number));
        let rules: Vec<ShiftRule> =
            rules.filter(|&rule| check_rule(rule, instance.problem.variables()).is_ok()).collect();
        let thresholds = |(index, &rule): (usize, &ShiftRule)| {
            instance.shift_thresholds(rule, self.preparation, host.monitor.step(index, rules.len()))
        };
        rules.iter().enumerate().map(thresholds).collect()
    }
}

/// Counts the terms of each of some Hamiltonians, and with an algorithm simulates them.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CountAndSimulate {
    pub source: Source,
    pub hamiltonians: Vec<MoqaParameters>,
    pub algorithm: Option<Algorithm>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    pub parameters: MoqaParameters,
    pub terms: TermCount,
    pub matches_optimum: Option<bool>,
    /// Of measuring an optimum, and of guessing one.
    pub chances: Option<[f64; 2]>,
    /// The most qubits in one term, and the two-qubit gates of a layer.
    pub circuit: Option<[usize; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum TermCount {
    Exactly(usize),
    AtMost(f64),
    /// Past the limit on terms, or the range of a double.
    Refused,
}

impl Job for CountAndSimulate {
    const NAME: &'static str = "evaluate";
    type Reply = Vec<Evaluation>;

    fn run(&self, session: &Session, host: Host) -> Result<Vec<Evaluation>> {
        let instance = session.instance(&self.source)?;
        let each = self.hamiltonians.iter().enumerate();
        each.map(|(index, &parameters)| {
            self.evaluate(&instance, parameters, host.monitor.step(index, self.hamiltonians.len()))
        })
        .collect()
    }
}

impl CountAndSimulate {
    fn evaluate(&self, instance: &Instance, parameters: MoqaParameters, monitor: Monitor) -> Result<Evaluation> {
        let options = Options::default().with_parameters(parameters, ParameterSet::NONE).budget(0.0);
        let form = instance.form(parameters.preparation, monitor.silent())?;
        let refused =
            Evaluation { parameters, terms: TermCount::Refused, matches_optimum: None, chances: None, circuit: None };
        let Ok(plan) = Plan::new(&form.objectives, parameters.p, options.method, options.max_terms) else {
            return Ok(refused);
        };
        if plan.seconds > COUNTING_SECONDS && self.algorithm.is_none() {
            return Ok(Evaluation {
                terms: TermCount::AtMost(counts::most_terms(&form.objectives, parameters.p)),
                ..refused
            });
        }
        let Ok(list) = instance.expand(&options, monitor.silent()) else { return Ok(refused) };
        let simulate = |algorithm: &Algorithm| algorithm.run(&instance.simulator(&list, monitor.silent())?, monitor);
        let outcome = self.algorithm.as_ref().map(simulate).transpose()?;
        Ok(Evaluation {
            parameters,
            terms: TermCount::Exactly(list.metadata.count),
            matches_optimum: list.metadata.verdict.matches_optimum(),
            circuit: Some([list.metadata.locality, list.two_qubit_gates(monitor)?]),
            chances: outcome.map(|(outcome, _)| [outcome.success, outcome.baseline]),
        })
    }
}
