//! Which p: the automatic choice, where each shift becomes right, and what that costs and gives.

use super::{Host, Job, Memory, Request, Settings, Source, WithSettings};
use moqa_engine::base::{Monitor, Result, limits};
use moqa_engine::problem::Kind;
use moqa_engine::{
    Algorithm, MoqaParameters, Options, ParameterSet, Preparation, Session, ShiftThresholds, Start, Verdict,
};
use serde::{Deserialize, Serialize};

/// A list that would take longer is not expanded only to be counted.
const COUNTING_SECONDS: f64 = 0.1;

/// Chooses what the request leaves open: MOQA's numbers, or the formulation too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChooseParameters(pub Request);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Advice {
    pub of: Request,
    pub choice: moqa_engine::Advice,
    /// For a small partition: the terms of the blind formulation, if that is a QUBO and right.
    pub right_qubo: Option<usize>,
}

impl Advice {
    /// `None` where the choice has fallen on the blind formulation.
    pub fn parameters(&self) -> Option<MoqaParameters> {
        self.choice.provenance.parameters.powers
    }
}

impl Job for ChooseParameters {
    const NAME: &'static str = "choose";
    type Reply = Advice;

    fn run(&self, memory: &Memory, host: Host) -> Result<Advice> {
        let session = memory.session(&self.0.source)?;
        let choice = session.choose(&self.0.of_the_sum().options, host.monitor)?;
        Ok(Advice { of: self.0.clone(), choice, right_qubo: right_qubo(&session, host.monitor.silent()) })
    }
}

fn right_qubo(session: &Session, monitor: Monitor) -> Option<usize> {
    let problem = &session.problem;
    let is_small_partition = problem.kind() == Kind::Partition
        && problem.degree() == 2
        && problem.variables() <= limits::ALWAYS_CHECKED_VARIABLES;
    let list = is_small_partition.then(|| session.expand(&Options::default().blind(true), monitor))?.ok()?.metadata;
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

    fn run(&self, memory: &Memory, host: Host) -> Result<Vec<ShiftThresholds>> {
        memory.session(&self.source)?.shift_thresholds(self.preparation, self.number, host.monitor)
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
    /// The chance of measuring an optimum, and the chance of guessing one.
    pub chances: Option<[f64; 2]>,
    /// The most qubits in one term, and the two-qubit gates of a layer.
    pub circuit: Option<[usize; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum TermCount {
    Exactly(usize),
    AtMost(f64),
    /// The expansion would pass the limit on terms, or the range of a double.
    Refused,
}

impl Job for CountAndSimulate {
    const NAME: &'static str = "evaluate";
    type Reply = WithSettings<Vec<Evaluation>>;

    fn run(&self, memory: &Memory, host: Host) -> Result<Self::Reply> {
        let session = memory.session(&self.source)?;
        let each = self.hamiltonians.iter().enumerate();
        let evaluations = each.map(|(index, &parameters)| {
            self.evaluate(&session, parameters, host.monitor.step(index, self.hamiltonians.len()))
        });
        let settings = Settings::of_problem(&session.stated, &self.source)
            .with_algorithm(&self.algorithm.clone().unwrap_or_default());
        Ok(settings.of(evaluations.collect::<Result<_>>()?))
    }
}

impl CountAndSimulate {
    fn evaluate(&self, session: &Session, parameters: MoqaParameters, monitor: Monitor) -> Result<Evaluation> {
        let options = Options::default().with_parameters(parameters, ParameterSet::NONE).budget(0.0);
        let refused =
            Evaluation { parameters, terms: TermCount::Refused, matches_optimum: None, chances: None, circuit: None };
        let Some((seconds, most_terms)) = session.estimate(parameters, monitor.silent()) else { return Ok(refused) };
        if seconds > COUNTING_SECONDS && self.algorithm.is_none() {
            return Ok(Evaluation { terms: TermCount::AtMost(most_terms), ..refused });
        }
        let Ok(list) = session.expand(&options, monitor.silent()) else { return Ok(refused) };
        let simulate = |algorithm: &Algorithm| {
            session.simulator(&options, Start::Plus, monitor.silent())?.run(algorithm, None, monitor)
        };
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
