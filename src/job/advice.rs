//! Which p: the automatic choice, where each shift becomes right, and what that costs and gives.

use super::quantum::Algorithm;
use super::{Effort, Host, Job, Session, Source, TermOptions};
use crate::base::{Monitor, Result, limits};
use crate::choose::{Chosen, MoqaParameters, Wish};
use crate::expand::{Plan, counts};
use crate::formulate::prepare::Preparation;
use crate::formulate::shift::ShiftRule;
use crate::search::shift::Shift;
use serde::{Deserialize, Serialize};

/// A list that would take longer is not expanded only to be counted.
const COUNTING_SECONDS: f64 = 0.1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Choose(pub Source, pub Wish);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Advice {
    pub of: Source,
    pub chosen: Chosen,
}

impl Job for Choose {
    const NAME: &'static str = "choose";
    type Reply = Advice;

    fn run(&self, session: &Session, host: Host) -> Result<Advice> {
        let chosen = session.instance(&self.0)?.choose(self.1, &TermOptions::default(), host.monitor)?;
        Ok(Advice { of: self.0.clone(), chosen })
    }
}

/// The named shifts, and the user's number if there is one.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CompareShifts {
    pub source: Source,
    pub preparation: Option<Preparation>,
    pub number: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShiftThresholds {
    pub rule: ShiftRule,
    pub value: f64,
    pub is_for_even_p: bool,
    /// The minima agree at this p and at every higher one that the shift suits.
    pub agree_from: Option<u32>,
    pub p_guaranteed: Option<u64>,
}

impl Job for CompareShifts {
    const NAME: &'static str = "compare shifts";
    type Reply = Vec<ShiftThresholds>;

    fn run(&self, session: &Session, host: Host) -> Result<Vec<ShiftThresholds>> {
        let formulation = session.formulation(&self.source, self.preparation)?;
        let n = formulation.problem.variables();
        let rules = ShiftRule::NAMED.into_iter().chain(self.number.map(ShiftRule::Number));
        let rules: Vec<ShiftRule> = rules.filter(|&rule| Shift::check(rule, n).is_ok()).collect();
        let needs = |(index, &rule): (usize, &ShiftRule)| {
            let monitor = host.monitor.step(index, rules.len());
            let shift = formulation.shift(rule, 1, monitor.between(0.0, 0.2))?;
            let is_for_even_p = shift.valid_step() == Some(2);
            let mut needs =
                ShiftThresholds { rule, value: shift.value, is_for_even_p, agree_from: None, p_guaranteed: None };
            if n > limits::EXACT_VARIABLES {
                return Ok(needs);
            }
            let minima = formulation.minima(rule, 1, monitor.between(0.2, 0.6))?;
            // To agree on an infeasible state is not to be right, and blurred values agree by accident.
            let objectives = formulation.objectives(monitor);
            if formulation.problem.score(&minima.optimum.1).is_some() {
                needs.p_guaranteed = minima.p_guaranteed;
                if !formulation.is_blurred(shift.value) {
                    needs.agree_from = minima.agree_from(objectives, &shift, monitor.between(0.6, 1.0));
                }
            }
            Ok(needs)
        };
        rules.iter().enumerate().map(needs).collect()
    }
}

/// Without a run, nothing is simulated.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Evaluate {
    pub source: Source,
    pub settings: Vec<MoqaParameters>,
    pub run: Option<Algorithm>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    pub parameters: MoqaParameters,
    pub terms: Count,
    pub matches_optimum: Option<bool>,
    /// Of measuring an optimum, and of guessing one.
    pub chances: Option<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Count {
    Exactly(usize),
    AtMost(f64),
    /// Past the limit on terms, or the range of a double.
    Refused,
}

impl Job for Evaluate {
    const NAME: &'static str = "appraise";
    type Reply = Vec<Evaluation>;

    fn run(&self, session: &Session, host: Host) -> Result<Vec<Evaluation>> {
        let (instance, options) = (session.instance(&self.source)?, TermOptions::default());
        let appraise = |(index, &parameters): (usize, &MoqaParameters)| {
            let (formulation, monitor) =
                (instance.formulation(parameters.preparation)?, host.monitor.step(index, self.settings.len()));
            let objectives = formulation.objectives(Monitor::NONE);
            let mut evaluation = Evaluation { parameters, terms: Count::Refused, matches_optimum: None, chances: None };
            let Ok(plan) = Plan::new(objectives, parameters.p, options.method, options.max_terms) else {
                return Ok(evaluation);
            };
            if plan.seconds > COUNTING_SECONDS && self.run.is_none() {
                return Ok(Evaluation {
                    terms: Count::AtMost(counts::most_terms(objectives, parameters.p)),
                    ..evaluation
                });
            }
            let Ok(mut expanded) = instance.expand_unchecked(parameters.into(), &options, Monitor::NONE) else {
                return Ok(evaluation);
            };
            instance.check_optimum(&mut expanded.list, parameters.into(), Effort::Least, Monitor::NONE)?;
            (evaluation.terms, evaluation.matches_optimum) =
                (Count::Exactly(expanded.list.count()), expanded.list.header.matches_optimum);
            if let Some(run) = &self.run {
                let outcome = run.on(&instance.system(&expanded.list.terms, parameters)?, monitor)?.0;
                evaluation.chances = Some([outcome.success, outcome.baseline]);
            }
            Ok(evaluation)
        };
        self.settings.iter().enumerate().map(appraise).collect()
    }
}
