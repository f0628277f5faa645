//! MOQA beside the other formulations, on one problem.

use super::{Hamiltonian, Metadata, SamplerOptions, Selection, anneal};
use crate::base::options::Configurable;
use crate::base::text::significant;
use crate::base::{Error, ErrorKind, Monitor, Named, Result, error, limits};
use crate::formulations::{FormulationKind, Options, moqa};
use crate::problem::Sense;
use crate::quantum::angles::Start;
use crate::quantum::simulate::Algorithm;
use crate::session::Session;
use crate::verify::{BestKnown, Verdict};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use strum::VariantArray;

/// A comparison runs this many layers of QAOA, unless the user asks for another algorithm.
const LAYERS: usize = 2;
/// Where the chances decide, short anneals are enough beside them.
const SWEEPS_BESIDE_CHANCES: usize = 100;
/// What optimising those layers takes for each amplitude and qubit.
const SECONDS_PER_AMPLITUDE: f64 = 4e-7;

/// A row of a comparison: a formulation, or the first one with the paper's own numbers.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contender {
    pub kind: FormulationKind,
    pub is_paper: bool,
}

impl Contender {
    pub const FIRST: Self = Self { kind: FormulationKind::FIRST, is_paper: false };

    pub(crate) fn all() -> Vec<Self> {
        let each = FormulationKind::VARIANTS.iter().map(|&kind| Self { kind, is_paper: false });
        [Self { is_paper: true, ..Self::FIRST }].into_iter().chain(each).collect()
    }

    pub fn name(self) -> &'static str {
        if self.is_paper { "paper" } else { self.kind.name() }
    }

    /// Its name as the title of its row, and its name inside a sentence.
    pub fn words(self) -> [&'static str; 2] {
        if self.is_paper { moqa::PAPER } else { self.kind.words().contender }
    }

    /// Of the `common` options, only the budget, the incumbent, the stiffness and whether it is blind are read.
    fn options(self, common: &Options) -> Options {
        let own = if self.is_paper { moqa::as_in_the_paper() } else { Options::default() };
        let Options { is_blind, stiffness, .. } = *common;
        Options { is_blind, stiffness, incumbent: common.incumbent.clone(), ..own }
            .formulation(self.kind)
            .budget(common.seconds())
            .without_unused()
    }
}

/// Several formulations of one problem, side by side.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    pub rows: Vec<ComparisonRow>,
    /// What each row's chance is of.
    pub algorithm: Algorithm,
    /// The chance of guessing an optimum.
    pub guessing: Option<f64>,
    pub best: Option<BestKnown>,
    /// What each row was sampled with.
    pub sampler: SamplerOptions,
    /// The bound on the optimum, in the problem's own sense.
    pub bound: Option<f64>,
    pub sense: Sense,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ComparisonRow {
    pub formulation: Contender,
    /// `None` where the formulation does not apply.
    pub metrics: Option<Metrics>,
    pub omission: Option<Omission>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Metrics {
    pub metadata: Metadata,
    /// The two-qubit gates in one layer.
    pub gates: usize,
    pub chance: Option<f64>,
    /// An error has the seconds that sampling would take, which are over the budget.
    pub sampled: std::result::Result<SampledRow, f64>,
}

/// What simulated annealing gets out of one row.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SampledRow {
    /// In the problem's own sense; `None` if no sample is feasible.
    pub best: Option<f64>,
    pub feasible_share: f64,
}

/// Why a row lacks its metrics, or its chance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Omission {
    Refused(Error),
    TooManyQubits(usize),
    /// Simulating it and the rows that are no larger would take about this long.
    OutOfBudget {
        seconds: f64,
    },
}

impl Metrics {
    /// Breaks ties between rows of equal quality: by cost, then by what is proven. Of equals, the paper's comes last.
    fn tie_break(&self, formulation: Contender) -> impl Ord + use<> {
        let Metadata { qubits, verdict, .. } = &self.metadata;
        (self.gates, *qubits, *verdict != Verdict::Right, !verdict.is_unrefuted(), formulation.is_paper)
    }

    /// Gates, or runs of an anneal, for each optimum that is measured. A layer without gates still costs something.
    pub fn cost(&self, algorithm: &Algorithm) -> Option<f64> {
        let per_run = if algorithm.anneal.is_some() { 1.0 } else { self.gates.max(1) as f64 };
        Some(per_run / self.chance?.max(f64::MIN_POSITIVE))
    }
}

impl Comparison {
    /// Whether no row could be simulated, so that samples measure their quality.
    pub fn is_by_samples(&self) -> bool {
        self.guessing.is_none()
    }

