//! Samples of a Hamiltonian by simulated annealing, and those of two plain ways to guess.

use super::{Hamiltonian, Metadata, SampleScore};
use crate::base::options::{Configurable, Fields, option};
use crate::base::text::{duration, grouped};
use crate::base::{Error, ErrorKind, Monitor, Result, limits, refuse};
use crate::formulations::moqa::{MoqaParameters, ShiftRule};
use crate::formulations::{FormulationKind, Options, ParameterSet, Provenance, Warning};
use crate::ising::{Ising, UnexpandedSum};
use crate::problem::random::Random;
use crate::problem::{Bits, Samples};
use crate::search::Sampler;
use crate::session::Session;
use serde::{Deserialize, Serialize};

const SWEEPS: usize = 1000;
/// Where formulations are compared, the blind one gets as many sweeps as take this long; but no fewer than so many.
const AFFORDABLE_SECONDS: f64 = 1.5;
const FEWEST_SWEEPS: usize = 10;

/// How long and how often simulated annealing runs: 100 reads of 1,000 sweeps from the seed 1, by default.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SamplerOptions {
    /// The number of samples.
    pub reads: usize,
    /// `None` for the default.
    pub sweeps: Option<usize>,
    /// The seed of the random numbers.
    pub seed: u32,
}

impl Default for SamplerOptions {
    fn default() -> Self {
        Self { reads: 100, sweeps: None, seed: 1 }
    }
}

impl SamplerOptions {
    /// The number of samples, each the last state of an anneal of its own.
    #[must_use]
    pub fn reads(self, reads: usize) -> Self {
        Self { reads, ..self }
    }

    /// How often an anneal tries to flip each qubit.
    #[must_use]
    pub fn sweeps(self, sweeps: usize) -> Self {
        Self { sweeps: Some(sweeps), ..self }
    }

    /// The same seed gives the same samples on every machine.
    #[must_use]
    pub fn seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// The sweeps that are given, or their default.
    pub fn sweep_count(self) -> usize {
        self.sweeps.unwrap_or(SWEEPS)
    }

    /// Whether sampling takes no more than the budget. A small budget is meant for the searches, and leaves the usual one.
    pub(crate) fn fits(self, sum: &UnexpandedSum, options: &Options) -> bool {
        self.seconds(sum) <= options.seconds().max(limits::BUDGET_SECONDS)
    }

    /// An estimate of how long the sampling takes.
    pub(crate) fn seconds(self, sum: &UnexpandedSum) -> f64 {
        self.reads as f64 * self.sweep_count() as f64 * Sampler::sweep_seconds(sum)
    }
}

impl Configurable for SamplerOptions {
    fn fields(&mut self) -> Fields<'_> {
        vec![
            option("reads", &mut self.reads, "N", "The number of samples"),
            option(
                "sweeps",
                &mut self.sweeps,
                "N",
                format_args!("How often each read tries to flip each qubit [default: {SWEEPS}]"),
            ),
            option("seed", &mut self.seed, "S", "The same seed gives the same samples"),
        ]
    }

    fn check(&self) -> Result<()> {
        for (name, count, most) in
            [("reads", self.reads, limits::READS), ("sweeps", self.sweep_count(), limits::SWEEPS)]
        {
            if !(1..=most).contains(&count) {
                refuse!("{name} = {} is out of range; use 1 to {}", grouped(count as f64), grouped(most as f64));
            }
        }
        Ok(())
    }
}

/// What classical simulated annealing returns for a Hamiltonian, and how good that is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sampling {
    /// The samples, on all of the Hamiltonian's qubits.
    pub samples: Samples,
    /// Their score, in the problem's own terms.
    pub score: SampleScore,
    #[doc(hidden)]
    pub provenance: Provenance,
    /// What they were drawn with.
    pub options: SamplerOptions,
    #[doc(hidden)]
    pub warnings: Vec<Warning>,
}

impl Hamiltonian {
    /// A threshold has no form but the terms themselves.
    pub(crate) fn as_unexpanded(&self) -> Result<UnexpandedSum> {
        let remedy = |error: Error| error.at("with a threshold").adding(", or sample without the threshold");
        limits::check_degree(self.metadata.locality).map_err(remedy)?;
        limits::check_products(self.metadata.count as f64).map_err(remedy)?;
        let mut base = Ising::builder(self.metadata.qubits);
        self.products().into_iter().for_each(|term| base.term(term));
        Ok(UnexpandedSum::of(base.finish()))
    }
}

