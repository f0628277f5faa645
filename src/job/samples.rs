//! Samples as strips of dots: of each formulation, of two plain ways to guess, and of the user's file.

use super::{Host, Job, Request, Session, Source};
use crate::base::{ErrorKind, Monitor, Result};
use crate::engine::{BestKnown, ComparedFormulation, Construction, Instance, SampleScore, SamplerOptions, anneal};
use crate::formats::import::Input;
use crate::formats::samples;
use crate::formulate::{Formulation, UnexpandedSum};
use crate::problem::{BitOrder, Bits, Samples, Scorer, Sense};
use crate::tune::Options;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

/// A strip draws at most so many of its shots, evenly spread, and its best.
const DRAWN_SHOTS: u64 = 200;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Strip {
    pub origin: StripOrigin,
    pub qubits: usize,
    pub shots: u64,
    pub feasible_share: f64,
    /// The feasible ones, the best first. Values are in the problem's own sense.
    pub dots: Vec<(f64, Bits)>,
    /// What sampling would have taken, if that was over the budget.
    pub skipped_seconds: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum StripOrigin {
    Annealed { formulation: Formulation, used_answer: bool },
    RoundedRelaxation,
    Guessing,
    File(String),
}

/// The Hamiltonian on show, with the two ways to guess.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SampleShown(pub Request, pub SamplerOptions);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShownSamples {
    pub source: Source,
    pub strips: Vec<Strip>,
    pub sampler: SamplerOptions,
    pub sense: Sense,
    pub has_constraints: bool,
    /// In the problem's own sense.
    pub bound: Option<f64>,
    pub optimum: Option<f64>,
}

/// Each formulation as the comparison has it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct SampleOthers(pub Request, pub SamplerOptions);

/// A file of counts.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct ScoreFile {
    pub source: Source,
    pub file: Input,
    pub order: Option<BitOrder>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ScoredFile {
    pub strip: Strip,
    pub score: SampleScore,
    /// The states that are drawn, the infeasible ones too.
    pub states: Vec<Bits>,
}

impl Strip {
    /// For the page's incumbent.
    pub fn best(&self, sense: Sense) -> Option<BestKnown> {
        self.dots.first().map(|(value, bits)| BestKnown {
            bits: bits.clone(),
            value: sense.sign() * value,
            is_proven: false,
        })
    }

    fn of(origin: StripOrigin, samples: &Samples, instance: &Instance, monitor: Monitor) -> Result<Self> {
        let tally = instance.tally(samples, None, monitor)?;
        let feasible_share = tally.feasible as f64 / samples.shots() as f64;
        Ok(Self::with_best(origin, samples, tally.best.map(|(_, bits, _)| bits), feasible_share, instance))
    }

    fn with_best(
        origin: StripOrigin,
        samples: &Samples,
        best: Option<Bits>,
        feasible_share: f64,
        instance: &Instance,
    ) -> Self {
        let (scorer, sign) = (Scorer::new(&instance.problem), instance.problem.sense().sign());
        let mut states = drawn(samples, instance.problem.variables());
        let best = best.filter(|best| !states.contains(best));
        states.extend(best);
        let mut dots: Vec<(f64, Bits)> = scorer
            .scores(&states, |_, _| {})
            .into_iter()
            .zip(states)
            .filter_map(|(score, bits)| Some((score?.value, bits)))
            .collect();
        dots.sort_by(|a, b| a.0.total_cmp(&b.0));
        let dots = dots.into_iter().map(|(value, bits)| (sign * value + 0.0, bits)).collect();
        Self { origin, qubits: samples.qubits(), shots: samples.shots(), feasible_share, dots, skipped_seconds: None }
    }

    /// Sweeps that the user has given are run, whatever the budget is.
    fn annealed(
        (construction, sum): (&Construction, &UnexpandedSum),
        (asked, options): (SamplerOptions, &Options),
        instance: &Instance,
        monitor: Monitor,
    ) -> Result<Self> {
        let origin =
            StripOrigin::Annealed { formulation: construction.formulation, used_answer: construction.used_answer() };
        let sampler = instance.affordable(asked, monitor.silent())?;
        if asked.sweeps.is_none() && !sampler.fits(sum, options) {
            let (qubits, skipped_seconds) = (sum.base.variables(), Some(sampler.seconds(sum)));
            return Ok(Self { origin, qubits, shots: 0, feasible_share: 0.0, dots: Vec::new(), skipped_seconds });
        }
        Self::of(origin, &anneal(sum, sampler, monitor)?, instance, monitor.silent())
    }
}