    /// The rows with a feasible sample, from the best one; of equals, that with fewer gates first.
    pub fn ranking_by_samples(&self) -> Vec<(Contender, &Metrics, f64)> {
        let applicable = self.rows.iter().filter_map(|row| Some((row.formulation, row.metrics.as_ref()?)));
        let mut ranking: Vec<_> =
            applicable.filter_map(|(row, metrics)| Some((row, metrics, metrics.sampled.ok()?.best?))).collect();
        let value = |best: f64| significant(self.sense.sign() * best, 12);
        ranking.sort_by(|a, b| value(a.2).total_cmp(&value(b.2)).then(a.1.tie_break(a.0).cmp(&b.1.tie_break(b.0))));
        ranking
    }

    /// The unrefuted rows, from the one that measures an optimum most cheaply. Those without a chance rank after the
    /// others, and by their gates.
    pub fn ranking(&self) -> Vec<(Contender, &Metrics)> {
        let applicable = self.rows.iter().filter_map(|row| Some((row.formulation, row.metrics.as_ref()?)));
        let mut ranking: Vec<_> = applicable.filter(|(_, metrics)| metrics.metadata.verdict.is_unrefuted()).collect();
        let cost = |metrics: &Metrics| metrics.cost(&self.algorithm).unwrap_or(f64::INFINITY);
        ranking.sort_by(|a, b| cost(a.1).total_cmp(&cost(b.1)).then(a.1.tie_break(a.0).cmp(&b.1.tie_break(b.0))));
        ranking
    }

    pub fn is_blind(&self) -> bool {
        self.rows.iter().filter_map(|row| row.metrics.as_ref()).all(|metrics| metrics.metadata.provenance.is_blind)
    }

    pub fn recommended(&self) -> Option<Contender> {
        match self.is_by_samples() {
            true => self.ranking_by_samples().first().map(|row| row.0),
            false => self.ranking().first().map(|row| row.0),
        }
    }
}

type ExpandedRow = (Hamiltonian, std::result::Result<SampledRow, f64>);

/// A row's Hamiltonian, with the options that give it.
type Entrant = (Rc<Selection>, Options);

impl Session {
    /// It is blind wherever the plain call is. Each row gets the whole budget, as its export would. Without an algorithm,
    /// the simulations together get it once more.
    pub fn compare(&self, options: &Options, algorithm: Option<&Algorithm>, monitor: Monitor) -> Result<Comparison> {
        let is_given = algorithm.is_some();
        let algorithm = algorithm.cloned().unwrap_or_else(|| Algorithm::qaoa(LAYERS));
        options.check().and(algorithm.check()).map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        if !algorithm.angles.gammas.is_empty() {
            return Err(error!(InvalidOption, "given angles suit only one Hamiltonian; compare with qaoa or anneal"));
        }
        if algorithm.start == Some(Start::Warm) {
            return Err(error!(
                InvalidOption,
                "a warm start would hide how the Hamiltonians differ; compare from the start plus"
            ));
        }
        let (sense, is_small) = (self.problem.sense(), self.problem.variables() <= limits::SIMULATED_VARIABLES);
        let sampler = SamplerOptions { sweeps: is_small.then_some(SWEEPS_BESIDE_CHANCES), ..SamplerOptions::default() };
        let sampler = self.affordable(sampler, monitor.silent())?;
        let bound = self.solver.instance.bound(monitor.silent())?.map(|bound| sense.sign() * bound + 0.0);
        let expanded = if is_small { 0.4 } else { 1.0 };
        let (hamiltonians, best) = self.expand_each(options, sampler, monitor.between(0.0, expanded))?;
        let sizes: Vec<usize> =
            hamiltonians.iter().flatten().map(|(hamiltonian, _)| hamiltonian.metadata.qubits).collect();
        let seconds_up_to = |most: usize| -> f64 {
            let sizes = sizes.iter().filter(|&&qubits| qubits <= most);
            sizes.map(|&qubits| SECONDS_PER_AMPLITUDE * (qubits << qubits) as f64).sum()
        };
        let mut comparison = Comparison { rows: Vec::new(), algorithm, guessing: None, best, sampler, bound, sense };
        for (index, (&formulation, hamiltonian)) in Contender::all().iter().zip(hamiltonians).enumerate() {
            let monitor = monitor.between(expanded, 1.0).step(index, Contender::all().len());
            let (hamiltonian, sampled) = match hamiltonian {
                Ok(found) => found,
                Err(error) => {
                    comparison.rows.push(ComparisonRow {
                        formulation,
                        metrics: None,
                        omission: Some(Omission::Refused(error)),
                    });
                    continue;
                }
            };
            let outcome = match hamiltonian.metadata.qubits {
                qubits if qubits > limits::SIMULATED_VARIABLES => Err(Omission::TooManyQubits(qubits)),
                qubits if !is_given && seconds_up_to(qubits) > options.seconds() => {
                    Err(Omission::OutOfBudget { seconds: seconds_up_to(qubits) })
                }
                _ => self
                    .simulator_of(&hamiltonian, Start::Plus, monitor.silent())
                    .and_then(|simulator| Ok(simulator.run(&comparison.algorithm, None, monitor)?.0))
                    .map_err(Omission::Refused),
            };
            comparison.guessing = comparison.guessing.or(outcome.as_ref().ok().map(|outcome| outcome.baseline));
            let (gates, chance) =
                (hamiltonian.two_qubit_gates(monitor)?, outcome.as_ref().ok().map(|outcome| outcome.success));
            let metrics = Some(Metrics { metadata: hamiltonian.metadata, gates, chance, sampled });
            comparison.rows.push(ComparisonRow { formulation, metrics, omission: outcome.err() });
        }
        monitor.check_cancelled().map(|()| comparison)
    }