pub fn anneal(sum: &UnexpandedSum, options: SamplerOptions, monitor: Monitor) -> Result<Samples> {
    options.check().map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
    limits::check_listed_states(options.reads, sum.base.variables())?;
    if options.seconds(sum) > limits::WORK_SECONDS {
        let time = duration(options.seconds(sum));
        refuse!(
            LimitExceeded,
            "sampling would take about {time}, over the limit of ten minutes; use fewer reads or sweeps"
        );
    }
    let mut sampler = Sampler::new(sum, options.seed);
    let reads = (0..options.reads).take_while(|_| !monitor.is_cancelled());
    let samples = Samples::of(reads.map(|read| sampler.read(options.sweep_count(), monitor.step(read, options.reads))));
    monitor.check_cancelled().and(samples)
}

impl Session {
    pub fn sample(&self, options: &Options, sampler: SamplerOptions, monitor: Monitor) -> Result<Sampling> {
        sampler.check().map_err(|error| error.of_kind(ErrorKind::InvalidOption))?;
        let selection = self.selection(options, monitor.between(0.0, 0.2))?;
        let samples = anneal(&self.sum(options, monitor.silent())?, sampler, monitor.between(0.2, 0.9))?;
        let score = self.score(&samples, options, monitor.between(0.9, 1.0))?;
        Ok(Sampling {
            samples,
            score,
            options: sampler,
            provenance: selection.provenance.clone(),
            warnings: selection.warnings.clone(),
        })
    }

    /// The same for a Hamiltonian of this problem. Terms too long for the annealer are sampled as the sum of powers that
    /// they are the expansion of. Of the options, only the budget is read.
    pub fn sample_terms(
        &self,
        list: &Hamiltonian,
        options: &Options,
        sampler: SamplerOptions,
        monitor: Monitor,
    ) -> Result<Sampling> {
        let Metadata { provenance, warnings, dropped, .. } = list.metadata.clone();
        let sum = match (list.as_unexpanded(), provenance.parameters.powers) {
            (Err(_), Some(powers)) if dropped == 0 => {
                let numbers = MoqaParameters { shift: ShiftRule::Number(provenance.shift), ..powers };
                self.sum(
                    &Options::default().with_parameters(numbers, ParameterSet::NONE).blind(provenance.is_blind),
                    monitor.silent(),
                )?
            }
            (sum, _) => sum?,
        };
        let samples = anneal(&sum, sampler, monitor.between(0.0, 0.9))?;
        let score = self.score(&samples, options, monitor.between(0.9, 1.0))?;
        Ok(Sampling { samples, score, options: sampler, provenance, warnings })
    }

    /// What the terms under these options add up to.
    pub(crate) fn sum(&self, options: &Options, monitor: Monitor) -> Result<UnexpandedSum> {
        if options.threshold == 0.0 {
            return self.selection(options, monitor)?.unexpanded.sum();
        }
        self.terms(&options.clone().normalize(false), monitor)?.as_unexpanded()
    }

    /// The same for every formulation. Sweeps that are not given are cut down for a large problem.
    pub(crate) fn affordable(&self, options: SamplerOptions, monitor: Monitor) -> Result<SamplerOptions> {
        if options.sweeps.is_some() {
            return Ok(options);
        }
        let blind = FormulationKind::BLIND.formulation().blind(&self.solver.instance, &Options::default(), monitor)?;
        let fitting = (AFFORDABLE_SECONDS / options.sweeps(1).seconds(&blind.unexpanded.sum()?)) as usize;
        Ok(options.sweeps(fitting.clamp(FEWEST_SWEEPS, SWEEPS) / FEWEST_SWEEPS * FEWEST_SWEEPS))
    }

    /// Each bit is drawn by its mean in the relaxation. That shows how much of the work the relaxation does alone.
    pub(crate) fn rounded_relaxation(&self, options: SamplerOptions, monitor: Monitor) -> Result<Samples> {
        independent_bits(&self.solver.instance.relaxation(monitor)?.means, options)
    }

    /// Uniformly random shots, which are the same in every call.
    pub(crate) fn guesses(&self, count: usize) -> Result<Samples> {
        independent_bits(&vec![0.0; self.problem.variables()], SamplerOptions::default().reads(count))
    }
}

fn independent_bits(means: &[f64], options: SamplerOptions) -> Result<Samples> {
    let mut random = Random::new(options.seed, 1);
    Samples::of(
        (0..options.reads).map(|_| Bits(means.iter().map(|mean| 2.0 * random.uniform() > 1.0 + mean).collect())),
    )
}