/// Evenly spread over the shots, on the problem's own qubits.
fn drawn(samples: &Samples, qubits: usize) -> Vec<Bits> {
    let (stride, mut passed, mut states) = (samples.shots().div_ceil(DRAWN_SHOTS), 0, Vec::new());
    for (mut bits, count) in samples.iter() {
        let before = passed;
        passed += u64::from(count);
        bits.0.truncate(qubits);
        states.extend(std::iter::repeat_n(bits, (passed / stride - before / stride) as usize));
    }
    states
}

impl Job for SampleShown {
    const NAME: &'static str = "sample shown";
    type Reply = ShownSamples;

    fn run(&self, session: &Session, host: Host) -> Result<ShownSamples> {
        let (Self(request, asked), monitor) = (self, host.monitor);
        let (instance, options) = (session.instance(&request.source)?, &request.options);
        let selection = session.selection(request, monitor.between(0.0, 0.2))?;
        let sum = instance.unexpanded(&selection, options, monitor.silent())?;
        let mut strips = vec![Strip::annealed(
            (&selection.construction, &sum),
            (*asked, options),
            &instance,
            monitor.between(0.2, 0.8),
        )?];
        let (rounded, guesses) = (instance.rounded_relaxation(*asked, monitor.silent())?, instance.guesses(*asked)?);
        // A partition's relaxation prefers no side, so rounding it is guessing.
        if rounded != guesses {
            strips.push(Strip::of(StripOrigin::RoundedRelaxation, &rounded, &instance, monitor.silent())?);
        }
        strips.push(Strip::of(StripOrigin::Guessing, &guesses, &instance, monitor.silent())?);
        let sense = instance.problem.sense();
        let in_own_sense = |value: f64| sense.sign() * value + 0.0;
        Ok(ShownSamples {
            source: request.source.clone(),
            strips,
            sampler: instance.affordable(*asked, monitor.silent())?,
            sense,
            has_constraints: !instance.problem.constraints().is_empty(),
            bound: instance.bound(monitor.between(0.8, 0.9))?.map(in_own_sense),
            optimum: instance
                .proven_optimum(options, monitor.between(0.9, 1.0))?
                .map(|score| in_own_sense(score.value)),
        })
    }
}

impl Job for SampleOthers {
    const NAME: &'static str = "sample others";
    type Reply = Vec<Strip>;

    fn run(&self, session: &Session, host: Host) -> Result<Vec<Strip>> {
        let (Self(request, asked), count) = (self, ComparedFormulation::VARIANTS.len());
        let (instance, mut strips) = (session.instance(&request.source)?, Vec::new());
        let wanted = |row: ComparedFormulation| row != ComparedFormulation::Paper;
        for (index, selected) in
            instance.select_each(&request.options, wanted, host.monitor.between(0.0, 0.3))?.into_iter().enumerate()
        {
            let strip = selected.and_then(|(selection, options)| {
                let monitor = host.monitor.between(0.3, 1.0).step(index, count);
                Strip::annealed(
                    (&selection.construction, &selection.unexpanded()?),
                    (*asked, &options),
                    &instance,
                    monitor,
                )
            });
            match strip {
                Err(error) if matches!(error.kind(), ErrorKind::NotApplicable | ErrorKind::LimitExceeded) => {}
                strip => strips.push(strip?),
            }
        }
        Ok(strips)
    }
}

impl Job for ScoreFile {
    const NAME: &'static str = "score";
    type Reply = ScoredFile;

    fn run(&self, session: &Session, host: Host) -> Result<ScoredFile> {
        let instance = session.instance(&self.source)?;
        let samples = samples::read(&self.file, &instance.stated, self.order)?;
        let score =
            instance.score(&samples, &Options::default(), host.monitor).map_err(|error| error.at(&self.file.name))?;
        let (origin, best) =
            (StripOrigin::File(self.file.name.clone()), score.best.as_ref().map(|best| best.bits.clone()));
        let mut states = drawn(&samples, instance.problem.variables());
        states.dedup();
        states.extend(best.clone());
        Ok(ScoredFile {
            strip: Strip::with_best(origin, &samples, best, score.feasible_share, &instance),
            score,
            states,
        })
    }
}