    /// Each row is selected and sampled alone, and all are checked against the best state that any has found by then.
    fn expand_each(
        &self,
        options: &Options,
        sampler: SamplerOptions,
        monitor: Monitor,
    ) -> Result<(Vec<Result<ExpandedRow>>, Option<BestKnown>)> {
        let count = Contender::all().len();
        let selections = self.select_each(options, |_| true, monitor.between(0.0, 0.4))?;
        let mut found: Vec<BestKnown> =
            selections.iter().flatten().filter_map(|(selection, _)| selection.finding()?.1).collect();
        let mut sampled = Vec::new();
        for (index, selected) in selections.into_iter().enumerate() {
            sampled.push(selected.and_then(|(selection, options)| {
                let monitor = monitor.between(0.4, 0.7).step(index, count);
                let row = self.sample_row(&selection, &options, sampler, &mut found, monitor)?;
                Ok((selection, options, row))
            }));
        }
        // Of equals, a proven one is the best.
        let best = |found: &[BestKnown]| {
            found.iter().min_by(|a, b| a.value.total_cmp(&b.value).then(b.is_proven.cmp(&a.is_proven))).cloned()
        };
        let mut rows = Vec::new();
        for (index, sampled) in sampled.into_iter().enumerate() {
            let monitor = monitor.between(0.7, 1.0).step(index, count);
            rows.push(sampled.and_then(|(selection, options, row)| {
                let options =
                    Options { incumbent: best(&found).map(|best| best.bits).or(options.incumbent), ..options };
                let list = self.checked(
                    self.expand_whole(&selection, &options, monitor)?,
                    &selection,
                    &options,
                    monitor.silent(),
                )?;
                found.extend(list.metadata.best.clone());
                Ok((list, row))
            }));
        }
        monitor.check_cancelled().map(|()| (rows, best(&found)))
    }

    /// Adds its best sample to what is `found`.
    fn sample_row(
        &self,
        selection: &Selection,
        options: &Options,
        sampler: SamplerOptions,
        found: &mut Vec<BestKnown>,
        monitor: Monitor,
    ) -> Result<std::result::Result<SampledRow, f64>> {
        let sum = selection.unexpanded.sum()?;
        if !sampler.fits(&sum, options) {
            return Ok(Err(sampler.seconds(&sum)));
        }
        let tally = self.tally(&anneal(&sum, sampler, monitor)?, None, monitor.silent())?;
        let best = tally.best.as_ref().map(|(score, ..)| self.problem.sense().sign() * score.value + 0.0);
        found.extend(tally.best.map(|(score, bits, _)| BestKnown { bits, value: score.value, is_proven: false }));
        Ok(Ok(SampledRow { best, feasible_share: tally.feasible as f64 / sampler.reads as f64 }))
    }

    /// One for each row that is wanted, with its options.
    pub(crate) fn select_each(
        &self,
        options: &Options,
        is_wanted: fn(Contender) -> bool,
        monitor: Monitor,
    ) -> Result<Vec<Result<Entrant>>> {
        let count = Contender::all().len();
        let plain = Options::default().blind(options.is_blind).budget(options.seconds()).calibrate(false);
        let mut tuned = match self.selection(&plain, monitor.step(0, count)) {
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            selected => selected.ok().filter(|selection| !selection.provenance.is_blind),
        };
        let common = options.clone().blind(tuned.is_none());
        let select = |(index, &formulation): (usize, &Contender)| {
            let (options, known) = (formulation.options(&common), tuned.take_if(|_| formulation == Contender::FIRST));
            Ok((known.map_or_else(|| self.selection(&options, monitor.step(index, count)), Ok)?, options))
        };
        Ok(Contender::all().iter().enumerate().filter(|(_, row)| is_wanted(**row)).map(select).collect())
    }
}
