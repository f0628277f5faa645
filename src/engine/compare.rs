//! MOQA beside the other formulations, on one problem.

use super::{BestKnown, Hamiltonian, Instance, Metadata, Selection};
use crate::base::options::Configurable;
use crate::base::{Error, ErrorKind, Monitor, Named, Result, error, limits};
use crate::formulate::FormulationKind;
use crate::simulate::Algorithm;
use crate::tune::{AutoOr, Options};
use serde::{Deserialize, Serialize};
use strum::{IntoStaticStr, VariantArray};

/// Of QAOA, unless the user asks for another algorithm.
const LAYERS: usize = 2;
/// What optimising those layers takes for each amplitude and qubit.
const SECONDS_PER_AMPLITUDE: f64 = 4e-7;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase")]
pub enum ComparedFormulation {
    /// The spectral shift at its first right p; blind, at p = 2.
    Paper,
    Moqa,
    Slack,
    Unbalanced,
    Anchored,
}

impl Named for ComparedFormulation {
    const WHAT: &str = "formulation";
}

impl ComparedFormulation {
    pub fn kind(self) -> FormulationKind {
        match self {
            Self::Paper | Self::Moqa => FormulationKind::Moqa,
            Self::Slack => FormulationKind::Slack,
            Self::Unbalanced => FormulationKind::Unbalanced,
            Self::Anchored => FormulationKind::Anchored,
        }
    }

    /// Of the `common` options, only the budget, the incumbent, the stiffness and whether it is blind are read.
    pub(super) fn options(self, common: &Options) -> Options {
        let own = match self {
            Self::Paper => Options { p: AutoOr::Auto, ..Options::with_p(1) },
            _ => Options::default(),
        };
        let Options { is_blind, stiffness, .. } = *common;
        Options { is_blind, stiffness, incumbent: common.incumbent.clone(), ..own }
            .formulation(self.kind())
            .budget(common.seconds())
    }
}

