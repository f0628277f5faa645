//! MOQA beside the usual formulations, on one problem.

mod recommend;
mod rows;

pub use rows::{ComparedFormulation, Comparison, ComparisonRow, Metrics};

use super::quantum::Algorithm;
use super::{Effort, Host, Instance, Job, Session, Source, TermOptions};
use crate::base::options::{Configurable, Fields};
use crate::base::text::{counted, grouped, rounded};
use crate::base::{Monitor, Result, limits};
use crate::choose::{AutoOr, MoqaParameters, Wish};
use recommend::recommend;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

/// Of QAOA, unless the user asks for another run.
const LAYERS: usize = 2;

/// The run of a comparison: the same for every row.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trial(pub Algorithm);

impl Trial {
    fn run(&self) -> Algorithm {
        Algorithm {
            qaoa: self.0.qaoa.or(self.0.anneal.is_none().then_some(LAYERS)),
            anneal: self.0.anneal,
            ..Algorithm::default()
        }
    }
}

impl Configurable for Trial {
    fn fields(&mut self) -> Fields<'_> {
        vec![("qaoa", &mut self.0.qaoa), ("anneal", &mut self.0.anneal)]
    }

    fn check(&self) -> Result<()> {
        self.run().check()
    }
}

impl Instance {
    pub fn compare(&self, trial: &Trial, monitor: Monitor) -> Result<Comparison> {
        trial.check()?;
        let (run, mut guessing) = (trial.run(), None);
        let row = |(index, &contender): (usize, &ComparedFormulation)| {
            self.row(contender, &run, &mut guessing, monitor.step(index, ComparedFormulation::VARIANTS.len()))
                .unwrap_or_else(|error| ComparisonRow { contender, metrics: None, note: Some(error.reason) })
        };
        let rows: Vec<ComparisonRow> = ComparedFormulation::VARIANTS.iter().enumerate().map(row).collect();
        let effort = match run.anneal {
            Some(time) => format!("annealing for T = {}, with the largest term scaled to 1", rounded(time, 3)),
            None => format!(
                "QAOA with {}, whose angles are optimised for each",
                counted(run.qaoa.unwrap_or(LAYERS), "layer", "layers")
            ),
        };
        let (recommended, recommendation) = recommend(&rows, run.anneal.is_none());
        Ok(Comparison { rows, effort, guessing, recommended, recommendation })
    }

    fn row(
        &self,
        contender: ComparedFormulation,
        run: &Algorithm,
        guessing: &mut Option<f64>,
        monitor: Monitor,
    ) -> Result<ComparisonRow> {
        let options = TermOptions { formulation: contender.kind(), ..TermOptions::default() };
        let wish = if contender == ComparedFormulation::Paper {
            Wish { p: AutoOr::Auto, ..MoqaParameters::plain(1).into() }
        } else {
            Wish::AUTO
        };
        let decision = self.decide(wish, &options, monitor.between(0.0, 0.2))?;
        let list = self.expand(decision, &options, Effort::Second, monitor.between(0.2, 0.3))?.list;
        let (header, terms) = (&list.header, &list.terms);
        let outcome = (header.qubits <= limits::SIMULATED_VARIABLES)
            .then(|| run.on(&self.system(terms, decision.parameters)?, monitor.between(0.3, 1.0)));
        let (outcome, note) = match outcome {
            Some(Ok((outcome, _))) => (Some(outcome), None),
            Some(Err(error)) => (None, Some(error.reason)),
            None => (None, Some(format!("{} qubits are too many to simulate", grouped(header.qubits as f64)))),
        };
        *guessing = guessing.or(outcome.as_ref().map(|outcome| outcome.baseline));
        let is_hopeful = || match decision.chosen {
            Some(chosen) => chosen.is_right(),
            None => self.rival(options.formulation, Monitor::NONE).is_ok_and(|rival| rival.seems_right),
        };
        let metrics = Metrics {
            parameters: decision.chosen.map(|chosen| chosen.parameters),
            choice: header.choice.clone(),
            qubits: header.qubits,
            terms: list.count(),
            locality: terms.locality(),
            gates: terms.two_qubit_gates(),
            matches_optimum: header.matches_optimum,
            seems_right: header.matches_optimum.unwrap_or_else(is_hopeful),
            chance: outcome.map(|outcome| outcome.success),
        };
        Ok(ComparisonRow { contender, metrics: Some(metrics), note })
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Compare(pub Source, pub Trial);

impl Job for Compare {
    const NAME: &'static str = "compare";
    type Reply = Comparison;

    fn run(&self, session: &Session, host: Host) -> Result<Comparison> {
        session.instance(&self.0)?.compare(&self.1, host.monitor)
    }
}