/// Several formulations of one problem, side by side.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Comparison {
    #[doc(hidden)]
    pub rows: Vec<ComparisonRow>,
    /// What each row's chance is of.
    #[doc(hidden)]
    pub algorithm: Algorithm,
    /// The chance of guessing an optimum.
    #[doc(hidden)]
    pub guessing: Option<f64>,
    #[doc(hidden)]
    pub best: Option<BestKnown>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ComparisonRow {
    pub formulation: ComparedFormulation,
    /// `None` where the formulation does not apply.
    pub metrics: Option<Metrics>,
    pub omission: Option<Omission>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Metrics {
    pub metadata: Metadata,
    /// On two qubits, in one layer.
    pub gates: usize,
    pub chance: Option<f64>,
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
    /// Gates, or runs of an anneal, for each optimum that is measured. A layer without gates still costs something.
    pub fn cost(&self, algorithm: &Algorithm) -> Option<f64> {
        let per_run = if algorithm.anneal.is_some() { 1.0 } else { self.gates.max(1) as f64 };
        Some(per_run / self.chance?.max(f64::MIN_POSITIVE))
    }
}

#[doc(hidden)]
impl Comparison {
    /// The unrefuted rows, from the one that measures an optimum most cheaply. Those without a chance rank after the
    /// others, and by their gates.
    pub fn ranking(&self) -> Vec<(ComparedFormulation, &Metrics)> {
        let applicable = self.rows.iter().filter_map(|row| Some((row.formulation, row.metrics.as_ref()?)));
        let mut ranking: Vec<_> = applicable.filter(|(_, metrics)| metrics.metadata.verdict.is_unrefuted()).collect();
        let cost = |metrics: &Metrics| metrics.cost(&self.algorithm).unwrap_or(f64::INFINITY);
        // Of equals, the paper's comes last.
        let size = |&(formulation, metrics): &(_, &Metrics)| {
            (metrics.gates, metrics.metadata.qubits, formulation == ComparedFormulation::Paper)
        };
        ranking.sort_by(|a, b| cost(a.1).total_cmp(&cost(b.1)).then(size(a).cmp(&size(b))));
        ranking
    }

    pub fn is_blind(&self) -> bool {
        self.rows.iter().filter_map(|row| row.metrics.as_ref()).all(|metrics| metrics.metadata.construction.is_blind)
    }

    pub fn recommended(&self) -> Option<ComparedFormulation> {
        self.ranking().first().map(|(formulation, _)| *formulation)
    }
}

impl Instance {
    /// It is blind wherever the plain call is. Each row gets the whole budget, as its export would. Without an algorithm,
    /// the simulations together get it once more.
    pub fn compare(&self, options: &Options, algorithm: Option<&Algorithm>, monitor: Monitor) -> Result<Comparison> {
        let is_given = algorithm.is_some();
        let algorithm = algorithm.cloned().unwrap_or_else(|| Algorithm::qaoa(LAYERS));
        options.check().and(algorithm.check()).map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        if !algorithm.angles.gammas.is_empty() {
            return Err(error!(InvalidOption, "given angles suit only one Hamiltonian; compare with qaoa or anneal"));
        }
        let (hamiltonians, best) = self.expand_each(options, monitor.between(0.0, 0.4))?;
        let sizes: Vec<usize> = hamiltonians.iter().flatten().map(|hamiltonian| hamiltonian.metadata.qubits).collect();
        let seconds_up_to = |most: usize| -> f64 {
            let sizes = sizes.iter().filter(|&&qubits| qubits <= most);
            sizes.map(|&qubits| SECONDS_PER_AMPLITUDE * (qubits << qubits) as f64).sum()
        };
        let mut comparison = Comparison { rows: Vec::new(), algorithm, guessing: None, best };
        for (index, (&formulation, hamiltonian)) in ComparedFormulation::VARIANTS.iter().zip(hamiltonians).enumerate() {
            let monitor = monitor.between(0.4, 1.0).step(index, ComparedFormulation::VARIANTS.len());
            let hamiltonian = match hamiltonian {
                Ok(hamiltonian) => hamiltonian,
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
                    .simulator(&hamiltonian, monitor.silent())
                    .and_then(|simulator| Ok(comparison.algorithm.run(&simulator, monitor)?.0))
                    .map_err(Omission::Refused),
            };
            comparison.guessing = comparison.guessing.or(outcome.as_ref().ok().map(|outcome| outcome.baseline));
            let (gates, chance) =
                (hamiltonian.terms.two_qubit_gates(), outcome.as_ref().ok().map(|outcome| outcome.success));
            let metrics = Some(Metrics { metadata: hamiltonian.metadata, gates, chance });
            comparison.rows.push(ComparisonRow { formulation, metrics, omission: outcome.err() });
        }
        monitor.check_cancelled().map(|()| comparison)
    }

    /// Each row is selected alone, and all are checked against the best state that any has found by then.
    fn expand_each(
        &self,
        options: &Options,
        monitor: Monitor,
    ) -> Result<(Vec<Result<Hamiltonian>>, Option<BestKnown>)> {
        let count = ComparedFormulation::VARIANTS.len();
        let selections = self.select_each(options, monitor.between(0.0, 0.7))?;
        let found = selections.iter().flatten().filter_map(|(selection, _)| selection.finding()?.1);
        let better = |a: &BestKnown, b: &BestKnown| a.value.total_cmp(&b.value);
        let (mut best, mut hamiltonians) = (found.min_by(better), Vec::new());
        for (index, selected) in selections.into_iter().enumerate() {
            let monitor = monitor.between(0.7, 1.0).step(index, count);
            let hamiltonian = selected.and_then(|(selection, options)| {
                let incumbent = best.as_ref().map(|best| best.bits.clone()).or(options.incumbent);
                let options = Options { incumbent, ..options };
                self.check(self.expand_whole(&selection, &options, monitor)?, &selection, &options, monitor.silent())
            });
            best =
                best.into_iter().chain(hamiltonian.iter().filter_map(|list| list.metadata.best.clone())).min_by(better);
            hamiltonians.push(hamiltonian);
        }
        monitor.check_cancelled().map(|()| (hamiltonians, best))
    }

    /// One for each row, with its options.
    pub(super) fn select_each(&self, options: &Options, monitor: Monitor) -> Result<Vec<Result<(Selection, Options)>>> {
        let count = ComparedFormulation::VARIANTS.len();
        let plain = ComparedFormulation::Moqa.options(options).automatic();
        let mut tuned = match self.select(&plain, monitor.step(0, count)) {
            Err(error) if error.kind() == ErrorKind::Cancelled => return Err(error),
            selected => selected.ok().filter(|selection| !selection.construction.is_blind),
        };
        let common = options.clone().blind(tuned.is_none());
        let select = |(index, &formulation): (usize, &ComparedFormulation)| {
            let (options, known) =
                (formulation.options(&common), tuned.take_if(|_| formulation == ComparedFormulation::Moqa));
            Ok((known.map_or_else(|| self.select(&options, monitor.step(index, count)), Ok)?, options))
        };
        Ok(ComparedFormulation::VARIANTS.iter().enumerate().map(select).collect())
    }
}
